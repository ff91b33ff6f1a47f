//! Settling whether 1,234 is a little over one, or over a thousand.

use super::numeral::{fraction, readings, small_count, split_unit};
use super::vocabulary::list;
use super::{Decimal, Measure, Row, quoted};

/// Why a cell gives no number. The text that each holds is already quoted.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NumberError {
    #[error("{0} is not a number")]
    Invalid(String),
    #[error("{0} does not have the decimal mark that --decimal names")]
    OtherMark(String),
    #[error(
        "{0} may have a decimal mark or a thousands separator; give --decimal point or --decimal \
         comma"
    )]
    Ambiguous(String),
}

/// The marks of the values that can be read only one way.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    fn verdict(self) -> Option<Decimal> {
        (self.point != self.comma).then_some(if self.point {
            Decimal::Point
        } else {
            Decimal::Comma
        })
    }
}

/// Reads a table's numbers. It borrows nothing, so threads can share it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Numbers {
    given: Option<Decimal>,
    /// Whether a value such as 1.234 has a decimal point, failing evidence against it.
    trusts_points: bool,
    has_doubtful_point: bool,
    has_doubtful_comma: bool,
    table: Evidence,
    columns: Vec<Evidence>,
}

impl Numbers {
    pub(super) fn new(given: Option<Decimal>, trusts_points: bool) -> Self {
        Self { given, trusts_points, ..Self::default() }
    }

    /// Whether the text is a number with either decimal mark.
    pub(crate) fn is_number(text: &str) -> bool {
        readings(text.trim()) != (None, None)
    }

    /// Whether the text is a number with a currency.
    pub(crate) fn is_money(text: &str) -> bool {
        let sign = text
            .trim_matches(|c: char| c.is_numeric() || c.is_whitespace() || ".,-'()".contains(c));
        !sign.is_empty() && list("currency").has(sign) && Self::is_number(text)
    }

    /// A number that stands alone, as in a flag. In doubt it has a decimal point.
    pub(crate) fn plain(text: &str) -> Option<f64> {
        let (point, comma) = readings(text.trim());
        point.or(comma)
    }

    /// The number in a cell, or `None` if the cell is blank.
    pub(crate) fn read(&self, row: &Row, column: usize) -> Result<Option<f64>, NumberError> {
        self.read_part(row.cell(column).trim(), row, column)
    }

    /// Whether the text is a number, alone or before a unit.
    pub(crate) fn is_quantity(text: &str) -> bool {
        let (number, unit) = split_unit(text);
        // "13 Jan 2025" and "10A23" have no unit.
        let is_unit = || {
            let per = unit.split_once('/').map(|(_, per)| per);
            !unit.contains(char::is_numeric)
                || per.into_iter().chain([unit]).any(|unit| Measure::named(unit).is_some())
        };
        Self::is_number(text)
            || (Self::is_number(number) || fraction(number).is_some()) && is_unit()
    }

    /// The same as [`Numbers::read`] for a cell that may end in a unit, with that unit.
    pub(crate) fn read_with_unit<'a>(
        &self,
        row: &'a Row,
        column: usize,
    ) -> Result<Option<(f64, &'a str)>, NumberError> {
        if let Some(count) = small_count(row.cell(column)) {
            return Ok(Some((count, "")));
        }
        let text = row.cell(column).trim();
        if text.is_empty() || Self::is_number(text) || !Self::is_quantity(text) {
            return Ok(self.read(row, column)?.map(|number| (number, "")));
        }
        let (digits, unit) = split_unit(text);
        let number =
            fraction(digits).map_or_else(|| self.read_part(digits, row, column), |n| Ok(Some(n)));
        Ok(number?.map(|number| (number, unit)))
    }

    fn read_part(&self, text: &str, row: &Row, column: usize) -> Result<Option<f64>, NumberError> {
        if text.is_empty() {
            return Ok(None);
        }
        let (point, comma) = readings(text);
        if point.is_none() && comma.is_none() {
            return Err(NumberError::Invalid(quoted(text)));
        }
        let decimal = match self.given {
            _ if row.is_numeric(column) => Decimal::Point,
            Some(given) => given,
            None if point == comma || point.is_none() || comma.is_none() => {
                return Ok(point.or(comma));
            }
            None => {
                self.settle(text, column).ok_or_else(|| NumberError::Ambiguous(quoted(text)))?
            }
        };
        let value = if decimal == Decimal::Point { point } else { comma };
        value.map(Some).ok_or_else(|| NumberError::OtherMark(quoted(text)))
    }

    pub(super) fn observe(&mut self, row: &Row, column: usize) {
        let text = row.cell(column);
        if !text.bytes().any(|byte| matches!(byte, b'.' | b',')) || row.is_numeric(column) {
            return;
        }
        let text = text.trim();
        if self.columns.len() <= column {
            self.columns.resize(column + 1, Evidence::default());
        }
        let text = if Self::is_number(text) { text } else { split_unit(text).0 };
        let (point, comma) = readings(text);
        self.has_doubtful_point |= point.is_some() && comma.is_some() && text.contains('.');
        self.has_doubtful_comma |= point.is_some() && comma.is_some() && text.contains(',');
        for evidence in [&mut self.table, &mut self.columns[column]] {
            evidence.point |= point.is_some() && comma.is_none();
            evidence.comma |= comma.is_some() && point.is_none();
        }
    }

    /// Trusts points if nothing else settles them, and says whether it came to that.
    pub(super) fn assume_points(&mut self) -> bool {
        let is_needed =
            self.has_doubtful_point && self.given.is_none() && self.table == Evidence::default();
        self.trusts_points |= is_needed;
        is_needed
    }

    /// Where commas separate cells and nothing else settles it, takes 1,200 for over a thousand.
    /// Says whether it came to that.
    pub(crate) fn assume_thousands(&mut self) -> bool {
        let is_open = self.given.is_none() && self.table == Evidence::default();
        let is_needed = is_open && self.trusts_points && self.has_doubtful_comma;
        self.table.point |= is_needed;
        is_needed
    }

    /// The decimal mark of a value that reads both ways. Its own column speaks first.
    fn settle(&self, text: &str, column: usize) -> Option<Decimal> {
        let own = self.columns.get(column).copied().unwrap_or_default();
        if self.trusts_points && text.contains('.') {
            return (own.verdict() != Some(Decimal::Comma)).then_some(Decimal::Point);
        }
        if own == Evidence::default() { self.table.verdict() } else { own.verdict() }
    }
}
