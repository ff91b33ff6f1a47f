//! The flags that describe a shop, made from the library's table of inputs.

use clap::{Arg, ArgAction, ArgMatches, Command};
use lotwise::read::{Field, Inputs};

/// Adds a flag for each of `fields`.
pub fn add(command: Command, heading: &'static str, fields: &[Field]) -> Command {
    command.args(fields.iter().map(|&field| flag(field).help_heading(heading)))
}

fn flag(field: Field) -> Arg {
    let flag = Arg::new(field.name()).long(field.flag().split_off(2)).help(field.help());
    let checked = move |text: &str| Inputs::default().set(field, text).map(|()| text.to_owned());
    match field.placeholder() {
        Some(word) => flag.value_name(word).allow_hyphen_values(true).value_parser(checked),
        None => flag.action(ArgAction::Set).num_args(0).default_missing_value("yes"),
    }
}

/// What was given for those of `fields` that the command has.
pub fn inputs(matches: &ArgMatches, fields: &[Field]) -> lotwise::Result<Inputs> {
    let mut inputs = Inputs::default();
    for &field in fields {
        if let Ok(Some(text)) = matches.try_get_one::<String>(field.name()) {
            inputs.set(field, text)?;
        }
    }
    Ok(inputs)
}
