use crate::exact::lead_time::grid::{Grid, Shape};
use crate::exact::lead_time::reach::Reach;

/// Sizes that differ by no more than one part in this many have much the same effect.
const ALIKE: usize = 12;

/// How many sizes above `size` are much like it.
pub fn sizes_alike(size: usize) -> usize {
    size / ALIKE
}

/// A state in which a plan orders. There may be millions, so it is kept small.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    index: u32,
    front: u32,
    stock: u32,
    chance: f32,
}

impl Order {
    /// Its place among the plan's orders, and in any vector of their values or flows.
    pub fn index(self) -> usize {
        self.index as usize
    }

    pub fn front(self) -> usize {
        self.front as usize
    }

    pub fn stock(self) -> usize {
        self.stock as usize
    }

    /// The chance that it has the size that it is listed under.
    pub fn chance(self) -> f64 {
        self.chance.into()
    }
}

/// The orders of one size, by ascending front.
#[derive(Clone, Debug, Default)]
pub struct OfSize {
    pub size: usize,
    /// One more than the highest stock at which it is ordered.
    pub stocks: usize,
    pub orders: Vec<Order>,
}

impl OfSize {
    fn add(&mut self, order: Order) {
        self.stocks = self.stocks.max(order.stock() + 1);
        self.orders.push(order);
    }

    /// One more than the highest stock that these orders lead to.
    pub fn stocks_in_hand(by_size: &[Self]) -> usize {
        by_size.iter().map(|all| all.stocks + all.size).max().unwrap_or(0)
    }
}

/// A table with a row for each queue length up to the cut, where arrivals are turned away.
#[derive(Clone, Debug)]
pub struct Plan {
    pub sizes: Grid<u32>,
    /// By ascending front, and within it by ascending stock.
    pub orders: Vec<Order>,
    /// By ascending size.
    pub by_size: Vec<OfSize>,
}

impl Plan {
    pub fn new(sizes: Grid<u32>) -> Self {
        let (mut orders, mut by_size) = (Vec::new(), Vec::<OfSize>::new());
        for front in sizes.shape.fronts() {
            let row = sizes.front(front);
            for stock in sizes.shape.stocks_on(front).filter(|&stock| row[stock] > 0) {
                let [index, front, stock] =
                    [orders.len(), front, stock].map(|number| number as u32);
                let (order, size) =
                    (Order { index, front, stock, chance: 1.0 }, row[stock as usize] as usize);
                by_size.resize_with(by_size.len().max(size + 1), OfSize::default);
                by_size[size].size = size;
                by_size[size].add(order);
                orders.push(order);
            }
        }
        by_size.retain(|all| all.size > 0);
        Self { sizes, orders, by_size }
    }

    /// A table without the entries that are never consulted.
    pub fn pruned(reach: &Reach<'_>) -> Self {
        let stocks = reach.table().row_len().min(reach.stocks());
        let entry = |queue, stock| reach.entry(queue, stock).unwrap_or(0);
        Self::new(Grid::from_fn(Shape { cut: reach.last_row(), stocks }, entry))
    }

    /// The plan without the orders that nothing leads to: those at a stock below that of any
    /// delivery, unless the shop waits in a state next to them. Most orders are such.
    pub fn without_unreached(&self) -> Self {
        let (sizes, smallest) = (&self.sizes, self.by_size[0].size);
        let Shape { cut, stocks } = sizes.shape;
        Self::new(Grid::from_fn(sizes.shape, |queue, stock| {
            let is_reached = stock >= smallest
                || queue > 0 && sizes[(queue - 1, stock)] == 0
                || queue < cut && (stock + 1 == stocks || sizes[(queue + 1, stock + 1)] == 0);
            if is_reached { sizes[(queue, stock)] } else { 0 }
        }))
    }

    /// The same plan, with its last row repeated up to a longer cut.
    pub fn cut_at(&self, cut: usize) -> Self {
        let entry = |queue: usize, stock| self.sizes[(queue.min(self.cut()), stock)];
        Self::new(Grid::from_fn(Shape { cut, ..self.sizes.shape }, entry))
    }

    /// The longest queue.
    pub fn cut(&self) -> usize {
        self.sizes.shape.cut
    }

    /// The same orders in far fewer sizes, if they are many. Each takes the next size up or down by
    /// chance, and keeps its mean. A pass over those is quick, and nearly right.
    pub fn in_fewer_sizes(&self) -> Option<Vec<OfSize>> {
        let (mut kept, mut below) = (Vec::<OfSize>::new(), vec![0; self.by_size.last()?.size + 1]);
        for (at, all) in self.by_size.iter().enumerate() {
            let next = kept.last().zip(self.by_size.get(at + 1));
            if next.is_none_or(|(last, next)| next.size > last.size + sizes_alike(last.size)) {
                kept.push(OfSize { size: all.size, ..OfSize::default() });
            }
            below[all.size] = kept.len() - 1;
        }
        if 3 * kept.len() > self.by_size.len() {
            return None;
        }
        for &order in &self.orders {
            let size = self.sizes.front(order.front())[order.stock()] as usize;
            let (lower, upper) = kept[below[size]..].split_first_mut()?;
            // Rounded so that the two chances add up to exactly 1.
            let mut chance = 1.0;
            if size > lower.size {
                chance -= (size - lower.size) as f32 / (upper[0].size - lower.size) as f32;
                upper[0].add(Order { chance: 1.0 - chance, ..order });
            }
            lower.add(Order { chance, ..order });
        }
        Some(kept)
    }

    /// The entries of `grid` at which this plan orders.
    pub fn at_orders(&self, grid: &Grid<f64>) -> Vec<f64> {
        self.orders.iter().map(|order| grid.front(order.front())[order.stock()]).collect()
    }

    /// The reverse of [`at_orders`](Self::at_orders).
    pub fn put_at_orders(&self, values: &[f64], grid: &mut Grid<f64>) {
        for (order, &value) in self.orders.iter().zip(values) {
            grid.front_mut(order.front())[order.stock()] = value;
        }
    }
}
