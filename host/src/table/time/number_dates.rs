//! Dates written as one number.

use jiff::civil::date;

use super::calendar::{DAY, Stamp};
use super::zone::Zone;

/// The ways in which a number stands for a date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NumberDates {
    /// From `20250113` to `20250113083000`.
    Digits,
    /// A spreadsheet's count of days, between 1954 and 2119.
    Serial,
    /// Seconds since 1970, or their thousandths, millionths or billionths, between 2000 and 2039.
    Unix,
}

impl NumberDates {
    pub const ALL: [Self; 3] = [Self::Digits, Self::Serial, Self::Unix];

    /// `value` is the text as a number.
    pub fn read(self, text: &str, value: Option<f64>) -> Option<Stamp> {
        match self {
            Self::Digits => {
                let (day, clock) = text.split_at_checked(8)?;
                let is_plain = text.bytes().all(|byte| byte.is_ascii_digit());
                (is_plain && ("19".."21").contains(&day)).then_some(())?;
                match clock.len() {
                    0 => Stamp::parse(day),
                    2 | 4 | 6 => Stamp::parse(&format!("{day} {clock:0<6}")),
                    _ => None,
                }
            }
            Self::Serial => {
                let days = value.filter(|days| (20_000.0..80_000.0).contains(days))?;
                let stamp = Stamp::after(date(1899, 12, 30), days * DAY, None)?;
                Some(Stamp { clock: stamp.clock.filter(|_| days.fract() > 0.0), ..stamp })
            }
            Self::Unix => {
                let value = value?;
                let mut readings = [1.0, 1e3, 1e6, 1e9].into_iter().map(|parts| value / parts);
                let seconds = readings.find(|seconds| (9.46e8..2.2e9).contains(seconds))?;
                Stamp::after(date(1970, 1, 1), seconds, Some(Zone::Offset(0)))
            }
        }
    }

    /// Whether the number is zero, or the last day of 9999.
    pub fn is_void(value: f64) -> bool {
        [0.0, 2_958_465.0, 99_991_231.0, 99_999_999.0, 99_991_231_235_959.0].contains(&value)
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Digits | Self::Serial => "dates",
            Self::Unix => "Unix times",
        }
    }
}
