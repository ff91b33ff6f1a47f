//! The value of one cell of a catalogue.

use serde::{Serialize, Serializer};

use super::columns::Column;
use super::field::Field;
use crate::sheet::{Numbers, Row, quoted};

const YES: [&str; 9] = ["true", "yes", "y", "1", "x", "wahr", "ja", "vrai", "oui"];
const NO: [&str; 8] = ["false", "no", "n", "0", "falsch", "nein", "faux", "non"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Cell<'a> {
    /// A field that the row leaves to the defaults.
    Empty,
    Number(f64),
    Switch(bool),
    /// What is passed through, or could not be read.
    Text(&'a str),
}

impl<'a> Cell<'a> {
    /// The cell's value, or what is wrong with it.
    pub(super) fn read(row: &'a Row, column: &Column, numbers: &Numbers) -> Result<Self, String> {
        let text = row.cell(column.index).trim();
        match column.field {
            None => Ok(Self::Text(text)),
            Some(_) if text.is_empty() => Ok(Self::Empty),
            Some(Field::AlwaysStocked) => match text.to_lowercase().as_str() {
                word if YES.contains(&word) => Ok(Self::Switch(true)),
                word if NO.contains(&word) => Ok(Self::Switch(false)),
                _ => Err(format!("{} is neither yes nor no", quoted(text))),
            },
            Some(_) => match numbers.read(row, column.index) {
                Ok(number) => Ok(number.map_or(Self::Empty, Self::Number)),
                Err(cause) => Err(cause.to_string()),
            },
        }
    }
}

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Empty => serializer.serialize_none(),
            Self::Number(number) if number == f64::from(number as u32) => {
                serializer.serialize_u32(number as u32)
            }
            Self::Number(number) => serializer.serialize_f64(number),
            Self::Switch(is_on) => serializer.serialize_bool(is_on),
            Self::Text(text) => serializer.serialize_str(text),
        }
    }
}
