//! A table with one part a row, checked as a whole and then read a block at a time.

mod columns;
mod names;
mod units;

use super::{Field, Inputs};
use crate::read::sheet::{Row, Sheet, Source};
use crate::{Result, SheetOptions};
pub(crate) use columns::Columns;
use names::Vocabulary;

/// A block ends at either limit.
pub(crate) const BLOCK_ROWS: usize = 4096;
const BLOCK_BYTES: u64 = 4 << 20;

const WANTED: &str =
    "a column such as arrival_rate or order_cost; name the columns as the flags are";

pub(crate) struct Parts {
    pub blocks: Blocks,
    pub columns: Columns,
    /// The values of missing columns and empty cells.
    pub defaults: Inputs,
    /// What was assumed in reading, for the user to check.
    pub notes: Vec<String>,
}

impl Parts {
    /// Finds the columns for `fields`, of which those `required` need a column or a default.
    pub fn open(
        source: Source,
        options: &SheetOptions,
        [fields, required]: [&'static [Field]; 2],
        defaults: Inputs,
    ) -> Result<Self> {
        let vocabulary = Vocabulary(fields);
        let mut sheet = Sheet::new(source, options, WANTED, &|row| vocabulary.named_columns(row))?;
        let mut notes = Vec::new();
        let missing: Vec<_> =
            required.iter().copied().filter(|&field| !defaults.has(field)).collect();
        let columns = Columns::survey(&mut sheet, vocabulary, &missing, &mut notes)?;
        notes.splice(0..0, sheet.notes().iter().cloned());
        Ok(Self { blocks: Blocks { sheet, unread: columns.rows }, columns, defaults, notes })
    }
}

pub(crate) struct Blocks {
    sheet: Sheet,
    unread: u64,
}

impl Blocks {
    /// The next rows, or none at the end.
    pub fn read(&mut self) -> Result<Vec<Row>> {
        let (mut block, mut row, mut bytes) = (Vec::new(), Row::default(), 0);
        while self.unread > 0
            && block.len() < BLOCK_ROWS
            && bytes < BLOCK_BYTES
            && self.sheet.read(&mut row)?
        {
            self.unread -= 1;
            // However short a row is, its output has every column.
            bytes += row.footprint() + self.sheet.header().footprint();
            block.push(row.clone());
        }
        Ok(block)
    }
}
