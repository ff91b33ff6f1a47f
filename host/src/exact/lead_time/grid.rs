//! The states with a queue length and a stock, kept in the order in which a pass needs them.
//!
//! An arrival takes (q, i) to (q + 1, i), and a finished job takes it to (q − 1, i − 1). Both lower
//! 2i − q by one. So the states with equal 2i − q, which make a *front*, lead only to the front
//! before, and a pass works on all of them side by side.
//!
//! ```text
//! stock 2 | 7 6 5 4      The front of each state,
//!       1 | 5 4 3 2      with the queue cut at 3.
//!       0 | 3 2 1 0
//!   queue   0 1 2 3
//! ```

use std::ops::{Index, IndexMut, Range};

/// The states that a pass takes in one step. It may read so many beyond the end of a front.
pub(super) const LANES: usize = 8;

/// The queue lengths from 0 to `cut`, and the stocks below `stocks`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shape {
    pub cut: usize,
    pub stocks: usize,
}

impl Shape {
    pub fn fronts(self) -> Range<usize> {
        0..self.cut + 2 * self.stocks - 1
    }

    #[inline(always)]
    pub fn stocks_on(self, front: usize) -> Range<usize> {
        front.saturating_sub(self.cut).div_ceil(2)..self.stocks.min(front / 2 + 1)
    }

    #[inline(always)]
    pub fn queue(self, front: usize, stock: usize) -> usize {
        2 * stock + self.cut - front
    }

    /// Each queue length with each stock, front by front.
    pub fn states(self) -> impl Iterator<Item = (usize, usize)> {
        self.fronts().flat_map(move |front| {
            self.stocks_on(front).map(move |stock| (self.queue(front, stock), stock))
        })
    }
}

/// Something for each queue length and each stock, indexed in that order.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Grid<T> {
    pub shape: Shape,
    cells: Vec<T>,
    /// Where each front would have its cell for a stock of 0.
    origins: Vec<usize>,
}

impl<T: Copy + Default> Grid<T> {
    pub fn from_fn(shape: Shape, value: impl Fn(usize, usize) -> T) -> Self {
        let mut cells = Vec::with_capacity((shape.cut + 1) * shape.stocks + LANES);
        let add = |front| {
            let stocks = shape.stocks_on(front);
            let origin = cells.len() - stocks.start;
            cells.extend(stocks.map(|stock| value(shape.queue(front, stock), stock)));
            origin
        };
        let origins = shape.fronts().map(add).collect();
        cells.extend([T::default(); LANES]);
        Self { shape, cells, origins }
    }

    pub fn filled(shape: Shape, value: T) -> Self {
        Self::from_fn(shape, |_, _| value)
    }

    /// The cells of a front, indexed by stock. Those of other fronts lie to either side.
    #[inline(always)]
    pub fn front(&self, front: usize) -> &[T] {
        &self.cells[self.origins[front]..]
    }

    #[inline(always)]
    pub fn front_mut(&mut self, front: usize) -> &mut [T] {
        &mut self.cells[self.origins[front]..]
    }

    /// Each queue length and stock, with its cell.
    pub fn entries(&self) -> impl Iterator<Item = ((usize, usize), T)> {
        self.shape.states().zip(self.cells.iter().copied())
    }
}

impl<T: Copy + Default> Index<(usize, usize)> for Grid<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, (queue, stock): (usize, usize)) -> &T {
        &self.front(2 * stock + self.shape.cut - queue)[stock]
    }
}

impl<T: Copy + Default> IndexMut<(usize, usize)> for Grid<T> {
    #[inline(always)]
    fn index_mut(&mut self, (queue, stock): (usize, usize)) -> &mut T {
        &mut self.front_mut(2 * stock + self.shape.cut - queue)[stock]
    }
}
