//! What a user can say about a log.

use serde::Serialize;

use super::{Shift, UnitSize};
use crate::SheetOptions;
use crate::model::TimeUnit;
use crate::table::time::DateOrderRule;

/// How to read a log. The default settles everything from the file, or asks.
///
/// Each field is also a flag of the commands that read a log.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(about = None, long_about = None, next_help_heading = "Reading the log (a guessed column can be turned off with the name none)"))]
#[non_exhaustive]
pub struct LogOptions {
    /// How to read the table.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub sheet: SheetOptions,
    /// Take a column of products for the materials, as a catalogue or a bill then says what each is.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub by_product: bool,
    /// Header of the arrival times, or DATE+TIME for two columns.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub arrival_column: Option<String>,
    /// Header of the times at which work started.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub start_column: Option<String>,
    /// Header of the completion times.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub completion_column: Option<String>,
    /// Header of the durations, which serve in place of completions.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub duration_column: Option<String>,
    /// Header of the order number or case that the rows of one job share.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub job_column: Option<String>,
    /// What the rows are: jobs, lines (whose quantities add up) or steps.
    #[cfg_attr(feature = "cli", arg(long, value_name = "KIND", hide_possible_values = true))]
    pub rows: Option<RowKind>,
    /// Header of the statuses, or of the dates of cancellation.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub status_column: Option<String>,
    /// The statuses to leave out (default: cancelled, refunded, voided and the like).
    #[cfg_attr(feature = "cli", arg(long, value_name = "STATUSES", value_delimiter = ','))]
    pub leave_out: Vec<String>,
    /// Header of the quantities.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub quantity_column: Option<String>,
    /// The quantity that makes one unit of stock, as in 250 or 1kg (default: 1).
    #[cfg_attr(feature = "cli", arg(long, value_name = "SIZE"))]
    pub unit_size: Option<UnitSize>,
    /// Header of the materials.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub material_column: Option<String>,
    /// The one material to look at (default: each).
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub material: Option<String>,
    /// Working hours, as in "Mon-Fri 08:00-16:00". Rates are then per working hour, unless the
    /// time unit is set to a day or longer.
    #[cfg_attr(feature = "cli", arg(long, value_name = "HOURS", alias = "working-hours"))]
    pub shift: Option<Shift>,
    /// The shop's time zone, as in Europe/Berlin, for the shift and for times that name none.
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "ZONE", alias = "timezone", allow_hyphen_values = true)
    )]
    pub time_zone: Option<String>,
    /// day-first, month-first or year-first, where the dates do not show it; COLUMN=ORDER sets
    /// one column.
    #[cfg_attr(feature = "cli", arg(long = "date-order", id = "date_order", value_name = "ORDER"))]
    pub date_orders: Vec<DateOrderRule>,
    /// Keep a year that seems mistyped, and keep times with no date on one day.
    #[cfg_attr(feature = "cli", arg(long))]
    pub as_written: bool,
    /// Unit of rates and results: second, minute, hour, day, week, month or year (default: day
    /// for dates, or the numbers' own).
    #[cfg_attr(feature = "cli", arg(long, value_name = "UNIT"))]
    pub time_unit: Option<TimeUnit>,
    /// Unit of times that are plain numbers (default: the header's).
    #[cfg_attr(feature = "cli", arg(long, value_name = "UNIT"))]
    pub number_unit: Option<TimeUnit>,
    /// Unit of durations that are plain numbers (default: the header's).
    #[cfg_attr(feature = "cli", arg(long, value_name = "UNIT"))]
    pub duration_unit: Option<TimeUnit>,
}

/// What a log's rows are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum RowKind {
    /// Each row is a job.
    Jobs,
    /// The rows of one order are a job, which needs the sum of their quantities.
    Lines,
    /// The rows of one case are a job, which needs the largest of their quantities.
    Steps,
}
