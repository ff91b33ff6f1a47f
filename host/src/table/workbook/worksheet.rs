//! One sheet of a workbook, with its cells as text.

use std::ops::Range;

use calamine::DataRef;

use super::cell_text::text_of;
use super::marks::{Marks, Place};
use crate::Result;
use crate::table::limits::{MIB, ROW_BYTES};
use crate::table::{Origin, Row, Rows, Source};

pub const FORMULA_CURE: &str = "open the workbook in a spreadsheet, recalculate and save it";

/// Only cells with a value are held, so a stray one far away costs nothing.
pub(crate) struct Worksheet {
    source: Source,
    text: String,
    cells: Vec<Cell>,
    next: usize,
    /// The number of formulas, and of those whose saved value is zero or empty.
    formulas: usize,
    zero_formulas: usize,
    /// The hidden rows that hold something, from 0.
    hidden: Vec<u32>,
}

/// Cells, with the empty ones to their left, and the bytes of their text.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub cells: u64,
    pub bytes: u64,
}

#[derive(Clone)]
struct Cell {
    row: u32,
    column: u32,
    text: Range<usize>,
    origin: Origin,
}

impl Worksheet {
    pub(super) fn new(source: &Source) -> Self {
        let (source, text, cells) = (source.clone(), String::new(), Vec::new());
        Self { source, text, cells, next: 0, formulas: 0, zero_formulas: 0, hidden: Vec::new() }
    }

    /// Adds a cell. Returns how much the sheet's rows grew by.
    pub(super) fn insert(
        &mut self,
        (row, column): Place,
        value: &DataRef,
        is_formula: bool,
        marks: &Marks,
    ) -> Size {
        let text = text_of(value, marks.look((row, column)));
        let origin = match value {
            DataRef::Int(_) | DataRef::Float(_) => Origin::Number,
            DataRef::Empty if is_formula => Origin::Formula,
            _ => Origin::Text,
        };
        self.formulas += usize::from(is_formula);
        self.zero_formulas += usize::from(is_formula && matches!(&*text, "" | "0" | "00:00:00"));
        if text.is_empty() && origin != Origin::Formula {
            return Size::default();
        }
        let left = self.cells.last().filter(|left| left.row == row && left.column < column);
        let growth = u64::from(column) + 1 - left.map_or(0, |left| u64::from(left.column) + 1);
        let start = self.text.len();
        self.text.push_str(&text);
        self.cells.push(Cell { row, column, text: start..self.text.len(), origin });
        Size { cells: growth, bytes: text.len() as u64 }
    }

    /// Programs that write formulas without working them out save no value, or zero.
    pub fn formula_note(&self) -> Option<String> {
        let cause = match self.cells.iter().find(|cell| cell.origin == Origin::Formula) {
            Some(cell) => {
                format!(
                    "Formulas with no saved value, as in row {}, look empty",
                    u64::from(cell.row) + 1
                )
            }
            None if self.formulas > 0 && self.zero_formulas == self.formulas => {
                "Every formula is saved as 0 or empty, as if never worked out".to_owned()
            }
            None => return None,
        };
        Some(format!("{cause}; {FORMULA_CURE}."))
    }

    pub fn hidden_note(&self) -> Option<String> {
        let line = u64::from(*self.hidden.first()?) + 1;
        Some(match self.hidden.len() {
            1 => format!("Row {line} is hidden, and was read too. Delete it to leave it out."),
            count => format!(
                "{count} rows are hidden, from row {line} on, and were read too. Delete them to \
                 leave them out."
            ),
        })
    }

    /// Gives each merged cell's value to the rows that it spans, unless they hold nothing else.
    ///
    /// It is not spread sideways, where a title would then look like a header.
    pub(super) fn finish(
        &mut self,
        marks: &Marks,
        mut grow: impl FnMut(Size) -> Result<()>,
    ) -> Result<()> {
        self.sort();
        let mut rows: Vec<u32> = self.cells.iter().map(|cell| cell.row).collect();
        rows.dedup();
        let mut copies = Vec::new();
        for &(first, last) in &marks.merges {
            let found = self.cells.binary_search_by_key(&first, |cell| (cell.row, cell.column));
            let Ok(cell) = found.map(|index| &self.cells[index]) else { continue };
            let below = &rows[rows.partition_point(|&row| row <= cell.row)..];
            for &row in below.iter().take_while(|&&row| row <= last) {
                grow(Size { cells: u64::from(cell.column) + 1, bytes: cell.text.len() as u64 })?;
                copies.push(Cell { row, ..cell.clone() });
            }
        }
        self.cells.append(&mut copies);
        self.sort();
        rows.retain(|&row| marks.is_hidden(row));
        self.hidden = rows;
        Ok(())
    }

    /// Puts the cells in reading order, which the file need not follow.
    fn sort(&mut self) {
        self.cells.sort_unstable_by_key(|cell| (cell.row, cell.column, cell.text.start));
        self.cells.dedup_by_key(|cell| (cell.row, cell.column));
    }
}

impl Rows for Worksheet {
    fn read(&mut self, row: &mut Row) -> Result<bool> {
        for cells in self.cells[self.next..].chunk_by(|left, right| left.row == right.row) {
            self.next += cells.len();
            row.begin(u64::from(cells[0].row) + 1);
            for cell in cells {
                (row.len()..cell.column as usize).for_each(|_| row.push("", Origin::Text));
                row.push(&self.text[cell.text.clone()], cell.origin);
            }
            if row.bytes() > ROW_BYTES {
                return Err(self.source.past_limit(format_args!(
                    "row {} holds more than the limit of {} MiB of text; shorten its cells",
                    row.line(),
                    ROW_BYTES / MIB
                )));
            }
            if !row.is_blank() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn rewind(&mut self) -> Result<()> {
        self.next = 0;
        Ok(())
    }
}
