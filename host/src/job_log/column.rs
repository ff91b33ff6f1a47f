//! Reading times from a column whose ways are settled.

use super::calendar::{DAY, Day, Stamp, midnight};
use super::names::Name;
use super::survey::{Kind, Survey, is_blank};
use super::{DateOrder, LogOptions};
use crate::sheet::{NumberError, Numbers, Row, one_line, quoted};

/// Beyond this, sums of times could overflow, and no clock counts so high.
const LARGEST_TIME: f64 = 1e20;

/// Why a row gives no job.
pub(super) enum Fault {
    /// The row is left out.
    Row(String),
    /// Reading stops until the user settles something.
    File(String),
}

#[derive(Debug, Clone)]
pub(super) struct Column {
    pub(super) index: usize,
    /// The header on one line.
    pub(super) header: String,
    pub(super) name: Name,
    pub(super) survey: Survey,
    /// `None` if no cell is a time.
    pub(super) kind: Option<Kind>,
    pub(super) has_number_dates: bool,
    pub(super) order: DateOrder,
}

impl Column {
    pub(super) fn new(index: usize, header: &str, survey: Survey, options: &LogOptions) -> Self {
        let name = Name::parse(header);
        let has_number_dates = options.number_unit.is_none() && survey.has_number_dates(&name);
        let kind = survey.kind(has_number_dates);
        let header = one_line(header);
        Self { index, header, name, survey, kind, has_number_dates, order: DateOrder::DayFirst }
    }

    pub(super) fn is_blank(&self, row: &Row) -> bool {
        is_blank(row.cell(self.index).trim())
    }

    /// A plain number as it stands, a date in seconds since 1970, or a clock's seconds.
    pub(super) fn read(&self, row: &Row, numbers: &Numbers) -> Result<Option<f64>, Fault> {
        if self.is_blank(row) {
            return Ok(None);
        }
        let text = row.cell(self.index).trim();
        let in_column =
            |cause: &dyn std::fmt::Display| format!("in {}, {cause}", quoted(&self.header));
        let refuse = |cause: &str| Fault::Row(in_column(&format_args!("{} {cause}", quoted(text))));
        let number = || match numbers.read(row, self.index) {
            Err(cause @ NumberError::Ambiguous(_)) => Err(Fault::File(in_column(&cause))),
            other => other.map_err(|cause| Fault::Row(in_column(&cause))),
        };
        let stamp = match self.kind {
            Some(Kind::Number) => {
                let value = number()?.filter(|value| value.abs() <= LARGEST_TIME);
                return value.map(Some).ok_or_else(|| refuse("is too large to be a time"));
            }
            _ if !Numbers::is_number(text) => Stamp::parse(text),
            _ if self.has_number_dates => {
                Stamp::from_digits(text).or(number()?.and_then(Stamp::from_serial))
            }
            _ => None,
        };
        match (self.kind, stamp) {
            (Some(Kind::Clock), Some(Stamp { day: None, clock: Some(clock) })) => {
                Ok(Some(clock.universal()))
            }
            (Some(Kind::Date), Some(Stamp { day: Some(day), clock })) => {
                let start = self.start_of(day).map_err(|cause| refuse(&cause))?;
                Ok(Some(start + clock.unwrap_or_default().universal()))
            }
            (kind, _) => Err(refuse(&format!("is not a {}", kind.map_or("time", Kind::noun)))),
        }
    }

    fn start_of(&self, day: Day) -> Result<f64, String> {
        let Some(date) = day.in_order(self.order) else {
            let mut orders = [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter();
            return Err(match orders.find(|&order| day.in_order(order).is_some()) {
                Some(other) => format!("is {other} in a {} column", self.order),
                None => "is not a date".to_owned(),
            });
        };
        // Databases write the ends of their calendar where they have no date.
        if !(1901..2200).contains(&date.year()) {
            return Err("is outside the years 1901 to 2199".to_owned());
        }
        Ok(midnight(date))
    }
}

/// The times of one event: a column, and perhaps a second with the time of day.
#[derive(Debug, Clone)]
pub(super) struct Field {
    pub(super) main: Column,
    pub(super) clock: Option<Column>,
}

impl Field {
    pub(super) fn columns(&self) -> impl Iterator<Item = &Column> {
        std::iter::once(&self.main).chain(&self.clock)
    }

    pub(super) fn label(&self) -> String {
        self.columns().map(|column| column.header.as_str()).collect::<Vec<_>>().join(" + ")
    }

    pub(super) fn read(&self, row: &Row, numbers: &Numbers) -> Result<Option<f64>, Fault> {
        let Some(clock) = &self.clock else { return self.main.read(row, numbers) };
        let lacks = |column: &Column| Fault::Row(format!("{} is empty", quoted(&column.header)));
        match (self.main.read(row, numbers)?, clock.read(row, numbers)?) {
            (Some(date), Some(time)) => Ok(Some((date / DAY).floor() * DAY + time)),
            (None, None) => Ok(None),
            // A plain "Date" serves the whole row, so it does not show that this event happened.
            (Some(_), None) if self.main.name.stem.is_empty() => Ok(None),
            (Some(_), None) => Err(lacks(clock)),
            (None, Some(_)) => Err(lacks(&self.main)),
        }
    }
}
