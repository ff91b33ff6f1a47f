use core::str::{FromStr, SplitAsciiWhitespace};

use lotwise_core::WhenEmpty;
use lotwise_core::controller::{Deliveries, Event, Rates};

use super::{Change, Command, Query, Refusal, Report, Setting, Sizes};

type Words<'a> = SplitAsciiWhitespace<'a>;
type Parser = fn(&mut Words<'_>) -> Option<Command>;

/// Each command's usage, which starts with its name, and the parser of what follows the name.
#[rustfmt::skip]
const COMMANDS: [(&str, Parser); 18] = [
    ("arrived [@SECONDS] [#ID]", |words| report(Event::JobArrived, words)),
    ("finished [@SECONDS] [#ID]", |words| report(Event::JobFinished, words)),
    ("delivered [UNITS] [@SECONDS] [#ID]", delivered),
    ("stock UNITS [@SECONDS] [#ID]", |words| report(Event::StockCounted(number(words)?), words)),
    ("queue JOBS [@SECONDS] [#ID]", |words| report(Event::QueueCounted(number(words)?), words)),
    ("costs PER_ORDER PER_UNIT_AND_HOUR", costs),
    ("guess ARRIVALS_PER_HOUR FINISHES_PER_BUSY_HOUR", guess),
    ("set memory JOBS | threshold SHARE | max_order UNITS|none | pack_size UNITS | \
      always_stocked yes|no | deliveries reported|instant | steps COUNT|idle", set),
    ("follow adaptive | table | SIZES (up to 24, as in 0,4,5)", follow),
    ("clock SECONDS", |words| Some(Command::Change(Change::Clock(number(words)?)))),
    ("status", |_| Some(Command::Query(Query::Status))),
    ("settings", |_| Some(Command::Query(Query::Settings))),
    ("policy", |_| Some(Command::Query(Query::Policy))),
    ("plan", |_| Some(Command::Query(Query::Plan))),
    ("price [SIZES (up to 24, as in 0,4,5)]", price),
    ("help", |_| Some(Command::Query(Query::Help))),
    ("reboot", |_| Some(Command::Reboot)),
    ("erase all", |words| (words.next()? == "all").then_some(Command::EraseAll)),
];

/// Parses a lower-case line, as a [`LineReader`](super::LineReader) gives it.
pub fn parse(line: &str) -> Result<Command, Refusal> {
    let mut words = line.split_ascii_whitespace();
    let name = words.next();
    let (usage, parser) = COMMANDS
        .into_iter()
        .find(|(usage, _)| usage.split_ascii_whitespace().next() == name)
        .ok_or(Refusal::UnknownCommand)?;
    parser(&mut words).filter(|_| words.next().is_none()).ok_or(Refusal::Usage(usage))
}

pub(super) fn usages() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|&(usage, _)| usage)
}

fn number<N: FromStr>(words: &mut Words<'_>) -> Option<N> {
    words.next()?.parse().ok()
}

/// A count, or the word that stands for having none.
fn count_or(none: &str, words: &mut Words<'_>) -> Option<Option<u32>> {
    let word = words.next()?;
    if word == none { Some(None) } else { word.parse().ok().map(Some) }
}

fn peek<'a>(words: &Words<'a>) -> Option<&'a str> {
    words.clone().next()
}

/// The rest of the line, as sizes with a comma between each two. Spaces may follow a comma.
fn sizes(words: &mut Words<'_>) -> Option<Sizes> {
    let mut sizes = Sizes::new();
    while let Some(word) = words.next() {
        let list = if peek(words).is_some() { word.strip_suffix(',')? } else { word };
        for size in list.split(',') {
            sizes.push(size.parse().ok()?).ok()?;
        }
    }
    Some(sizes)
}

fn report(event: Event, words: &mut Words<'_>) -> Option<Command> {
    let mut report = Report { event, time: None, id: None };
    for word in words {
        let (field, digits) = match word.split_at_checked(1)? {
            ("@", digits) => (&mut report.time, digits),
            ("#", digits) => (&mut report.id, digits),
            _ => return None,
        };
        if field.replace(digits.parse().ok()?).is_some() {
            return None;
        }
    }
    Some(Command::Report(report))
}

fn delivered(words: &mut Words<'_>) -> Option<Command> {
    let counted = peek(words).is_some_and(|word| !word.starts_with(['@', '#']));
    let units = if counted { Some(number(words)?) } else { None };
    report(Event::Delivered(units), words)
}

fn costs(words: &mut Words<'_>) -> Option<Command> {
    if peek(words).is_none() {
        return Some(Command::Query(Query::Settings));
    }
    let costs = Setting::Costs { order: number(words)?, holding: number(words)? };
    Some(Command::Change(Change::Set(costs)))
}

fn guess(words: &mut Words<'_>) -> Option<Command> {
    let rates = Rates { arrival_rate: number(words)?, service_rate: number(words)? };
    Some(Command::Change(Change::Guess(rates)))
}

fn set(words: &mut Words<'_>) -> Option<Command> {
    let setting = match words.next()? {
        "steps" => return Some(Command::Change(Change::Steps(count_or("idle", words)?))),
        "memory" => Setting::Memory(number(words)?),
        "threshold" => Setting::Threshold(number(words)?),
        "max_order" => Setting::MaxOrder(count_or("none", words)?),
        "pack_size" => Setting::PackSize(number(words)?),
        name => match (name, words.next()?) {
            ("always_stocked", "yes") => Setting::WhenEmpty(WhenEmpty::Restock),
            ("always_stocked", "no") => Setting::WhenEmpty(WhenEmpty::Wait),
            ("deliveries", "reported") => Setting::Deliveries(Deliveries::Reported),
            ("deliveries", "instant") => Setting::Deliveries(Deliveries::Instant),
            _ => return None,
        },
    };
    Some(Command::Change(Change::Set(setting)))
}

fn follow(words: &mut Words<'_>) -> Option<Command> {
    let change = match peek(words)? {
        "adaptive" => words.next().and(Some(Change::Adapt)),
        "table" => words.next().and(Some(Change::FollowTable)),
        _ => sizes(words).map(Change::FollowPolicy),
    };
    change.map(Command::Change)
}

fn price(words: &mut Words<'_>) -> Option<Command> {
    let sizes = sizes(words)?;
    Some(Command::Query(Query::Price((!sizes.is_empty()).then_some(sizes))))
}
