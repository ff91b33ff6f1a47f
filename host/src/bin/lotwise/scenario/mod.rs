//! Scenario files, which give flags in TOML. `docs/scenarios.md` describes the format.
//!
//! A file's keys become words of the command line before clap parses it. So every flag is a key,
//! with the same checks, and no command knows about scenarios.

mod file;
mod keys;
mod merge;
mod setting;
mod typed;
mod unit;

use std::env;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use lotwise::SheetOptions;

use merge::Merge;
use typed::Typed;

const HELP: &str = "TOML file with flags' names as keys; a plain FILE.toml works too. Flags \
                    override it, and --no-KEY leaves a key out";

/// Parses the command line, and returns it with the scenario files that were read.
pub fn parse(program: &Command) -> anyhow::Result<(ArgMatches, Vec<PathBuf>)> {
    let (words, files) = expand(program, env::args_os().collect())?;
    Ok((program.clone().get_matches_from(words), files))
}

/// Adds `--scenario` to every command that has flags.
pub fn with_flag(program: Command) -> Command {
    let flag = Arg::new("scenario")
        .long("scenario")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .action(ArgAction::Append)
        .help_heading(None)
        .help(HELP);
    program
        .mut_subcommands(|command| if has_flags(&command) { command.arg(&flag) } else { command })
}

fn has_flags(command: &Command) -> bool {
    command.get_arguments().any(|arg| !arg.is_positional())
}

/// The command line with its scenario files' settings in place of their names, and those names.
fn expand(
    program: &Command,
    words: Vec<OsString>,
) -> anyhow::Result<(Vec<OsString>, Vec<PathBuf>)> {
    let command = words.get(1).and_then(|name| program.find_subcommand(name));
    let Some(command) = command.filter(|command| has_flags(command)) else {
        return Ok((words, Vec::new()));
    };
    let typed = Typed::scan(program, command, &words[2..])?;
    let mut merge = Merge::new(command, &typed);
    // A request for help, or a mistake in what was typed, comes before anything in a file.
    if !typed.files.is_empty() && merge.is_sound() {
        for path in typed.files.iter().rev() {
            let (text, note) = SheetOptions::default().read_text(path)?;
            if note.is_some() {
                let advice = "is not valid Unicode; if letters look wrong, save it as UTF-8";
                writeln!(io::stderr(), "note: {} {advice}", path.display())?;
            }
            merge.add_file(program, path, &text)?;
        }
    }
    Ok(([&words[..2], &merge.words()].concat(), typed.files))
}

#[cfg(test)]
mod tests;
