//! What both programs' parsers are made of.

use core::str::{FromStr, SplitAsciiWhitespace};

use super::Refusal;

pub type Words<'a> = SplitAsciiWhitespace<'a>;

/// A command's usage, and the parser of what follows its name.
pub type Form<C> = (&'static str, fn(&mut Words<'_>) -> Option<C>);

/// What may follow any event, in any order.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    /// `@SECONDS`
    pub time: Option<u32>,
    /// `#ID`
    pub id: Option<u32>,
    /// The number after the event's own `name=`.
    pub named: Option<u32>,
}

/// Parses the rest of a line by the form whose usage has the next word in that `place`.
pub fn command<C>(forms: &[Form<C>], place: usize, mut words: Words<'_>) -> Result<C, Refusal> {
    let name = words.next();
    let (usage, parser) = forms
        .iter()
        .find(|(usage, _)| usage.split_ascii_whitespace().nth(place) == name)
        .ok_or(Refusal::UnknownCommand)?;
    parser(&mut words).filter(|_| words.next().is_none()).ok_or(Refusal::Usage(usage))
}

pub fn number<N: FromStr>(words: &mut Words<'_>) -> Option<N> {
    words.next()?.parse().ok()
}

/// A number, or the word that stands for having none.
pub fn number_or<N: FromStr>(none: &str, words: &mut Words<'_>) -> Option<Option<N>> {
    let word = words.next()?;
    if word == none { Some(None) } else { word.parse().ok().map(Some) }
}

/// A number, unless the line or the event's own words end here.
pub fn number_if_any<N: FromStr>(words: &mut Words<'_>) -> Option<Option<N>> {
    let is_mark = |word: &str| word.starts_with(['@', '#']) || word.contains('=');
    if peek(words).is_none_or(is_mark) { Some(None) } else { number(words).map(Some) }
}

pub fn peek<'a>(words: &Words<'a>) -> Option<&'a str> {
    words.clone().next()
}

pub fn marks(words: &mut Words<'_>, name: Option<&str>) -> Option<Marks> {
    let mut marks = Marks::default();
    for word in words {
        let (field, digits) = match word.split_at_checked(1)? {
            ("@", digits) => (&mut marks.time, digits),
            ("#", digits) => (&mut marks.id, digits),
            _ => (&mut marks.named, word.strip_prefix(name?)?),
        };
        if field.replace(digits.parse().ok()?).is_some() {
            return None;
        }
    }
    Some(marks)
}
