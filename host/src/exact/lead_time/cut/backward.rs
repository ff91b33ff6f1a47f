//! The pass that takes the values of orders back to the orders before.

use super::plan::OfSize;
use super::wave::{SIZES_TOGETHER, Wave};
use super::{Plan, Workshop};
use crate::exact::dense::{add_multiple, vectorized};
use crate::exact::lead_time::grid::{Grid, LANES, Shape};
use crate::exact::lead_time::limits::Extent;

/// What the solver spends on an order for each pass, at the most.
const SOLVER_WORK: f64 = 100.0;

/// What things cost. All but `order` are per unit of time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Costs {
    pub order: f64,
    /// Minus the long-run average.
    pub time: f64,
    pub unit_held: f64,
    /// For each job while stock is out.
    pub starved_job: f64,
    /// While the queue is at the cut.
    pub turning_away: f64,
}

impl Costs {
    /// The cost rate at a queue length and a stock, apart from holding.
    fn rate(self, cut: usize) -> impl Fn(usize, usize) -> f64 + Copy {
        #[inline(always)]
        move |queue, stock| {
            let starving = if stock == 0 { self.starved_job * queue as f64 } else { 0.0 };
            self.time + starving + if queue == cut { self.turning_away } else { 0.0 }
        }
    }

    fn holding(&self, stocks: usize) -> Vec<f64> {
        (0..stocks + LANES).map(|stock| self.unit_held * stock as f64).collect()
    }
}

pub struct Backward<'a> {
    pub workshop: &'a Workshop<'a>,
    /// The value of each state with nothing on order.
    values: Grid<f64>,
    /// The work so far, in nanoseconds or so.
    pub work: f64,
}

impl<'a> Backward<'a> {
    /// It serves plans whose deliveries stay within `shape`.
    pub fn new(workshop: &'a Workshop<'a>, shape: Shape) -> Self {
        Self { workshop, values: Grid::filled(shape, 0.0), work: 0.0 }
    }

    /// Finds the values of the states below `stocks` with nothing on order. Given a front and the
    /// value of waiting at each stock, `decide` puts in the values of the orders that are placed.
    #[inline(always)]
    pub fn before_orders(
        &mut self,
        stocks: usize,
        costs: &Costs,
        mut decide: impl FnMut(usize, &mut [f64]),
    ) {
        let shape = Shape { stocks, ..self.values.shape };
        let (mut wave, holding) = (Wave::new(&self.workshop.waiting, shape), costs.holding(stocks));
        vectorized(
            #[inline(always)]
            || {
                for front in shape.fronts() {
                    // Nothing is delivered, so any finite numbers do for what follows that.
                    wave.values(front, costs.rate(shape.cut), [&holding, &holding]);
                    let (row, stocks) = (wave.row(0), shape.stocks_on(front));
                    decide(front, row);
                    self.values.front_mut(front)[stocks.clone()].copy_from_slice(&row[stocks]);
                }
            },
        );
    }

    /// What each of `plan`'s orders is worth, if those that follow it have the values `orders`.
    pub fn earlier_orders(
        &mut self,
        (plan, by_size): (&Plan, &[OfSize]),
        orders: &[f64],
        costs: &Costs,
    ) -> Vec<f64> {
        self.follow(plan, orders, OfSize::stocks_in_hand(by_size), costs);
        let extent = Extent {
            orders: by_size.len() * self.workshop.weight(),
            ..self.workshop.extent(plan, plan.cut())
        };
        self.work += extent.work_of_a_pass() + SOLVER_WORK * orders.len() as f64;
        let (mut values, starts) = (vec![costs.order; orders.len()], self.workshop.starts());
        for group in by_size.chunks(SIZES_TOGETHER) {
            let sizes: Vec<_> = group.iter().map(|all| (all.size, all.stocks)).collect();
            let mut left: Vec<_> = group.iter().map(|all| &all.orders[..]).collect();
            self.before_delivery(
                &sizes,
                costs,
                #[inline(always)]
                |member, front, wave| {
                    let left = &mut left[member];
                    while let Some((order, rest)) = left.split_first()
                        && order.front() == front
                    {
                        for &(phase, chance) in &starts {
                            values[order.index()] +=
                                order.chance() * chance * wave.row(phase)[order.stock()];
                        }
                        *left = rest;
                    }
                    !left.is_empty()
                },
            );
        }
        values
    }

