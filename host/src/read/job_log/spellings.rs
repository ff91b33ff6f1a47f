//! Telling which names are those of one material.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use crate::table::one_line;

/// The names in a column of materials. Case, spaces and hyphens make no difference.
#[derive(Default)]
pub(super) struct Spellings {
    /// The first spelling of each.
    pub(super) names: Vec<String>,
    places: HashMap<String, u32>,
}

pub(super) fn folded(name: &str) -> String {
    let name = name.nfkc().collect::<String>().to_lowercase();
    name.trim_end_matches(['.', ',', ' '])
        .replace(|c: char| c.is_whitespace() || "-_".contains(c), "")
}

impl Spellings {
    pub(super) fn place(&mut self, name: &str) -> u32 {
        if let Some(&place) = self.places.get(name) {
            return place;
        }
        let next = self.names.len() as u32;
        let place = *self.places.entry(folded(name)).or_insert(next);
        self.names.extend((place == next).then(|| one_line(name)));
        self.places.insert(name.to_owned(), place);
        place
    }
}
