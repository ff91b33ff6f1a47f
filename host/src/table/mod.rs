//! The one reader of tables: delimited text and workbooks, as people really save them.
//!
//! Text is streamed. Whatever needs the whole file, such as its encoding or its decimal mark, is
//! settled by a pass of its own, so memory does not grow with the number of rows.

mod delimited;
mod encoding;
mod format;
mod header;
pub(crate) mod input;
mod limits;
mod measure;
mod naming;
mod number;
mod numeral;
mod opening;
mod options;
mod preview;
pub(crate) mod records;
mod row;
mod rules;
mod sample;
mod source;
mod spellings;
mod stack;
mod stray_quote;
pub(crate) mod time;
mod totals;
pub(crate) mod vocabulary;
mod western;
mod words;
mod workbook;

use crate::{Error, Result};
pub(crate) use encoding::read_text;
pub use format::Format;
use header::{HeaderSearch, Naming};
pub(crate) use measure::Measure;
pub(crate) use naming::{Likeness, likeness};
pub(crate) use number::{NumberError, Numbers};
pub use options::{Decimal, SheetOptions};
pub(crate) use preview::Preview;
use row::Origin;
pub(crate) use row::{Row, one_line, quoted};
pub use rules::ColumnRule;
pub(crate) use rules::{column_flag, role_name};
pub(crate) use sample::{HASHES, Sample};
pub(crate) use source::Source;
pub(crate) use spellings::Spellings;
use totals::Totals;
pub(crate) use words::{key, words};
use workbook::FORMULA_CURE;

/// Rows from top to bottom.
trait Rows: Send {
    /// Fills `row` with the next row that is not blank, or returns `false` at the end.
    fn read(&mut self, row: &mut Row) -> Result<bool>;

    /// Goes back to the top.
    fn rewind(&mut self) -> Result<()>;
}

/// A table whose header has been found, ready to give the rows below it.
pub(crate) struct Sheet {
    rows: Box<dyn Rows>,
    header: Row,
    above: [Row; 2],
    is_text: bool,
    delimiter: Option<u8>,
    decimal: Option<Decimal>,
    /// What [`Sheet::numbers`] has found of them.
    pub totals: Totals,
    /// What the user says of each column, and of some values.
    roles: Vec<Option<String>>,
    meanings: Vec<rules::Meaning>,
    notes: Vec<String>,
}

impl Sheet {
    /// Finds the header: one of the first rows in which `naming` knows some columns.
    ///
    /// `wanted` ends the sentence "no header row has ...", and should name the cure.
    pub(crate) fn new(
        source: Source,
        options: &SheetOptions,
        wanted: &str,
        naming: Naming,
    ) -> Result<Self> {
        let naming = |row: &Row| {
            let by_name = options.columns.iter().filter(|rule| !rule.to_string().starts_with('#'));
            let mut named = naming(row);
            named.extend(by_name.filter_map(|rule| Some(rule.target(row)?.0)));
            named.sort_unstable();
            named.dedup();
            named
        };
        let search = HeaderSearch::new(&naming);
        let mut sheet = if workbook::is_workbook(&source)? {
            Self::from_workbook(&source, options, wanted, search)?
        } else {
            Self::from_text(&source, options, wanted, search)?
        };
        sheet.decimal = options.decimal;
        sheet.check_quotes(&sheet.header)?;
        sheet.rewind()?;
        Ok(sheet)
    }

    /// The header's cells as they were written. Compare names through [`key`].
    pub(crate) fn header(&self) -> &Row {
        &self.header
    }

    /// The cells in a sound row of delimited text. In a workbook no cell can slip, so it has none.
    pub(crate) fn width(&self) -> Option<usize> {
        self.delimiter.map(|_| self.header.len())
    }

    /// Why a row was never meant as a record, so that nothing is lost with it.
    pub(crate) fn why_no_record(&self, row: &Row) -> Option<&'static str> {
        if self.totals.covers(row) {
            return Some("it belongs to the totals");
        }
        row.repeats(&self.header).then_some("it repeats the header")
    }

    /// What was assumed about the file, for the user to check.
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Fills `row` with the next row that is not blank, or returns `false` at the end.
    pub(crate) fn read(&mut self, row: &mut Row) -> Result<bool> {
        let is_read = self.rows.read(row)?;
        if is_read {
            self.check_quotes(row)?;
            self.translate(row);
        }
        Ok(is_read)
    }

    /// Goes back to the first row below the header.
    pub(crate) fn rewind(&mut self) -> Result<()> {
        self.rows.rewind()?;
        let mut row = Row::default();
        while self.rows.read(&mut row)? && row.line() < self.header.line() {}
        Ok(())
    }

    /// Reads the table once for the decimal mark and the totals of `columns`, and rewinds.
    ///
    /// `visit` sees each row and whether it is a subtotal, which saves the caller a pass.
    pub(crate) fn numbers(
        &mut self,
        columns: &[usize],
        mut visit: impl FnMut(&Row, bool),
    ) -> Result<Numbers> {
        let mut numbers = Numbers::new(self.decimal, self.delimiter == Some(b','));
        let mut row = Row::default();
        self.rewind()?;
        while self.read(&mut row)? {
            columns.iter().for_each(|&column| numbers.observe(&row, column));
            let is_subtotal = self.totals.observe(&row, columns);
            self.check_formulas(&row, columns)?;
            visit(&row, is_subtotal);
        }
        self.rewind()?;
        // One column is a comma-separated file as much as any other kind, so this is only likely.
        if self.header.len() == 1 && numbers.assume_points() {
            let note = "Numbers such as 1.234 were read with a decimal point. If the point \
                        separates thousands, give --decimal comma.";
            self.notes.push(note.to_owned());
        }
        Ok(numbers)
    }

    fn check_quotes(&self, row: &Row) -> Result<()> {
        let last = stray_quote::last_swallowed(row, self.delimiter, self.header.len());
        last.filter(|_| self.is_text).map_or(Ok(()), |last| {
            Err(Error::Input(format!(
                "a quote that opens on line {} runs on to line {last}, and swallows the rows \
                 between; close or remove it",
                row.line()
            )))
        })
    }

    fn check_formulas(&self, row: &Row, columns: &[usize]) -> Result<()> {
        let column = columns.iter().find(|&&column| row.is_uncomputed(column));
        column.filter(|_| !self.totals.covers(row)).map_or(Ok(()), |&column| {
            Err(Error::Input(format!(
                "line {}: in {}, a formula has no saved value; {FORMULA_CURE}",
                row.line(),
                quoted(self.header.cell(column))
            )))
        })
    }
}

#[cfg(test)]
mod tests;
