//! Telling rows that were copied from jobs that only look alike.
//!
//! Equal rows are common where times are coarse, so they count only with a second sign.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::{HashMap, HashSet};

use crate::table::{HASHES, Row};

/// So many different rows do not come again in the same order by chance.
const COPIED_RUN: usize = 5;

/// So many different rows do not all come an even number of times by chance.
const MULTIPLIED_ROWS: usize = 8;

/// Whether some hash comes twice. Sorting finds out far sooner than a table of them.
pub(super) fn has_twins(hashes: impl Iterator<Item = u64>) -> bool {
    let mut hashes: Vec<_> = hashes.collect();
    hashes.sort_unstable();
    hashes.windows(2).any(|pair| pair[0] == pair[1])
}

#[derive(Default)]
pub(super) struct Repeats {
    /// The columns that hold times, in order.
    times: Vec<usize>,
    /// Each row's line, its hash, and the hash of its cells that are no times.
    rows: Vec<[u64; 3]>,
}

impl Repeats {
    pub(super) fn new(times: Vec<usize>) -> Self {
        Self { times, rows: Vec::new() }
    }

    pub(super) fn observe(&mut self, row: &Row) {
        let (mut whole, mut label) = (HASHES.build_hasher(), HASHES.build_hasher());
        for cell in row.cells().map(str::trim).enumerate().filter(|cell| !cell.1.is_empty()) {
            cell.hash(if self.times.contains(&cell.0) { &mut whole } else { &mut label });
        }
        label.finish().hash(&mut whole);
        self.rows.push([row.line(), whole.finish(), label.finish()]);
    }

    /// Says so if rows were evidently copied.
    pub(super) fn finding(self) -> Option<String> {
        has_twins(self.rows.iter().map(|row| row[1])).then_some(())?;
        // Each different row's first line and how often it comes, and its place among them by hash.
        let (mut kinds, mut places) = (Vec::<(u64, usize)>::new(), HashMap::default());
        // The place of the row before if that was a repeat, and the length of its run.
        let (mut run, mut longest_run, mut first) = (None::<(usize, usize)>, 0, None);
        for &[line, hash, _] in &self.rows {
            let place = *places.entry(hash).or_insert(kinds.len());
            if place == kinds.len() {
                kinds.push((line, 1));
                run = None;
                continue;
            }
            kinds[place].1 += 1;
            first.get_or_insert((line, kinds[place].0));
            let so_far = run.filter(|&(last, _)| place == last || place == last + 1);
            let length = so_far.map_or(1, |(last, length)| length + place - last);
            (run, longest_run) = (Some((place, length)), longest_run.max(length));
        }
        let (line, original) = first?;
        let counts = || kinds.iter().map(|kind| kind.1);
        let (all, different, least) = (self.rows.len(), kinds.len(), counts().min()?);
        let is_multiplied = least > 1
            && counts().all(|count| count % least == 0)
            && (different >= MULTIPLIED_ROWS || longest_run == different);
        // Other cells, such as an order number, tell nearly all the jobs apart.
        let labels: HashSet<_> = self.rows.iter().map(|row| row[2]).collect();
        let is_copied =
            is_multiplied || 50 * labels.len() >= 49 * different || longest_run >= COPIED_RUN;
        (is_copied && different > 2).then(|| {
            format!(
                "The log has duplicate rows ({} of {all}), as when an export is pasted twice: \
                 line {line} repeats line {original}.",
                all - different
            )
        })
    }
}
