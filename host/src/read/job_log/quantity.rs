//! Quantities, which may be counts, weights or lengths.

use std::str::FromStr;

use crate::table::time::Fault;
use crate::table::{Measure, NumberError, Numbers, Row, quoted, words};
use crate::{Error, Result};

/// No job needs more units than this.
const MOST_UNITS: f64 = 1e9;

/// Whether a cell holds a quantity above zero.
pub(super) fn is_quantity(text: &str) -> bool {
    Numbers::is_quantity(text) && text.contains(|c| ('1'..='9').contains(&c))
}

/// How much of a log's quantity makes one unit of stock, parsed from `250` or from `1kg`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct UnitSize {
    size: f64,
    measure: Option<Measure>,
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

/// Reads a column's quantities as units of stock.
pub(super) struct Quantities {
    pub(super) index: usize,
    /// The measure that the header names.
    named: Option<Measure>,
    size: UnitSize,
    /// For each kind, the measure that units are counted in.
    counted: Vec<Measure>,
}

impl Quantities {
    pub(super) fn new(index: usize, header: &str, size: Option<UnitSize>) -> Self {
        let named = words(header).last().and_then(|word| Measure::named(word));
        let size = size.unwrap_or(UnitSize { size: 1.0, measure: None });
        let counted = Vec::from_iter(size.measure.or(named));
        Self { index, named, size, counted }
    }

    /// The units in a row, or NaN if its cell does not say.
    pub(super) fn read(&mut self, row: &Row, numbers: &Numbers) -> Result<f64, Fault> {
        let (value, own) = match numbers.read_with_unit(row, self.index) {
            Ok(Some((value, unit))) => (value, Measure::named(unit)),
            Ok(None) | Err(NumberError::Invalid(_)) => return Ok(f64::NAN),
            Err(cause) => return Err(Fault::File(format!("the quantity {cause}"))),
        };
        let measure = own.or(self.named);
        let fits = |wanted: Measure| measure.is_some_and(|measure| measure.kind == wanted.kind);
        if let Some(wanted) = self.size.measure.filter(|&wanted| value > 0.0 && !fits(wanted)) {
            return Err(Fault::File(format!(
                "the quantity {} cannot be converted to {}; give --unit-size as a plain number",
                quoted(row.cell(self.index)),
                wanted.symbol
            )));
        }
        let counted = measure.and_then(|own| self.counted.iter().find(|m| m.kind == own.kind));
        let value =
            measure.zip(counted).map_or(value, |(own, counted)| value * own.size / counted.size);
        self.counted.extend(measure.filter(|_| counted.is_none()));
        match value / self.size.size {
            units if units < 0.0 => {
                Err(Fault::Row("the quantity is negative, as for a return".into()))
            }
            units if units > MOST_UNITS => {
                Err(Fault::Row("the quantity is over a billion units; see --unit-size".into()))
            }
            units => Ok(units),
        }
    }

    /// What a unit is, such as `250 g`, unless it is simply one of the column's.
    pub(super) fn unit(&self) -> Option<String> {
        let size = self.size.size;
        let sizes: Vec<_> = self.counted.iter().map(|m| format!("{size} {}", m.symbol)).collect();
        if sizes.is_empty() {
            (size != 1.0).then(|| size.to_string())
        } else {
            Some(sizes.join(" or "))
        }
    }
}
