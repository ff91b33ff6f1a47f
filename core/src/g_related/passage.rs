use core::fmt;

use crate::evaluation::representable;
use crate::matrix::Square;
use crate::vector::at;
use crate::{Error, Real, System};

/// A matrix of a passage, by the stock at its start and the stock at its end.
#[derive(Clone, Copy)]
pub struct StockMatrix<'a, T> {
    entries: &'a Square<'a, T>,
    queue: Option<usize>,
    /// The stock of the first column: 0 where the passage can end with nothing ordered.
    least_end: u32,
}

impl<'a, T: Real> StockMatrix<'a, T> {
    pub(crate) fn tail(entries: &'a Square<'a, T>) -> Self {
        Self { entries, queue: None, least_end: 1 }
    }

    /// For the passage from `queue`, which ends with an order of `order_size` if stock runs out.
    pub(crate) fn level(entries: &'a Square<'a, T>, queue: usize, order_size: u32) -> Self {
        Self { entries, queue: Some(queue), least_end: order_size.min(1) }
    }

    /// The queue length that the passage starts from, or `None` for all those past the policy's end.
    pub fn queue(&self) -> Option<usize> {
        self.queue
    }

    /// The passage starts with a stock from 1 to this: the envelope.
    pub fn most_stock(&self) -> u32 {
        self.entries.size() as u32
    }

    /// The entry for a passage from stock `start` to stock `end`. It is zero where there is none.
    pub fn entry(&self, start: u32, end: u32) -> T {
        match (self.row(start), end.checked_sub(self.least_end)) {
            (Ok(row), Some(column)) => self.entries.get(row, column as usize),
            _ => T::ZERO,
        }
    }

    fn row(&self, stock: u32) -> Result<usize, Error> {
        let row = stock.checked_sub(1).filter(|&row| row < self.most_stock());
        row.map(|row| row as usize).ok_or(Error::NoSuchStock { stock })
    }
}

impl<T: Real> fmt::Debug for StockMatrix<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries((0..self.entries.size()).map(|row| self.entries.row(row))).finish()
    }
}

/// The first passage from one queue length to the next shorter.
#[derive(Clone, Copy)]
pub struct Passage<'a, T> {
    pub(super) system: &'a System<T>,
    pub(super) chances: StockMatrix<'a, T>,
    pub(super) busy: &'a [T],
    pub(super) orders: &'a [T],
}

impl<'a, T: Real> Passage<'a, T> {
    /// The chance of each stock at the end: G for the tail, G_q for the others.
    pub fn chances(&self) -> StockMatrix<'a, T> {
        self.chances
    }

    /// The expected cost from `stock`: u_c for the tail, u_c,q for the others.
    ///
    /// # Errors
    ///
    /// If there can be no such stock.
    pub fn cost_from(&self, stock: u32) -> Result<T, Error> {
        let row = self.chances.row(stock)?;
        let holding = self.system.holding(at(self.busy, row), T::ZERO);
        representable(holding + self.system.order_cost() * at(self.orders, row))
    }
}

impl<T: Real> fmt::Debug for Passage<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Passage").field("chances", &self.chances).finish_non_exhaustive()
    }
}
