//! A fit as words, as JSON and as a scenario file.

use serde_json::{Value, json};

use crate::read::Inputs;
use crate::read::fit::{Fit, figure};
use crate::read::job_log::JobLog;

/// The materials that are listed in plain words. JSON lists them all.
const LISTED_MATERIALS: usize = 20;

impl Fit {
    /// The fit of `log` as a JSON object.
    pub fn to_json(&self, log: &JobLog) -> Value {
        let fields = json!({
            "arrival_rate": self.arrival_rate,
            "arrival_rate_interval": self.arrival_rate_interval,
            "service_rate": self.service_rate,
            "service_rate_interval": self.service_rate_interval,
            "load": self.load(),
            "span": self.span,
            "busy_time": self.busy_time,
            "completions": self.completions,
        });
        let mut json =
            log.add_account(fields, &self.warnings, self.given_service_rate_note(log).as_slice());
        let entries = json["materials"].as_array_mut().into_iter().flatten();
        for (entry, material) in entries.zip(log.materials()) {
            let [jobs, units] = self.rates_of(material, log);
            (entry["arrival_rate"], entry["demand_rate"]) = (json!(jobs), json!(units));
        }
        if let Some(unit) = log.working.as_ref().and_then(|working| working.unit) {
            json["calendar"] = json!({
                "time_unit": json["time_unit"],
                "arrival_rate": log.on_calendar(self.arrival_rate),
                "service_rate": log.on_calendar(self.service_rate),
            });
            json["time_unit"] = json!(unit);
        }
        json
    }

    /// The fit of `log` in plain words.
    pub fn to_text(&self, log: &JobLog) -> String {
        let (unit, mut text) = (log.rate_unit_name(), String::new());
        for (name, rate, interval) in [
            ("Arrival rate", self.arrival_rate, Some(self.arrival_rate_interval)),
            ("Service rate", self.service_rate, self.service_rate_interval),
        ] {
            let certainty = interval.map_or("as given".to_owned(), |[low, high]| {
                format!("95% confidence interval {} to {}", figure(low), figure(high))
            });
            text += &format!("{name}  {} jobs per {unit} ({certainty})\n", figure(rate));
        }
        text += &format!("Load          {}\n", figure(self.load()));
        for material in
            log.materials().iter().take(LISTED_MATERIALS).filter(|_| !log.has_plain_jobs())
        {
            let [jobs, units] = self.rates_of(material, log).map(figure);
            let (name, all) =
                (material.name.as_deref().unwrap_or("Demand"), figure(material.units));
            text += &format!(
                "{name:<13} {units} units and {jobs} jobs per {unit} ({all} units in all)\n"
            );
        }
        if let more @ 1.. = log.materials().len().saturating_sub(LISTED_MATERIALS) {
            text += &format!("and {more} more materials, which --json lists\n");
        }
        let [span, busy] = [self.span, self.busy_time].map(figure);
        text += &format!("\n{} jobs arrived over {span} {unit}s.", log.jobs().len());
        if self.completions > 0 {
            text += &format!(" The shop finished {} in {busy} busy {unit}s.", self.completions);
        }
        if unit != log.unit_name() {
            let [arrive, made] =
                [self.arrival_rate, self.service_rate].map(|rate| figure(log.on_calendar(rate)));
            text += &format!(
                "\nLead times and holding run on the calendar, where the rates are {arrive} and {made} per {}.",
                log.unit_name()
            );
        }
        let note = self.given_service_rate_note(log);
        text + "\n" + &log.account_with(&self.warnings, note.as_slice())
    }

    /// A scenario file with the rates of `log`, whose file is `name`, and the costs in `costs`.
    pub fn to_scenario(&self, log: &JobLog, name: &str, costs: &Inputs) -> String {
        let (inputs, unit, remark) = self.to_inputs(log, costs);
        let per = unit.map_or("time unit".to_owned(), |unit| unit.to_string());
        let mut lines = vec![
            comment(&format!("Fitted to {} jobs in {name}.", log.jobs().len())),
            comment(&format!("Rates and the holding cost are per {per}.")),
            "version = 1".to_owned(),
        ];
        // A replay with this scenario must count time as the rates and the holding cost do.
        for (key, text) in [
            ("time_unit", unit.map(|unit| unit.to_string())),
            ("shift", log.working.as_ref().map(|working| working.shift.to_string())),
            ("time_zone", log.time_zone.clone()),
        ] {
            lines.extend(text.map(|text| format!("{key} = {}", toml::Value::from(text))));
        }
        for (key, value) in [
            ("arrival_rate", inputs.arrival_rate),
            ("service_rate", inputs.service_rate),
            ("order_cost", inputs.order_cost),
            ("holding_cost", inputs.holding_cost),
        ] {
            // `Debug` always writes a TOML float; `Display` can write too large an integer.
            lines.extend(value.map(|value| format!("{key} = {value:?}")));
        }
        lines.extend(inputs.job_units.map(|sizes| format!("job_units = {sizes:?}")));
        let rules: Vec<_> = log.rules.iter().map(ToString::to_string).collect();
        lines.extend((!rules.is_empty()).then(|| format!("column = {}", toml::Value::from(rules))));
        let warnings =
            self.warnings.iter().map(ToString::to_string).chain(remark.map(str::to_owned));
        let quoted: Vec<_> =
            warnings.map(|warning| format!("    {},", toml::Value::from(warning))).collect();
        if !quoted.is_empty() {
            lines.push(comment("Warnings, which `lotwise report` repeats."));
            lines.push(format!("note = [\n{}\n]", quoted.join("\n")));
        }
        lines.join("\n") + "\n"
    }
}

/// A comment that no text can break out of.
fn comment(text: &str) -> String {
    let breaks_line = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    format!("# {}", text.replace(breaks_line, " "))
}
