//! Opening a table: settling its delimiter or its sheet by where a header is found.

use super::delimited::{self, Delimited};
use super::header::{Candidate, HeaderSearch};
use super::workbook::Workbook;
use super::{Rows, Sheet, SheetOptions, Source, Totals, encoding, quoted};
use crate::Result;

impl Sheet {
    pub(super) fn from_text(
        source: &Source,
        options: &SheetOptions,
        wanted: &str,
        mut search: HeaderSearch,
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
        let (header, delimiter) =
            best.ok_or_else(|| failure.unwrap_or_else(|| search.failure(source, wanted)))?;
        // In a file of one column, a comma belongs to its number or date.
        let delimiter = (header.row.len() > 1).then_some(delimiter);
        let rows = Box::new(Delimited::new(source, encoding, delimiter)?);
        Ok(Self { is_text: true, delimiter, ..Self::below(header, rows, Vec::from_iter(note)) })
    }

    pub(super) fn from_workbook(
        source: &Source,
        options: &SheetOptions,
        wanted: &str,
        mut search: HeaderSearch,
    ) -> Result<Self> {
        let mut workbook = Workbook::open(source)?;
        let names = workbook.candidates(options.sheet.as_deref())?;
        for name in &names {
            let mut rows = Box::new(workbook.load(name)?);
            let Some(header) = search.run(rows.as_mut())? else {
                continue;
            };
            let note = (names.len() > 1).then(|| {
                let (name, count) = (quoted(name), names.len());
                format!("Read the sheet {name}, one of {count}. Choose another with --sheet.")
            });
            let notes =
                note.into_iter().chain(rows.formula_note()).chain(rows.hidden_note()).collect();
            return Ok(Self::below(header, rows, notes));
        }
        Err(search.failure(source, wanted))
    }

    fn below(header: Candidate, rows: Box<dyn Rows>, notes: Vec<String>) -> Self {
        Self {
            rows,
            header: header.row,
            above: header.above,
            is_text: false,
            delimiter: None,
            decimal: None,
            totals: Totals::default(),
            roles: Vec::new(),
            meanings: Vec::new(),
            notes,
        }
    }
}
