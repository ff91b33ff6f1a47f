//! Turns a file's keys into words of a command line before clap parses it.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, Command, value_parser};

use super::merge::Merge;
use super::text::invalid;
use super::typed::Typed;
use crate::{Result, SheetOptions};

const HELP: &str = "TOML file with flags' names as keys; a plain FILE.toml works too. Flags \
                    override it, and --no-KEY leaves a key out";

/// A command line with its scenario files' settings in place of their names.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CommandLine {
    /// The words, from the program's name on.
    pub words: Vec<OsString>,
    /// The scenario files that were read.
    pub files: Vec<PathBuf>,
    /// What to tell the user about them.
    pub notes: Vec<String>,
}

/// Adds `--scenario` to every command of `program` that has flags.
pub fn with_flag(program: Command) -> Command {
    let flag = Arg::new("scenario").long("scenario").value_name("FILE").help(HELP);
    let flag =
        flag.value_parser(value_parser!(PathBuf)).action(ArgAction::Append).help_heading(None);
    program
        .mut_subcommands(|command| if has_flags(&command) { command.arg(&flag) } else { command })
}

fn has_flags(command: &Command) -> bool {
    command.get_arguments().any(|arg| !arg.is_positional())
}

/// Lays the scenario files that `words` name under the flags that were typed.
///
/// # Errors
///
/// If a file cannot be read, or has a key that no command has or a value that its flag refuses.
pub fn expand(program: &Command, words: Vec<OsString>) -> Result<CommandLine> {
    let command = words.get(1).and_then(|name| program.find_subcommand(name));
    let Some(command) = command.filter(|command| has_flags(command)) else {
        return Ok(CommandLine { words, ..CommandLine::default() });
    };
    let typed = Typed::scan(program, command, &words[2..]).map_err(invalid)?;
    let mut merge = Merge::new(command, &typed);
    // A request for help, or a mistake in what was typed, comes before anything in a file.
    if !typed.files.is_empty() && merge.is_sound() {
        for path in typed.files.iter().rev() {
            let (text, note) = SheetOptions::default().read_text(path)?;
            let advice = "is not valid Unicode; if letters look wrong, save it as UTF-8";
            merge.notes.extend(note.map(|_| format!("{} {advice}", path.display())));
            merge.add_file(program, path, &text).map_err(invalid)?;
        }
    }
    let words = [&words[..2], &merge.words].concat();
    Ok(CommandLine { words, files: typed.files, notes: merge.notes })
}
