//! Reads a log of jobs: when each arrived, when it was worked on, and what it needed.
//!
//! ```
//! use lotwise::read::job_log::{JobLog, LogOptions};
//!
//! let text = "Order date;Finished\n13.01.2025;15.01.2025\n14.01.2025;\nsoon;\n";
//! let log = JobLog::from_bytes(text.as_bytes(), &LogOptions::default())?;
//! assert_eq!(log.jobs()[0].completion, Some(2.0));
//! assert_eq!(log.jobs()[1].completion, None);
//! assert_eq!(log.skipped()[0].line, 4);
//! # Ok::<(), lotwise::Error>(())
//! ```

mod assembly;
mod choice;
mod details;
mod events;
mod flow;
mod grouping;
mod layout;
mod line;
mod lines;
mod materials;
mod mends;
mod movements;
mod options;
mod pairing;
mod past;
mod quantities;
mod remarks;
mod repeats;
mod roles;
mod scale;
mod shift;
mod status;
mod strays;
mod times;
mod topics;
mod unit_size;
mod units;
mod window;
mod working;

use std::path::Path;

use serde::Serialize;

pub use crate::model::TimeUnit;
use crate::table::Source;
pub use crate::table::time::{DateOrder, DateOrderRule};
use crate::{ColumnRule, Error, Result};
pub use materials::Material;
pub use options::{LogOptions, RowKind};
use remarks::Remarks;
pub(crate) use remarks::figure;
pub use shift::Shift;
pub use unit_size::UnitSize;
pub(crate) use working::Working;

/// A log is held in memory to be sorted, so its rows are limited.
const MOST_ROWS: usize = 10_000_000;

/// One job. Its times are in the log's unit, and dates count from the first arrival.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Job {
    /// When the job arrived.
    pub arrival: f64,
    /// When work on it began, if the log says. Never before `arrival`.
    pub start: Option<f64>,
    /// When it was done, or `None` while it is open. Never before `arrival` or `start`.
    pub completion: Option<f64>,
    /// Its first line in the file, from 1.
    pub line: u64,
}

/// A row that was left out.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SkippedRow {
    /// Its line in the file, from 1.
    pub line: u64,
    /// Why it was left out, in plain words.
    pub reason: String,
}

impl SkippedRow {
    pub(crate) fn is_cancelled(&self) -> bool {
        self.reason == grouping::CANCELLED
    }

    /// Whether it is a receipt or the like, which a note sums up.
    pub(crate) fn is_no_demand(&self) -> bool {
        self.reason.ends_with(movements::NO_DEMAND)
    }
}

/// The headers of the columns that were read. A date and a time column are joined by ` + `.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Columns {
    /// Where the arrivals came from.
    pub arrival: String,
    /// Where the starts came from.
    pub start: Option<String>,
    /// Where the completions came from.
    pub completion: Option<String>,
    /// Where the durations came from, in place of completions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration: Option<String>,
    /// What the rows of one job share.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job: Option<String>,
    /// Where the units came from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<String>,
    /// Where the materials came from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<String>,
    /// The columns that showed some order to be cancelled.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub status: Vec<String>,
}

/// At least one job, in order of arrival, and an account of how they were read.
#[derive(Debug, Clone)]
pub struct JobLog {
    jobs: Vec<Job>,
    pub(crate) rows: RowKind,
    pub(crate) rows_used: usize,
    skipped: Vec<SkippedRow>,
    /// How many of those belong to cancelled orders.
    pub(crate) cancelled: usize,
    columns: Columns,
    /// Every column of the file.
    pub(crate) roles: Vec<roles::ColumnRole>,
    /// What the user said of them.
    pub(crate) rules: Vec<ColumnRule>,
    materials: Vec<Material>,
    /// What a unit is, such as `250 g`.
    pub(crate) unit_size: Option<String>,
    time_unit: Option<TimeUnit>,
    pub(crate) time_zone: Option<String>,
    resolution: f64,
    first_day: Option<f64>,
    end: Option<f64>,
    /// The jobs within the user's shift or, with none, within one that the log shows.
    pub(crate) working: Option<Working>,
    pub(crate) suggested: Option<Working>,
    remarks: Remarks,
    /// The columns with times that were not read, for a message.
    unused: Option<String>,
}

impl JobLog {
    /// Reads delimited text or a workbook.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, holds no job, or leaves open what an option must settle.
    pub fn read(path: &Path, options: &LogOptions) -> Result<Self> {
        assembly::read(Source::table(path)?, options)
    }

    /// As [`JobLog::read`], for a file's contents.
    ///
    /// # Errors
    ///
    /// As [`JobLog::read`].
    pub fn from_bytes(bytes: &[u8], options: &LogOptions) -> Result<Self> {
        assembly::read(Source::memory("the log", bytes), options)
    }

    /// The jobs by arrival. Those that arrive together go by completion, with open ones last.
    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    /// Every material, or the one that the options pick. A log that names none has one too.
    pub fn materials(&self) -> &[Material] {
        &self.materials
    }

    /// The units of all those materials.
    pub fn units(&self) -> f64 {
        self.materials.iter().map(|material| material.units).sum()
    }

    /// Refuses a log of several materials, for a reason.
    pub(crate) fn pick_one(&self, reason: &str) -> Error {
        let (count, names) = (self.materials.len(), materials::listed(&self.materials));
        let cause = format!(
            "the log has {count} materials, and {reason}; give --material one of {names}, or \
             --material-column none to count them as one"
        );
        Error::Invalid { field: None, row: None, cause }
    }

    /// Whether each job needs one unit of one material, as the exact methods assume.
    pub(crate) fn has_plain_jobs(&self) -> bool {
        let is_plain =
            |only: &Material| only.units_of_each(self.jobs.len()).iter().all(|&units| units == 1);
        matches!(&self.materials[..], [only] if is_plain(only))
    }

    /// The rows left out, by line. Blank rows are not counted.
    pub fn skipped(&self) -> &[SkippedRow] {
        &self.skipped
    }

    /// The columns that were read.
    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    /// The unit of the jobs' times, or `None` for plain numbers of which nothing was said.
    pub fn time_unit(&self) -> Option<TimeUnit> {
        self.time_unit
    }

    /// What was assumed in reading, for the user to check.
    pub fn notes(&self) -> &[String] {
        &self.remarks.notes
    }

    /// The word that follows "per" in a fitted or a given rate, such as "working hour".
    pub(crate) fn rate_unit_name(&self) -> String {
        let own = self.working.as_ref().and_then(|working| working.unit);
        own.map_or_else(|| self.unit_name(), |unit| format!("working {unit}"))
    }

    /// A fitted or a given rate, per the log's unit of time on the calendar.
    pub(crate) fn on_calendar(&self, rate: f64) -> f64 {
        self.working.as_ref().map_or(rate, |working| rate * working.per_calendar)
    }

    /// The name of the log's unit of time.
    pub(crate) fn unit_name(&self) -> String {
        self.time_unit.map_or("time unit".to_owned(), |unit| unit.to_string())
    }

    /// The reasons to doubt that the jobs are those that the shop had.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.remarks.warnings
    }

    /// What to do about a log with no completions.
    pub(crate) fn completion_cure(&self) -> String {
        let unused = self.unused.as_ref().map(|unused| format!(" (unused times are in {unused})"));
        format!("name their column with --completion-column{}", unused.unwrap_or_default())
    }

    /// The step to which arrivals were rounded, such as a day for dates with no time, or zero.
    pub(crate) fn resolution(&self) -> f64 {
        self.resolution
    }
}

#[cfg(test)]
mod tests;
