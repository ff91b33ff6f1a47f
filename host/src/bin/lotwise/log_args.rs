//! Flags of every command that reads a log of jobs, and the account of what was read.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use lotwise::read::fit::Warning;
use lotwise::read::job_log::{DateOrderRule, JobLog, LogOptions, TimeUnit};
use serde_json::{Value, json};

use crate::sheet_args::SheetArgs;

/// The rows left out that are listed in plain words. JSON lists them all.
const LISTED_ROWS: usize = 20;

#[derive(Debug, clap::Args)]
pub struct LogArgs {
    /// Log with one job a row, as CSV or xlsx
    #[arg(value_name = "LOG", help_heading = None::<&str>)]
    pub path: PathBuf,

    #[command(flatten)]
    flags: LogFlags,
}

impl LogArgs {
    pub fn read(&self) -> lotwise::Result<JobLog> {
        self.flags.read(&self.path)
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading the log")]
pub struct LogFlags {
    /// Header of the arrival times, or DATE+TIME for two columns [default: a common name]
    #[arg(long, value_name = "NAME")]
    arrival_column: Option<String>,

    /// Header of the times at which work started [default: a common name]
    #[arg(long, value_name = "NAME")]
    start_column: Option<String>,

    /// Header of the completion times [default: a common name]
    #[arg(long, value_name = "NAME")]
    completion_column: Option<String>,

    /// day-first, month-first or year-first, where the dates do not show it; COLUMN=ORDER sets
    /// one column
    #[arg(long, value_name = "ORDER")]
    date_order: Vec<DateOrderRule>,

    /// Unit of rates and results: second, minute, hour, day, week, month or year [default: day for dates, or
    /// the numbers' own]
    #[arg(long, value_name = "UNIT")]
    pub time_unit: Option<TimeUnit>,

    /// Unit of times that are plain numbers [default: the header's, as in arrival_s]
    #[arg(long, value_name = "UNIT")]
    number_unit: Option<TimeUnit>,

    #[command(flatten)]
    pub sheet: SheetArgs,
}

impl LogFlags {
    pub fn read(&self, path: &Path) -> lotwise::Result<JobLog> {
        let mut options = LogOptions::default();
        options.sheet = self.sheet.options();
        options.arrival_column.clone_from(&self.arrival_column);
        options.start_column.clone_from(&self.start_column);
        options.completion_column.clone_from(&self.completion_column);
        options.date_orders.clone_from(&self.date_order);
        options.time_unit = self.time_unit;
        options.number_unit = self.number_unit;
        JobLog::read(path, &options)
    }
}

/// The word that follows "per" in a rate.
pub fn unit_name(log: &JobLog) -> String {
    log.time_unit().map_or("time unit".to_owned(), |unit| unit.to_string())
}

/// Four significant digits, or all those of the whole part, which is all that a log can support.
pub fn figure(value: f64) -> String {
    if value != 0.0 && !(1e-7..1e15).contains(&value) {
        return format!("{value:.3e}");
    }
    let decimals = (3.0 - value.log10().floor()).clamp(0.0, 15.0) as usize;
    let text = format!("{value:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

/// Says what the log shows of a rate that was given in its place. `name` is "arrival" or "service".
pub fn given_rate_note(log: &JobLog, name: &str, given: f64, shown: f64) -> Option<String> {
    let (given, unit) = (figure(given), unit_name(log));
    (shown.is_normal() && figure(shown) != given).then(|| {
        let shown = figure(shown);
        format!("The given {name} rate of {given} was used. The log shows {shown} per {unit}.")
    })
}

/// Adds to a command's own JSON `fields` what [`describe`] says in words.
pub fn with_account(
    mut fields: Value,
    log: &JobLog,
    warnings: &[Warning],
    notes: &[String],
) -> Value {
    fields["time_unit"] = json!(log.time_unit());
    fields["columns"] = json!(log.columns());
    fields["rows_used"] = json!(log.jobs().len());
    fields["rows_skipped"] = json!(log.skipped().len());
    fields["skipped"] = json!(log.skipped());
    fields["warnings"] = warnings.iter().map(ToString::to_string).collect();
    fields["notes"] = json!([log.notes(), notes].concat());
    fields
}

/// Says which columns and rows were used, what was assumed, and where the model fits badly.
pub fn describe(
    log: &JobLog,
    warnings: &[Warning],
    notes: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    let columns = log.columns();
    write!(out, "Columns: arrivals from \"{}\"", columns.arrival)?;
    for (events, header) in [("starts", &columns.start), ("completions", &columns.completion)] {
        if let Some(header) = header {
            write!(out, ", {events} from \"{header}\"")?;
        }
    }
    writeln!(out, "\nRows: {} used, {} left out", log.jobs().len(), log.skipped().len())?;
    for row in log.skipped().iter().take(LISTED_ROWS) {
        writeln!(out, "  line {}: {}", row.line, row.reason)?;
    }
    if log.skipped().len() > LISTED_ROWS {
        writeln!(out, "  and {} more, which --json lists", log.skipped().len() - LISTED_ROWS)?;
    }
    log.notes().iter().chain(notes).try_for_each(|note| writeln!(out, "Note: {note}"))?;
    warnings.iter().try_for_each(|warning| writeln!(out, "\nWarning: {warning}"))
}
