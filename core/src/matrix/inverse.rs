//! Elimination in the manner of Grassmann, Taksar and Heyman: each pivot is rebuilt as a sum, so
//! nothing is subtracted and small entries keep their digits.

use super::Square;
use crate::Real;
use crate::vector::{
    LANES, add_multiple, at, dot, one_group_at_a_time, part, part_mut, rows, scale, set, split,
    sum, vectorized,
};

/// How many states are eliminated in one pass over the other rows.
const PANEL: usize = 4;

impl<T: Real> Square<'_, T> {
    /// Takes the entries off the diagonal as rates between states, and `exits` as rates of leaving.
    /// Replaces them with the expected time in each state before leaving. It spoils `exits`.
    ///
    /// That is (I − P)⁻¹ for a matrix P whose rows fall short of 1 by `exits`.
    #[inline(never)]
    pub fn invert(&mut self, exits: &mut [T]) {
        let (size, stride, width) = (self.size, self.stride, self.width());
        let cells = part_mut(self.cells, 0, size * stride);
        vectorized(
            #[inline(always)]
            || {
                for first in (0..size.div_ceil(PANEL)).map(|panel| panel * PANEL) {
                    let (before, rest) = split(cells, first * stride);
                    let (block, after) = split(rest, PANEL * stride);
                    let (exits_before, rest) = split(exits, first);
                    let (block_exits, exits_after) = split(rest, PANEL.min(size - first));
                    eliminate_within(block, block_exits, first, stride, width);

                    let panel = Panel::new(block, stride, width);
                    for (others, exits) in [(before, exits_before), (after, exits_after)] {
                        for (row, exit) in rows(others, stride).zip(exits) {
                            let weights = panel.weights(row, first);
                            *exit += dot(&weights, block_exits);
                            part_mut(row, first, PANEL).fill(T::ZERO);
                            panel.add_to(row, weights);
                        }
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

/// Eliminates the block's own states from its rows.
#[inline(always)]
fn eliminate_within<T: Real>(
    block: &mut [T],
    exits: &mut [T],
    first: usize,
    stride: usize,
    width: usize,
) {
    for index in 0..exits.len() {
        let column = first + index;
        let (before, rest) = split(block, index * stride);
        let (row, after) = split(rest, stride);
        let row = part_mut(row, 0, width);
        let stay = T::ONE / (at(exits, index) + sum(part(row, column + 1, width)));
        set(row, column, T::ONE);
        scale(row, stay);
        let exit = at(exits, index) * stay;
        set(exits, index, exit);
        for (others, offset) in [(before, 0), (after, index + 1)] {
            for (other, other_exit) in rows(others, stride).zip(split(exits, offset).1) {
                let weight = at(other, column);
                set(other, column, T::ZERO);
                add_multiple(other, weight, row);
                *other_exit += weight * exit;
            }
        }
    }
}

/// Up to [`PANEL`] rows, to be added to other rows.
struct Panel<'a, T> {
    rows: [&'a [T]; PANEL],
}

impl<'a, T: Real> Panel<'a, T> {
    #[inline(always)]
    fn new(cells: &'a [T], stride: usize, width: usize) -> Self {
        Self { rows: core::array::from_fn(|index| part(cells, index * stride, width)) }
    }

    /// The entries of `row` that weigh this panel's rows, which start at `first`.
    #[inline(always)]
    fn weights(&self, row: &[T], first: usize) -> [T; PANEL] {
        let entries = part(row, first, PANEL);
        entries.first_chunk().copied().unwrap_or_else(|| core::array::from_fn(|k| at(entries, k)))
    }

    #[inline(always)]
    fn add_to(&self, target: &mut [T], weights: [T; PANEL]) {
        let width = self.rows[0].len();
        let target = part_mut(target, 0, width);
        let mut done = 0;
        if self.rows[PANEL - 1].len() == width {
            let [a, b, c, d] = self.rows.map(|row| row.as_chunks::<LANES>().0);
            let sources = a.iter().zip(b).zip(c).zip(d);
            for (group, (((a, b), c), d)) in
                target.as_chunks_mut::<LANES>().0.iter_mut().zip(sources)
            {
                one_group_at_a_time();
                let [wa, wb, wc, wd] = weights;
                *group = core::array::from_fn(|k| {
                    group[k] + wa * a[k] + wb * b[k] + wc * c[k] + wd * d[k]
                });
            }
            done = width / LANES * LANES;
        }
        if done < width {
            for (row, weight) in self.rows.iter().zip(weights) {
                add_multiple(part_mut(target, done, width), weight, part(row, done, width));
            }
        }
    }
}
