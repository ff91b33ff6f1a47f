//! A fit as words, as JSON and as a scenario file.

use serde_json::{Value, json};

use crate::read::Inputs;
use crate::read::fit::{Fit, figure};
use crate::read::job_log::JobLog;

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
        log.add_account(fields, &self.warnings, self.given_service_rate_note(log).as_slice())
    }

    /// The fit of `log` in plain words.
    pub fn to_text(&self, log: &JobLog) -> String {
        let (unit, mut text) = (log.unit_name(), String::new());
        for (name, rate, interval) in [
            ("Arrival rate", self.arrival_rate, Some(self.arrival_rate_interval)),
            ("Service rate", self.service_rate, self.service_rate_interval),
        ] {
            let certainty = interval.map_or("as given".to_owned(), |[low, high]| {
                format!("95% confidence interval {} to {}", figure(low), figure(high))
            });
            text += &format!("{name}  {} jobs per {unit} ({certainty})\n", figure(rate));
        }
        let [load, span, busy] = [self.load(), self.span, self.busy_time].map(figure);
        let jobs = log.jobs().len();
        text += &format!("Load          {load}\n\n{jobs} jobs arrived over {span} {unit}s.");
        if self.completions > 0 {
            text += &format!(" The shop finished {} in {busy} busy {unit}s.", self.completions);
        }
        let note = self.given_service_rate_note(log);
        text + "\n" + &log.account_with(&self.warnings, note.as_slice())
    }

    /// A scenario file with the rates of `log`, whose file is `name`, and the costs in `costs`.
    pub fn to_scenario(&self, log: &JobLog, name: &str, costs: &Inputs) -> String {
        let mut lines = vec![
            comment(&format!("Fitted to {} jobs in {name}.", log.jobs().len())),
            comment(&format!("Rates and the holding cost are per {}.", log.unit_name())),
            "version = 1".to_owned(),
        ];
        // A replay with this scenario must count time as the rates and the holding cost do.
        lines.extend(log.time_unit().map(|unit| format!("time_unit = \"{unit}\"")));
        for (key, value) in [
            ("arrival_rate", Some(self.arrival_rate)),
            ("service_rate", Some(self.service_rate)),
            ("order_cost", costs.order_cost),
            ("holding_cost", costs.holding_cost),
        ] {
            // `Debug` always writes a TOML float; `Display` can write too large an integer.
            lines.extend(value.map(|value| format!("{key} = {value:?}")));
        }
        if !self.warnings.is_empty() {
            lines.extend([comment("Warnings, which `lotwise report` repeats."), "note = [".into()]);
            let quoted = self.warnings.iter().map(|warning| toml::Value::from(warning.to_string()));
            lines.extend(quoted.map(|warning| format!("    {warning},")));
            lines.push("]".into());
        }
        lines.join("\n") + "\n"
    }
}

/// A comment that no text can break out of.
fn comment(text: &str) -> String {
    let breaks_line = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    format!("# {}", text.replace(breaks_line, " "))
}
