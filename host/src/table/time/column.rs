//! Reading times from a column whose ways are settled.

use super::calendar::{DAY, DateOrder, Day, Stamp, midnight};
use super::clock::Clock;
use super::clock_form::ClockForm;
use super::date_order::DateOrderRule;
use super::name::{Name, seconds_in};
use super::number_dates::NumberDates;
use super::survey::{Kind, Survey, is_blank};
use super::zone::Zone;
use crate::model::TimeUnit;
use crate::table::{NumberError, Numbers, Row, one_line, quoted};

/// Beyond this, sums of times could overflow, and no clock counts so high.
pub const LARGEST_TIME: f64 = 1e20;

/// Why a row gives no record.
pub enum Fault {
    /// The row is left out.
    Row(String),
    /// Reading stops until the user settles something.
    File(String),
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Time {
    /// A plain number as it stands, a date in seconds since 1970, or a clock's seconds.
    pub value: f64,
    /// It is the start of a day for want of a time of day.
    pub is_bare: bool,
    pub zone: Option<Zone>,
    /// How much later the clock showed the same time again, after it was put back.
    pub repeats_after: f64,
}

#[derive(Debug, Clone)]
pub struct Column {
    pub index: usize,
    /// The header on one line, or the column's position if it has none.
    pub header: String,
    pub name: Name,
    pub survey: Survey,
    /// `None` if no cell is a time.
    pub kind: Option<Kind>,
    pub number_dates: Option<NumberDates>,
    /// How cells with no colon would be read, if they could be times of day.
    pub clock_form: Option<ClockForm>,
    pub order: DateOrder,
}

impl Column {
    pub fn new(index: usize, header: &str, survey: Survey, number_unit: Option<TimeUnit>) -> Self {
        let name = Name::parse(header);
        let number_dates = survey.number_dates(&name).filter(|_| number_unit.is_none());
        let kind = survey.kind(number_dates.is_some());
        let evident = survey.clock.form(None);
        let counted = |unit| survey.clock.form(Some(unit));
        let clock_form = match (kind, number_unit, name.unit) {
            (Some(Kind::Number), Some(unit), _) => counted(unit.seconds()),
            (Some(Kind::Number), None, Some(unit)) => {
                evident.filter(|_| name.says_clock).or(counted(seconds_in(unit)))
            }
            _ => evident,
        };
        let header = if name.is_blank { format!("column {}", index + 1) } else { one_line(header) };
        let order = DateOrder::DayFirst;
        Self { index, header, name, survey, kind, number_dates, clock_form, order }
    }

    /// Settles the order of day and month, by a rule for this column or else by its dates.
    pub fn settle_order(
        &mut self,
        role: &str,
        rules: &[DateOrderRule],
        notes: &mut Vec<String>,
    ) -> crate::Result<()> {
        let general = rules.iter().rfind(|rule| rule.column.is_none()).map(|rule| rule.order);
        self.order = match rules.iter().rfind(|rule| rule.addresses(&self.header, role)) {
            Some(rule) => rule.order,
            None => self.survey.order.settle(&self.header, general.or(self.name.order), notes)?,
        };
        Ok(())
    }

    /// The column as times of day, if it can be read so.
    pub fn as_clock(&self) -> Option<Self> {
        (self.kind == Some(Kind::Clock) || self.clock_form.is_some() || self.survey.filled == 0)
            .then(|| Self { kind: Some(Kind::Clock), number_dates: None, ..self.clone() })
    }

    /// Whether the column holds dates, of which most have no time of day.
    pub fn has_days(&self) -> bool {
        self.kind == Some(Kind::Date) && 2 * self.survey.timed < self.survey.filled
    }

