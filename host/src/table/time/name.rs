//! What a header says about a column of times.

use super::calendar::DateOrder;
use crate::model::TimeUnit;
use crate::table::vocabulary::list;
use crate::table::{key, likeness, words};

/// A header taken apart.
#[derive(Debug, Clone)]
pub struct Name {
    /// What is left without time words and the unit. It is empty for a plain "Date".
    pub stem: String,
    /// The unit that the header names, and how many of the column's numbers make one of it.
    pub unit: Option<(TimeUnit, f64)>,
    pub says_date: bool,
    /// It has a word for a time of day, such as "Hour", and is no amount of "Hours".
    pub says_clock: bool,
    pub is_blank: bool,
    pub says_time: bool,
    /// The order of a pattern such as `dd.mm.yyyy`.
    pub order: Option<DateOrder>,
}

impl Name {
    pub fn parse(header: &str) -> Self {
        let (mut words, key) = (words(header), key(header));
        let is_clock = |word: &String| list("time.clock").iter().any(|end| word.ends_with(end));
        let has_clock_word = words.iter().any(is_clock);
        let unit = words.last().and_then(|word| match word.as_str() {
            "ms" | "millis" | "milliseconds" => Some((TimeUnit::Second, 1000.0)),
            word => Some((word.parse().ok()?, 1.0)),
        });
        if unit.is_some() {
            words.pop();
            words.pop_if(|word| word == "in");
        }
        let count = words.len();
        words.retain(|word| !list("time.word").has(word) && !list("time.filler").has(word));
        let mut says_time = unit.is_some() || words.len() < count;
        while words.len() > 1 && list("time.prefix").has(&words[0]) {
            words.remove(0);
        }
        let mut stem = words.concat();
        // Words can be run together, as in ORDERDATE.
        if let Some(shorter) = list("time.word").iter().find_map(|word| stem.strip_suffix(word)) {
            (stem, says_time) = (shorter.to_owned(), true);
        }
        let says_date = ["date", "datum", "fecha"].iter().any(|word| key.contains(word))
            || key.starts_with("data");
        let says_clock = key == "hour" || unit.is_none() && has_clock_word;
        let orders = [("ddmmyy", DateOrder::DayFirst), ("mmddyy", DateOrder::MonthFirst)];
        let order = orders.into_iter().find(|order| key.contains(order.0)).map(|order| order.1);
        let is_blank = header.trim().is_empty();
        Self { stem, unit, says_date, says_clock, is_blank, says_time, order }
    }

    /// Whether the header says no more than "Date" or "Time" does.
    pub fn is_plain(&self) -> bool {
        self.stem.is_empty() && self.says_time
    }

    /// Whether it could head the times of any event, as "Time", "Time 2" or nothing could.
    pub fn is_any_clock(&self) -> bool {
        let stem = self.stem.trim_end_matches(|c: char| c.is_ascii_digit());
        stem.is_empty() || stem == "day" || list("time.clock").has(stem)
    }

    /// How well the name fits a role of the vocabulary, where less is better.
    pub fn rank_in(&self, role: &str) -> Option<usize> {
        let found = likeness(role, std::slice::from_ref(&self.stem))?;
        (self.says_time || !found.is_weak).then_some(found.rank)
    }
}

/// The seconds in a unit that a header names.
pub fn seconds_in((unit, parts): (TimeUnit, f64)) -> f64 {
    unit.seconds() / parts
}
