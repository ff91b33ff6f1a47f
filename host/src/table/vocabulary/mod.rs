//! Every word that lotwise knows, as lists in the text files of this folder.
//!
//! A line is `key: entry, entry`. Lines are sorted by key, and a key that comes again continues its
//! list. The entry `@key` stands for all of that list. Case and accents never count.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::LazyLock;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const FILES: [&str; 6] = [
    include_str!("cells.txt"),
    include_str!("headers.txt"),
    include_str!("measures.txt"),
    include_str!("movements.txt"),
    include_str!("time.txt"),
    include_str!("words.txt"),
];

static LISTS: LazyLock<HashMap<&str, List>> = LazyLock::new(|| {
    let mut written = BTreeMap::<_, Vec<_>>::new();
    for (key, entries) in FILES.into_iter().flat_map(lines) {
        written.entry(key).or_default().extend(entries.split(", "));
    }
    let list = |key| {
        let entries = spliced(key, &written);
        List { ranks: entries.iter().rev().cloned().collect(), entries }
    };
    written.keys().map(|&key| (key, list(key))).collect()
});

fn lines(file: &str) -> impl Iterator<Item = (&str, &str)> {
    file.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(": "))
}

/// A list's entries with their ranks. Those that one `@key` stands for share a rank.
fn spliced(key: &str, written: &BTreeMap<&str, Vec<&str>>) -> Vec<(String, usize)> {
    let mut entries = Vec::new();
    for (rank, entry) in written[key].iter().enumerate() {
        let (name, star) = entry.split_at(entry.trim_end_matches('*').len());
        match name.strip_prefix('@').filter(|other| !other.contains(' ')) {
            Some(other) => {
                entries.extend(spliced(other, written).into_iter().map(|own| (own.0 + star, rank)));
            }
            None => entries.push((folded(entry).into_owned(), rank)),
        }
    }
    entries
}

/// Folded words or names, in the order in which they were written.
pub(crate) struct List {
    entries: Vec<(String, usize)>,
    ranks: HashMap<String, usize>,
}

impl List {
    pub fn has(&self, text: &str) -> bool {
        self.rank(text).is_some()
    }

    pub fn has_any(&self, words: &[String]) -> bool {
        words.iter().any(|word| self.has(word))
    }

    /// The text's place in the list, from 0.
    pub fn rank(&self, text: &str) -> Option<usize> {
        self.ranks.get(&*folded(text)).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.ranked().map(|(entry, _)| entry)
    }

    pub fn ranked(&self) -> impl Iterator<Item = (&str, usize)> {
        self.entries.iter().map(|(entry, rank)| (entry.as_str(), *rank))
    }
}

/// The list with a key that the program itself names.
pub(crate) fn list(key: &str) -> &'static List {
    find(key).unwrap_or_else(|| panic!("the vocabulary has no list {key}"))
}

pub(crate) fn find(key: &str) -> Option<&'static List> {
    LISTS.get(key)
}

/// The lists whose keys begin with `prefix`, each with the rest of its key, in order.
pub(crate) fn family(prefix: &str) -> Vec<(&'static str, &'static List)> {
    let members = LISTS.iter().filter_map(|(key, list)| Some((key.strip_prefix(prefix)?, list)));
    BTreeMap::from_iter(members).into_iter().collect()
}

/// Each word of a [`family`], with the rest of its list's key.
pub(crate) fn meanings(prefix: &str) -> HashMap<&'static str, &'static str> {
    let words = |(meaning, list): (_, &'static List)| list.iter().map(move |word| (word, meaning));
    family(prefix).into_iter().flat_map(words).collect()
}

/// The text in lower case and without accents.
pub(crate) fn folded(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
        return text.into();
    }
    if text.is_ascii() {
        return text.to_ascii_lowercase().into();
    }
    let lower = unaccented(text).collect::<String>().to_lowercase();
    lower.replace('ß', "ss").replace('ł', "l").replace('ø', "o").into()
}

pub(super) fn unaccented(text: &str) -> impl Iterator<Item = char> {
    text.nfkd().filter(|&letter| !is_combining_mark(letter))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_is_sorted_and_every_line_is_a_list() {
        for file in FILES {
            let keys: Vec<_> = lines(file).map(|(key, _)| key).collect();
            assert_eq!(keys.windows(2).find(|two| two[0] > two[1]), None);
            let filled = file.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
            assert_eq!(filled.count(), keys.len());
        }
    }

    #[test]
    fn every_list_that_a_name_refers_to_exists() {
        let entries = LISTS.values().flat_map(List::iter);
        for term in entries.flat_map(|entry| entry.split([' ', '|'])) {
            let key = term.trim_start_matches('-').strip_prefix('@');
            assert!(key.is_none_or(|key| find(key).is_some()), "{term}");
        }
    }
}
