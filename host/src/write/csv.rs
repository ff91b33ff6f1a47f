//! CSV that is safe to open in a spreadsheet.

use std::fmt::{Display, Write as _};

use crate::read::Value;
use crate::table::Numbers;

fn is_formula(text: &str) -> bool {
    let is_hidden = |c: char| c.is_whitespace() || c.is_control() || c == '"';
    text.trim_start_matches(is_hidden).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// A cell of plain CSV without the apostrophes that [`Csv::text`] put in.
pub(super) fn unguarded(cell: &str) -> String {
    let pieces = cell.split_inclusive([';', '\t', '\r', '\n']);
    pieces
        .map(|piece| piece.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(piece))
        .collect()
}

pub(crate) struct Csv {
    has_decimal_comma: bool,
    writer: csv::Writer<Vec<u8>>,
    scratch: String,
}

impl Csv {
    /// With decimal commas, cells are separated by semicolons.
    pub fn new(has_decimal_comma: bool) -> Self {
        let delimiter = if has_decimal_comma { b';' } else { b',' };
        let writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
        Self { has_decimal_comma, writer, scratch: String::new() }
    }

    pub fn value(&mut self, value: Value<'_>) {
        match value {
            Value::Empty => self.end_cell(),
            Value::Number(number) => self.number(Some(number)),
            Value::Switch(is_on) => self.plain(Some(is_on)),
            Value::Text(text) => self.text(text),
        }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.writer.into_inner().expect("memory takes every write")
    }

    /// An apostrophe in front keeps a spreadsheet from running the text as a formula.
    ///
    /// One that splits on another separator ignores the quotes, so each piece needs its own.
    pub fn text(&mut self, text: &str) {
        let other = if self.has_decimal_comma { ',' } else { ';' };
        for piece in text.split_inclusive([other, '\t', '\r', '\n']) {
            if is_formula(piece) && !Numbers::is_number(text) {
                self.scratch.push('\'');
            }
            self.scratch.push_str(piece);
        }
        self.end_cell();
    }

    /// Every digit that tells the number from its neighbours, and an exponent only if it is needed.
    pub fn number(&mut self, number: Option<f64>) {
        // A history's cells are whole numbers by the million, and those are far quicker to write.
        if let Some(whole) = number.filter(|&number| number == f64::from(number as u32)) {
            return self.plain(Some(whole as u32));
        }
        if let Some(number) = number {
            write!(self.scratch, "{number:?}").ok();
            self.scratch.truncate(self.scratch.strip_suffix(".0").unwrap_or(&self.scratch).len());
            if self.has_decimal_comma {
                self.scratch = self.scratch.replace('.', ",");
            }
        }
        self.end_cell();
    }

    pub fn plain(&mut self, value: Option<impl Display>) {
        if let Some(value) = value {
            write!(self.scratch, "{value}").ok();
        }
        self.end_cell();
    }

    /// Sizes between commas, and rows of them between semicolons.
    pub fn sizes(&mut self, rows: &[&[u32]]) {
        // Where 0,4 is a number, a space keeps it a list. `--policy` takes either.
        let comma = if self.has_decimal_comma { ", " } else { "," };
        for (index, row) in rows.iter().enumerate() {
            let (first, rest) = row.split_first().unwrap_or((&0, &[]));
            write!(self.scratch, "{}{first}", if index > 0 { ";" } else { "" }).ok();
            for size in rest {
                write!(self.scratch, "{comma}{size}").ok();
            }
        }
        self.end_cell();
    }

    fn end_cell(&mut self) {
        self.writer.write_field(&self.scratch).expect("memory takes every write");
        self.scratch.clear();
    }

    pub fn end_row(&mut self) {
        self.writer.write_record(None::<&str>).expect("every row has the same cells");
    }
}
