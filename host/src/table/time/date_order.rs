//! What a column's dates show of the order of day, month and year.

use std::cmp::Ordering;
use std::str::FromStr;

use super::calendar::DateOrder::{self, DayFirst, MonthFirst, YearFirst};
use super::calendar::Day;
use crate::table::{key, quoted};
use crate::{Error, Result};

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
        let order = match key(order).as_str() {
            "dayfirst" | "dmy" => DayFirst,
            "monthfirst" | "mdy" => MonthFirst,
            "yearfirst" | "ymd" => YearFirst,
            _ => {
                let cure = "the order is day-first, month-first or year-first, alone or as \
                            COLUMN=ORDER";
                return Err(Error::Input(cure.to_owned()));
            }
        };
        Ok(Self { column: column.map(str::to_owned), order })
    }
}

impl DateOrderRule {
    /// Whether the rule is for this one column, by its header or its role.
    pub(crate) fn addresses(&self, header: &str, role: &str) -> bool {
        self.column.as_deref().is_some_and(|name| [key(header), key(role)].contains(&key(name)))
    }
}

#[derive(Debug, Clone, Default)]
pub struct OrderEvidence {
    /// The dates that are three numbers, of which the first is short.
    unordered: usize,
    /// Those of them that exist day-first, month-first and year-first.
    valid: [usize; 3],
    /// Those that exist both day-first and month-first.
    valid_both_ways: usize,
    /// Those whose year is short too.
    short_years: usize,
    /// The values that their first and their last numbers take, as bits.
    ends: [u128; 2],
    /// The first date whose meaning depends on the order, and its line.
    doubtful: Option<(String, u64)>,
    /// The line of the first date with a known order whose day and month could have been swapped.
    swappable: Option<u64>,
    /// Some date with a known order is past the 12th.
    has_late_day: bool,
}

impl OrderEvidence {
    pub fn observe(&mut self, day: Day, text: &str, line: u64) {
        let [first, _, last] = match day {
            Day::Unordered(numbers) => numbers,
            Day::Known(date) => {
                self.has_late_day |= date.day() > 12;
                self.swappable = self.swappable.or((date.day() != date.month()).then_some(line));
                return;
            }
        };
        let dates = [DayFirst, MonthFirst, YearFirst].map(|order| day.in_order(order));
        self.unordered += 1;
        for (valid, date) in self.valid.iter_mut().zip(dates) {
            *valid += usize::from(date.is_some());
        }
        self.valid_both_ways += usize::from(dates[0].is_some() && dates[1].is_some());
        if first < 100 && last < 100 {
            self.short_years += 1;
            self.ends[0] |= 1 << first;
            self.ends[1] |= 1 << last;
        }
        if dates[0] != dates[1] && self.doubtful.is_none() {
            self.doubtful = Some((quoted(text), line));
        }
    }

    /// Whether the cells look like dates, but many are none in any order.
    pub fn has_no_order(&self) -> bool {
        self.unordered > 0 && !self.valid.into_iter().any(|valid| self.is_nearly_all(valid))
    }

    /// The column's order by its evidence, or else by `fallback`.
    pub fn settle(
        &self,
        header: &str,
        fallback: Option<DateOrder>,
        notes: &mut Vec<String>,
    ) -> Result<DateOrder> {
        let header = quoted(header);
        let ask = |what: &str, orders: &str| {
            let example = self.doubtful.as_ref().map(|(text, n)| format!(" (line {n} has {text})"));
            Error::Input(format!(
                "the column {header} does not show whether {what} comes first{}; give \
                 --date-order {orders}, or --date-order COLUMN=ORDER for one column",
                example.unwrap_or_default()
            ))
        };
        let is_year_first = self.is_year_first(fallback).ok_or_else(|| {
            ask("the day, the month or the year", "day-first, month-first or year-first")
        })?;
        let order = match (self.valid[0].cmp(&self.valid[1]), fallback) {
            _ if is_year_first => YearFirst,
            (Ordering::Greater, _) => DayFirst,
            (Ordering::Less, _) => MonthFirst,
            (_, Some(order)) => order,
            _ if self.doubtful.is_none() => DayFirst,
            _ => return Err(ask("the day or the month", "day-first or --date-order month-first")),
        };
        if fallback.is_some_and(|fallback| fallback != order) {
            notes.push(format!("The dates in {header} are evidently {order}, and were read so."));
        } else if fallback.is_none() && self.short_years > 0 {
            notes.push(format!(
                "The dates in {header} have short years, and were read {order}. If that is wrong, \
                 give --date-order {}.",
                if is_year_first { DayFirst } else { YearFirst }
            ));
        }
        Ok(order)
    }

    /// A spreadsheet that expects the other order swaps what it can, and leaves the rest as text.
    pub fn half_conversion(&self, header: &str) -> Option<String> {
        let is_split = self.unordered > 0 && self.valid_both_ways == 0 && !self.has_late_day;
        let line = self.swappable.filter(|_| is_split)?;
        Some(format!(
            "In {}, the dates up to the 12th of a month are written one way and the later ones \
             another. A spreadsheet has probably swapped day and month in the former, as on line \
             {line}, which makes the rates wrong. Use the original export, or import it again \
             with that column as text.",
            quoted(header)
        ))
    }

    /// Whether a short year comes first, or `None` if nothing shows it.
    fn is_year_first(&self, fallback: Option<DateOrder>) -> Option<bool> {
        let [day_first, month_first, year_first] = self.valid.map(|n| self.is_nearly_all(n));
        let [firsts, lasts] = self.ends.map(u128::count_ones);
        match fallback {
            Some(YearFirst) => Some(self.short_years > 0),
            _ if !year_first => Some(false),
            _ if !day_first && !month_first => Some(true),
            Some(_) => Some(false),
            // A log has more days of the month than years.
            None if firsts > lasts => Some(false),
            None => (lasts > 3 * firsts).then_some(true),
        }
    }

    fn is_nearly_all(&self, count: usize) -> bool {
        10 * count > 9 * self.unordered
    }
}
