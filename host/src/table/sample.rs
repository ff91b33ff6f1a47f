//! Enough of a table's rows to show how its times are written, which saves reading it once more.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use super::Row;

/// These are the same in every run, and so is the reading of a table.
pub const HASHES: FixedState = FixedState::with_seed(0);

/// A table that takes less room than this is kept whole.
const MOST_BYTES: u64 = 8 << 20;

/// Rows in the file's order, each with the same chance of being there.
#[derive(Default)]
pub struct Sample {
    pub rows: Vec<Row>,
    /// The number of rows that were offered.
    pub offered: usize,
    bytes: u64,
    /// How often that chance has been halved.
    halvings: u32,
}

impl Sample {
    pub fn offer(&mut self, row: &Row) {
        // Every second row could be the same line of each order, so the choice is at random.
        let stays = |row: &Row, halvings| HASHES.hash_one(row.line()).leading_zeros() >= halvings;
        let room = |row: &Row| row.footprint() + size_of::<Row>() as u64;
        self.offered += 1;
        if stays(row, self.halvings) {
            self.bytes += room(row);
            self.rows.push(row.clone());
        }
        while self.bytes > MOST_BYTES {
            self.halvings += 1;
            self.rows.retain(|row| stays(row, self.halvings));
            self.bytes = self.rows.iter().map(room).sum();
        }
    }
}
