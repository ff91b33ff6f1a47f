//! A table with one part a row, checked as a whole and then read a block at a time.

mod cells;
mod columns;
mod erp_columns;
mod heading;
mod history;
mod names;
mod offers;
mod remarks;
mod role;
mod survey;
mod timeline;
mod units;

use std::collections::VecDeque;

use super::{Field, Inputs, Shop};
use crate::table::{Row, Sheet, Source};
use crate::{Result, SheetOptions};
pub(crate) use columns::Columns;
pub(crate) use erp_columns::ErpColumns;
use names::Vocabulary;
pub(crate) use offers::Offer;
use role::Role;

/// A block ends at either limit.
pub(crate) const BLOCK_ROWS: usize = 4096;
const BLOCK_BYTES: u64 = 4 << 20;

const FOR_ADVICE: Vocabulary = Vocabulary { fields: Shop::FIELDS, is_wide: true };

pub(crate) struct Parts {
    pub blocks: Blocks,
    pub columns: Columns,
    /// The values of missing columns and empty cells.
    pub defaults: Inputs,
    /// What was assumed in reading, for the user to check.
    pub notes: Vec<String>,
}

impl Parts {
    /// Finds the columns named as `fields` are, of which those `required` need one or a default.
    pub fn open(
        source: Source,
        options: &SheetOptions,
        [fields, required]: [&'static [Field]; 2],
        defaults: Inputs,
    ) -> Result<Self> {
        Self::new(source, options, Vocabulary { fields, is_wide: false }, required, defaults)
    }

    /// Finds a shop's inputs under the textbook's names too, and brings them into one unit of time.
    pub fn for_advice(source: Source, options: &SheetOptions, defaults: Inputs) -> Result<Self> {
        let required = [Field::ArrivalRate, Field::OrderCost, Field::HoldingCost];
        Self::new(source, options, FOR_ADVICE, &required, defaults)
    }

    /// As that, where a log gives the demand. The span of history to use is then the log's.
    pub fn for_log(source: Source, options: &SheetOptions, defaults: Inputs) -> Result<Self> {
        let options = SheetOptions { from: None, until: None, ..options.clone() };
        Self::new(source, &options, FOR_ADVICE, &[Field::OrderCost, Field::HoldingCost], defaults)
    }

    fn new(
        source: Source,
        options: &SheetOptions,
        vocabulary: Vocabulary,
        required: &[Field],
        mut defaults: Inputs,
    ) -> Result<Self> {
        let wanted = match vocabulary.is_wide {
            true => {
                "a column such as \"Annual demand\", \"Unit cost\" or arrival_rate; name one with --column HEADER=ROLE"
            }
            false => {
                "a column such as arrival_rate or order_cost; name the columns as the flags are"
            }
        };
        let mut sheet = Sheet::new(source, options, wanted, &|row| vocabulary.named_columns(row))?;
        let mut notes = Vec::new();
        let (columns, skipped) =
            survey::survey(&mut sheet, options, vocabulary, &mut defaults, &mut notes)?;
        remarks::unused(&columns, vocabulary, &defaults, &mut notes)?;
        remarks::missing(&columns, required, &defaults, sheet.header())?;
        notes.splice(0..0, sheet.notes().iter().cloned());
        let blocks = Blocks { sheet, unread: columns.rows, skipped: skipped.into() };
        Ok(Self { blocks, columns, defaults, notes })
    }

    /// Whether it has periods to learn from.
    pub fn has_history(&self) -> bool {
        self.columns.has_role(Role::History) && self.defaults.steady != Some(true)
    }

    /// The inputs of at most so many parts, evenly spread, if the catalogue has a history to learn from.
    pub fn sample(&mut self, most: usize) -> Result<Vec<Inputs>> {
        let mut sample = Vec::new();
        if !self.has_history() {
            return Ok(sample);
        }
        let stride = self.columns.rows.div_ceil(most as u64);
        self.blocks.each(|row, unread| {
            if unread.is_multiple_of(stride) {
                sample.extend(self.columns.read(row, &self.defaults).1);
            }
        })?;
        Ok(sample)
    }

    /// Whether it gives each part's demand as a total, and nothing shows how that varies.
    pub fn has_totals_alone(&self) -> bool {
        let has = |field| self.columns.has(field) || self.defaults.has(field);
        let shows_spread =
            [Role::History, Role::DemandSpread].iter().any(|&role| self.columns.has_role(role));
        self.columns.has_role(Role::Demand)
            && !shows_spread
            && !has(Field::DemandCv)
            && !has(Field::JobUnits)
    }
}

pub(crate) struct Blocks {
    sheet: Sheet,
    unread: u64,
    /// The lines to come that hold no part.
    skipped: VecDeque<u64>,
}

impl Blocks {
    /// The next rows, or none at the end.
    pub fn read(&mut self) -> Result<Vec<Row>> {
        let (mut block, mut row, mut bytes) = (Vec::new(), Row::default(), 0);
        while block.len() < BLOCK_ROWS && bytes < BLOCK_BYTES && self.advance(&mut row)? {
            // However short a row is, its output has every column.
            bytes += row.footprint() + self.sheet.header().footprint();
            block.push(row.clone());
        }
        Ok(block)
    }

    /// Shows each row with the number that follow it, and goes back to the first.
    fn each(&mut self, mut visit: impl FnMut(&Row, u64)) -> Result<()> {
        let (start, mut row) = ((self.unread, self.skipped.clone()), Row::default());
        while self.advance(&mut row)? {
            visit(&row, self.unread);
        }
        (self.unread, self.skipped) = start;
        self.sheet.rewind()
    }

    /// Fills `row` with the next part, or returns `false` at the end.
    fn advance(&mut self, row: &mut Row) -> Result<bool> {
        while self.unread > 0 && self.sheet.read(row)? {
            if self.skipped.front() != Some(&row.line()) {
                self.unread -= 1;
                return Ok(true);
            }
            self.skipped.pop_front();
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests;
