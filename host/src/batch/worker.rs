//! Solves a block of rows in parallel, and turns it into output.

use std::cell::RefCell;

use rayon::prelude::*;

use super::answer::Answer;
use super::cell::Cell;
use super::columns::Columns;
use super::part::Part;
use super::to_csv::Csv;
use super::to_json::Record;
use super::{BatchOptions, Format};
use crate::Optimizer;
use crate::sheet::Row;

/// Enough pieces that one slow part does not leave the other threads idle.
const PIECES_PER_THREAD: usize = 32;

thread_local! {
    /// It goes when the batch's threads do.
    static OPTIMIZER: RefCell<Optimizer> = RefCell::default();
}

pub(super) struct Worker<'a> {
    pub(super) columns: &'a Columns,
    pub(super) options: &'a BatchOptions,
    pub(super) progress: &'a (dyn Fn() + Sync),
}

/// The output for some neighbouring rows.
pub(super) struct Piece {
    pub(super) text: Vec<u8>,
    pub(super) failures: Vec<String>,
}

impl Worker<'_> {
    /// What comes before the first part.
    pub(super) fn opening(&self) -> Vec<u8> {
        let format = self.options.format;
        if format == Format::Json {
            return b"[".to_vec();
        }
        let mut csv = Csv::new(self.columns, format);
        csv.header();
        let mark = if format == Format::Csv { "" } else { "\u{feff}" };
        [mark.as_bytes(), &csv.into_bytes()].concat()
    }

    /// What comes after the last part.
    pub(super) fn closing(&self) -> &'static [u8] {
        if self.options.format == Format::Json { b"\n]\n" } else { b"" }
    }

    /// The block's output, in order.
    pub(super) fn solve(&self, block: &[Row], is_first: bool) -> Vec<Piece> {
        let size = block.len().div_ceil(PIECES_PER_THREAD * rayon::current_num_threads());
        let pieces = block.par_chunks(size).with_max_len(1).enumerate();
        pieces.map(|(index, rows)| self.piece(rows, is_first && index == 0)).collect()
    }

    fn piece(&self, rows: &[Row], mut is_first: bool) -> Piece {
        if self.options.format != Format::Json {
            let mut csv = Csv::new(self.columns, self.options.format);
            let failures = self.solve_each(rows, |cells, outcome| csv.row(cells, outcome));
            return Piece { text: csv.into_bytes(), failures };
        }
        let mut text = Vec::new();
        let failures = self.solve_each(rows, |cells, outcome| {
            text.extend(if std::mem::take(&mut is_first) { "\n" } else { ",\n" }.bytes());
            let record = Record { columns: self.columns, cells, outcome };
            serde_json::to_writer(&mut text, &record).expect("memory takes every write");
        });
        Piece { text, failures }
    }

    /// Gives `write` each row's cells and outcome, and returns the errors.
    fn solve_each(
        &self,
        rows: &[Row],
        mut write: impl FnMut(&[Cell], &Result<Answer, String>),
    ) -> Vec<String> {
        let (mut cells, mut failures) = (Vec::new(), Vec::new());
        // Taken and not borrowed, since a solver that waits for threads may be handed another piece.
        let mut optimizer = OPTIMIZER.take();
        for row in rows {
            let outcome = Part::read(row, self.columns, &self.options.defaults, &mut cells)
                .and_then(|part| Answer::new(part, &mut optimizer))
                .map_err(|cause| format!("line {}: {cause}", row.line()));
            write(&cells, &outcome);
            failures.extend(outcome.err());
            (self.progress)();
        }
        OPTIMIZER.set(optimizer);
        failures
    }
}
