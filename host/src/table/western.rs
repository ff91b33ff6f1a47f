//! Recognising Western European text that is too short for statistics.

use encoding_rs::WINDOWS_1252;

/// With more characters outside ASCII than this, the detector is the better judge.
const FEW: usize = 64;

const LETTERS: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ";
/// Other code pages have letters here, so these count only outside a word.
const SIGNS: &str = "€£°§±²³½¼¾©®«»¿¡";
const PUNCTUATION: &str = "–—‘’“”„…×µºª\u{a0}";

/// Whether the bytes have few characters outside ASCII, all at home in Western text.
pub(super) fn is_short_western(bytes: &[u8]) -> bool {
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0.to_lowercase();
    let is_western = |word: &str| {
        // Other scripts make whole words of such characters.
        let longest = word.split(|c: char| c.is_ascii()).map(|run| run.chars().count()).max();
        let has_ascii = word.contains(|c: char| c.is_ascii());
        let is_outside = |sign| !word.trim_matches(sign).contains(sign) && !has_accent(word);
        longest <= Some(if has_ascii { 2 } else { 1 })
            && word.chars().all(|c| {
                c.is_ascii()
                    || LETTERS.contains(c)
                    || PUNCTUATION.contains(c)
                    || SIGNS.contains(c) && is_outside(c)
            })
    };
    bytes.iter().filter(|byte| !byte.is_ascii()).count() <= FEW
        && text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric()).all(is_western)
}

fn has_accent(word: &str) -> bool {
    word.contains(|c| LETTERS.contains(c))
}
