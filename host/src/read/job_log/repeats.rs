//! Telling rows that were copied from jobs that only look alike.
//!
//! Equal rows are common where times are coarse, so they count only with a second sign.

use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashSet};

use crate::read::sheet::Row;

/// So many different rows do not come again in the same order by chance.
const COPIED_RUN: usize = 5;

/// So many different rows do not all come an even number of times by chance.
const MULTIPLIED_ROWS: usize = 8;

const HASHES: FixedState = FixedState::with_seed(0);

#[derive(Default)]
pub(super) struct Repeats {
    /// The columns that hold times, in order.
    times: Vec<usize>,
    /// Each different row's place in `rows`, by its hash.
    places: HashMap<u64, usize>,
    /// Each different row's first line, and how often it comes.
    rows: Vec<(u64, usize)>,
    /// The hashes of the rows without their times.
    labels: HashSet<u64>,
    /// The place of the row before if that was a repeat, and the length of its run.
    run: Option<(usize, usize)>,
    longest_run: usize,
    /// The line of the first repeat, and of its original.
    first: Option<(u64, u64)>,
}

impl Repeats {
    pub(super) fn new(times: Vec<usize>) -> Self {
        Self { times, ..Self::default() }
    }

    pub(super) fn observe(&mut self, row: &Row) {
        let (mut whole, mut label) = (HASHES.build_hasher(), HASHES.build_hasher());
        for cell in row.cells().map(str::trim).enumerate().filter(|cell| !cell.1.is_empty()) {
            cell.hash(if self.times.binary_search(&cell.0).is_ok() {
                &mut whole
            } else {
                &mut label
            });
        }
        label.finish().hash(&mut whole);
        self.labels.insert(label.finish());
        match self.places.entry(whole.finish()) {
            Entry::Vacant(entry) => {
                entry.insert(self.rows.len());
                self.rows.push((row.line(), 1));
                self.run = None;
            }
            Entry::Occupied(entry) => {
                let place = *entry.get();
                self.rows[place].1 += 1;
                self.first.get_or_insert((row.line(), self.rows[place].0));
                let run = self.run.filter(|&(last, _)| place == last || place == last + 1);
                let length = run.map_or(1, |(last, length)| length + place - last);
                self.run = Some((place, length));
                self.longest_run = self.longest_run.max(length);
            }
        }
    }

    pub(super) fn finding(&self) -> Option<String> {
        let (line, original) = self.first?;
        let counts = || self.rows.iter().map(|row| row.1);
        let (different, least) = (self.rows.len(), counts().min()?);
        let is_multiplied = least > 1
            && counts().all(|count| count % least == 0)
            && (different >= MULTIPLIED_ROWS || self.longest_run == different);
        // Other cells, such as an order number, tell nearly all the jobs apart.
        let has_labels = 50 * self.labels.len() >= 49 * different;
        let is_copied = is_multiplied || has_labels || self.longest_run >= COPIED_RUN;
        (is_copied && different > 2).then(|| {
            let all: usize = counts().sum();
            format!(
                "The log has duplicate rows ({} of {all}), as when an export is pasted twice: \
                 line {line} repeats line {original}.",
                all - different
            )
        })
    }
}
