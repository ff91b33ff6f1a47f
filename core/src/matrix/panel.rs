//! The rows of the states that are eliminated together, where an inversion spends its time.
//!
//! Each sum is taken in the order of the rows, whatever the width of the target's vectors.

use super::line::{self, Line, PANEL, for_line};
use crate::Real;
use crate::vector::{
    GROUP, Group, at, load, one_group_at_a_time, plus, rows, set, store, vectorized,
};

/// Up to [`PANEL`] rows of a matrix, from row `first` on.
pub(super) struct Panel<'a, T, const VECTORS: bool> {
    pub cells: &'a mut [T],
    pub first: usize,
    /// The matrix's own measures.
    pub size: usize,
    pub width: usize,
    pub stride: usize,
}

impl<T: Real, const VECTORS: bool> Panel<'_, T, VECTORS> {
    /// Eliminates the panel's states from the other rows: a rate into one of them becomes rates to
    /// where it leads.
    #[inline(never)]
    pub fn eliminate_from(&self, others: &mut [T]) {
        vectorized(
            #[inline(always)]
            || {
                let (cells, stride, whole) = (&*self.cells, self.stride, self.width / GROUP);
                // The last panel may lack rows. Their weights are zero, so any row can stand in.
                let sources = for_line!(|state| {
                    let row = cells.get(state * stride..).filter(|row| !row.is_empty());
                    row.unwrap_or(cells).as_chunks().0.get(..whole)?
                });
                let mut rows = rows(others, stride);
                while let Some(row) = rows.next() {
                    // Two rows share each load, where there are registers for their weights.
                    match VECTORS.then(|| rows.next()).flatten() {
                        Some(next) => self.add_to([row, next], sources, whole)?,
                        None => self.add_to([row], sources, whole)?,
                    }
                }
                Some(())
            },
        );
    }

    /// `sources` are the `whole` groups of the panel's rows.
    #[inline(always)]
    fn add_to<const ROWS: usize>(
        &self,
        mut rows: [&mut [T]; ROWS],
        sources: [&[Group<T>]; PANEL],
        whole: usize,
    ) -> Option<()> {
        let mut weights = [[T::ZERO; PANEL]; ROWS];
        for (row, weights) in rows.iter_mut().zip(&mut weights) {
            *weights = line::read::<T, VECTORS>(row.get(self.first..)?);
            line::write::<T, VECTORS>(row.get_mut(self.first..)?, &[T::ZERO; PANEL]);
            // Checked once, this spares the loop below every check.
            row.as_chunks::<GROUP>().0.get(..whole)?;
            for column in (whole * GROUP..self.size).take_while(|_| !VECTORS) {
                set(row, column, self.add_column(at(row, column), weights, column));
            }
        }
        for index in 0..whole {
            one_group_at_a_time();
            // Copies are for registers, which a Cortex-M has too few of.
            let copies = for_line!(|state| sources[state][index]);
            let sources =
                for_line!(|state| if ROWS > 1 { &copies[state] } else { &sources[state][index] });
            for (row, weights) in rows.iter_mut().zip(&weights) {
                let entries = row.as_chunks_mut().0.get_mut(index)?;
                let mut sums = load(entries);
                for_line!(|state| sums = plus(sums, weights[state], sources[state]));
                store(entries, sums);
            }
        }
        Some(())
    }

    /// The same for one of the last columns of a workspace that does not hold whole groups.
    #[inline(never)]
    fn add_column(&self, entry: T, weights: &Line<T>, column: usize) -> T {
        (0..PANEL).fold(entry, |sum, state| {
            sum + weights[state] * at(self.cells, state * self.stride + column)
        })
    }
}
