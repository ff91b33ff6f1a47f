//! Dates in the usual spellings.

use jiff::civil::{Date, date};

use super::DateOrder;
use super::clock::Clock;

pub(super) const DAY: f64 = 86_400.0;

const MONTHS: &str =
    "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const FILLERS: [&str; 10] = ["t", "at", "of", "st", "nd", "rd", "th", "年", "月", "日"];

/// A date or a time of day as written, before its column has settled the order of day and month.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Stamp {
    pub(super) day: Option<Day>,
    pub(super) clock: Option<Clock>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Day {
    /// The spelling leaves no doubt.
    Known(Date),
    /// Three numbers, of which the first is short.
    Unordered([i16; 3]),
}

impl Stamp {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = punctuated(text.trim()).to_lowercase();
        let Some(colon) = text.find(':') else {
            return Some(Self { day: Some(Day::parse(&text)?), clock: None });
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
        let clock = Clock::parse(clock).filter(|clock| clock.seconds <= DAY)?;
        Some(Self { day: Some(day), clock: Some(clock) })
    }

    /// A spreadsheet's count of days, if it falls between 1954 and 2119.
    pub(super) fn from_serial(days: f64) -> Option<Self> {
        if !(20_000.0..80_000.0).contains(&days) {
            return None;
        }
        let day = date(1899, 12, 30).checked_add(jiff::Span::new().days(days as i64)).ok()?;
        let clock = Clock { seconds: (days.fract() * DAY * 1e3).round() / 1e3, offset: None };
        Some(Self { day: Some(Day::Known(day)), clock: Some(clock) })
    }

    /// Digits such as `20250113` or `20250113083000`.
    pub(super) fn from_digits(text: &str) -> Option<Self> {
        let (day, clock) = text.split_at_checked(8)?;
        let is_plain = text.bytes().all(|byte| byte.is_ascii_digit());
        (is_plain && matches!(clock.len(), 0 | 6) && ("19".."21").contains(&day)).then_some(())?;
        Self::parse(&format!("{day}T{clock}"))
    }
}

/// Puts colons into the clock of a time such as `20250113T083000Z`.
fn punctuated(text: &str) -> String {
    let mut text = text.to_owned();
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if text.get(8..9) == Some("T") && text.get(9..15).is_some_and(is_digits) {
        text.insert(13, ':');
        text.insert(11, ':');
    }
    text
}

impl Day {
    /// The date, if it exists when read in this order.
    pub(super) fn in_order(self, order: DateOrder) -> Option<Date> {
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
        let is_word = |word: &&str| !word.is_empty() && !FILLERS.contains(word);
        let mut month = None;
        for word in text.split(|c: char| c.is_ascii_digit() || is_separator(c)).filter(is_word) {
            if position(WEEKDAYS, word).is_none()
                && month.replace(position(MONTHS, word)?).is_some()
            {
                return None;
            }
        }
        let runs: Vec<_> =
            text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).collect();
        let number = |run: &str| run.parse::<i16>().ok();
        let known = |year: &str, month, day| civil(number(year)?, month, number(day)?);
        match (month, runs.as_slice()) {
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

/// The place from 1 of the name that `word` spells or abbreviates.
fn position(names: &str, word: &str) -> Option<i16> {
    let mut places = names.split(' ').zip(1..);
    places.find(|(name, _)| word.len() >= 3 && name.starts_with(word)).map(|(_, place)| place)
}

fn civil(year: i16, month: i16, day: i16) -> Option<Date> {
    // Short years turn over as in POSIX.
    let year = match year {
        0..69 => year + 2000,
        69..100 => year + 1900,
        _ => year,
    };
    Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()
}

/// Seconds from the start of 1970 to the start of a day.
pub(super) fn midnight(day: Date) -> f64 {
    day.duration_since(date(1970, 1, 1)).as_secs_f64()
}

#[cfg(test)]
mod tests {
    use super::*;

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
        ] {
            assert_eq!(read(text), Some((date(2025, 1, 13), 8.5)), "{text}");
        }
    }

    #[test]
    fn numbers_can_be_dates() {
        let expected = Stamp::parse("2025-01-13 08:30");
        assert_eq!(Stamp::from_serial(45_670.354_166_666_7), expected);
        assert_eq!(Stamp::from_digits("20250113083000"), expected);
        assert_eq!(Stamp::from_digits("12340113"), None);
    }

    #[test]
    fn other_text_is_no_date() {
        for text in ["", "2025-02-30", "2025-01-13 25:00", "13/01", "Jan 2025", "by 2025-01-13"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
