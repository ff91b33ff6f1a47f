//! Dates in the usual spellings.

use std::fmt;
use std::sync::LazyLock;

use foldhash::HashMap;
use jiff::civil::{Date, date};

use super::clock::{Clock, leading_number};
use super::zone::Zone;
use crate::table::vocabulary::{family, folded, list};

pub const DAY: f64 = 86_400.0;

/// No date is written at greater length, in bytes.
const LONGEST: usize = 100;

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

/// A date or a time of day as written, before its column has settled the order of day and month.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stamp {
    pub day: Option<Day>,
    pub clock: Option<Clock>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Day {
    /// The spelling leaves no doubt.
    Known(Date),
    /// Three numbers, of which the first is short.
    Unordered([i16; 3]),
}

impl Stamp {
    pub fn parse(text: &str) -> Option<Self> {
        Self::parse_plain(text).or_else(|| Self::parse_any(text))
    }

    /// The commonest spellings, quickly: three numbers, and perhaps a clock with colons. None of
    /// them can pass for a number or for a time of day.
    pub fn parse_plain(text: &str) -> Option<Self> {
        let (first, first_len, rest) = leading_number(text)?;
        let mark = rest.chars().next().filter(|mark| matches!(mark, '-' | '/' | '.'))?;
        let (second, _, rest) = leading_number(&rest[1..])?;
        let (third, third_len, rest) = leading_number(rest.strip_prefix(mark)?)?;
        let day = match (first_len, third_len) {
            (4, _) => Day::Known(civil(first, second, third)?),
            (..=2, 4) => Day::Unordered([first, second, third]),
            (..=2, 2) if mark == '/' => Day::Unordered([first, second, third]),
            _ => return None,
        };
        if rest.is_empty() {
            return Some(Self { day: Some(day), clock: None });
        }
        let clock =
            Clock::parse(rest.strip_prefix([' ', 'T'])?).filter(|clock| clock.seconds <= DAY)?;
        Some(Self { day: Some(day), clock: Some(clock) })
    }

    fn parse_any(text: &str) -> Option<Self> {
        if text.len() > LONGEST || !text.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let text = text.trim().to_lowercase();
        let stamp = Self::parse_usual(&text).or_else(|| Self::parse_loose(&text))?;
        let is_in_day = stamp.clock.is_none_or(|clock| clock.seconds <= DAY);
        (stamp.day.is_none() || is_in_day).then_some(stamp)
    }

    /// Whether this is an end of some calendar, which databases write where they have no date.
    pub fn is_placeholder(self) -> bool {
        let is_end = |date: Date| {
            !(1901..2099).contains(&date.year())
                && matches!((date.month(), date.day()), (1, 1) | (12, 30 | 31))
                || date.year() == 9999
        };
        match self.day {
            Some(Day::Known(date)) => return is_end(date),
            Some(Day::Unordered([.., 0..100 | 1901..2099])) => return false,
            _ => {}
        }
        let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
        orders.into_iter().filter_map(|order| self.day?.in_order(order)).any(is_end)
    }

    /// The time of day, if the date is one that spreadsheets put in front of a bare time.
    pub fn bare_clock(self) -> Option<Clock> {
        let days =
            [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| self.day?.in_order(order));
        let is_origin = |day: Date| (date(1899, 12, 30)..=date(1900, 1, 1)).contains(&day);
        days.into_iter().flatten().any(is_origin).then(|| self.clock.unwrap_or_default())
    }

    /// A date, a clock with colons, or both.
    fn parse_usual(text: &str) -> Option<Self> {
        let Some(colon) = text.find(':') else {
            return Some(Self { day: Some(Day::parse(text)?), clock: None });
        };
        let day = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
        let clock = &text[day.len()..];
        if day.is_empty() {
            return Some(Self { day: None, clock: Some(Clock::parse(clock)?) });
        }
        // In "Mon Jan 13 08:30:00 2025" the year comes last.
        let (day, clock) = match clock.rsplit_once(' ') {
            Some((clock, year)) if year.len() == 4 && year.bytes().all(|b| b.is_ascii_digit()) => {
                (Day::parse(&format!("{day} {year}"))?, clock)
            }
            _ => (Day::parse(day)?, clock),
        };
        Some(Self { day: Some(day), clock: Some(Clock::parse(clock)?) })
    }

