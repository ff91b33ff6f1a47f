//! Matrix products, with each sum taken in the order of its index.

use super::Square;
use crate::Real;
use crate::vector::{
    GROUP, add_multiple, copy, dot, group_at, part, part_mut, plus, rows, vectorized,
};

impl<T: Real> Square<'_, T> {
    pub fn set_product(&mut self, left: &Square<'_, T>, right: &Square<'_, T>) {
        self.size = left.size;
        part_mut(self.cells, 0, self.size * self.stride).fill(T::ZERO);
        self.add_product(left, right);
    }

    /// Replaces `column` with this matrix times it.
    #[inline(never)]
    pub fn apply(&self, column: &mut [T], scratch: &mut [T]) {
        copy(scratch, column);
        vectorized(
            #[inline(always)]
            || {
                let (mut cells, old) = (&*self.cells, scratch.get(..self.size)?);
                for entry in column.get_mut(..self.size)? {
                    *entry = dot(cells.get(..old.len())?, old);
                    cells = cells.get(self.stride..)?;
                }
                Some(())
            },
        );
    }

    #[inline(never)]
    pub fn add_product(&mut self, left: &Square<'_, T>, right: &Square<'_, T>) {
        let (size, stride, width) = (self.size, self.stride, self.width());
        let (tiled_rows, tiled_columns) = (size / 4 * 4, width / GROUP * GROUP);
        vectorized(
            #[inline(always)]
            || {
                for first in (0..size / 4).map(|tile| 4 * tile) {
                    for column in (0..width / GROUP).map(|tile| GROUP * tile) {
                        self.add_tile(left, right, first, column);
                    }
                }
                for (index, row) in rows(self.cells, stride).take(size).enumerate() {
                    let done = if index < tiled_rows { tiled_columns } else { 0 };
                    let rest = part_mut(row, done, width - done);
                    for (source, &weight) in
                        left.row(index).iter().enumerate().take_while(|_| done < width)
                    {
                        add_multiple(
                            rest,
                            weight,
                            part(right.cells, source * stride + done, stride),
                        );
                    }
                }
            },
        );
    }

    /// Four rows of one group of columns, which stay in registers for the whole sum.
    #[inline(always)]
    fn add_tile(
        &mut self,
        left: &Square<'_, T>,
        right: &Square<'_, T>,
        first: usize,
        column: usize,
    ) -> Option<()> {
        let stride = self.stride;
        let corner = first * stride + column;
        let (mut a, mut b) =
            (*group_at(self.cells, corner)?, *group_at(self.cells, corner + stride)?);
        let (mut c, mut d) = (
            *group_at(self.cells, corner + 2 * stride)?,
            *group_at(self.cells, corner + 3 * stride)?,
        );
        let upper = left.row(first).iter().zip(left.row(first + 1));
        let lower = left.row(first + 2).iter().zip(left.row(first + 3));
        let mut place = column;
        for ((&wa, &wb), (&wc, &wd)) in upper.zip(lower) {
            let source = group_at(right.cells, place)?;
            (a, b) = (plus(a, wa, source), plus(b, wb, source));
            (c, d) = (plus(c, wc, source), plus(d, wd, source));
            place += stride;
        }
        for (row, sums) in [a, b, c, d].into_iter().enumerate() {
            *self.cells.get_mut(corner + row * stride..)?.first_chunk_mut()? = sums;
        }
        Some(())
    }
}