    /// In each state of `plan`, the least value that it or an order of one of `sizes` has, and the
    /// size if that is one of them. Each size is tried below its own number of stocks.
    pub fn best_orders(
        &mut self,
        (plan, orders): (&Plan, &[f64]),
        sizes: &[(usize, usize)],
        costs: &Costs,
    ) -> (Grid<f64>, Grid<u32>) {
        self.follow(plan, orders, self.values.shape.stocks, costs);
        let (shape, starts) = (plan.sizes.shape, self.workshop.starts());
        let mut least = Grid::from_fn(shape, |queue, stock| self.values[(queue, stock)]);
        let mut best = Grid::filled(shape, 0);
        let mut mixed = vec![0.0; shape.stocks + LANES];
        for group in sizes.chunks(SIZES_TOGETHER) {
            self.before_delivery(
                group,
                costs,
                #[inline(always)]
                |member, front, wave| {
                    let (size, stocks) = (group[member].0 as u32, wave.shape.stocks_on(front));
                    let values = if let [(phase, _)] = starts[..] {
                        wave.row(phase)
                    } else {
                        mixed[stocks.clone()].fill(0.0);
                        for &(phase, chance) in &starts {
                            add_multiple(
                                &mut mixed[stocks.clone()],
                                chance,
                                &wave.row(phase)[stocks.start..],
                            );
                        }
                        &mixed[..]
                    };
                    let (least, best) = (least.front_mut(front), best.front_mut(front));
                    for first in stocks.clone().step_by(LANES) {
                        // Few orders beat what is known, so most lanes are passed over together.
                        let pairs = values[first..][..LANES].iter().zip(&least[first..][..LANES]);
                        if pairs
                            .fold(false, |any, (value, &least)| any | (costs.order + value < least))
                        {
                            for stock in first..stocks.end.min(first + LANES) {
                                if costs.order + values[stock] < least[stock] {
                                    (least[stock], best[stock]) =
                                        (costs.order + values[stock], size);
                                }
                            }
                        }
                    }
                    true
                },
            );
        }
        (least, best)
    }

    fn follow(&mut self, plan: &Plan, orders: &[f64], stocks: usize, costs: &Costs) {
        let mut left = plan.orders.iter().zip(orders).peekable();
        self.before_orders(
            stocks,
            costs,
            #[inline(always)]
            |front, values| {
                while let Some((order, &value)) = left.next_if(|(order, _)| order.front() == front)
                {
                    values[order.stock()] = value;
                }
            },
        );
    }

    /// Finds the values with one of `sizes` on order, each below its own number of stocks. `report`
    /// gets the size's place in the list and each front, for as long as it asks for more.
    #[inline(always)]
    fn before_delivery(
        &mut self,
        sizes: &[(usize, usize)],
        costs: &Costs,
        mut report: impl FnMut(usize, usize, &mut Wave<'_>) -> bool,
    ) {
        let cut = self.values.shape.cut;
        let wave =
            |&(size, stocks)| (size, Wave::new(&self.workshop.on_order, Shape { cut, stocks }));
        let mut waves: Vec<(usize, (usize, Wave<'_>))> =
            sizes.iter().map(wave).enumerate().collect();
        let most_stocks = sizes.iter().map(|&(_, stocks)| stocks).max().unwrap_or(0);
        let holding = costs.holding(most_stocks);
        vectorized(
            #[inline(always)]
            || {
                let mut front = 0;
                while !waves.is_empty() {
                    let mut at = 0;
                    while let Some((member, (size, wave))) = waves.get_mut(at) {
                        let delivered = &self.values.front(front + 2 * *size)[*size..];
                        wave.values(front, costs.rate(cut), [&holding, delivered]);
                        if report(*member, front, wave) && front + 1 < wave.shape.fronts().end {
                            at += 1;
                        } else {
                            waves.remove(at);
                        }
                    }
                    front += 1;
                }
            },
        );
    }
}