    /// A clock such as `8h30`, after the shortest beginning that is a date, or alone.
    fn parse_loose(text: &str) -> Option<Self> {
        let dated = text.match_indices([' ', 't', '_', '-', ':']).find_map(|(at, _)| {
            let clock = Clock::parse_loose(&text[at + 1..])?;
            Some(Self { day: Some(Day::parse(&text[..at])?), clock: Some(clock) })
        });
        // With no letter and no date, 10-12 could be anything.
        let has_letter = text.contains(char::is_alphabetic);
        dated.or_else(|| {
            Some(Self { day: None, clock: Some(Clock::parse_loose(text).filter(|_| has_letter)?) })
        })
    }

    /// The moment so many seconds after the start of `origin`.
    pub fn after(origin: Date, seconds: f64, zone: Option<Zone>) -> Option<Self> {
        let days = (seconds / DAY) as i64;
        let day = origin.checked_add(jiff::SignedDuration::from_hours(24 * days)).ok()?;
        let milliseconds = ((seconds - days as f64 * DAY) * 1e3 + 0.5) as u32;
        let clock = Clock { seconds: f64::from(milliseconds) / 1e3, zone };
        Some(Self { day: Some(Day::Known(day)), clock: Some(clock) })
    }
}

impl Day {
    /// The date, if it exists when read in this order.
    pub fn in_order(self, order: DateOrder) -> Option<Date> {
        match (self, order) {
            (Self::Known(date), _) => Some(date),
            (Self::Unordered([day, month, year]), DateOrder::DayFirst)
            | (Self::Unordered([month, day, year]), DateOrder::MonthFirst) => {
                civil(year, month, day)
            }
            (Self::Unordered([year, month, day]), DateOrder::YearFirst) => civil(year, month, day),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let is_separator = |c: char| c.is_whitespace() || "/-.,'".contains(c);
        let is_word = |word: &&str| !word.is_empty() && !list("date.filler").has(word);
        let mut named = None;
        for word in text.split(|c: char| c.is_ascii_digit() || is_separator(c)).filter(is_word) {
            let is_known = match month(word) {
                Some(month) => named.replace(month).is_none(),
                None => word.len() > 2 && weekday(word).is_some(),
            };
            is_known.then_some(())?;
        }
        let runs: Vec<_> =
            text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).collect();
        let number = |run: &str| run.parse::<i16>().ok();
        let known = |year: &str, month, day| civil(number(year)?, month, number(day)?);
        match (named, runs.as_slice()) {
            (Some(month), [year, day]) if year.len() == 4 => known(year, month, day),
            (Some(month), [day, year]) if matches!(year.len(), 2 | 4) => known(year, month, day),
            (None, [all]) if all.len() == 8 => known(&all[..4], number(&all[4..6])?, &all[6..]),
            (None, [year, month, day]) if year.len() == 4 => known(year, number(month)?, day),
            (None, [first, second, year]) if matches!(year.len(), 2 | 4) => {
                return Some(Self::Unordered([number(first)?, number(second)?, number(year)?]));
            }
            _ => None,
        }
        .map(Self::Known)
    }
}

/// The month, from 1, that three letters or more begin.
pub fn month(word: &str) -> Option<i16> {
    static MONTHS: LazyLock<HashMap<&str, i16>> = LazyLock::new(|| beginnings("month.", 3));
    MONTHS.get(&*folded(word)).copied()
}

/// The day of the week, from 1 for Monday, that two letters or more begin.
pub fn weekday(word: &str) -> Option<i16> {
    static DAYS: LazyLock<HashMap<&str, i16>> = LazyLock::new(|| beginnings("weekday.", 2));
    DAYS.get(&*folded(word)).copied()
}

