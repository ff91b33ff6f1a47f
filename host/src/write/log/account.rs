//! How a log was understood.

use serde_json::{Value, json};

use crate::read::fit::Warning;
use crate::read::job_log::JobLog;

/// The rows left out that are listed in plain words. JSON lists them all.
const LISTED_ROWS: usize = 20;

impl JobLog {
    /// Says which columns and rows were used, and what was assumed.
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
        json["time_unit"] = json!(self.time_unit());
        json["columns"] = json!(self.columns());
        json["rows_used"] = json!(self.jobs().len());
        json["rows_skipped"] = json!(self.skipped().len());
        json["skipped"] = json!(self.skipped());
        json["warnings"] = warnings.iter().map(ToString::to_string).collect();
        json["notes"] = json!([self.notes(), notes].concat());
        json
    }

    pub(super) fn account_with(&self, warnings: &[Warning], notes: &[String]) -> String {
        let (columns, skipped) = (self.columns(), self.skipped());
        let mut text = format!("Columns: arrivals from \"{}\"", columns.arrival);
        for (events, header) in [("starts", &columns.start), ("completions", &columns.completion)] {
            text.extend(header.iter().map(|header| format!(", {events} from \"{header}\"")));
        }
        text += &format!("\nRows: {} used, {} left out\n", self.jobs().len(), skipped.len());
        let listed = skipped.iter().take(LISTED_ROWS);
        text.extend(listed.map(|row| format!("  line {}: {}\n", row.line, row.reason)));
        if let more @ 1.. = skipped.len().saturating_sub(LISTED_ROWS) {
            text += &format!("  and {more} more, which --json lists\n");
        }
        text.extend(self.notes().iter().chain(notes).map(|note| format!("Note: {note}\n")));
        text.extend(warnings.iter().map(|warning| format!("\nWarning: {warning}\n")));
        text
    }
}
