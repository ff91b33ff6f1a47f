//! A first look at a column: what kind of times it holds, and how they are written.

use std::borrow::Cow;

use super::calendar::Stamp;
use super::clock_form::ClockEvidence;
use super::date_order::OrderEvidence;
use super::name::Name;
use super::number_dates::NumberDates;
use super::zone::{Abbreviation, Zone};
use crate::table::vocabulary::list;
use crate::table::{NumberError, Numbers, Row, one_line};

/// There are fewer in the world.
const MOST_ABBREVIATIONS: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Number,
    Clock,
    Date,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Number => "plain number",
            Self::Clock => "time of day",
            Self::Date => "date",
        }
    }
}

/// Counts of the ways in which a column's cells are written.
#[derive(Debug, Clone, Default)]
pub struct Survey {
    pub filled: usize,
    pub with_offset: usize,
    pub without_offset: usize,
    pub abbreviations: Vec<Abbreviation>,
    /// The dates with a time of day other than midnight.
    pub timed: usize,
    /// The dates with no time of day.
    pub bare: usize,
    pub clock: ClockEvidence,
    pub order: OrderEvidence,
    numbers: usize,
    /// The numbers that would mean "no date" in a column of dates.
    voids: usize,
    /// The numbers that could be dates, in each of [`NumberDates::ALL`].
    number_dates: [usize; 3],
    clocks: usize,
    dates: usize,
}

impl Survey {
    pub fn of<'a>(rows: impl Iterator<Item = &'a Row>, column: usize, numbers: &Numbers) -> Self {
        let mut survey = Self::default();
        rows.for_each(|row| survey.observe(row, column, numbers));
        survey
    }

    fn observe(&mut self, row: &Row, column: usize, numbers: &Numbers) {
        let text = row.cell(column).trim();
        if is_blank(text) {
            return;
        }
        let plain = Stamp::parse_plain(text);
        let number = if plain.is_none() { numbers.read(row, column) } else { Ok(None) };
        let is_number = !matches!(number, Ok(None) | Err(NumberError::Invalid(_)));
        let value = number.ok().flatten();
        let stamp = if is_number {
            self.numbers += 1;
            self.voids += usize::from(value.is_some_and(NumberDates::is_void));
            let mut first = None;
            for (count, form) in self.number_dates.iter_mut().zip(NumberDates::ALL) {
                if let Some(stamp) = form.read(text, value) {
                    *count += 1;
                    first.get_or_insert(stamp);
                }
            }
            first
        } else {
            plain.or_else(|| Stamp::parse(text))
        };
        let stamp = match stamp {
            Some(stamp) if stamp.is_placeholder() => match stamp.bare_clock() {
                Some(clock) if clock.seconds > 0.0 => Some(Stamp { day: None, clock: Some(clock) }),
                _ => return,
            },
            other => other,
        };
        self.filled += 1;
        self.clock.observe(if plain.is_some() { None } else { Some(text) }, value);
        let Some(Stamp { day, clock }) = stamp else { return };
        if !is_number {
            *if day.is_some() { &mut self.dates } else { &mut self.clocks } += 1;
            self.with_offset += usize::from(clock.is_some_and(|clock| clock.zone.is_some()));
            self.without_offset += usize::from(clock.is_some_and(|clock| clock.zone.is_none()));
            if let Some(Zone::Short(short)) = clock.and_then(|clock| clock.zone)
                && self.abbreviations.len() < MOST_ABBREVIATIONS
                && !self.abbreviations.contains(&short)
            {
                self.abbreviations.push(short);
            }
        }
        if let Some(day) = day {
            self.timed += usize::from(clock.is_some_and(|clock| clock.seconds > 0.0));
            self.bare += usize::from(clock.is_none());
            self.order.observe(day, text, row.line());
        }
    }

    /// What most of the cells are, or `None` if none is a time.
    pub fn kind(&self, has_number_dates: bool) -> Option<Kind> {
        let as_dates = if has_number_dates { self.numbers } else { 0 };
        let counts = [
            (Kind::Number, self.numbers - as_dates),
            (Kind::Clock, self.clocks),
            (Kind::Date, self.dates + as_dates),
        ];
        counts.into_iter().filter(|kind| kind.1 > 0).max_by_key(|kind| kind.1).map(|kind| kind.0)
    }

    /// Whether nearly all the numbers could be dates of this form.
    pub fn could_be(&self, form: NumberDates) -> bool {
        10 * self.number_dates[form as usize] > 9 * (self.numbers - self.voids)
    }

    /// How the numbers stand for dates, if they do. A count of days needs a second sign.
    pub fn number_dates(&self, name: &Name) -> Option<NumberDates> {
        let has_sign = name.says_date || self.dates > self.numbers - self.voids;
        let mut forms = NumberDates::ALL.into_iter().filter(|&form| self.could_be(form));
        let form = forms.find(|&form| form != NumberDates::Serial || has_sign);
        let only_voids = self.numbers > 0 && self.numbers == self.voids && self.dates > 0;
        form.or(only_voids.then_some(NumberDates::Serial)).filter(|_| name.unit.is_none())
    }
}

/// The text with ordinary spaces for those that do not break. Most cells need no copy.
pub fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { one_line(text).into() }
}

/// Whether trimmed text is empty, or one of the ways in which exports say "not yet".
pub fn is_blank(text: &str) -> bool {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return ["0000-00-00", "00.00.0000", "00/00/0000"].iter().any(|z| text.starts_with(z));
    }
    text.is_empty() || !text.ends_with(|c: char| c.is_ascii_digit()) && list("blank").has(text)
}
