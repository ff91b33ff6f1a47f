//! What to try next: `advise`, where it serves a shop better, or a key that a scenario lacks.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, anyhow};
use clap::ArgMatches;
use clap::error::{ContextKind, ErrorKind};
use lotwise::Error;
use lotwise::read::{Inputs, Shop};

use crate::{Failed, console, has_lead_time, is_piped};

const SEVERAL_ORDERS: &str = "This model keeps one order open at a time. `lotwise advise` allows \
                              several, and its rule often costs less.";

/// Adds a pointer to what a command has printed or refused.
pub fn to_advise(
    outcome: Result<()>,
    (command, given): (&str, &ArgMatches),
    inputs: &Inputs,
    out: &mut dyn Write,
) -> Result<()> {
    let Err(error) = outcome else {
        let is_data = command == "batch"
            || matches!(given.try_get_one("json"), Ok(Some(true)))
            || is_piped(given);
        match has_lead_time(inputs) {
            true if is_data => console::note(SEVERAL_ORDERS),
            true => writeln!(out, "\n{SEVERAL_ORDERS}")?,
            false => {}
        }
        return Ok(());
    };
    let is_for_the_shop = match error.downcast_ref() {
        Some(Error::Model(lotwise_core::Error::Overloaded) | Error::Limit(_)) => true,
        Some(Error::Input(_) | Error::Invalid { .. }) => has_lead_time(inputs),
        _ => false,
    };
    Err(match error.downcast_ref() {
        Some(Failed(rows)) if command == "batch" => Failed(format!(
            "{rows}\n`lotwise advise --parts` also serves parts with no machine, an overloaded one \
             or a long lead time."
        ))
        .into(),
        _ if is_for_the_shop && Shop::new(inputs).is_ok() => {
            anyhow!("{error:#}\n`lotwise advise` gives this shop a min and a max.")
        }
        _ => error,
    })
}

/// Says which keys the scenarios lack. Any other fault ends the program in clap's own words.
pub fn for_flags(error: clap::Error, scenarios: &[&Path]) -> anyhow::Error {
    let missing = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
    let flags: Vec<_> = missing.split(' ').filter(|word| word.starts_with("--")).collect();
    if error.kind() != ErrorKind::MissingRequiredArgument || flags.is_empty() {
        error.exit();
    }
    let keys = flags.join(", ").replace("--", "").replace('-', "_");
    let mut message = match scenarios.last() {
        None => format!("the following required arguments were not provided: {missing}"),
        Some(file) => {
            format!(
                "{} has no {keys}; add that at its top, or give {}",
                file.display(),
                flags.join(", ")
            )
        }
    };
    if keys.contains("service_rate") {
        message += "\n`lotwise advise` also serves a shop with no machine.";
    }
    anyhow!(message)
}

/// Lists all that advice lacks, if the input at fault was given neither as a key nor as a flag.
pub fn for_inputs(error: anyhow::Error, given: &ArgMatches, scenarios: &[&Path]) -> anyhow::Error {
    let Some(&Error::Invalid { field: Some(key), row: None, .. }) = error.downcast_ref() else {
        return error;
    };
    let lacks = |key| given.try_contains_id(key).is_ok_and(|is_given| !is_given);
    let mut needed = vec!["arrival_rate", "order_cost", "holding_cost"];
    needed.retain(|&key| lacks(key) && (key != "arrival_rate" || lacks("log")));
    needed.retain(|&key| key != "holding_cost" || lacks("holding_rate"));
    let flags = format!("--{}", needed.join(", --").replace('_', "-"));
    match scenarios.last() {
        _ if !lacks(key) || !lacks("parts") => error,
        Some(file) if needed.contains(&key) => {
            anyhow!(
                "{} has no {}; add that at its top, or give {flags}",
                file.display(),
                needed.join(", ")
            )
        }
        Some(file) => error.context(format!("{} has no {key}", file.display())),
        None if needed.contains(&key) => {
            anyhow!("advice needs {flags}; `lotwise advise --help` has examples")
        }
        None => error,
    }
}
