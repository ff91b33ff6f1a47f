//! Takes what concerns scenario files out of the words that the user typed.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::{Arg, Command};

use super::keys;

#[derive(Debug, Default)]
pub struct Typed {
    /// The scenario files, of which later ones override earlier ones.
    pub files: Vec<PathBuf>,
    /// The keys that `--no-KEY` leaves out.
    pub dropped: Vec<String>,
    /// The other words, for clap.
    pub rest: Vec<OsString>,
}

impl Typed {
    /// Sorts the words that follow the command's name.
    pub fn scan(program: &Command, command: &Command, words: &[OsString]) -> Result<Self> {
        let mut typed = Self::default();
        let mut words = words.iter().cloned().peekable();
        while let Some(word) = words.next_if(|word| word != "--") {
            let text = word.to_string_lossy();
            let long = text.strip_prefix("--").and_then(|flag| flag.split('=').next());
            let key = long.map(keys::canonical).filter(|key| keys::exists(program, key));
            let negated = text.strip_prefix("--no-").map(keys::canonical);
            let refusal = key.as_ref().and_then(|key| {
                keys::lead_time_refusal(command, key).or_else(|| keys::only_advised(command, key))
            });
            if let Some(cause) = refusal {
                bail!("{cause}; leave out --{}", long.unwrap_or_default());
            } else if text == "--scenario" && words.peek().is_some() {
                typed.files.extend(words.next().map(PathBuf::from));
            } else if let Some(file) = word.to_str().and_then(|w| w.strip_prefix("--scenario=")) {
                typed.files.push(file.into());
            } else if !text.starts_with('-') && is_toml(&word) {
                typed.files.push(word.into());
            } else if let Some(key) = negated.filter(|k| key.is_none() && keys::exists(program, k))
            {
                typed.dropped.push(key);
            } else {
                let value = words.next_if(|_| awaits_value(command, &text));
                typed.rest.push(word);
                typed.rest.extend(value);
            }
        }
        typed.rest.extend(words);
        Ok(typed)
    }
}

fn is_toml(word: &OsStr) -> bool {
    Path::new(word).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

/// Whether the next word is this flag's value, as after `--output` or `-o`.
fn awaits_value(command: &Command, word: &str) -> bool {
    let is_named = |arg: &&Arg| {
        arg.get_long().is_some_and(|long| word == format!("--{long}"))
            || arg.get_short().is_some_and(|short| word == format!("-{short}"))
    };
    command.get_arguments().find(is_named).is_some_and(|arg| arg.get_action().takes_values())
}
