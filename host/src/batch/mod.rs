//! Optimises a catalogue with one part a row, on all cores and in constant memory.
//!
//! ```
//! use lotwise::batch::{BatchOptions, Catalogue};
//!
//! let text = "Part;Arrival rate;Order cost\nFrame;0,3;30\nAxle;many;30\n";
//! let mut options = BatchOptions::default();
//! options.defaults.service_rate = Some(1.0);
//! options.defaults.holding_cost = Some(1.0);
//!
//! let mut csv = Vec::new();
//! let summary = Catalogue::from_bytes(text.as_bytes(), &options)?.optimize(&mut csv, &|| {})?;
//! assert!(String::from_utf8_lossy(&csv).contains("Frame,0.3,30,\"0,4,5,6,7,8,8,9,7,7,7,8\""));
//! assert_eq!((summary.parts, summary.failed), (2, 1));
//! # Ok::<(), lotwise::Error>(())
//! ```

mod answer;
mod cell;
mod columns;
mod field;
mod options;
mod part;
mod to_csv;
mod to_json;
mod units;
mod worker;

use std::io::Write;
use std::path::Path;

use crate::sheet::{Row, Sheet, Source};
use crate::{Error, Result};
use columns::Columns;
pub use options::{BatchOptions, Defaults, Format};
use worker::Worker;

/// Rows are read, solved and written a block at a time. A block ends at either limit.
const BLOCK_ROWS: usize = 4096;
const BLOCK_BYTES: u64 = 4 << 20;

/// The failures that a [`Summary`] repeats. The output has them all.
const LISTED_FAILURES: usize = 10;

const MOST_THREADS: usize = 1024;

const WANTED: &str =
    "a column such as arrival_rate or order_cost; name the columns as the flags are";

/// A table of parts that has been checked as a whole, ready to be optimised row by row.
pub struct Catalogue {
    sheet: Sheet,
    columns: Columns,
    options: BatchOptions,
    notes: Vec<String>,
}

/// How a batch went.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The rows written.
    pub parts: u64,
    /// Those of them that have an error in place of an answer.
    pub failed: u64,
    /// The first few of those errors, each with its line.
    pub first_failures: Vec<String>,
}

impl Catalogue {
    /// Opens delimited text or an xlsx workbook. Faults of the whole file are found here.
    pub fn read(path: &Path, options: &BatchOptions) -> Result<Self> {
        Self::new(Source::table(path)?, options)
    }

    /// As [`Catalogue::read`], for a file's contents.
    pub fn from_bytes(bytes: &[u8], options: &BatchOptions) -> Result<Self> {
        Self::new(Source::memory("the catalogue", bytes), options)
    }

    fn new(source: Source, options: &BatchOptions) -> Result<Self> {
        options.defaults.check()?;
        if options.threads.is_some_and(|count| !(1..=MOST_THREADS).contains(&count)) {
            return Err(Error::Input(format!("--threads must be from 1 to {MOST_THREADS}")));
        }
        let mut sheet = Sheet::new(source, &options.sheet, WANTED, &columns::named)?;
        let mut notes = Vec::new();
        let columns = Columns::survey(&mut sheet, &options.defaults, &mut notes)?;
        notes.splice(0..0, sheet.notes().iter().cloned());
        Ok(Self { sheet, columns, options: options.clone(), notes })
    }

    /// The number of parts.
    pub fn parts(&self) -> u64 {
        self.columns.rows
    }

    /// What was assumed in reading, for the user to check.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Writes every part with its answer or its error, in input order.
    ///
    /// `progress` is called once for each part, from any thread.
    pub fn optimize(
        mut self,
        out: &mut dyn Write,
        progress: &(dyn Fn() + Sync),
    ) -> Result<Summary> {
        let threads =
            rayon::ThreadPoolBuilder::new().num_threads(self.options.threads.unwrap_or(0));
        let pool = threads.build().map_err(|cause| {
            Error::Limit(format!("threads could not be started ({cause}); lower --threads"))
        })?;
        let unwritable = Error::file(Path::new("the output"));
        let worker = Worker { columns: &self.columns, options: &self.options, progress };
        out.write_all(&worker.opening()).map_err(&unwritable)?;

        let mut summary = Summary::default();
        let mut unread = self.columns.rows;
        let mut block = read_block(&mut self.sheet, &mut unread)?;
        while !block.is_empty() {
            let solve = || worker.solve(&block, summary.parts == 0);
            let (pieces, next) = pool.join(solve, || read_block(&mut self.sheet, &mut unread));
            for piece in pieces {
                out.write_all(&piece.text).map_err(&unwritable)?;
                summary.failed += piece.failures.len() as u64;
                summary.first_failures.extend(piece.failures);
                summary.first_failures.truncate(LISTED_FAILURES);
            }
            summary.parts += block.len() as u64;
            block = next?;
        }
        out.write_all(worker.closing()).map_err(&unwritable)?;
        Ok(summary)
    }
}

fn read_block(sheet: &mut Sheet, unread: &mut u64) -> Result<Vec<Row>> {
    let (mut block, mut row, mut bytes) = (Vec::new(), Row::default(), 0);
    while *unread > 0 && block.len() < BLOCK_ROWS && bytes < BLOCK_BYTES && sheet.read(&mut row)? {
        *unread -= 1;
        // However short a row is, its output has every column.
        bytes += row.footprint() + sheet.header().footprint();
        block.push(row.clone());
    }
    Ok(block)
}

#[cfg(test)]
mod tests;
