//! From one key's value to words of the command line.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, bail};
use clap::{Arg, ArgAction, ValueHint};
use toml::Value;

use super::text::{BACKSLASH, items, joined, rows};

/// The words that give `arg` this value. A path is taken from `folder`.
pub fn words(arg: &Arg, value: &Value, folder: &Path) -> Result<Vec<OsString>> {
    let flag = arg.get_long().map(|long| format!("--{long}"));
    if !arg.get_action().takes_values() {
        let Value::Boolean(is_on) = value else { bail!("a switch is true or false, unquoted") };
        return Ok(flag.filter(|_| *is_on).map(OsString::from).into_iter().collect());
    }
    let repeats = matches!(arg.get_action(), ArgAction::Append) && rows(value).is_none();
    let texts = if repeats { items(value)? } else { vec![joined(value)?] };
    let is_path = matches!(
        arg.get_value_hint(),
        ValueHint::AnyPath | ValueHint::FilePath | ValueHint::DirPath
    );
    if is_path && texts.concat().contains(char::is_control) {
        bail!("the path has a tab or a line break; {BACKSLASH}");
    }
    let word = |text: String| {
        let text: OsString = if is_path && !["", "-"].contains(&&*text) {
            folder.join(text).into()
        } else {
            text.into()
        };
        match &flag {
            // The equals sign keeps a value such as -1 from being read as a flag.
            Some(flag) => OsString::from_iter([flag.into(), "=".into(), text]),
            None if text.len() > 1 && text.as_encoded_bytes().starts_with(b"-") => {
                Path::new(".").join(text).into()
            }
            None => text,
        }
    };
    Ok(texts.into_iter().map(word).collect())
}
