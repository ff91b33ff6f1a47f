use super::LANES;
use crate::exact::lead_time::grid::Grid;
use crate::exact::lead_time::reach::Reach;

/// [`LANES`] sizes in a row. Their deliveries land on neighbouring stocks.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    pub first_size: usize,
    /// The stocks in hand while one of them is on order, from 0 up.
    pub stocks: usize,
}

impl Band {
    /// The fewest bands that hold these sizes, each with its stocks. The sizes must ascend.
    pub fn covering(sizes: impl Iterator<Item = (usize, usize)>) -> Vec<Self> {
        let mut bands: Vec<Self> = Vec::new();
        for (size, stocks) in sizes {
            match bands.last_mut() {
                Some(band) if size < band.first_size + LANES => {
                    band.stocks = band.stocks.max(stocks)
                }
                _ => bands.push(Self { first_size: size, stocks }),
            }
        }
        bands
    }

    /// One more than the highest stock that these bands deliver to.
    pub fn stocks_after_delivery(bands: &[Self]) -> usize {
        bands.iter().map(|band| band.stocks + band.first_size + LANES - 1).max().unwrap_or(0)
    }

    #[inline(always)]
    pub fn lane(&self, size: u32) -> Option<usize> {
        Some((size as usize).wrapping_sub(self.first_size)).filter(|&lane| lane < LANES)
    }
}

/// A table with a row for each queue length up to the cut, where arrivals are turned away.
#[derive(Clone, Debug)]
pub struct Plan {
    pub sizes: Grid<u32>,
    pub bands: Vec<Band>,
}

impl Plan {
    pub fn new(sizes: Grid<u32>) -> Self {
        let largest = sizes.cells.iter().max().map_or(0, |&size| size as usize);
        let mut stocks_by_size = vec![0; largest + 1];
        for (stock, &size) in sizes.rows().flat_map(|row| row.iter().enumerate()) {
            stocks_by_size[size as usize] = stocks_by_size[size as usize].max(stock + 1);
        }
        let used = stocks_by_size.into_iter().enumerate().skip(1).filter(|&(_, stocks)| stocks > 0);
        Self { bands: Band::covering(used), sizes }
    }

    /// A table without the entries that are never consulted.
    pub fn pruned(reach: &Reach<'_>) -> Self {
        let stocks = reach.table().row_len().min(reach.stocks());
        let entry = |queue, stock| reach.entry(queue, stock).unwrap_or(0);
        Self::new(Grid::from_fn(reach.last_row() + 1, stocks, entry))
    }

    /// The same plan, with its last row repeated up to a longer cut.
    pub fn cut_at(&self, cut: usize) -> Self {
        let entry = |queue: usize, stock| self.sizes[(queue.min(self.cut()), stock)];
        Self {
            sizes: Grid::from_fn(cut + 1, self.sizes.stocks(), entry),
            bands: self.bands.clone(),
        }
    }

    /// The longest queue.
    pub fn cut(&self) -> usize {
        self.sizes.queues() - 1
    }

    /// One more than the highest stock that an order leads to.
    pub fn stocks_in_hand(&self) -> usize {
        let entries = self.sizes.rows().flat_map(|row| row.iter().enumerate());
        let orders = entries.filter(|&(_, &size)| size > 0);
        orders.map(|(stock, &size)| stock + size as usize + 1).max().unwrap_or(0)
    }

    /// The place in `sizes` of the order that is placed here, if one is.
    #[inline(always)]
    pub fn order_at(&self, queue: usize, stock: usize) -> Option<usize> {
        let cell = (stock < self.sizes.stocks()).then(|| self.sizes.cell(queue, stock));
        cell.filter(|&cell| self.sizes.cells[cell] > 0)
    }

    /// The states below `stocks`, in an order that no arrival and no finished job goes against.
    ///
    /// A finished job stays on its diagonal of queue minus stock, and an arrival goes to the next.
    /// So a pass needs only the latest state at each stock.
    #[inline(always)]
    pub fn diagonals(
        &self,
        stocks: usize,
    ) -> impl DoubleEndedIterator<Item = impl DoubleEndedIterator<Item = (usize, usize)> + use<>> + use<>
    {
        let cut = self.cut();
        (0..cut + stocks).map(move |diagonal| {
            let units_used = diagonal.saturating_sub(cut)..stocks.min(diagonal + 1);
            units_used.map(move |used| (diagonal - used, stocks - 1 - used))
        })
    }
}
