use heapless::String;
use lotwise_core::shelf::{Event, Goal};

use super::command::{BinCommand, Change, Command, Report, Setting};
use super::state::Shelf;
use crate::protocol::words::{self, Form, Marks, Words, marks, number, number_if_any, number_or};
use crate::protocol::{LONGEST_LINE, Refusal};

const MODBUS_ADDRESSES: core::ops::RangeInclusive<u8> = 1..=247;

const BIN: &str = "bin BIN COMMAND (a BIN is a name, or a number from 1 to 32)";

#[rustfmt::skip]
const COMMANDS: [Form<Command>; 7] = [
    ("clock SECONDS", |words| Some(Command::Change(Change::Clock(number(words)?)))),
    ("modbus ADDRESS (from 1 to 247) | off", modbus),
    ("acknowledge", |_| Some(Command::Change(Change::Acknowledge))),
    ("status", |_| Some(Command::Status)),
    ("help", |_| Some(Command::Help)),
    ("reboot", |_| Some(Command::Reboot)),
    ("erase all", |words| (words.next()? == "all").then_some(Command::EraseAll)),
];

#[rustfmt::skip]
const BIN_COMMANDS: [Form<BinCommand>; 20] = [
    ("bin BIN wanted UNITS [@SECONDS] [#ID]", |words| report(Event::Wanted(number(words)?), words)),
    ("bin BIN delivered [UNITS] [@SECONDS] [#ID] [number=ORDER]", delivered),
    ("bin BIN ordered UNITS [@SECONDS] [#ID]", |words| report(Event::Ordered(number(words)?), words)),
    ("bin BIN stock UNITS [@SECONDS] [#ID]", |words| report(Event::Counted(number(words)?), words)),
    ("bin BIN weighs WEIGHT [@SECONDS] [#ID]", |words| report(Event::Weighed(number(words)?), words)),
    ("bin BIN name NAME (up to 24 characters, with no space)", |words| set(Setting::Name(words.next()?.parse().ok()?))),
    ("bin BIN costs PER_ORDER PER_UNIT_AND_HOUR", |words| set(Setting::Costs { order: number(words)?, holding: number(words)? })),
    ("bin BIN shortage_cost PER_UNIT_AND_HOUR", |words| set(Setting::Goal(Goal::ShortageCost(number(words)?)))),
    ("bin BIN service_level SHARE", |words| set(Setting::Goal(Goal::ServiceLevel(number(words)?)))),
    ("bin BIN lead_time HOURS [STANDARD_DEVIATION]", lead_time),
    ("bin BIN guess UNITS_PER_HOUR [STANDARD_DEVIATION [HOURS_OF_HISTORY]]", guess),
    ("bin BIN min_order UNITS", |words| set(Setting::MinOrder(number(words)?))),
    ("bin BIN pack_size UNITS", |words| set(Setting::PackSize(number(words)?))),
    ("bin BIN capacity UNITS|none", |words| set(Setting::Capacity(number_or("none", words)?))),
    ("bin BIN tare WEIGHT", |words| set(Setting::Tare(number(words)?))),
    ("bin BIN unit_weight WEIGHT|none", |words| set(Setting::UnitWeight(number_or("none", words)?))),
    ("bin BIN clear", |_| set(Setting::Clear)),
    ("bin BIN status", |_| Some(BinCommand::Status)),
    ("bin BIN orders", |_| Some(BinCommand::Orders)),
    ("bin BIN settings", |_| Some(BinCommand::Settings)),
];

/// Parses a line as it was typed. Only a new name keeps its case.
#[inline(never)]
pub fn parse(typed: &str, shelf: &Shelf<'_>) -> Result<Command, Refusal> {
    let mut line = String::<LONGEST_LINE>::try_from(typed).map_err(|_| Refusal::LineTooLong)?;
    line.make_ascii_lowercase();
    if let Some(calendar) = words::shift(&line) {
        return Ok(Command::Change(Change::Shift(calendar?)));
    }
    let mut words = line.split_ascii_whitespace();
    match words.next() {
        Some("bin") => {
            let index = shelf.find(words.next().ok_or(Refusal::Usage(BIN))?)?;
            let mut command = match words::peek(&words) {
                Some(_) => words::command(&BIN_COMMANDS, 2, words)?,
                None => BinCommand::Status,
            };
            if let BinCommand::Set(Setting::Name(name)) = &mut command {
                let last_word = typed.split_ascii_whitespace().next_back();
                *name = last_word.and_then(|word| word.parse().ok()).unwrap_or_default();
            }
            Ok(Command::Bin(index, command))
        }
        _ => words::command(&COMMANDS, 0, line.split_ascii_whitespace()),
    }
}

pub fn usages() -> impl Iterator<Item = &'static str> {
    let bins = BIN_COMMANDS.iter().map(|&(usage, _)| usage);
    bins.chain([words::SHIFT]).chain(COMMANDS.iter().map(|&(usage, _)| usage))
}

fn set(setting: Setting) -> Option<BinCommand> {
    Some(BinCommand::Set(setting))
}

fn report(event: Event, words: &mut Words<'_>) -> Option<BinCommand> {
    let Marks { time, id, .. } = marks(words, None)?;
    Some(BinCommand::Report(Report { event, time, id }))
}

fn delivered(words: &mut Words<'_>) -> Option<BinCommand> {
    let units = number_if_any(words)?;
    let Marks { time, id, named } = marks(words, Some("number="))?;
    Some(BinCommand::Report(Report { event: delivery(units, named)?, time, id }))
}

/// A delivery for the order of that `number`, or for any.
pub fn delivery(units: Option<u32>, number: Option<u32>) -> Option<Event> {
    match number {
        Some(number) => Some(Event::OrderDelivered { number: number.try_into().ok()?, units }),
        None => Some(Event::Delivered(units)),
    }
}

fn lead_time(words: &mut Words<'_>) -> Option<BinCommand> {
    set(Setting::LeadTime { mean: number(words)?, sd: number_if_any(words)?.unwrap_or(0.0) })
}

fn guess(words: &mut Words<'_>) -> Option<BinCommand> {
    let (rate, sd) = (number(words)?, number_if_any(words)?);
    set(Setting::Guess { rate, sd, hours: number_if_any(words)?.unwrap_or(0.0) })
}

fn modbus(words: &mut Words<'_>) -> Option<Command> {
    let address = number_or("off", words)?;
    let is_valid = address.is_none_or(|address| MODBUS_ADDRESSES.contains(&address));
    is_valid.then_some(Command::Change(Change::Modbus(address)))
}
