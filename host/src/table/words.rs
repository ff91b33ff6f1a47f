//! The one way to split and fold a header.

use std::sync::LazyLock;

use super::vocabulary::{List, family, folded, list, unaccented};

/// These are words of their own.
const SIGNS: &str = "/%$€£¥₹";

/// A name without case, accents or punctuation: "Arrival Rate" and `arrival_rate` have one key.
pub(crate) fn key(name: &str) -> String {
    folded(name).chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Folded runs of letters or of digits, and signs such as `%`, without a date's pattern.
pub(crate) fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for next in unaccented(text) {
        let is_joined = next.is_alphabetic()
            && (last.is_alphabetic() && !(last.is_lowercase() && next.is_uppercase()))
            || next.is_ascii_digit() && last.is_ascii_digit();
        match next {
            // The "d" of "délai d'approvisionnement" is no day.
            '\'' | '’' if matches!(last, 'd' | 'D' | 'l' | 'L') => _ = spaced.pop(),
            _ if is_joined => spaced.push(next),
            _ if next.is_alphanumeric() || SIGNS.contains(next) => spaced.extend([' ', next]),
            _ => {}
        }
        last = next;
    }
    let mut spaced = folded(&(spaced + " ")).into_owned();
    for (split, whole) in [(" p a ", " pa "), (" uo m ", " uom "), (" 24 h ", " ")] {
        if spaced.contains(split) {
            spaced = spaced.replace(split, whole);
        }
    }
    let pattern = list("time.pattern");
    // Alone, "mm" is millimetres.
    let has_pattern = spaced.split(' ').any(|word| pattern.has(word));
    let is_pattern = |word: &str| has_pattern && (pattern.has(word) || matches!(word, "mm" | "/"));
    let parts = spaced.split_whitespace().filter(|word| !is_pattern(word)).flat_map(split_compound);
    parts.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn split_compound(word: &str) -> [&str; 3] {
    // "Annualized" and "workdays" are words of their own.
    static WHOLE: LazyLock<Vec<(&str, &List)>> =
        LazyLock::new(|| [family("many."), family("per.")].concat());
    let is_word = |rest: &&str| rest.len() > 3 && !WHOLE.iter().any(|(_, list)| list.has(word));
    let mut prefixes = list("period.prefix").iter();
    let rest = prefixes.find_map(|own| word.strip_prefix(own).filter(is_word)).unwrap_or(word);
    let mut suffixes = list("period.suffix").iter();
    let stem = suffixes.find_map(|own| rest.strip_suffix(own).filter(is_word)).unwrap_or(rest);
    [&word[..word.len() - rest.len()], stem, rest[stem.len()..].trim_start_matches("per")]
}
