//! What a user can say about a table that the file does not say itself.

use std::path::Path;
use std::str::FromStr;

use super::ColumnRule;
use crate::{Error, Result};

/// How to read a table. The default settles everything from the file, or asks.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SheetOptions {
    /// A text file's encoding, such as `windows-1250` or `932`. A byte-order mark overrides it.
    pub encoding: Option<String>,
    /// The name of the sheet to read from a workbook, or its position from 1.
    pub sheet: Option<String>,
    /// The first day, month, number or period's header of a history to use.
    pub from: Option<String>,
    /// The last one.
    pub until: Option<String>,
    /// The decimal mark of numbers that are written as text.
    pub decimal: Option<Decimal>,
    /// The roles of columns and the meanings of values. A later rule overrides an earlier one.
    pub columns: Vec<ColumnRule>,
}

impl SheetOptions {
    /// Reads a text file of up to 16 MiB whole, in any encoding that a table can have.
    ///
    /// The path `-` is standard input. Every line ends in `\n`. The second value is a note if the
    /// encoding is in doubt.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is too long, or is not text.
    pub fn read_text(&self, path: &Path) -> Result<(String, Option<String>)> {
        super::read_text(path, self.encoding.as_deref())
    }
}

/// The mark between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_lowercase().as_str() {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Error::Input("the decimal mark is point or comma".to_owned())),
        }
    }
}
