//! The flags that describe a shop, made from the library's table of inputs.

use clap::{Arg, ArgAction, ArgMatches, Command};
use lotwise::read::Field::{self, *};
use lotwise::{Inputs, Shop};

const WORKSHOP: &[Field] = &[ArrivalRate, ServiceRate, OrderCost, HoldingCost];
const RULES: &[Field] = &[AlwaysStocked, MaxOrder, PackSize, Tolerance];
const LEAD_TIME: &[Field] =
    &[LeadTime, LeadPhases, LeadTimeSd, LeadInitial, LeadRates, ShortageCost];

const BIN: &[Field] = &[
    OrderCost,
    HoldingCost,
    UnitCost,
    HoldingRate,
    LeadTime,
    LeadTimeSd,
    ShortageCost,
    ServiceLevel,
    MinOrder,
    PackSize,
    Capacity,
    DemandCv,
];

/// Gives each command the flags of the inputs that it heeds.
pub fn with_inputs(command: Command) -> Command {
    let rules = |command| add(command, "Limits for the optimiser", RULES);
    let lead_time = |command| {
        let text = "Mean time from order to delivery; 0 means at once. Here it is exponential unless --lead-phases or --lead-time-sd says otherwise, where `advise` takes it as constant";
        add(command, "Lead time", LEAD_TIME).mut_arg(LeadTime.name(), help(text))
    };
    let workshop = |command| {
        let required = |command: Command, field: &Field| {
            command.mut_arg(field.name(), |flag| flag.required(true))
        };
        WORKSHOP
            .iter()
            .fold(add(command, "Shop (use one unit of time throughout)", WORKSHOP), required)
    };
    match command.get_name() {
        "advise" => for_advice(command),
        "evaluate" | "check" | "cycle" | "simulate" => lead_time(workshop(command)),
        "optimize" | "report" => lead_time(rules(workshop(command))),
        "batch" => lead_time(rules(add(command, "Shop (for rows that do not say)", WORKSHOP))),
        "shelf" => add(command, "Terms (for parts that do not say)", BIN),
        "replay" => for_replay(command),
        _ => command,
    }
}

fn for_advice(command: Command) -> Command {
    add(command, "The shop (use one unit of time throughout)", Shop::FIELDS)
        .mut_arg(ServiceRate.name(), help("Jobs finished per unit of time while the machine works (default: no machine)"))
        .mut_arg(LeadTime.name(), help("Time from order to delivery; 0 means at once. Here it is constant unless --lead-time-sd is given. `evaluate` takes it as exponential instead"))
        .mut_arg(LeadTimeSd.name(), help("Standard deviation of the lead time (default: 0, constant)"))
        .mut_arg(ServiceLevel.name(), help("Share of jobs that must not be held up, as in 0.95 or 95% (default: 95%, unless there is a shortage cost)"))
        // These two only keep a scenario for the other commands from being misread.
        .mut_arg(LeadPhases.name(), |flag| flag.hide(true))
        .mut_arg(MaxOrder.name(), |flag| flag.hide(true))
}

fn for_replay(command: Command) -> Command {
    let rules = [AlwaysStocked, Tolerance];
    let command = add(for_advice(command), "Limits for the optimiser", &rules)
        .mut_arg(ArrivalRate.name(), help("Arrival rate to plan for (default: the log's)"))
        .mut_arg(
            ServiceRate.name(),
            help("Service rate to plan for, and to draw work at (default: the log's)"),
        )
        .mut_arg(Stock.name(), help("Units in hand when the log begins (default: each rule's max)"))
        .mut_arg(MaxOrder.name(), |flag| flag.hide(false));
    let unused = [JobUnits, OnOrder, Need];
    unused
        .iter()
        .fold(command, |command, field| command.mut_arg(field.name(), |flag| flag.hide(true)))
}

fn help(text: &'static str) -> impl Fn(Arg) -> Arg {
    move |flag| flag.help(text)
}

/// Adds a flag for each of `fields`.
fn add(command: Command, heading: &'static str, fields: &[Field]) -> Command {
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
