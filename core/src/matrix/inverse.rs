//! Elimination in the manner of Grassmann, Taksar and Heyman: each pivot is rebuilt as a sum, so
//! nothing is subtracted and small entries keep their digits.

use super::Square;
use super::line::{self, PANEL};
use super::panel::Panel;
use crate::Real;
use crate::vector::{
    add_multiple, at, dot, part, part_mut, rows, scale, set, split, sum, vectorized,
};

impl<T: Real> Square<'_, T> {
    /// Takes the entries off the diagonal as rates between states, and `exits` as rates of leaving.
    /// Replaces them with the expected time in each state before leaving. It spoils `exits`.
    ///
    /// That is (I − P)⁻¹ for a matrix P whose rows fall short of 1 by `exits`.
    pub fn invert(&mut self, exits: &mut [T]) {
        if cfg!(feature = "simd") && self.stride.is_multiple_of(PANEL) {
            self.invert_by_panels::<true>(exits);
        } else {
            self.invert_by_panels::<false>(exits);
        }
    }

    #[inline(never)]
    fn invert_by_panels<const VECTORS: bool>(&mut self, exits: &mut [T]) {
        let (size, stride, width) = (self.size, self.stride, self.width());
        let cells = part_mut(self.cells, 0, size * stride);
        vectorized(
            #[inline(always)]
            || {
                for first in (0..size.div_ceil(PANEL)).map(|panel| panel * PANEL) {
                    let (before, rest) = split(cells, first * stride);
                    let (own, after) = split(rest, PANEL * stride);
                    let (own_exits, later_exits) =
                        split(split(exits, first).1, PANEL.min(size - first));
                    let mut panel = Panel::<T, VECTORS> { cells: own, first, size, width, stride };
                    let escapes = panel.eliminate_within(own_exits);
                    for (exit, row) in later_exits.iter_mut().zip(rows(after, stride)) {
                        *exit += dot(&escapes, &line::read::<T, VECTORS>(split(row, first).1));
                    }
                    for others in [after, before].into_iter().filter(|others| !others.is_empty()) {
                        panel.eliminate_from(others);
                    }
                }
            },
        );
    }

    /// Writes the stationary vector of this stochastic matrix, which it spoils. Every state but
    /// the first must have a way to a lower one.
    pub fn stationary(&mut self, vector: &mut [T]) {
        for last in (1..self.size).rev() {
            let (mut earlier, row) = self.row_after(last);
            let lower = part(row, 0, last);
            let leaving = T::ONE / sum(lower);
            for other in earlier.rows_mut() {
                let visits = (at(other, last) * leaving).flushed();
                set(other, last, visits);
                add_multiple(other, visits, lower);
            }
        }
        vector.fill(T::ZERO);
        set(vector, 0, T::ONE);
        for state in 0..self.size {
            let weight = at(vector, state);
            add_multiple(
                split(vector, state + 1).1,
                weight,
                part(self.row(state), state + 1, self.size),
            );
        }
        scale(vector, T::ONE / sum(vector));
    }
}
