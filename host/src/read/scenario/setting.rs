//! From one key's value to words of the command line.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, bail};
use clap::{Arg, ArgAction, ValueHint};
use toml::Value;

pub const BACKSLASH: &str = "between double quotes a backslash starts an escape, so put a Windows \
                             path in single quotes, as in 'C:\\data\\orders.csv', or use /";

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

/// The value as one flag takes it.
pub fn joined(value: &Value) -> Result<String> {
    let rows = rows(value).unwrap_or(std::slice::from_ref(value)).iter();
    Ok(rows.map(|row| Ok(items(row)?.join(","))).collect::<Result<Vec<_>>>()?.join(";"))
}

fn rows(value: &Value) -> Option<&[Value]> {
    value.as_array().filter(|rows| rows.iter().any(Value::is_array)).map(Vec::as_slice)
}

/// A list's entries, a table's as `NAME=VALUE`, or a single value.
fn items(value: &Value) -> Result<Vec<String>> {
    match value {
        Value::Array(entries) => entries.iter().map(text).collect(),
        Value::Table(entries) => {
            entries.iter().map(|(name, value)| Ok(format!("{name}={}", text(value)?))).collect()
        }
        single => Ok(vec![text(single)?]),
    }
}

fn text(value: &Value) -> Result<String> {
    Ok(match value {
        Value::String(text) => text.clone(),
        Value::Integer(number) => number.to_string(),
        // This writes 1e6 as 1000000, which a flag for whole numbers takes too.
        Value::Float(number) => number.to_string(),
        Value::Boolean(truth) => truth.to_string(),
        Value::Datetime(moment) => moment.to_string(),
        Value::Array(_) | Value::Table(_) => {
            bail!("it is nested too deeply; give a value, a list, a table or a list of lists")
        }
    })
}
