//! Units of measure.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::vocabulary::{family, folded};

/// A unit of measure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Measure {
    pub symbol: &'static str,
    /// What it measures, such as `mass`. Only measures of one kind convert.
    pub kind: &'static str,
    /// Its size in grams, millimetres or millilitres.
    pub size: f64,
}

impl Measure {
    pub fn named(text: &str) -> Option<Self> {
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
        ALL.get(&*folded(text.trim().trim_end_matches('.'))).copied()
    }
}
