//! Bringing each material's quantities into one unit of measure.

use foldhash::HashMap;

use super::UnitSize;
use super::line::Line;
use crate::table::{Measure, column_flag, quoted};
use crate::{Error, Result};

/// The units that a log's quantities are written in. The first is none at all.
pub(super) struct Units {
    written: Vec<(String, Option<Measure>)>,
    places: HashMap<String, u32>,
    /// The column that they are written in, as a flag names it.
    column: String,
    /// The measure that the header of the quantities names.
    named: Option<Measure>,
    size: UnitSize,
}

impl Units {
    pub fn new(column: String, named: Option<Measure>, size: Option<UnitSize>) -> Self {
        let size = size.unwrap_or(UnitSize { size: 1.0, measure: None });
        let written = vec![(String::new(), named)];
        Self { written, places: HashMap::default(), column, named, size }
    }

    pub fn place(&mut self, text: &str) -> u32 {
        if text.is_empty() {
            return 0;
        }
        self.places.get(text).copied().unwrap_or_else(|| {
            self.written.push((text.to_owned(), Measure::named(text)));
            *self.places.entry(text.to_owned()).or_insert(self.written.len() as u32 - 1)
        })
    }

    /// Makes the lines count units of stock. Says what one is, such as `250 g`, if that is news.
    pub fn convert(&self, lines: &mut [Line], notes: &mut Vec<String>) -> Result<Option<String>> {
        // Each material counts in the first unit that it is written in.
        let mut firsts = HashMap::default();
        for line in lines.iter().filter(|line| line.unit != 0 && !line.units.is_nan()) {
            firsts.entry(line.material).or_insert((line.unit, line.number));
        }
        let (mut counted, mut converted) = (Vec::new(), Vec::new());
        let mut factors = HashMap::default();
        for line in lines.iter_mut().filter(|line| line.units.abs() > 0.0) {
            let first = firsts.get(&line.material).copied().unwrap_or((0, line.number));
            let factor = match factors.get(&(line.unit, first.0)) {
                Some(&factor) => factor,
                None => {
                    let (factor, base) = self.factor(line, first)?;
                    let symbol =
                        base.filter(|&base| base != Measure::PIECE).map(|base| base.symbol);
                    counted.extend(symbol.filter(|symbol| !counted.contains(symbol)));
                    converted.extend(
                        base.filter(|_| factor != 1.0)
                            .map(|base| {
                                let text = &self.written[line.unit as usize].0;
                                format!("{} as {factor} {}", quoted(text), base.symbol)
                            })
                            .filter(|_| line.unit != 0),
                    );
                    *factors.entry((line.unit, first.0)).or_insert(factor)
                }
            };
            line.units *= factor / self.size.size;
        }
        converted.sort_unstable();
        converted.dedup();
        notes.extend((!converted.is_empty()).then(|| format!("Counted {}.", converted.join(", "))));
        let size = self.size.size;
        let sizes: Vec<_> = counted.iter().map(|symbol| format!("{size} {symbol}")).collect();
        Ok(if sizes.is_empty() {
            (size != 1.0).then(|| size.to_string())
        } else {
            Some(sizes.join(" or "))
        })
    }

    /// What a line's unit is in that of its material, which follows from its `first` and is given too.
    fn factor(
        &self,
        line: &Line,
        (first, first_line): (u32, u64),
    ) -> Result<(f64, Option<Measure>)> {
        let [(text, own), (other, usual)] = [line.unit, first].map(|at| &self.written[at as usize]);
        let named = self.named.filter(|named| usual.is_none_or(|usual| usual.kind == named.kind));
        let base = self.size.measure.or(named).or(usual.map(Measure::plain));
        // A bare number is in the others' unit, unless they are packs.
        let is_bare = text.is_empty() && own.is_none();
        let own = own.or(usual.filter(|_| is_bare).map(Measure::plain));
        let is_piece = |text: &str, measure: Option<Measure>| {
            measure.map_or(!Measure::is_container(text), |own| own == Measure::PIECE)
        };
        let is_same = Measure::are_alike(text, other)
            || (is_bare || other.is_empty()) && is_piece(text, own) && is_piece(other, *usual);
        match own.zip(base).and_then(|(own, base)| own.over(base)) {
            Some(factor) => Ok((factor, base)),
            None if self.size.measure.is_some() => Err(Error::Input(format!(
                "line {}: the quantity cannot be converted to {}; give --unit-size as a plain number",
                line.number,
                base.map_or("", |base| base.symbol)
            ))),
            None if is_same => Ok((1.0, None)),
            None => {
                let odd = if own.is_none() && !is_bare || other.is_empty() { text } else { other };
                let shown =
                    |text: &str| if text.is_empty() { "no unit".into() } else { quoted(text) };
                Err(Error::Input(format!(
                    "line {} is in {} and line {first_line} in {}, which cannot be converted; say \
                     what one is, as in {}, or, if they are different materials, name their column \
                     with --material-column",
                    line.number,
                    shown(text),
                    shown(other),
                    column_flag(&format!("{}:{odd}", self.column), "12 pcs")
                )))
            }
        }
    }
}
