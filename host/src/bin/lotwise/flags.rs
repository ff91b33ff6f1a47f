//! The flags that describe a shop, made from the library's table of inputs.

use clap::{Arg, ArgAction, ArgMatches, Command};
use lotwise::read::Field::{self, *};
use lotwise::read::Inputs;

const WORKSHOP: &[Field] = &[ArrivalRate, ServiceRate, OrderCost, HoldingCost];
const RULES: &[Field] = &[AlwaysStocked, MaxOrder, PackSize, Tolerance];
const LEAD_TIME: &[Field] =
    &[LeadTime, LeadPhases, LeadTimeSd, LeadInitial, LeadRates, ShortageCost];

/// Gives each command the flags of the inputs that it heeds.
pub fn with_inputs(command: Command) -> Command {
    let rules = |command| add(command, "Rules for the optimiser", RULES);
    let lead_time = |command| add(command, "Lead time", LEAD_TIME);
    let workshop = |command| {
        let required = |command: Command, field: &Field| {
            command.mut_arg(field.name(), |flag| flag.required(true))
        };
        WORKSHOP
            .iter()
            .fold(add(command, "Workshop (use one unit of time throughout)", WORKSHOP), required)
    };
    match command.get_name() {
        "advise" => crate::advise::with_inputs(command),
        "evaluate" | "check" | "cycle" | "simulate" => lead_time(workshop(command)),
        "optimize" | "report" => lead_time(rules(workshop(command))),
        "batch" => lead_time(rules(add(command, "Workshop (for rows that do not say)", WORKSHOP))),
        "replay" => crate::replay::with_inputs(command),
        _ => command,
    }
}

/// Adds a flag for each of `fields`.
pub fn add(command: Command, heading: &'static str, fields: &[Field]) -> Command {
    command.args(fields.iter().map(|&field| flag(field).help_heading(heading)))
}

fn flag(field: Field) -> Arg {
    let flag = Arg::new(field.name()).long(field.flag().split_off(2)).help(field.help());
    let checked = move |text: &str| Inputs::default().set(field, text).map(|()| text.to_owned());
    match field.placeholder() {
        Some(word) => flag.value_name(word).allow_hyphen_values(true).value_parser(checked),
        None => flag.action(ArgAction::SetTrue),
    }
}

/// What was given for the inputs that the command has flags for.
pub fn inputs(matches: &ArgMatches) -> lotwise::Result<Inputs> {
    let mut inputs = Inputs::default();
    for &field in Field::ALL {
        for text in matches.try_get_raw(field.name()).into_iter().flatten().flatten() {
            inputs.set(field, &text.to_string_lossy())?;
        }
    }
    Ok(inputs)
}
