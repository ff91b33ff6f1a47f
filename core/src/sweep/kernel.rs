//! The pass over the table, where the sweep spends its time.
//!
//! A strip of columns stays in registers from row to row. Each entry gets the same operations
//! whatever the strip's width, so every target picks the widths that suit it.

use crate::Real;
use crate::vector::{LANES, at, part, rows, vectorized};

const WIDE: bool = cfg!(feature = "simd");

/// A pass covers a multiple of this many columns.
pub(super) const GROUP: usize = if WIDE { LANES } else { 4 };

#[derive(Clone, Copy)]
pub(super) struct Pass<'a, T> {
    pub stride: usize,
    pub width: usize,
    pub pivot: &'a [T],
    /// The chance s that a job finishes before the next arrives.
    pub finish: T,
}

impl<T: Real> Pass<'_, T> {
    /// Adds the pivot row to each row, weighted by that row's entry in `column`.
    #[inline(never)]
    pub fn update(&self, cells: &mut [T], column: usize) {
        self.run::<true, false>(&[], cells, column);
    }

    /// Adds s times each row to the row above it, from `lowest` up, after any pending update.
    #[inline(never)]
    pub fn carry(&self, lowest: &[T], higher: &mut [T], pending: Option<usize>) {
        match pending {
            Some(column) => self.run::<true, true>(lowest, higher, column),
            None => self.run::<false, true>(lowest, higher, 0),
        }
    }

    #[inline(always)]
    fn run<const UPDATE: bool, const CARRY: bool>(
        &self,
        lowest: &[T],
        cells: &mut [T],
        column: usize,
    ) {
        vectorized(
            #[inline(always)]
            || {
                // The strip that holds `column` goes last, because it clears it.
                let mut last = 0;
                let mut offset = 0;
                loop {
                    let finishing = offset >= self.width;
                    let first = if finishing { last } else { offset };
                    let len = strip_len(self.width.saturating_sub(first));
                    offset += len;
                    if !finishing && (first..first + len).contains(&column) {
                        last = first;
                        continue;
                    }
                    let strip = Strip { lowest, first, column };
                    match len {
                        40 if WIDE => self.strip::<40, UPDATE, CARRY>(strip, cells),
                        32 if WIDE => self.strip::<32, UPDATE, CARRY>(strip, cells),
                        24 if WIDE => self.strip::<24, UPDATE, CARRY>(strip, cells),
                        16 if WIDE => self.strip::<16, UPDATE, CARRY>(strip, cells),
                        4 if !WIDE => self.strip::<4, UPDATE, CARRY>(strip, cells),
                        _ => self.strip::<8, UPDATE, CARRY>(strip, cells),
                    }
                    if finishing {
                        return;
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn strip<const LEN: usize, const UPDATE: bool, const CARRY: bool>(
        &self,
        Strip { lowest, first, column }: Strip<'_, T>,
        cells: &mut [T],
    ) {
        if column >= self.stride || first.saturating_add(LEN) > self.stride {
            return;
        }
        let load =
            |row: &[T]| part(row, first, LEN).first_chunk().copied().unwrap_or([T::ZERO; LEN]);
        let (pivot, mut below, finish) = (load(self.pivot), load(lowest), self.finish);
        for row in rows(cells, self.stride) {
            let weight = at(row, column);
            let Some(entries) = row.get_mut(first..).and_then(<[T]>::first_chunk_mut::<LEN>) else {
                return;
            };
            let mut next = *entries;
            for lane in 0..LEN {
                if UPDATE {
                    next[lane] += weight * pivot[lane];
                }
                if CARRY {
                    next[lane] += finish * below[lane];
                }
            }
            (*entries, below) = (next, next);
        }
    }
}

#[derive(Clone, Copy)]
struct Strip<'a, T> {
    lowest: &'a [T],
    first: usize,
    column: usize,
}

/// A wide strip hides the latency of the carry from row to row, so no narrow one is left over.
fn strip_len(remaining: usize) -> usize {
    match remaining {
        0..=40 if WIDE => remaining.max(GROUP),
        48 if WIDE => 24,
        _ if WIDE => 32,
        _ => remaining.clamp(4, 8),
    }
}
