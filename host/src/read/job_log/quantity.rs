//! Quantities, which may be counts, weights or lengths.

use std::str::FromStr;

use super::column::Fault;
use super::names::words;
use crate::table::{NumberError, Numbers, Row, is_in, quoted};
use crate::{Error, Result};

/// A measure's spellings, its dimension, and its size in grams, millimetres or millilitres.
type Measure = (&'static str, usize, f64);

const MEASURES: [Measure; 13] = [
    ("g gr gram grams gramm", 0, 1.0),
    ("kg kgs kilo kilos kilogram kilograms", 0, 1e3),
    ("t tonne tonnes", 0, 1e6),
    ("lb lbs", 0, 453.592_37),
    ("oz", 0, 28.349_523_125),
    ("mm", 1, 1.0),
    ("cm", 1, 10.0),
    ("m meter meters metre metres", 1, 1e3),
    ("inch inches in", 1, 25.4),
    ("ft feet", 1, 304.8),
    ("yd yards", 1, 914.4),
    ("ml", 2, 1.0),
    ("l litre litres liter liters", 2, 1e3),
];

/// No job needs more units than this.
const MOST_UNITS: f64 = 1e9;

fn measure(word: &str) -> Option<Measure> {
    MEASURES.into_iter().find(|measure| is_in(measure.0, word))
}

pub(super) fn is_measure(word: &str) -> bool {
    measure(word).is_some()
}

/// A number with a word, as in `2.5 kg`, `3 pcs` or `2x`.
fn with_word(text: &str) -> Option<(f64, Option<Measure>)> {
    let (digits, word) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let digits = digits.trim();
    let is_decimal =
        |(whole, rest): (&str, &str)| whole == "0" || rest.len() != 3 && !rest.contains('.');
    let plain = match digits.rsplit_once(',').is_some_and(is_decimal) {
        true => digits.replace('.', "").replace(',', "."),
        false => digits.replace(',', ""),
    };
    let value = plain.parse().ok().filter(|_| !word.contains(|c: char| c.is_ascii_digit()))?;
    Some((value, measure(word.trim_end_matches('.').to_lowercase().as_str())))
}

/// Whether a cell holds a quantity above zero.
pub(super) fn is_quantity(text: &str) -> bool {
    (Numbers::is_number(text) || with_word(text).is_some())
        && text.contains(|c| ('1'..='9').contains(&c))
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
        let has_word = text.contains(char::is_alphabetic);
        let parsed = text.parse().ok().map(|size| (size, None));
        let parsed = parsed.or(with_word(text).filter(|parsed| parsed.1.is_some() == has_word));
        match parsed.or(measure(&text.to_lowercase()).map(|measure| (1.0, Some(measure)))) {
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
    /// For each dimension, the measure that units are counted in.
    counted: [Option<Measure>; 3],
}

impl Quantities {
    pub(super) fn new(index: usize, header: &str, size: Option<UnitSize>) -> Self {
        let named = words(header).last().and_then(|word| measure(word));
        let size = size.unwrap_or(UnitSize { size: 1.0, measure: None });
        let mut counted = [None; 3];
        for measure in [named, size.measure].into_iter().flatten() {
            counted[measure.1] = Some(measure);
        }
        Self { index, named, size, counted }
    }

    /// The units in a row, or NaN if its cell does not say.
    pub(super) fn read(&mut self, row: &Row, numbers: &Numbers) -> Result<f64, Fault> {
        let (value, own) = match numbers.read(row, self.index) {
            Ok(value) => (value.unwrap_or(f64::NAN), None),
            Err(NumberError::Invalid(_)) => {
                with_word(row.cell(self.index).trim()).unwrap_or((f64::NAN, None))
            }
            Err(cause) => return Err(Fault::File(format!("the quantity {cause}"))),
        };
        let measure = own.or(self.named);
        let fits = |wanted: Measure| measure.is_some_and(|measure| measure.1 == wanted.1);
        if let Some(wanted) = self.size.measure.filter(|&wanted| value > 0.0 && !fits(wanted)) {
            return Err(Fault::File(format!(
                "the quantity {} cannot be converted to {}; give --unit-size as a plain number",
                quoted(row.cell(self.index)),
                symbol(wanted)
            )));
        }
        let counted = measure.map(|own| (own.2, self.counted[own.1].get_or_insert(own).2));
        match counted.map_or(value, |(own, counted)| value * own / counted) / self.size.size {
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
        let sizes: Vec<_> =
            self.counted.iter().flatten().map(|&m| format!("{size} {}", symbol(m))).collect();
        if sizes.is_empty() {
            (size != 1.0).then(|| size.to_string())
        } else {
            Some(sizes.join(" or "))
        }
    }
}

fn symbol(measure: Measure) -> &'static str {
    measure.0.split(' ').next().unwrap_or_default()
}
