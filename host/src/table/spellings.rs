//! Telling which names are those of one thing.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::{one_line, quoted};

/// The names in a column of codes. Case makes no difference, nor does a space or a hyphen
/// between a letter and a digit.
#[derive(Default)]
pub struct Spellings {
    /// The first spelling of each.
    pub names: Vec<String>,
    /// The other spellings, each with the place of its first.
    merged: Vec<(String, u32)>,
    places: HashMap<String, u32>,
    by_spelling: HashMap<String, u32>,
}

impl Spellings {
    pub fn folded(name: &str) -> String {
        // Odoo shows a part as "[CODE] Name".
        let code = name.strip_prefix('[').and_then(|rest| rest.split_once("] "));
        let name = code.map_or(name, |(code, _)| code).nfkc().collect::<String>().to_lowercase();
        let is_gap = |c: char| c.is_whitespace() || "-_".contains(c);
        let mut folded = String::new();
        for piece in name.trim_end_matches(['.', ',', ' ']).split(is_gap).filter(|p| !p.is_empty())
        {
            // M1-10 is not M11-0.
            let is_alike =
                |test: fn(char) -> bool| folded.ends_with(test) && piece.starts_with(test);
            if is_alike(char::is_numeric) || is_alike(char::is_alphabetic) {
                folded.push(' ');
            }
            folded.push_str(piece);
        }
        folded
    }

    /// Lists the spellings that were taken for another, if any were.
    pub fn note(&self) -> Option<String> {
        const LISTED: usize = 20;
        let pair = |(other, place): &(String, u32)| {
            format!("{} as {}", quoted(other), quoted(&self.names[*place as usize]))
        };
        let mut pairs: Vec<_> = self.merged.iter().take(LISTED).map(pair).collect();
        pairs.extend(
            (self.merged.len() > LISTED)
                .then(|| format!("and {} more", self.merged.len() - LISTED)),
        );
        (!pairs.is_empty()).then(|| format!("Spellings were merged: {}.", pairs.join(", ")))
    }

    pub fn place(&mut self, name: &str) -> u32 {
        if let Some(&place) = self.by_spelling.get(name) {
            return place;
        }
        let next = self.names.len() as u32;
        let place = *self.places.entry(Self::folded(name)).or_insert(next);
        match self.names.get(place as usize) {
            None => self.names.push(one_line(name)),
            Some(first) if *first != one_line(name) => self.merged.push((one_line(name), place)),
            Some(_) => {}
        }
        self.by_spelling.insert(name.to_owned(), place);
        place
    }
}
