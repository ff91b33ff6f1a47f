//! A first look at a column: what kind of times it holds, and how it orders day and month.

use super::DateOrder;
use super::calendar::{Day, Stamp};
use super::names::Name;
use crate::sheet::{Numbers, Row, quoted};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Clock,
    Date,
}

impl Kind {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Number => "plain number",
            Self::Clock => "time of day",
            Self::Date => "date",
        }
    }
}

/// Counts of the ways in which a column's cells are written.
#[derive(Debug, Clone, Default)]
pub(super) struct Survey {
    pub(super) filled: usize,
    pub(super) with_offset: usize,
    pub(super) without_offset: usize,
    numbers: usize,
    serials: usize,
    digit_dates: usize,
    clocks: usize,
    dates: usize,
    short_years: usize,
    only_day_first: usize,
    only_month_first: usize,
    /// The first date whose meaning depends on the order, and its line.
    doubtful: Option<(String, u64)>,
}

impl Survey {
    pub(super) fn observe(&mut self, row: &Row, column: usize, numbers: &Numbers) {
        let text = row.cell(column).trim();
        if is_blank(text) {
            return;
        }
        self.filled += 1;
        if Numbers::is_number(text) {
            let value = numbers.read(row, column).ok().flatten();
            self.numbers += 1;
            self.serials += usize::from(value.and_then(Stamp::from_serial).is_some());
            self.digit_dates += usize::from(Stamp::from_digits(text).is_some());
        } else if let Some(Stamp { day, clock }) = Stamp::parse(text) {
            *if day.is_some() { &mut self.dates } else { &mut self.clocks } += 1;
            match clock.map(|clock| clock.offset) {
                Some(Some(_)) => self.with_offset += 1,
                Some(None) => self.without_offset += 1,
                None => {}
            }
            if let Some(day @ Day::Unordered([.., year])) = day {
                self.short_years += usize::from(year < 100);
                self.weigh(day, text, row.line());
            }
        }
    }

    /// What most of the cells are, or `None` if none is a time.
    pub(super) fn kind(&self, has_number_dates: bool) -> Option<Kind> {
        let as_dates = if has_number_dates { self.numbers } else { 0 };
        let counts = [
            (Kind::Number, self.numbers - as_dates),
            (Kind::Clock, self.clocks),
            (Kind::Date, self.dates + as_dates),
        ];
        counts.into_iter().filter(|kind| kind.1 > 0).max_by_key(|kind| kind.1).map(|kind| kind.0)
    }

    /// Whether nearly all the numbers could be a spreadsheet's count of days.
    pub(super) fn could_be_serials(&self) -> bool {
        10 * self.serials > 9 * self.numbers
    }

    /// Whether the numbers stand for dates. A count of days needs a second sign.
    pub(super) fn has_number_dates(&self, name: &Name) -> bool {
        let are_serials = self.could_be_serials() && (name.says_date || self.dates > self.numbers);
        name.unit.is_none() && (are_serials || 10 * self.digit_dates > 9 * self.numbers)
    }

    /// The column's order by its evidence, or else by `fallback`.
    pub(super) fn date_order(
        &self,
        header: &str,
        fallback: Option<DateOrder>,
        notes: &mut Vec<String>,
    ) -> Result<DateOrder> {
        let header = quoted(header);
        let order = match (self.only_day_first.cmp(&self.only_month_first), fallback) {
            // A short year looks like a day, so the evidence cannot speak against this.
            (_, Some(DateOrder::YearFirst)) if self.short_years > 0 => DateOrder::YearFirst,
            (std::cmp::Ordering::Greater, _) => DateOrder::DayFirst,
            (std::cmp::Ordering::Less, _) => DateOrder::MonthFirst,
            (_, Some(order)) => order,
            (_, None) => match &self.doubtful {
                None => DateOrder::DayFirst,
                Some((text, line)) => {
                    return Err(Error::Input(format!(
                        "the column {header} does not show whether the day or the month comes \
                         first (line {line} has {text}); give --date-order day-first or \
                         --date-order month-first, or --date-order COLUMN=ORDER for one column"
                    )));
                }
            },
        };
        if fallback.is_some_and(|fallback| fallback != order) {
            notes.push(format!("The dates in {header} are evidently {order}, and were read so."));
        } else if fallback.is_none() && self.short_years > 0 {
            notes.push(format!(
                "The dates in {header} were read {order}, with the year last. If it comes first, \
                 give --date-order year-first."
            ));
        }
        Ok(order)
    }

    fn weigh(&mut self, day: Day, text: &str, line: u64) {
        let day_first = day.in_order(DateOrder::DayFirst);
        let month_first = day.in_order(DateOrder::MonthFirst);
        self.only_day_first += usize::from(day_first.is_some() && month_first.is_none());
        self.only_month_first += usize::from(month_first.is_some() && day_first.is_none());
        if day_first != month_first && self.doubtful.is_none() {
            self.doubtful = Some((quoted(text), line));
        }
    }
}

/// Whether trimmed text is empty, or one of the ways in which exports say so.
pub(super) fn is_blank(text: &str) -> bool {
    const MARKS: &str = "-|--|–|—|na|n/a|#n/a|nan|nat|null|none|\\n|open|pending|in progress|tbd";
    text.is_empty()
        || text.starts_with("0000-00-00")
        || !text.starts_with(|c: char| c.is_ascii_digit())
            && MARKS.split('|').any(|mark| mark.eq_ignore_ascii_case(text))
}
