//! Spans of time, and the words that name them.

use std::fmt;
use std::sync::LazyLock;

use foldhash::HashMap;

use crate::model::TimeUnit;
use crate::table::vocabulary::{folded, meanings};

/// A span of time: so many of a unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    pub count: f64,
    pub unit: TimeUnit,
}

/// How a word names its period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    One,
    Many,
    Per,
    /// Only straight after a number.
    Short,
}

impl Period {
    /// Five of them make a week.
    pub const WORKING_DAY: Self = Self { count: 1.4, unit: TimeUnit::Day };
    pub const QUARTER: Self = Self { count: 3.0, unit: TimeUnit::Month };
    pub const DAY: Self = Self::of(TimeUnit::Day);
    pub const WEEK: Self = Self::of(TimeUnit::Week);
    pub const MONTH: Self = Self::of(TimeUnit::Month);
    pub const YEAR: Self = Self::of(TimeUnit::Year);

    pub const fn of(unit: TimeUnit) -> Self {
        Self { count: 1.0, unit }
    }

    /// The span of an hour or more that a folded word names. Shorter ones pass for other words.
    pub fn named(word: &str) -> Option<(Self, Grammar)> {
        Self::spelt(word).filter(|(period, grammar)| {
            *grammar != Grammar::Short && period.seconds() >= TimeUnit::Hour.seconds()
        })
    }

    /// The span that a word names in `3 weeks` or `20m`.
    pub fn after_number(word: &str) -> Option<Self> {
        Self::spelt(&folded(word)).map(|(period, _)| period)
    }

    fn spelt(word: &str) -> Option<(Self, Grammar)> {
        use Grammar::*;
        static WORDS: LazyLock<HashMap<&str, (Period, Grammar)>> = LazyLock::new(|| {
            let mut words = HashMap::default();
            for (key, form) in [("one.", One), ("many.", Many), ("per.", Per), ("short.", Short)] {
                for (word, unit) in meanings(key) {
                    let period = match unit {
                        "workday" => Some(Period::WORKING_DAY),
                        "quarter" => Some(Period::QUARTER),
                        _ => unit.parse().ok().map(Period::of),
                    };
                    words.extend(period.map(|period| (word, (period, form))));
                }
            }
            words
        });
        WORDS.get(word).copied()
    }

    pub fn seconds(self) -> f64 {
        self.count * self.unit.seconds()
    }

    /// Its length in `other`s.
    pub fn over(self, other: Self) -> f64 {
        self.seconds() / other.seconds()
    }
}

impl fmt::Display for Period {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::WORKING_DAY => formatter.write_str("working day"),
            Self::QUARTER => formatter.write_str("quarter"),
            Self { count: 1.0, unit } => write!(formatter, "{unit}"),
            Self { count, unit } => {
                write!(formatter, "{} {unit}s", (count * 100.0).round() / 100.0)
            }
        }
    }
}