/// Every abbreviation of some numbered names. One that fits two goes to the earlier language.
fn beginnings(prefix: &str, shortest: usize) -> HashMap<&'static str, i16> {
    let mut all = Vec::new();
    for ((_, names), number) in family(prefix).into_iter().zip(1..) {
        for (name, language) in names.ranked() {
            all.extend((shortest..=name.len()).map(|end| (language, &name[..end], number)));
        }
    }
    all.sort_unstable();
    all.into_iter().rev().map(|(_, beginning, number)| (beginning, number)).collect()
}

pub fn civil(year: i16, month: i16, day: i16) -> Option<Date> {
    // Short years turn over as in POSIX.
    let year = match year {
        0..69 => year + 2000,
        69..100 => year + 1900,
        _ => year,
    };
    Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()
}

/// Seconds from the start of 1970 to the start of a day.
pub fn midnight(day: Date) -> f64 {
    day.duration_since(date(1970, 1, 1)).as_secs_f64()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::table::time::NumberDates::{Digits, Serial, Unix};

    fn read(text: &str) -> Option<(Date, f64)> {
        let stamp = Stamp::parse(text)?;
        let hours = stamp.clock.unwrap_or_default().universal() / 3600.0;
        Some((stamp.day?.in_order(DateOrder::DayFirst)?, hours))
    }

    #[test]
    fn the_usual_spellings_agree() {
        for text in [
            "2025-01-13 08:30",
            "2025-01-13T09:30:00.000+01:00",
            "2025/1/13 8:30",
            "20250113T083000Z",
            "13.01.2025, 08:30",
            "13/1/25 8:30 AM",
            "13-JAN-25 08:30",
            "13Jan2025 08:30",
            "Monday, January 13th, 2025 at 8:30\u{202f}am",
            "Mon, 13 Jan 2025 03:30:00 -0500",
            "Mon Jan 13 08:30:00 UTC 2025",
            "2025年1月13日 8:30",
            "13.01.2025 08.30",
            "13.01.2025 8:30 Uhr",
            "13 janv. 2025 à 8h30",
            "13 de enero de 2025 08:30",
            "2025-01-13 0830",
            "2025-01-13_08-30-00",
            "20250113T0830",
            "13JAN2025:08:30:00",
            "13-JAN-25 08.30.00.000000 AM",
        ] {
            assert_eq!(read(text), Some((date(2025, 1, 13), 8.5)), "{text}");
        }
    }

    #[test]
    fn the_quick_way_agrees_with_the_general_one() {
        let days = ["2025-01-13", "2025/1/3", "13.01.2025", "1/13/25", "2025-02-30", "2025-01/13"];
        let clocks = " 8:30|T08:30:05.25Z| 08:30:05 +0100| 23:59:59-05:30| 5:45 PM| 12:05:01 am| 24:00| \
                      24:01| 8:3| 8:61| 13:00 PM| 08:30 BST|";
        let mut quick = 0;
        for text in
            days.iter().flat_map(|day| clocks.split('|').map(move |clock| format!("{day}{clock}")))
        {
            quick += usize::from(Stamp::parse_plain(&text).is_some());
            assert_eq!(Stamp::parse(&text), Stamp::parse_any(&text), "{text}");
        }
        assert_eq!(quick, 4 * 9);
    }

    #[test]
    fn numbers_can_be_dates() {
        let moment = |stamp: Stamp| (stamp.day, stamp.clock.map(Clock::universal));
        let expected = Stamp::parse("2025-01-13 08:30").map(moment);
        for (form, text) in [
            (Serial, "45670.3541666667"),
            (Digits, "20250113083000"),
            (Digits, "202501130830"),
            (Unix, "1736757000"),
            (Unix, "1736757000000"),
        ] {
            assert_eq!(form.read(text, text.parse().ok()).map(moment), expected, "{text}");
        }
        assert_eq!(Digits.read("12340113", None), None);
    }

    #[test]
    fn other_text_is_no_date() {
        for text in ["", "2025-02-30", "2025-01-13 25:00", "13/01", "Jan 2025", "by 2025-01-13"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
