//! Telling which names are those of one thing.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::one_line;

/// The names in a column of codes. Case, spaces and hyphens make no difference.
#[derive(Default)]
pub struct Spellings {
    /// The first spelling of each.
    pub names: Vec<String>,
    places: HashMap<String, u32>,
}

impl Spellings {
    pub fn folded(name: &str) -> String {
        let name = name.nfkc().collect::<String>().to_lowercase();
        name.trim_end_matches(['.', ',', ' '])
            .replace(|c: char| c.is_whitespace() || "-_".contains(c), "")
    }

    pub fn place(&mut self, name: &str) -> u32 {
        if let Some(&place) = self.places.get(name) {
            return place;
        }
        let next = self.names.len() as u32;
        let place = *self.places.entry(Self::folded(name)).or_insert(next);
        self.names.extend((place == next).then(|| one_line(name)));
        self.places.insert(name.to_owned(), place);
        place
    }
}
