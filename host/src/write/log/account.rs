//! How a log was understood.

use serde_json::{Value, json};

use crate::read::fit::{Warning, figure};
use crate::read::job_log::{JobLog, Material, RowKind};
use crate::table::quoted;

/// The rows left out that are listed in plain words. JSON lists them all.
const LISTED: usize = 20;

/// A count of units is a JSON integer if it is whole.
fn units_json(units: f64) -> Value {
    if (units - units.round()).abs() < 1e-9 { json!(units.round() as u64) } else { json!(units) }
}

impl JobLog {
    /// Says what was taken as a job, which columns were used, and what was left out or assumed.
    pub fn account(&self) -> String {
        self.account_with(&[], &[])
    }

    /// [`JobLog::account`] as a JSON object.
    pub fn account_json(&self) -> Value {
        self.add_account(json!({}), &[], &[])
    }

    pub(super) fn add_account(
        &self,
        mut json: Value,
        warnings: &[Warning],
        notes: &[String],
    ) -> Value {
        json["jobs"] = json!(self.jobs().len());
        json["units"] = units_json(self.units());
        json["unit_size"] = json!(self.unit_size);
        let named = self.materials().iter().filter(|material| material.name.is_some());
        let entry =
            |m: &Material| json!({ "name": m.name, "jobs": m.jobs, "units": units_json(m.units) });
        json["materials"] = named.map(entry).collect();
        json["time_unit"] = json!(self.time_unit());
        json["shift"] = json!(self.working.as_ref().map(|working| working.shift.to_string()));
        json["suggested_shift"] =
            json!(self.suggested.as_ref().map(|working| working.shift.to_string()));
        json["columns"] = json!(self.columns());
        json["roles"] = json!(self.roles);
        json["rows"] = json!(self.rows);
        json["rows_used"] = json!(self.rows_used);
        json["rows_skipped"] = json!(self.skipped().len());
        json["rows_cancelled"] = json!(self.cancelled);
        json["skipped"] = json!(self.skipped());
        json["warnings"] = warnings.iter().map(ToString::to_string).collect();
        json["notes"] = json!([self.notes(), notes].concat());
        json
    }

    pub(super) fn account_with(&self, warnings: &[Warning], notes: &[String]) -> String {
        let mut text = [self.jobs_line(), self.columns_line(), self.rows_lines()].join("\n");
        text.extend(self.notes().iter().chain(notes).map(|note| format!("Note: {note}\n")));
        text.extend(warnings.iter().map(|warning| format!("\nWarning: {warning}\n")));
        text
    }

    fn jobs_line(&self) -> String {
        let column = self.columns().job.as_deref().unwrap_or_default();
        let kind = match self.rows {
            RowKind::Jobs => "one for each row".to_owned(),
            RowKind::Lines => {
                format!("each the order lines with the same \"{column}\" (see --rows)")
            }
            RowKind::Steps => format!("each the steps with the same \"{column}\" (see --rows)"),
        };
        let size =
            self.unit_size.as_ref().map(|size| format!(" (of {size} each)")).unwrap_or_default();
        let needs = match self.materials() {
            _ if self.has_plain_jobs() && self.columns().quantity.is_none() => {
                "one unit each".to_owned()
            }
            [Material { name: Some(name), units, .. }] => {
                format!("{} units{size} of {name}", figure(*units))
            }
            [only] => format!("{} units{size}", figure(only.units)),
            all => format!("{} units{size} of {} materials", figure(self.units()), all.len()),
        };
        let shift =
            self.working.as_ref().map(|working| format!(", and are worked on {}", working.shift));
        format!(
            "Jobs: {}, {kind}. They need {needs}{}",
            self.jobs().len(),
            shift.unwrap_or_default()
        )
    }

    fn columns_line(&self) -> String {
        let named = self.roles.iter().filter(|own| !own.header.is_empty() || own.role.is_some());
        let rows: Vec<_> =
            named.map(|own| (quoted(&own.header), own.role.unwrap_or("not used"))).collect();
        let width = rows.iter().map(|row| row.0.chars().count()).max().unwrap_or(0);
        let lines: String =
            rows.iter().map(|(header, role)| format!("\n  {header:<width$}  {role}")).collect();
        format!("Columns (see --column):{lines}")
    }

    fn rows_lines(&self) -> String {
        let mut text = format!("Rows: {} used, {} left out", self.rows_used, self.skipped().len());
        if self.cancelled > 0 {
            let (count, columns) = (self.cancelled, self.columns().status.join("\" or \""));
            text += &format!(" ({count} cancelled, by \"{columns}\"; see --status-column)");
        }
        text += "\n";
        let faulty =
            || self.skipped().iter().filter(|row| !row.is_cancelled() && !row.is_no_demand());
        text.extend(
            faulty().take(LISTED).map(|row| format!("  line {}: {}\n", row.line, row.reason)),
        );
        if let more @ 1.. = faulty().count().saturating_sub(LISTED) {
            text += &format!("  and {more} more, which --json lists\n");
        }
        text
    }
}
