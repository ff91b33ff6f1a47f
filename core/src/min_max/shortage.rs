//! S(n, q): the mean queue one lead time ahead, counted only when all P = n + q units are used up.
//!
//! With N the arrivals and M the jobs that a machine that never rests would finish in that time,
//!
//! ```text
//! S = P(M ≥ P)·E(N − n)⁺ − P(N = n − 1) · Σ_{k≥1} k·ρ^(k+1)·P(M > P + k)
//! ```

use super::memory::Memory;
use super::poisson::{Tail, Top};
use crate::Real;

impl<T: Real> Memory<'_, T> {
    /// Adds S under one lead time to the tile, for `rows` diagonals from `first` up.
    pub(super) fn add_shortages(&mut self, lead_time: usize, load: T, first: i32, rows: usize) {
        let row_len = self.row_len();
        let Some(tile) = self.tile.get_mut(..rows.saturating_mul(row_len)) else { return };
        if lead_time == 0 {
            tile.fill(T::ZERO);
        }
        let Some([arrivals, work]) = self.tops.as_chunks().0.get(lead_time) else { return };
        let [arrivals, work] = [Top::from_cells(arrivals), Top::from_cells(work)];
        // Higher diagonals never run short.
        let rows = rows.min((arrivals.count as i32 - first + 1).max(0) as usize);

        let mut arrivals = Reader::new(arrivals, T::ZERO);
        for row in (0..rows).rev() {
            let sums = arrivals.at(first + row as i32);
            if let Some([excess, below, ..]) = tile.get_mut(row * row_len..) {
                (*excess, *below) = (sums.excess, sums.below);
            }
        }
        let (mut work, longest) = (Reader::new(work, load), row_len.saturating_sub(3));
        for offset in (0..if rows == 0 { 0 } else { rows + longest }).rev() {
            let Ok(position @ 0..) = i32::try_from(offset).map(|offset| first + offset) else {
                break;
            };
            let sums = work.at(position);
            for row in offset.saturating_sub(longest)..rows.min(offset + 1) {
                if let Some([excess, below, queues @ ..]) = tile.get_mut(row * row_len..)
                    && let Some(cell) = queues.get_mut(offset - row)
                {
                    *cell += (sums.at_least * *excess - *below * sums.weighted).at_least(T::ZERO);
                }
            }
        }
    }
}

/// Gives the same sums at a count wherever a tile begins.
struct Reader<T> {
    tail: Tail<T>,
    floor: i32,
}

impl<T: Real> Reader<T> {
    fn new(top: Top<T>, load: T) -> Self {
        let tail = Tail::new(top, load);
        Self { floor: tail.floor(), tail }
    }

    #[inline]
    fn at(&mut self, count: i32) -> Tail<T> {
        if count <= self.floor { self.tail.deep(count) } else { self.tail.at(count) }
    }
}

#[cfg(test)]
mod tests {
    use super::super::workspace_len;
    use super::*;

    #[test]
    fn shortages_match_the_whole_chain() {
        let cases =
            [(3, 5, 1.6031175517658285), (0, 2, 2.136566792851755), (9, 4, 7.808924278454836)];
        for (queue, position, expected) in cases {
            let mut workspace = [0.0_f64; workspace_len(10)];
            let mut memory = Memory::new(&mut workspace, 11).unwrap();
            memory.tops[0] = Top::new(0.7 * 6.0).cells();
            memory.tops[1] = Top::new(6.0).cells();
            memory.add_shortages(0, 0.7, position - queue - 2, 8);
            let found = memory.tile[2 * memory.row_len() + 2 + queue as usize];
            assert!((found - expected).abs() < 1e-10, "{found} at {queue}, {position}");
        }
    }
}
