//! Reads a log of jobs: when each arrived, and perhaps when it was started and completed.
//!
//! ```
//! use lotwise::job_log::{JobLog, LogOptions};
//!
//! let text = "Order date;Finished\n13.01.2025;15.01.2025\n14.01.2025;\nsoon;\n";
//! let log = JobLog::from_bytes(text.as_bytes(), &LogOptions::default())?;
//! assert_eq!(log.jobs()[0].completion, Some(2.0));
//! assert_eq!(log.jobs()[1].completion, None);
//! assert_eq!(log.skipped()[0].line, 4);
//! # Ok::<(), lotwise::Error>(())
//! ```

mod calendar;
mod choice;
mod clock;
mod column;
mod layout;
mod names;
mod options;
mod scale;
mod survey;

use std::path::Path;

use serde::Serialize;

use crate::sheet::{Row, Sheet, Source};
use crate::{Error, Result};
use column::Fault;
use layout::Layout;
pub use options::{DateOrder, DateOrderRule, LogOptions, TimeUnit};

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
    /// Its line in the file, from 1.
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

/// The headers of the columns that were read. A date and a time column are joined by ` + `.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Columns {
    /// Where the arrivals came from.
    pub arrival: String,
    /// Where the starts came from.
    pub start: Option<String>,
    /// Where the completions came from.
    pub completion: Option<String>,
}

/// At least one job, in order of arrival, and an account of how they were read.
#[derive(Debug, Clone)]
pub struct JobLog {
    jobs: Vec<Job>,
    skipped: Vec<SkippedRow>,
    columns: Columns,
    time_unit: Option<TimeUnit>,
    resolution: f64,
    notes: Vec<String>,
}

impl JobLog {
    /// Reads delimited text or an xlsx workbook.
    pub fn read(path: &Path, options: &LogOptions) -> Result<Self> {
        Self::new(Source::table(path)?, options)
    }

    /// As [`JobLog::read`], for a file's contents.
    pub fn from_bytes(bytes: &[u8], options: &LogOptions) -> Result<Self> {
        Self::new(Source::memory("the log", bytes), options)
    }

    /// The jobs by arrival. Those that arrive together go by completion, with open ones last.
    pub fn jobs(&self) -> &[Job] {
        &self.jobs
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
        &self.notes
    }

    /// The step to which arrivals were rounded, such as a day for dates with no time, or zero.
    pub(crate) fn resolution(&self) -> f64 {
        self.resolution
    }

    fn new(source: Source, options: &LogOptions) -> Result<Self> {
        let is_header = |row: &Row| names::is_header(row, options);
        let mut sheet = Sheet::new(source, &options.sheet, &names::wanted(options), &is_header)?;
        let mut notes = Vec::new();
        let layout = Layout::settle(&mut sheet, options, &mut notes)?;
        let (mut jobs, mut skipped) = (Vec::new(), Vec::new());
        let mut row = Row::default();
        while sheet.read(&mut row)? {
            let line = row.line();
            match obstacle(&sheet, &row).map_or_else(|| layout.job(&row), |r| Err(Fault::Row(r))) {
                Ok(job) => jobs.push(job),
                Err(Fault::Row(reason)) => skipped.push(SkippedRow { line, reason }),
                Err(Fault::File(cause)) => {
                    return Err(Error::Input(format!("line {line}: {cause}")));
                }
            }
        }
        if jobs.is_empty() {
            return Err(no_jobs(&skipped));
        }
        let order = |job: &Job| (job.arrival, job.completion.unwrap_or(f64::INFINITY), job.line);
        jobs.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal));
        let resolution = layout.scale().apply(&mut jobs);
        notes.splice(0..0, sheet.notes().iter().cloned());
        let (columns, time_unit) = (layout.columns(), layout.scale().unit());
        Ok(Self { jobs, skipped, columns, time_unit, resolution, notes })
    }
}

/// Why a row is no job, whatever its times say.
fn obstacle(sheet: &Sheet, row: &Row) -> Option<String> {
    row.misalignment(sheet.width())
        .or_else(|| row.is_total().then(|| "it is a row of totals".to_owned()))
}

fn no_jobs(skipped: &[SkippedRow]) -> Error {
    Error::Input(match skipped.first() {
        None => "the log has no rows below its header; export it again".to_owned(),
        Some(SkippedRow { line, reason }) => format!(
            "no row of the log can be used. On line {line}, {reason}. Mend the rows, or choose \
             other columns with --arrival-column, --start-column and --completion-column"
        ),
    })
}

#[cfg(test)]
mod tests;
