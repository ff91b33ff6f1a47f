//! Scenario files, which give flags in TOML.
//!
//! [`expand`] turns a file's keys into words of a command line before clap parses it. So every flag
//! is a key, with the same checks. A program with no command line has [`Inputs::add_scenario`].

mod file;
mod keys;
mod merge;
mod setting;
mod typed;
mod unit;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::{Arg, ArgAction, Command, value_parser};

use super::{Field, Inputs};
use crate::{Error, Result, SheetOptions};
use merge::Merge;
use typed::Typed;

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

impl Inputs {
    /// Sets the inputs that a scenario file has at its top, and returns its other keys.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, has a later version, or has an input in the wrong form.
    pub fn add_scenario(&mut self, path: &Path) -> Result<Vec<String>> {
        let (text, _) = SheetOptions::default().read_text(path)?;
        let mut others = Vec::new();
        for (key, value) in
            file::table(&text).context(path.display().to_string()).map_err(invalid)?
        {
            match Field::ALL.iter().find(|field| field.name() == keys::canonical(&key)) {
                Some(&field) => self.set(field, &setting::joined(&value).map_err(invalid)?)?,
                None => others.push(key),
            }
        }
        Ok(others)
    }
}

fn invalid(fault: anyhow::Error) -> Error {
    Error::Invalid { field: None, row: None, cause: format!("{fault:#}") }
}
