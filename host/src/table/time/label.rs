//! The names of periods, such as "Jan-25", "2024-W03" and "Sales Q1".

use std::ops::Range;

use jiff::Span;
use jiff::civil::{Date, ISOWeekDate, Weekday, date};

use super::calendar::{DateOrder, Stamp, civil, midnight, month};
use super::number_dates::NumberDates;
use super::period::Period;
use crate::model::TimeUnit;
use crate::table::vocabulary::list;
use crate::table::{quoted, words};
use crate::{Error, Result};

/// No period's name is longer, in bytes.
const LONGEST: usize = 60;

/// The year of dates that have none. It is a leap year, so that every day exists.
const ANY_YEAR: u32 = 2024;

/// A period's name, taken apart.
pub struct Label {
    /// The words that say what happened in the period.
    pub caption: Vec<String>,
    pub period: Option<Period>,
    pub numbers: Vec<u32>,
    /// The place among those of a month that was written as a word.
    pub month: Option<usize>,
}

impl Label {
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > LONGEST {
            return None;
        }
        let mut label =
            Self { caption: Vec::new(), period: None, numbers: Vec::new(), month: None };
        // A time of day after the date does not count.
        let date = text.split_once(':').map_or(text, |(timed, _)| {
            timed.rsplit_once([' ', 'T']).map_or(timed, |(date, _)| date)
        });
        for word in words(date) {
            let period = match word.as_str() {
                "m" | "月" => Some(Period::MONTH),
                "s" => Some(Period::WEEK),
                "q" => Some(Period::QUARTER),
                _ => Period::named(&word).map(|(period, _)| period),
            };
            if let Ok(number) = word.parse() {
                label.numbers.push(number);
            } else if period.is_some() {
                label.period = period;
            } else if let Some(month) = month(&word) {
                label.month = Some(label.numbers.len());
                label.numbers.push(month as u32);
            } else if !list("period.filler").has(&word) {
                label.caption.push(word);
            }
        }
        (1..=3).contains(&label.numbers.len()).then_some(label)
    }

    /// Its day, if its numbers are in this `order`: `y`ear, `q`uarter, `m`onth, `w`eek and `d`ay, or
    /// a `s`preadsheet's count of days.
    pub fn day(&self, order: &str) -> Option<Date> {
        let numbers = match (order.len(), &self.numbers[..]) {
            (2, &[packed @ 190_001..210_000]) => vec![packed / 100, packed % 100],
            (3, &[packed @ 19_000_101..21_000_000]) => {
                vec![packed / 10_000, packed / 100 % 100, packed % 100]
            }
            _ => self.numbers.clone(),
        };
        if numbers.len() != order.len() || self.month.is_some() && self.month != order.find('m') {
            return None;
        }
        let part = |letter| order.find(letter).map(|place| numbers[place]);
        if let Some(serial) = part('s') {
            return NumberDates::Serial
                .read("", Some(serial.into()))?
                .day?
                .in_order(DateOrder::DayFirst);
        }
        let year = match part('y').unwrap_or(ANY_YEAR) {
            short @ 10..100 if order.len() > 1 && !order.contains('w') => short as i16,
            year @ 1990..2100 => year as i16,
            _ => return None,
        };
        if let Some(week) = part('w') {
            return Some(
                ISOWeekDate::new(year, week.try_into().ok()?, Weekday::Monday).ok()?.date(),
            );
        }
        let month =
            part('q').map(|quarter| quarter.saturating_mul(3).saturating_sub(2)).or(part('m'));
        let [month, day] = [month, part('d')].map(|part| i16::try_from(part.unwrap_or(1)).ok());
        civil(year, month?, day?)
    }
}

impl Period {
    /// The days of the period that `day` names, counted from 1970. Any day of a month names it all.
    pub fn around(self, day: Date) -> Range<i64> {
        let months = match self.unit {
            TimeUnit::Year | TimeUnit::Month => self.over(Self::MONTH).round() as i64,
            _ => 0,
        };
        let count = |day: Date| day.duration_since(date(1970, 1, 1)).as_hours() / 24;
        let first = day.first_of_month();
        match months {
            0 if self.seconds() < Self::WEEK.seconds() => count(day)..count(day) + 1,
            0 => count(day)..count(day) + self.over(Self::DAY) as i64,
            _ => count(first)..count(first.saturating_add(Span::new().months(months))),
        }
    }
}

/// The seconds since 1970 that the user means by a date, a month or a year, given as `flag`.
pub fn span_of(flag: &'static str, text: &str) -> Result<Range<f64>> {
    let label = Label::parse(text).filter(|label| label.caption.is_empty());
    let orders = match label.as_ref().and_then(|label| label.period) {
        Some(Period::WEEK) => &[("yw", Period::WEEK), ("wy", Period::WEEK)][..],
        Some(Period::QUARTER) => &[("yq", Period::QUARTER), ("qy", Period::QUARTER)],
        _ => &[("ym", Period::MONTH), ("my", Period::MONTH), ("y", Period::YEAR)],
    };
    let long =
        orders.iter().find_map(|(order, period)| Some(period.around(label.as_ref()?.day(order)?)));
    let dated = |stamp: Stamp| {
        let [first, second] =
            [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| stamp.day?.in_order(order));
        let start = midnight(
            first.or(second).filter(|_| first.zip(second).is_none_or(|two| two.0 == two.1))?,
        );
        let moment = stamp.clock.map(|clock| start + clock.seconds);
        Some(moment.map_or(start..start + Period::DAY.seconds(), |moment| moment..moment.next_up()))
    };
    let seconds = |day: i64| day as f64 * Period::DAY.seconds();
    let span = Stamp::parse(text)
        .and_then(dated)
        .or(long.map(|days| seconds(days.start)..seconds(days.end)));
    span.ok_or_else(|| {
        let cause =
            format!("{} is no clear date; give --{flag} as in 2024-03-31 or 2024-03", quoted(text));
        Error::invalid(flag, cause)
    })
}
