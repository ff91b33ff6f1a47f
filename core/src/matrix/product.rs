//! Matrix products, with each sum taken in the order of its index.

use super::Square;
use crate::Real;
use crate::vector::{
    LANES, add_multiple, at, one_group_at_a_time, part, part_mut, rows, vectorized,
};

/// How many rows are combined in one pass over a target row.
pub(super) const PANEL: usize = 4;

impl<T: Real> Square<'_, T> {
    pub fn set_product(&mut self, left: &Square<'_, T>, right: &Square<'_, T>) {
        self.size = left.size;
        part_mut(self.cells, 0, self.size * self.stride).fill(T::ZERO);
        self.add_product(left, right);
    }

    #[inline(never)]
    pub fn add_product(&mut self, left: &Square<'_, T>, right: &Square<'_, T>) {
        let (size, stride, width) = (self.size, self.stride, self.width());
        vectorized(
            #[inline(always)]
            || {
                for first in (0..size.div_ceil(PANEL)).map(|panel| panel * PANEL) {
                    let count = PANEL.min(size - first);
                    let panel = Panel::new(
                        part(right.cells, first * stride, count * stride),
                        stride,
                        width,
                    );
                    for (index, row) in rows(self.cells, stride).take(size).enumerate() {
                        panel.add_to(row, panel.weights(left.row(index), first));
                    }
                }
            },
        );
    }
}

/// Up to [`PANEL`] rows, to be added to other rows.
pub(super) struct Panel<'a, T> {
    rows: [&'a [T]; PANEL],
}

impl<'a, T: Real> Panel<'a, T> {
    #[inline(always)]
    pub fn new(cells: &'a [T], stride: usize, width: usize) -> Self {
        Self { rows: core::array::from_fn(|index| part(cells, index * stride, width)) }
    }

    /// The entries of `row` that weigh this panel's rows, which start at `first`.
    #[inline(always)]
    pub fn weights(&self, row: &[T], first: usize) -> [T; PANEL] {
        let entries = part(row, first, PANEL);
        entries.first_chunk().copied().unwrap_or_else(|| core::array::from_fn(|k| at(entries, k)))
    }

    #[inline(always)]
    pub fn add_to(&self, target: &mut [T], weights: [T; PANEL]) {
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