    pub fn read(&self, row: &Row, numbers: &Numbers) -> Result<Option<Time>, Fault> {
        let text = row.cell(self.index).trim();
        if is_blank(text) {
            return Ok(None);
        }
        let in_column =
            |cause: &dyn std::fmt::Display| format!("in {}, {cause}", quoted(&self.header));
        let refuse = |cause: &str| Fault::Row(in_column(&format_args!("{} {cause}", shown(text))));
        let number = || match numbers.read(row, self.index) {
            Err(cause @ NumberError::Ambiguous(_)) => Err(Fault::File(in_column(&cause))),
            Err(NumberError::Invalid(_)) => Ok(None),
            other => other.map_err(|cause| Fault::Row(in_column(&cause))),
        };
        let exact = |value| Some(Time { value, ..Time::default() });
        if self.kind == Some(Kind::Number) {
            let value = number()?.ok_or_else(|| refuse("is not a number"))?;
            let value = Some(value).filter(|value| value.abs() <= LARGEST_TIME);
            return value.map(exact).ok_or_else(|| refuse("is too large to be a time"));
        }
        let plain = Stamp::parse_plain(text);
        let value = if plain.is_none() { number()? } else { None };
        let clock_form = self.clock_form.filter(|_| self.kind == Some(Kind::Clock));
        if let Some(seconds) = clock_form.and_then(|form| form.read(text, value)) {
            return Ok(exact(seconds));
        }
        let stamp = match (value, self.number_dates) {
            (None, _) => plain.or_else(|| Stamp::parse(text)),
            (Some(value), Some(_)) if NumberDates::is_void(value) => return Ok(None),
            (_, form) => form.and_then(|form| form.read(text, value)),
        };
        match (self.kind, stamp) {
            // A spreadsheet writes 25:00 as 01:00 on the first day of its calendar.
            (Some(Kind::Clock), Some(stamp)) if stamp.bare_clock().is_some() => {
                Ok(exact(stamp.clock.map_or(DAY, |clock| clock.seconds)))
            }
            (_, Some(stamp)) if stamp.is_placeholder() => Ok(None),
            (Some(Kind::Clock), Some(Stamp { day: None, clock: Some(clock) })) => {
                Ok(Some(Time { value: clock.seconds, zone: clock.zone, ..Time::default() }))
            }
            (Some(Kind::Date), Some(Stamp { day: Some(day), clock })) => {
                let start = self.start_of(day).map_err(|cause| refuse(&cause))?;
                let is_bare = clock.is_none() || self.survey.timed == 0;
                let Clock { seconds, zone } = clock.unwrap_or_default();
                Ok(Some(Time { value: start + seconds, is_bare, zone, repeats_after: 0.0 }))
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
        if !(1901..2200).contains(&date.year()) {
            return Err("is outside the years 1901 to 2199".to_owned());
        }
        Ok(midnight(date))
    }
}

/// A cell for a message, unless it could be a name or an address that has slipped into the column.
fn shown(text: &str) -> String {
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    let digits = text.bytes().filter(u8::is_ascii_digit).count();
    let is_harmless =
        letters <= 3 && letters < digits.max(1) || text.bytes().all(|b| b.is_ascii_lowercase());
    if is_harmless { quoted(text) } else { "the text".to_owned() }
}

/// The times of one event: a column, and perhaps a second with the time of day.
#[derive(Debug, Clone)]
pub struct Field {
    pub main: Column,
    pub clock: Option<Column>,
    /// The date serves an earlier event too.
    pub shares_date: bool,
}

impl Field {
    pub fn new(main: &Column, clock: Option<Column>) -> Self {
        Self { main: main.clone(), clock, shares_date: false }
    }

    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        std::iter::once(&self.main).chain(&self.clock)
    }

    pub fn label(&self) -> String {
        self.columns().map(|column| column.header.as_str()).collect::<Vec<_>>().join(" + ")
    }

    /// Whether the event has dates, of which most have no time of day.
    pub fn has_days(&self) -> bool {
        self.clock.is_none() && self.main.has_days()
    }

    pub fn read(&self, row: &Row, numbers: &Numbers) -> Result<Option<Time>, Fault> {
        let Some(clock) = &self.clock else { return self.main.read(row, numbers) };
        let lacks = |column: &Column| Fault::Row(format!("{} is empty", quoted(&column.header)));
        match (self.main.read(row, numbers)?, clock.read(row, numbers)?) {
            (Some(date), Some(time)) => {
                Ok(Some(Time { value: (date.value / DAY).floor() * DAY + time.value, ..time }))
            }
            (None, None) => Ok(None),
            // A date that serves the whole row does not show that this event happened.
            (Some(_), None) if self.shares_date || self.main.name.is_plain() => Ok(None),
            (Some(_), None) => Err(lacks(clock)),
            // The clock beside a date that is not there yet is only a filler.
            (None, Some(time)) if time.value == 0.0 => Ok(None),
            (None, Some(_)) if !row.cell(self.main.index).trim().is_empty() => Ok(None),
            (None, Some(_)) => Err(lacks(&self.main)),
        }
    }
}
