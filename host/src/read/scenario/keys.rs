//! The keys that the commands' arguments give.

use clap::{Arg, Command};

pub use super::text::canonical;

/// The commands whose answers do not depend on a lead time.
const PRICE_NOTHING: [&str; 2] = ["fit", "export"];

/// Two ways to describe a lead time. Either overrides the other, as conflicting flags do.
const LEAD_TIME_FORMS: [&[&str]; 2] =
    [&["lead_time", "lead_phases", "lead_time_sd"], &["lead_initial", "lead_rates"]];

/// Below this similarity, from 0 to 1, a suggestion would mislead.
const LEAST_LIKENESS: f64 = 0.75;

/// The flag that a key stands for.
pub fn flag(key: &str) -> String {
    format!("--{}", key.replace('_', "-"))
}

/// A flag's long name, or a positional argument's name in the help, such as `log`.
pub fn of(arg: &Arg) -> Option<String> {
    let placeholder = || Some(arg.get_value_names()?.first()?.to_lowercase());
    let name = arg.get_long().map(str::to_owned).or_else(placeholder)?;
    (name != "scenario").then(|| canonical(&name))
}

pub fn find<'a>(command: &'a Command, key: &str) -> Option<&'a Arg> {
    command.get_arguments().find(|arg| of(arg).is_some_and(|own| own == key))
}

/// Whether any command has this key.
pub fn exists(program: &Command, key: &str) -> bool {
    program.get_subcommands().any(|command| find(command, key).is_some())
}

/// Whether the key describes a lead time.
pub fn is_lead_time(key: &str) -> bool {
    key.starts_with("lead_")
}

/// The keys that give a lead time in another form than this key does.
pub fn rivals(key: &str) -> &'static [&'static str] {
    let form = LEAD_TIME_FORMS.iter().position(|form| form.contains(&key));
    form.map_or(&[], |form| LEAD_TIME_FORMS[1 - form])
}

/// Why `command` refuses this key, if it would price something wrongly by passing over it.
pub fn lead_time_refusal(command: &Command, key: &str) -> Option<String> {
    let lack = match find(command, "lead_time") {
        Some(_) => "takes a lead time only as lead_time and lead_time_sd",
        None => "does not support lead times, as `lotwise advise` does",
    };
    (is_lead_time(key) && passes_over(command, key))
        .then(|| format!("{} {lack}", command.get_name()))
}

/// Says so if the key would change the answer, and `command` cannot heed it.
pub fn only_advised(command: &Command, key: &str) -> Option<String> {
    (["job_units", "min_order", "service_level", "review", "capacity", "demand_cv"].contains(&key)
        && passes_over(command, key))
    .then(|| format!("{} does not use {key}; `lotwise advise` does", command.get_name()))
}

fn passes_over(command: &Command, key: &str) -> bool {
    find(command, key).is_none() && !PRICE_NOTHING.contains(&command.get_name())
}

/// The cure for a name that is not among `known`.
pub fn suggestion(name: &str, known: impl Iterator<Item = String>) -> String {
    let name = name.to_lowercase();
    let scored = known.map(|known| (strsim::jaro_winkler(&name, &known), known));
    match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((likeness, nearest)) if likeness >= LEAST_LIKENESS => {
            format!("did you mean {nearest}?")
        }
        _ => "the keys are the flags' names, which --help lists".to_owned(),
    }
}
