//! Flags of every command that reads a log of jobs.

use std::path::{Path, PathBuf};

use lotwise::read::job_log::{DateOrderRule, JobLog, LogOptions, TimeUnit};

use crate::sheet_args::SheetArgs;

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
