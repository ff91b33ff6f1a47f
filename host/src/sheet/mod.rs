//! The one reader of tables: delimited text and xlsx workbooks, as people really save them.
//!
//! Text is streamed. Whatever needs the whole file, such as its encoding or its decimal mark, is
//! settled by a pass of its own, so memory does not grow with the number of rows.

mod delimited;
mod encoding;
mod header;
mod limits;
mod number;
mod options;
mod row;
mod source;
mod spelling;
mod workbook;
mod worksheet;

use crate::Result;
use delimited::Delimited;
pub(crate) use encoding::read_text;
pub(crate) use header::key;
use header::{Candidate, Naming, Search};
pub(crate) use number::{NumberError, Numbers};
pub use options::{Decimal, SheetOptions};
pub(crate) use row::{Row, one_line, quoted};
pub(crate) use source::Source;
use workbook::Workbook;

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
    /// The row on the line before the header, or an empty one.
    above: Row,
    delimiter: Option<u8>,
    decimal: Option<Decimal>,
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
        let search = Search::new(naming);
        let mut sheet = if workbook::is_workbook(&source)? {
            Self::from_workbook(&source, options, wanted, search)?
        } else {
            Self::from_text(&source, options, wanted, search)?
        };
        sheet.decimal = options.decimal;
        sheet.rewind()?;
        Ok(sheet)
    }

    /// The header's cells as they were written. Compare names through [`key`].
    pub(crate) fn header(&self) -> &Row {
        &self.header
    }

    /// Puts the cell above in front of each cell of the header that `continues` it.
    ///
    /// An empty cell above is taken as merged with the one to its left.
    pub(crate) fn extend_header(&mut self, continues: fn(&str, &str) -> bool) {
        let mut header = Row::default();
        header.begin(self.header.line());
        for (column, cell) in self.header.cells().enumerate() {
            let left = column.checked_sub(1).filter(|_| !cell.trim().is_empty());
            let mut owners = [Some(column), left].into_iter().flatten().map(|c| self.above.cell(c));
            match owners.find(|above| !above.trim().is_empty()) {
                Some(above) if continues(above, cell) => {
                    header.push(&format!("{above} {cell}"), false);
                }
                _ => header.push(cell, false),
            }
        }
        self.header = header;
    }

    /// The cells in a sound row of delimited text. In a workbook no cell can slip, so it has none.
    pub(crate) fn width(&self) -> Option<usize> {
        self.delimiter.map(|_| self.header.len())
    }

    /// What was assumed about the file, for the user to check.
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Fills `row` with the next row that is not blank, or returns `false` at the end.
    pub(crate) fn read(&mut self, row: &mut Row) -> Result<bool> {
        self.rows.read(row)
    }

    /// Goes back to the first row below the header.
    pub(crate) fn rewind(&mut self) -> Result<()> {
        self.rows.rewind()?;
        let mut row = Row::default();
        while self.rows.read(&mut row)? && row.line() < self.header.line() {}
        Ok(())
    }

    /// Reads the table once for evidence of the decimal mark in `columns`, and rewinds.
    ///
    /// `visit` sees each row, which saves the caller a pass.
    pub(crate) fn numbers(
        &mut self,
        columns: &[usize],
        mut visit: impl FnMut(&Row),
    ) -> Result<Numbers> {
        let mut numbers = Numbers::new(self.decimal, self.delimiter == Some(b','));
        let mut row = Row::default();
        self.rewind()?;
        while self.read(&mut row)? {
            columns.iter().for_each(|&column| numbers.observe(&row, column));
            visit(&row);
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

    fn from_text(
        source: &Source,
        options: &SheetOptions,
        wanted: &str,
        mut search: Search,
    ) -> Result<Self> {
        let (encoding, note) = encoding::settle(source, options.encoding.as_deref())?;
        let mut best: Option<(Candidate, u8)> = None;
        // With the wrong delimiter a header is one cell, and a title seems to head every row.
        let merit = |c: &Candidate| (c.row.len() > 1, c.merit(), c.row.line(), c.row.len());
        let mut failure = None;
        for delimiter in delimited::candidates(source, encoding)? {
            match search.run(&mut Delimited::new(source, encoding, Some(delimiter))?) {
                Ok(Some(found)) if best.as_ref().is_none_or(|b| merit(&found) > merit(&b.0)) => {
                    best = Some((found, delimiter));
                }
                Ok(_) => {}
                // The wrong delimiter can make sound quotes look broken.
                Err(error) => failure = Some(error),
            }
        }
        let (Candidate { row: header, above, .. }, delimiter) =
            best.ok_or_else(|| failure.unwrap_or_else(|| search.failure(source, wanted)))?;
        // In a file of one column, a comma belongs to its number or date.
        let delimiter = (header.len() > 1).then_some(delimiter);
        let rows = Box::new(Delimited::new(source, encoding, delimiter)?);
        Ok(Self {
            rows,
            header,
            above,
            delimiter,
            decimal: None,
            notes: note.into_iter().collect(),
        })
    }

    fn from_workbook(
        source: &Source,
        options: &SheetOptions,
        wanted: &str,
        mut search: Search,
    ) -> Result<Self> {
        let mut workbook = Workbook::open(source)?;
        let names = workbook.candidates(options.sheet.as_deref())?;
        for name in &names {
            let mut rows = Box::new(workbook.load(name)?);
            let Some(Candidate { row: header, above, .. }) = search.run(rows.as_mut())? else {
                continue;
            };
            let note = (names.len() > 1).then(|| {
                let (name, count) = (quoted(name), names.len());
                format!("Read the sheet {name}, one of {count}. Choose another with --sheet.")
            });
            let notes = note.into_iter().collect();
            return Ok(Self { rows, header, above, delimiter: None, decimal: None, notes });
        }
        Err(search.failure(source, wanted))
    }
}

#[cfg(test)]
mod tests;
