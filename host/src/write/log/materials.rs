//! Advice for several materials as words, as JSON and as an ERP's file.

use std::fmt;

use serde_json::{Value, json};

use crate::advise::{Advice, AdviceByMaterial, PricedRule, Served};
use crate::model::RuleKind;
use crate::write::erp::part_name;
use crate::write::track_records::cells;
use crate::write::{ErpOptions, ToJson};

/// With more materials than this, each gets one row.
const MOST_IN_FULL: usize = 3;

/// A table has no room for a rule by queue.
fn in_table(advice: &Advice) -> &PricedRule {
    if advice.recommended == RuleKind::Plain { advice.best() } else { &advice.rules[0] }
}

impl AdviceByMaterial {
    /// The file for an ERP, with a row for each material.
    pub fn to_erp(&self, erp: &ErpOptions) -> String {
        erp.file_of_all(&self.materials)
    }

    /// What to know before importing that file.
    pub fn erp_notes(&self, erp: &ErpOptions) -> Vec<String> {
        let remarks = |advice: &Advice| {
            [erp.notes(advice), advice.warnings_beside(erp.system.rule(advice))].concat()
        };
        let mut notes = self.shared(remarks);
        for advice in &self.materials {
            let own = remarks(advice).into_iter().filter(|note| !notes.contains(note));
            notes.extend(
                own.map(|note| format!("{}: {note}", part_name(advice))).collect::<Vec<_>>(),
            );
        }
        notes
    }

    /// The `shared` warnings are left to the caller.
    fn write_table(&self, out: &mut fmt::Formatter<'_>, shared: &[String]) -> fmt::Result {
        let names = self.materials.iter().map(|advice| part_name(advice).chars().count());
        let width = names.fold("Material".len(), usize::max);
        let mut row = |name: &str, cells: &[String], remark: &str| {
            let cells: String = cells.iter().map(|cell| format!(" {cell:>11}")).collect();
            writeln!(out, "{}", format!("{name:<width$}{cells}  {remark}").trim_end())
        };
        let headers = ["Min", "Max", "Service", "Mean stock", "Past served", "Past stock"];
        row("Material", &headers.map(str::to_owned), "Demand")?;
        for advice in &self.materials {
            let rule = in_table(advice);
            let expected = Served {
                service_level: Some(rule.service_level).filter(|_| !advice.has_stopped()),
                mean_stock: rule.mean_stock,
            };
            let [expected, past] =
                [Some(expected), advice.track_record.map(|record| record.advice)].map(cells);
            let levels = rule.rule.levels().map(|level| level.to_string());
            let trend =
                advice.forecast.as_ref().map(|ahead| format!("{:?}", ahead.trend).to_lowercase());
            let is_below = advice.miss(rule).is_some_and(|miss| miss.shows());
            let miss = if is_below { " (below its target)" } else { "" };
            let kind = if rule.rule.kind() == RuleKind::Plain { " (plain rule)" } else { "" };
            row(
                part_name(advice),
                &[levels, expected, past].concat(),
                &(trend.unwrap_or_default() + kind + miss),
            )?;
        }
        writeln!(
            out,
            "\nWhen stock plus open orders, less what waiting jobs need, falls below min, order up to max.\n\
             A plain rule leaves the waiting jobs out. --material NAME shows one in full, and --json all.\n"
        )?;
        self.track_record()
            .lines()
            .iter()
            .try_for_each(|(name, line)| writeln!(out, "{name:<14} {line}"))?;
        writeln!(out)?;
        for advice in &self.materials {
            for warning in advice
                .warnings_beside(in_table(advice))
                .iter()
                .filter(|warning| !shared.contains(warning))
            {
                writeln!(out, "Warning for {}: {warning}", part_name(advice))?;
            }
        }
        Ok(())
    }

    /// The remarks that hold for every material.
    fn shared(&self, remarks: impl Fn(&Advice) -> Vec<String>) -> Vec<String> {
        let mut shared = remarks(&self.materials[0]);
        for others in self.materials.iter().map(remarks) {
            shared.retain(|remark| others.contains(remark));
        }
        shared
    }
}

impl ToJson for AdviceByMaterial {
    fn to_json(&self) -> Value {
        let entry = |advice: &Advice| {
            let mut json = advice.to_json();
            json["material"] = json!(advice.shop.name);
            json
        };
        json!({ "materials": self.materials.iter().map(entry).collect::<Vec<_>>(), "track_record": self.track_record().to_json() })
    }
}

impl fmt::Display for AdviceByMaterial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let notes = self.shared(|advice| advice.shop.notes.clone());
        let warnings = self.shared(|advice| advice.shop.warnings.clone());
        if self.materials.len() > MOST_IN_FULL {
            self.write_table(out, &warnings)?;
        } else {
            for mut advice in self.materials.iter().cloned() {
                advice.shop.notes.retain(|note| !notes.contains(note));
                advice.shop.warnings.retain(|warning| !warnings.contains(warning));
                let name = part_name(&advice);
                writeln!(out, "{name}\n{}\n{advice}", "=".repeat(name.chars().count()))?;
            }
        }
        notes.iter().try_for_each(|note| writeln!(out, "Note: {note}"))?;
        warnings.iter().try_for_each(|warning| writeln!(out, "\nWarning: {warning}"))
    }
}
