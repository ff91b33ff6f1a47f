//! Flags of every command that reads a log of jobs.

use std::path::{Path, PathBuf};

use lotwise::read::job_log::{JobLog, LogOptions};

use crate::console::working;
use crate::sheet_args::SheetArgs;

#[derive(Debug, clap::Args)]
pub struct LogArgs {
    /// Log of jobs, order lines or steps, as CSV or a workbook
    #[arg(value_name = "LOG", help_heading = None::<&str>)]
    pub path: PathBuf,

    #[command(flatten)]
    pub flags: LogFlags,
}

#[derive(Debug, clap::Args)]
pub struct LogFlags {
    #[command(flatten)]
    pub options: LogOptions,

    #[command(flatten)]
    pub sheet: SheetArgs,
}

impl LogFlags {
    pub fn options(&self) -> LogOptions {
        let mut options = self.options.clone();
        options.sheet = self.sheet.options();
        options
    }

    pub fn read(&self, path: &Path) -> lotwise::Result<JobLog> {
        working("Reading", || JobLog::read(path, &self.options()))
    }
}
