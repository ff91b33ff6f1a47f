//! The keys and values of a scenario file, whatever they are for.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use toml::{Table, Value};

use crate::read::{Field, Inputs};
use crate::{Error, SheetOptions};

/// The format's version, which is also that of a file that names none.
const VERSION: i64 = 1;

pub const BACKSLASH: &str = "between double quotes a backslash starts an escape, so put a Windows \
                             path in single quotes, as in 'C:\\data\\orders.csv', or use /";

impl Inputs {
    /// Sets the inputs that a scenario file has at its top, and returns its other keys.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, has a later version, or has an input in the wrong form.
    pub fn add_scenario(&mut self, path: &Path) -> crate::Result<Vec<String>> {
        let (text, _) = SheetOptions::default().read_text(path)?;
        let mut others = Vec::new();
        for (key, value) in table(&text).context(path.display().to_string()).map_err(invalid)? {
            match Field::ALL.iter().find(|field| field.name() == canonical(&key)) {
                Some(&field) => self.set(field, &joined(&value).map_err(invalid)?)?,
                None => others.push(key),
            }
        }
        Ok(others)
    }
}

pub fn invalid(fault: anyhow::Error) -> Error {
    Error::Invalid { field: None, row: None, cause: format!("{fault:#}") }
}

/// The one spelling of a key, with underscores.
pub fn canonical(name: &str) -> String {
    name.replace('-', "_")
}

/// The file's keys, but for its version.
pub fn table(text: &str) -> Result<Table> {
    let mut table: Table = text.parse().map_err(|cause| anyhow!(syntax_error(text, &cause)))?;
    check_version(table.remove("version")).map(|()| table)
}

fn syntax_error(text: &str, cause: &toml::de::Error) -> String {
    let before = cause.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
    let line = before.matches('\n').count();
    let cure = match text.lines().nth(line) {
        Some(line) if line.contains('\\') => BACKSLASH,
        _ => "write lines such as order_cost = 2.5 and policy = \"0,4\"",
    };
    let cause = cause.message().trim().replace(char::is_control, " ");
    format!("line {} is not valid TOML ({cause}); {cure}", line + 1)
}

fn check_version(version: Option<Value>) -> Result<()> {
    match version {
        None | Some(Value::Integer(VERSION)) => Ok(()),
        Some(Value::Integer(later)) if later > VERSION => bail!(
            "the scenario has version {later}, and this lotwise reads version {VERSION}; install \
             a newer lotwise"
        ),
        Some(_) => bail!("the version is not valid; write version = {VERSION}, or leave it out"),
    }
}

/// The value as one flag takes it.
pub fn joined(value: &Value) -> Result<String> {
    let rows = rows(value).unwrap_or(std::slice::from_ref(value)).iter();
    Ok(rows.map(|row| Ok(items(row)?.join(","))).collect::<Result<Vec<_>>>()?.join(";"))
}

pub fn rows(value: &Value) -> Option<&[Value]> {
    value.as_array().filter(|rows| rows.iter().any(Value::is_array)).map(Vec::as_slice)
}

/// A list's entries, a table's as `NAME=VALUE` or `NAME:KEY=VALUE`, or a single value.
pub fn items(value: &Value) -> Result<Vec<String>> {
    match value {
        Value::Array(entries) => entries.iter().map(text).collect(),
        Value::Table(entries) => {
            let mut all = Vec::new();
            for (name, value) in entries {
                match value {
                    Value::Table(inner) if !inner.values().any(Value::is_table) => {
                        all.extend(items(value)?.iter().map(|item| format!("{name}:{item}")));
                    }
                    _ => all.push(format!("{name}={}", text(value)?)),
                }
            }
            Ok(all)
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
