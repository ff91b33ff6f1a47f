//! What both programs' parsers are made of.

use core::str::SplitAsciiWhitespace;

use lexical_parse_float::FromLexical;
use lotwise_core::{Calendar, Error};

use super::Refusal;

pub type Words<'a> = SplitAsciiWhitespace<'a>;

/// A command's usage, and the parser of what follows its name.
pub type Form<C> = (&'static str, fn(&mut Words<'_>) -> Option<C>);

pub const SHIFT: &str = "shift DAYS HOURS (as in Mon-Fri 08:00-16:00) | always";

/// A kind of number that a word can be.
pub trait Number: Sized {
    fn read(word: &str) -> Option<Self>;
}

impl Number for u32 {
    fn read(word: &str) -> Option<Self> {
        word.parse().ok()
    }
}

impl Number for u8 {
    fn read(word: &str) -> Option<Self> {
        u32::read(word)?.try_into().ok()
    }
}

impl Number for f32 {
    fn read(word: &str) -> Option<Self> {
        Self::from_lexical(word.as_bytes()).ok()
    }
}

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

/// The calendar, if this is a `shift` line.
pub fn shift(line: &str) -> Option<Result<Calendar, Error>> {
    let hours = line.trim_ascii_start().strip_prefix("shift")?;
    hours.bytes().next().is_none_or(|byte| byte.is_ascii_whitespace()).then(|| hours.parse())
}

pub fn number<N: Number>(words: &mut Words<'_>) -> Option<N> {
    N::read(words.next()?)
}

/// A number, or the word that stands for having none.
pub fn number_or<N: Number>(none: &str, words: &mut Words<'_>) -> Option<Option<N>> {
    let word = words.next()?;
    if word == none { Some(None) } else { N::read(word).map(Some) }
}

/// A number, unless the line or the event's own words end here.
pub fn number_if_any<N: Number>(words: &mut Words<'_>) -> Option<Option<N>> {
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
