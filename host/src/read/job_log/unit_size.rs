//! How much of a quantity makes one unit of stock.

use std::str::FromStr;

use crate::table::{Measure, Numbers};
use crate::{Error, Result};

/// How much of a log's quantity makes one unit of stock, parsed from `250` or from `1kg`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct UnitSize {
    pub(super) size: f64,
    pub(super) measure: Option<Measure>,
}

// The size is never NaN.
impl Eq for UnitSize {}

impl FromStr for UnitSize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let (digits, word) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let size = if digits.is_empty() { Some(1.0) } else { Numbers::plain(digits) };
        let with_measure = || Some((size?, Some(Measure::named(word)?)));
        match Numbers::plain(text).map(|size| (size, None)).or_else(with_measure) {
            Some((size, measure)) if (1e-30..1e30).contains(&size) => Ok(Self { size, measure }),
            _ => Err(Error::invalid(
                "unit_size",
                "a unit's size is a number above zero, alone or with a measure, as in 250 or 1kg",
            )),
        }
    }
}
