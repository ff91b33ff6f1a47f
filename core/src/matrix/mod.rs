//! Square matrices in the caller's memory, for the paper's matrix algorithms.

mod block;
mod inverse;
mod line;
mod panel;
mod product;
mod workspace;

pub use workspace::{Matrices, MatrixWorkspace};

use crate::Real;
use crate::vector::{self, GROUP, at, part, part_mut, set, sum};

/// A square matrix by rows, whose index i stands for a stock of i + 1.
///
/// Each row is zero from `size` to `width`, so that loops run over whole vectors.
pub(crate) struct Square<'a, T> {
    cells: &'a mut [T],
    stride: usize,
    size: usize,
}

impl<'a, T: Real> Square<'a, T> {
    /// A matrix of zeros, in cells that hold `capacity` rows and columns.
    fn zeros(cells: &'a mut [T], capacity: usize, size: usize) -> Self {
        let stride = size.next_multiple_of(GROUP).min(capacity);
        let cells = part_mut(cells, 0, size * stride);
        cells.fill(T::ZERO);
        Self { cells, stride, size }
    }

    /// The same cells, as a matrix that can shrink without this one doing so.
    pub fn reborrow(&mut self) -> Square<'_, T> {
        Square { cells: self.cells, stride: self.stride, size: self.size }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    fn width(&self) -> usize {
        self.size.next_multiple_of(GROUP).min(self.stride)
    }

    /// Drops the rows from `size` on. The columns from there on must be zero in the others.
    pub fn shrink(&mut self, size: usize) {
        self.size = size.min(self.size);
    }

    pub fn clear(&mut self) {
        self.cells.fill(T::ZERO);
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[T] {
        part(self.cells, index * self.stride, self.size)
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> &mut [T] {
        part_mut(self.cells, index * self.stride, self.size)
    }

    /// Row `index` to write, with the rows before it to read.
    pub fn row_after(&mut self, index: usize) -> (Square<'_, T>, &mut [T]) {
        let (before, rest) = vector::split(self.cells, index * self.stride);
        (
            Square { cells: before, stride: self.stride, size: self.size },
            part_mut(rest, 0, self.size),
        )
    }

    #[inline(always)]
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        let size = self.size;
        vector::rows(self.cells, self.stride).take(size).map(move |row| part_mut(row, 0, size))
    }

    pub fn get(&self, row: usize, column: usize) -> T {
        at(self.row(row), column)
    }

    pub fn add(&mut self, row: usize, column: usize, amount: T) {
        let sum = self.get(row, column) + amount;
        set(self.row_mut(row), column, sum);
    }

    pub fn copy_from(&mut self, source: &Square<'_, T>) {
        self.size = source.size;
        vector::copy(self.cells, source.cells);
    }

    /// Moves each row one down, dropping the last, and puts a copy of row `source` first.
    pub fn prepend_row(&mut self, source: usize, scratch: &mut [T]) {
        vector::copy(scratch, self.row(source));
        for row in self.rows_mut() {
            row.iter_mut().zip(&mut *scratch).for_each(|(old, new)| core::mem::swap(old, new));
        }
    }

    /// Scales amounts of money, which are too free in size to be flushed.
    pub fn multiply(&mut self, factor: T) {
        part_mut(self.cells, 0, self.size * self.stride)
            .iter_mut()
            .for_each(|cell| *cell *= factor);
    }

    pub fn normalize_rows(&mut self) {
        for row in self.rows_mut() {
            vector::scale(row, T::ONE / sum(row));
        }
    }

    /// The largest difference between two rows of the same index, summed over their entries.
    pub fn distance(&self, other: &Square<'_, T>) -> T {
        (0..self.size).fold(T::ZERO, |most, index| {
            let pairs = self.row(index).iter().zip(other.row(index));
            most.at_least(pairs.fold(T::ZERO, |total, (&a, &b)| total + (a - b).magnitude()))
        })
    }

    /// Scales chances, and drops those too small to matter.
    pub fn scale(&mut self, factor: T) {
        let cells = part_mut(self.cells, 0, self.size * self.stride);
        vector::vectorized(
            #[inline(always)]
            || vector::scale(cells, factor),
        );
    }

    pub fn row_sum(&self, row: usize) -> T {
        sum(self.row(row))
    }

    /// Multiplies on the right by the paper's D: each stock falls by one, and stock 1 becomes
    /// `order_size`, with its entries scaled by `order_weight`.
    ///
    /// With no order the entries stay where they are, and the first column stands for stock 0.
    pub fn finish_job(&mut self, order_size: u32, order_weight: T) {
        let Some(restocked) = (order_size as usize).checked_sub(1) else { return };
        // One move of all cells is quicker than one a row. It leaves each row's first entry at the
        // end of the row before.
        let cells = part_mut(self.cells, 0, self.size * self.stride);
        let mut emptied = vector::shift_down(cells);
        for row in vector::rows(cells, self.stride) {
            let next = row.last_mut().map_or(T::ZERO, |last| core::mem::replace(last, T::ZERO));
            let row = part_mut(row, 0, self.size);
            set(row, restocked, at(row, restocked) + emptied * order_weight);
            emptied = next;
        }
    }
}
