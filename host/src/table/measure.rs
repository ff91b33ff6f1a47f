//! Units of measure.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::numeral::{readings, split_unit};
use super::vocabulary::{family, folded, list};
use super::{key, words};

/// A unit of measure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Measure {
    pub symbol: &'static str,
    /// What it measures, such as `mass`. Only measures of one kind convert.
    pub kind: &'static str,
    /// Its size in pieces, grams, millimetres, square metres or millilitres.
    pub size: f64,
}

impl Measure {
    pub const PIECE: Self = Self { symbol: "pcs", kind: "count", size: 1.0 };

    /// The measure in `kg`, `dozen`, `Box of 12`, `x 6` or `25 kg bag`. A bare "box" has none.
    pub fn named(text: &str) -> Option<Self> {
        Self::spelt(text).or_else(|| Self::packed(text))
    }

    /// The measure that a header ends in, as "Weight (kg)" and `length_mm` do.
    pub fn of_header(header: &str) -> Option<Self> {
        let bracketed =
            header.rsplit_once(['(', '[']).map(|(_, rest)| rest.trim_end_matches([')', ']', ' ']));
        let last = || Self::spelt(words(header).last().filter(|&word| word != "in")?);
        bracketed.and_then(Self::named).or_else(last)
    }

    /// How many of `other` make one of this, if the two are of one kind.
    pub fn over(self, other: Self) -> Option<f64> {
        (self.kind == other.kind).then(|| self.size / other.size)
    }

    /// Whether two units are one word, in the singular or the plural.
    pub fn are_alike(one: &str, other: &str) -> bool {
        let stem = |text: &str| key(text).trim_end_matches(['s', 'e', 'n']).to_owned();
        stem(one) == stem(other)
    }

    /// Whether the text names something that holds an unstated amount, as "boxes" does.
    pub fn is_container(text: &str) -> bool {
        let (text, names) = (text.trim().trim_end_matches("(s)"), list("container"));
        ["", "s", "es", "n", "en"]
            .iter()
            .filter_map(|end| folded(text).strip_suffix(end).map(|one| names.has(one)))
            .any(|is_one| is_one)
    }

    fn packed(text: &str) -> Option<Self> {
        let text = folded(text);
        let (before, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        let (number, after) = split_unit(rest);
        let (point, comma) = readings(number.trim_end_matches(['-', ')', ' ']));
        let count = if number.is_empty() { 1.0 } else { point.or(comma)? };
        let around =
            [before, after].into_iter().flat_map(|side| side.split([' ', '/', '-', '(', ')']));
        let is_said = |word: &&str| !word.is_empty() && !list("container.glue").has(word);
        let mut said: Vec<_> = around.filter(is_said).collect();
        if !number.is_empty() || said.len() > 1 {
            said.retain(|word| !Self::is_container(word));
        }
        let inner = match said[..] {
            // "A4" is no "à 4".
            [] if !number.is_empty() && before != "a" => Self::PIECE,
            [word] => Self::spelt(word)?,
            _ => return None,
        };
        (count > 0.0).then_some(Self { size: count * inner.size, ..inner })
    }

    /// The measure that its symbol names: a kilogram for a bag of 25 kg, and a piece for a dozen.
    pub fn plain(self) -> Self {
        Self::spelt(self.symbol).filter(|_| self.kind != Self::PIECE.kind).unwrap_or(Self::PIECE)
    }

    fn spelt(text: &str) -> Option<Self> {
        static ALL: LazyLock<HashMap<&str, Measure>> = LazyLock::new(|| {
            let mut all = HashMap::default();
            for (key, spellings) in family("measure.") {
                let Some((kind, size)) = key.split_once('.') else { continue };
                let symbol = spellings.iter().next().unwrap_or_default();
                let measure = Measure { symbol, kind, size: size.parse().unwrap_or(f64::NAN) };
                all.extend(spellings.iter().map(|spelling| (spelling, measure)));
            }
            all
        });
        ALL.get(&*folded(text.trim().trim_end_matches('.').trim_end_matches("(s)"))).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packs_are_multiples_of_a_measure() {
        let dozens = "Dozens|dz.|Dtzd|Box of 12|12-pack|PK12|x 12|x 12 pcs|Karton à 12 Stück|box/12|Case (12)|x dozen";
        for text in dozens.split('|') {
            assert_eq!(
                Measure::named(text).and_then(|own| own.over(Measure::PIECE)),
                Some(12.0),
                "{text}"
            );
        }
        let bag = Measure::named("2,5 kg bag").unwrap();
        assert_eq!((bag.size, bag.plain().size), (2500.0, 1000.0));
        assert_eq!(Measure::named("m²"), Measure::named("sqm"));
        for text in ["", "box", "Jan 2025", "A23", "0", "Ward 3"] {
            assert_eq!(Measure::named(text), None, "{text}");
        }
    }
}
