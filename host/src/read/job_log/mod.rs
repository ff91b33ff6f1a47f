//! Reads a log of jobs: when each arrived, and perhaps when it was started and completed.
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

mod calendar;
mod choice;
mod clock;
mod clock_form;
mod column;
mod date_order;
mod layout;
mod mends;
mod names;
mod number_dates;
mod options;
mod pairing;
mod remarks;
mod repeats;
mod scale;
mod survey;

use std::path::Path;

use serde::Serialize;

use crate::read::sheet::{Row, Sheet, Source};
use crate::{Error, Result};
use column::Fault;
use layout::Layout;
pub use options::{DateOrder, DateOrderRule, LogOptions, TimeUnit};
use remarks::Remarks;
use repeats::Repeats;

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
        Self::new(Source::table(path)?, options)
    }

    /// As [`JobLog::read`], for a file's contents.
    ///
    /// # Errors
    ///
    /// As [`JobLog::read`].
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
        &self.remarks.notes
    }

    /// The word that follows "per" in a rate.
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

    fn new(source: Source, options: &LogOptions) -> Result<Self> {
        let named = |row: &Row| names::named_columns(row, options);
        let mut sheet = Sheet::new(source, &options.sheet, &names::wanted(options), &named)?;
        if options.arrival_column.is_none() {
            sheet.extend_header(names::continues);
        }
        let mut remarks = Remarks::default();
        let mut layout = Layout::settle(&mut sheet, options, &mut remarks)?;
        let mut repeats = Repeats::new(layout.time_columns());
        let (mut jobs, mut skipped, mut non_jobs) = (Vec::new(), Vec::new(), 0);
        let mut row = Row::default();
        while sheet.read(&mut row)? {
            let line = row.line();
            let why_unusable = why_unusable(&sheet, &row);
            non_jobs += usize::from(why_unusable.is_some() && why_no_job(&sheet, &row).is_some());
            match why_unusable.map_or_else(|| layout.job(&row), |reason| Err(Fault::Row(reason))) {
                Ok(job) => {
                    jobs.push(job);
                    repeats.observe(&row);
                }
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
        let (columns, time_unit) = (layout.columns(), layout.scale().unit());
        let unused = layout.unused().filter(|_| columns.completion.is_none());
        remarks.notes.splice(0..0, sheet.notes().iter().cloned());
        remarks.on_unused(unused.as_deref());
        remarks.on_lost_rows(skipped.len() - non_jobs, jobs.len());
        remarks.warnings.extend(repeats.warning());
        layout.mends.remark(&mut remarks);
        remarks.dedup();
        Ok(Self { jobs, skipped, columns, time_unit, resolution, remarks, unused })
    }
}

/// Why a row is no job, whatever its times say.
fn why_unusable(sheet: &Sheet, row: &Row) -> Option<String> {
    why_no_job(sheet, row).map(str::to_owned).or_else(|| row.misalignment(sheet.width()))
}

/// Why a row was never meant as a job, so that nothing is lost with it.
fn why_no_job(sheet: &Sheet, row: &Row) -> Option<&'static str> {
    if sheet.foot().covers(row) {
        return Some("it belongs to the totals");
    }
    row.repeats(sheet.header()).then_some("it repeats the header")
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
