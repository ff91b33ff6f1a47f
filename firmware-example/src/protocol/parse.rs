use lotwise_core::WhenEmpty;
use lotwise_core::controller::{Deliveries, Event, Rates};

use super::words::{self, Form, Marks, Words, marks, number, number_if_any, number_or, peek};
use super::{Change, Command, Query, Refusal, Report, Rows, Setting, Sizes};

/// Each command's usage, which starts with its name, and the parser of what follows the name.
#[rustfmt::skip]
const COMMANDS: [Form<Command>; 23] = [
    ("arrived [@SECONDS] [#ID] [units=UNITS]", |words| job(words, Event::JobArrived, Event::JobArrivedFor)),
    ("finished [@SECONDS] [#ID] [units=UNITS]", |words| job(words, Event::JobFinished, Event::JobFinishedWith)),
    ("delivered [UNITS] [@SECONDS] [#ID] [number=ORDER]", delivered),
    ("ordered UNITS [@SECONDS] [#ID]", |words| report(Event::Ordered(number(words)?), words)),
    ("stock UNITS [@SECONDS] [#ID]", |words| report(Event::StockCounted(number(words)?), words)),
    ("queue JOBS [@SECONDS] [#ID]", |words| report(Event::QueueCounted(number(words)?), words)),
    ("costs PER_ORDER PER_UNIT_AND_HOUR", costs),
    ("guess ARRIVALS_PER_HOUR FINISHES_PER_BUSY_HOUR", guess),
    ("lead_time HOURS [STANDARD_DEVIATION]", lead_time),
    ("set memory JOBS | threshold SHARE | max_order UNITS|none | pack_size UNITS | \
      always_stocked yes|no | deliveries reported|instant | steps COUNT|idle | \
      shortage_cost PER_JOB_AND_HOUR|none | min_order UNITS | lead_memory ORDERS | \
      service_level SHARE|none | bursts yes|no", set),
    ("follow adaptive | table | SIZES (up to 24, as in 0,4,5) | \
      rule NEED:MIN:MAX,... (up to 8; add more with rows)", follow),
    ("rows NEED:MIN:MAX,... (up to 8)", |words| Some(Command::Change(Change::MoreRows(rows(words)?)))),
    ("clock SECONDS", |words| Some(Command::Change(Change::Clock(number(words)?)))),
    ("acknowledge", |_| Some(Command::Change(Change::Acknowledge))),
    ("status", |_| Some(Command::Query(Query::Status))),
    ("settings", |_| Some(Command::Query(Query::Settings))),
    ("policy", |_| Some(Command::Query(Query::Policy))),
    ("orders", |_| Some(Command::Query(Query::Orders))),
    ("plan", |_| Some(Command::Query(Query::Plan))),
    ("price [SIZES (up to 24, as in 0,4,5)]", price),
    ("help", |_| Some(Command::Query(Query::Help))),
    ("reboot", |_| Some(Command::Reboot)),
    ("erase all", |words| (words.next()? == "all").then_some(Command::EraseAll)),
];

/// Parses a lower-case line, as a [`LineReader`](super::LineReader) gives it.
#[inline(never)]
pub fn parse(line: &str) -> Result<Command, Refusal> {
    if let Some(calendar) = words::shift(line) {
        return Ok(Command::Change(Change::Set(Setting::Shift(calendar?))));
    }
    words::command(&COMMANDS, 0, line.split_ascii_whitespace())
}

pub(crate) fn usages() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|&(usage, _)| usage).chain([words::SHIFT])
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

/// The rest of the line, as rows like `0:14:21` with commas or spaces between them.
fn rows(words: &mut Words<'_>) -> Option<Rows> {
    let mut rows = Rows::new();
    for text in words.flat_map(|word| word.split_terminator(',')) {
        let mut numbers = text.split(':').map(|digits| digits.parse().ok());
        let row = [numbers.next()??, numbers.next()??, numbers.next()??];
        numbers.next().is_none().then(|| rows.push(row).ok())??;
    }
    (!rows.is_empty()).then_some(rows)
}

/// An event with its marks, in any order. `event` gets the number after `name`, if that is there.
fn marked(
    words: &mut Words<'_>,
    name: Option<&str>,
    event: &dyn Fn(Option<u32>) -> Option<Event>,
) -> Option<Command> {
    let Marks { time, id, named } = marks(words, name)?;
    Some(Command::Report(Report { event: event(named)?, time, id }))
}

fn report(event: Event, words: &mut Words<'_>) -> Option<Command> {
    marked(words, None, &|_| Some(event))
}

fn job(words: &mut Words<'_>, plain: Event, sized: fn(u32) -> Event) -> Option<Command> {
    marked(words, Some("units="), &|units| Some(units.map_or(plain, sized)))
}

fn delivered(words: &mut Words<'_>) -> Option<Command> {
    let units = number_if_any(words)?;
    marked(words, Some("number="), &|number| match number {
        Some(number) => Some(Event::OrderDelivered { number: number.try_into().ok()?, units }),
        None => Some(Event::Delivered(units)),
    })
}

fn lead_time(words: &mut Words<'_>) -> Option<Command> {
    let mean = number(words)?;
    let sd = number_if_any(words)?.unwrap_or(0.0);
    Some(Command::Change(Change::LeadTime { mean, sd }))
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
        "steps" => return Some(Command::Change(Change::Steps(number_or("idle", words)?))),
        "memory" => Setting::Memory(number(words)?),
        "threshold" => Setting::Threshold(number(words)?),
        "max_order" => Setting::MaxOrder(number_or("none", words)?),
        "pack_size" => Setting::PackSize(number(words)?),
        "shortage_cost" => Setting::ShortageCost(number_or("none", words)?),
        "service_level" => Setting::ServiceLevel(number_or("none", words)?),
        "min_order" => Setting::MinOrder(number(words)?),
        "lead_memory" => Setting::LeadMemory(number(words)?),
        name => match (name, words.next()?) {
            ("always_stocked", "yes") => Setting::WhenEmpty(WhenEmpty::Restock),
            ("always_stocked", "no") => Setting::WhenEmpty(WhenEmpty::Wait),
            ("bursts", answer @ ("yes" | "no")) => Setting::Bursts(answer == "yes"),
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
        "rule" => words.next().and(rows(words)).map(Change::FollowRule),
        _ => sizes(words).map(Change::FollowPolicy),
    };
    change.map(Command::Change)
}

fn price(words: &mut Words<'_>) -> Option<Command> {
    let sizes = sizes(words)?;
    Some(Command::Query(Query::Price((!sizes.is_empty()).then_some(sizes))))
}
