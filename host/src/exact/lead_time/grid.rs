use std::ops::{Index, IndexMut};

/// Something for each queue length and each stock, indexed in that order.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Grid<T> {
    pub cells: Vec<T>,
    stocks: usize,
}

impl<T: Copy> Grid<T> {
    pub fn filled(queues: usize, stocks: usize, value: T) -> Self {
        Self { cells: vec![value; queues * stocks], stocks }
    }

    pub fn from_fn(queues: usize, stocks: usize, value: impl Fn(usize, usize) -> T) -> Self {
        let cells = (0..queues * stocks).map(|cell| value(cell / stocks, cell % stocks)).collect();
        Self { cells, stocks }
    }

    pub fn queues(&self) -> usize {
        self.cells.len() / self.stocks
    }

    pub fn stocks(&self) -> usize {
        self.stocks
    }

    /// The place in `cells`, and in any vector of the same shape.
    #[inline(always)]
    pub fn cell(&self, queue: usize, stock: usize) -> usize {
        debug_assert!(stock < self.stocks);
        queue * self.stocks + stock
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, T> {
        self.cells.chunks_exact(self.stocks)
    }

    /// The cells of `N` neighbouring stocks.
    #[inline(always)]
    pub fn run<const N: usize>(&mut self, queue: usize, first_stock: usize) -> &mut [T; N] {
        let first = self.cell(queue, first_stock);
        self.cells[first..].first_chunk_mut().expect("the stocks are within the grid")
    }
}

impl<T: Copy> Index<(usize, usize)> for Grid<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, (queue, stock): (usize, usize)) -> &T {
        &self.cells[self.cell(queue, stock)]
    }
}

impl<T: Copy> IndexMut<(usize, usize)> for Grid<T> {
    #[inline(always)]
    fn index_mut(&mut self, (queue, stock): (usize, usize)) -> &mut T {
        let cell = self.cell(queue, stock);
        &mut self.cells[cell]
    }
}
