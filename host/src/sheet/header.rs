//! Finding the header below titles and export details.

use super::limits::HEADER_ROWS;
use super::{Row, Rows, Source};
use crate::{Error, Result};

/// A name without case, spaces or punctuation: "Arrival Rate" and `arrival_rate` have one key.
pub(crate) fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A search through one or more readings of a file.
pub(super) struct Search<'a> {
    is_header: &'a dyn Fn(&Row) -> bool,
    /// The fullest row seen, which is shown to the user if none is accepted.
    likeliest: Row,
}

impl<'a> Search<'a> {
    pub(super) fn new(is_header: &'a dyn Fn(&Row) -> bool) -> Self {
        Self { is_header, likeliest: Row::default() }
    }

    /// The fullest accepted row, because a title can hold a column's name too.
    pub(super) fn run(&mut self, rows: &mut dyn Rows) -> Result<Option<Row>> {
        let mut header: Option<Row> = None;
        let mut row = Row::default();
        for _ in 0..HEADER_ROWS {
            match rows.read(&mut row) {
                Ok(true) => {}
                Err(error) if header.is_none() => return Err(error),
                // A fault below the header is reported when its turn comes.
                Ok(false) | Err(_) => break,
            }
            let is_fuller_than = |other: &Row| row.filled().count() > other.filled().count();
            if header.as_ref().is_none_or(is_fuller_than) && (self.is_header)(&row) {
                header = Some(row.clone());
            }
            if is_fuller_than(&self.likeliest) {
                self.likeliest = row.clone();
            }
        }
        Ok(header)
    }

    pub(super) fn failure(&self, source: &Source, wanted: &str) -> Error {
        if self.likeliest.is_blank() {
            return source.invalid("the file is empty; export it again");
        }
        source.invalid(format_args!(
            "no header row has {wanted}. Line {} has {}",
            self.likeliest.line(),
            self.likeliest.listed()
        ))
    }
}
