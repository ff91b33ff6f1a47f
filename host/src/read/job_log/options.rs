//! What a user can say about a log.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::{Error, Result, SheetOptions};

/// How to read a log. The default settles everything from the file, or asks.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LogOptions {
    /// How to read the table.
    pub sheet: SheetOptions,
    /// The header of the arrivals, or `DATE+TIME` for two columns.
    pub arrival_column: Option<String>,
    /// The same for the starts of work.
    pub start_column: Option<String>,
    /// The same for the completions.
    pub completion_column: Option<String>,
    /// How to read dates such as 01/02/2025.
    pub date_orders: Vec<DateOrderRule>,
    /// The unit of the result. By default, days for dates and their own unit for plain numbers.
    pub time_unit: Option<TimeUnit>,
    /// The unit of times that are plain numbers. It overrides a header such as `arrival_s`.
    pub number_unit: Option<TimeUnit>,
}

/// A unit of elapsed time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TimeUnit {
    /// A second.
    Second,
    /// 60 seconds.
    Minute,
    /// 60 minutes.
    Hour,
    /// 24 hours.
    Day,
    /// 7 days.
    Week,
    /// A twelfth of a year.
    Month,
    /// 365 days.
    Year,
}

impl TimeUnit {
    pub(crate) fn seconds(self) -> f64 {
        match self {
            Self::Second => 1.0,
            Self::Minute => 60.0,
            Self::Hour => 3600.0,
            Self::Day => 86_400.0,
            Self::Week => 604_800.0,
            Self::Month => 2_628_000.0,
            Self::Year => 31_536_000.0,
        }
    }
}

impl fmt::Display for TimeUnit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Second => "second",
            Self::Minute => "minute",
            Self::Hour => "hour",
            Self::Day => "day",
            Self::Week => "week",
            Self::Month => "month",
            Self::Year => "year",
        })
    }
}

impl FromStr for TimeUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_lowercase().as_str() {
            "second" | "seconds" | "sec" | "secs" | "s" => Ok(Self::Second),
            "minute" | "minutes" | "min" | "mins" => Ok(Self::Minute),
            "hour" | "hours" | "hr" | "hrs" | "h" => Ok(Self::Hour),
            "day" | "days" | "d" => Ok(Self::Day),
            "week" | "weeks" | "wk" | "w" => Ok(Self::Week),
            "month" | "months" | "mo" => Ok(Self::Month),
            "year" | "years" | "yr" => Ok(Self::Year),
            _ => Err(Error::Input(
                "the unit is second, minute, hour, day, week, month or year".to_owned(),
            )),
        }
    }
}

/// Which part of a date such as 01/02/03 comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// 1 February 2003.
    DayFirst,
    /// 2 January 2003.
    MonthFirst,
    /// 3 February 2001.
    YearFirst,
}

impl fmt::Display for DateOrder {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::DayFirst => "day-first",
            Self::MonthFirst => "month-first",
            Self::YearFirst => "year-first",
        })
    }
}

/// A date order, parsed from `day-first` or from `Order Date=day-first`.
///
/// A rule for one column always holds. A rule for all gives way to a column's own evidence.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct DateOrderRule {
    /// A header, or `arrival`, `start` or `completion`. `None` is every column.
    pub column: Option<String>,
    /// The order of its dates.
    pub order: DateOrder,
}

impl FromStr for DateOrderRule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (column, order) = text.rsplit_once('=').map_or((None, text), |(c, o)| (Some(c), o));
        let order = match crate::read::sheet::key(order).as_str() {
            "dayfirst" | "dmy" => DateOrder::DayFirst,
            "monthfirst" | "mdy" => DateOrder::MonthFirst,
            "yearfirst" | "ymd" => DateOrder::YearFirst,
            _ => {
                let cure = "the order is day-first, month-first or year-first, alone or as \
                            COLUMN=ORDER";
                return Err(Error::Input(cure.to_owned()));
            }
        };
        Ok(Self { column: column.map(str::to_owned), order })
    }
}
