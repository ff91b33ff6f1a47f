//! The pass that takes a flow of orders to the next orders.

use super::plan::OfSize;
use super::wave::{SIZES_TOGETHER, Wave};
use super::{Plan, Workshop};
use crate::exact::dense::{add_multiple, vectorized};
use crate::exact::lead_time::grid::{Grid, LANES, Shape};

pub struct Forward<'a> {
    workshop: &'a Workshop<'a>,
    plan: &'a Plan,
    by_size: &'a [OfSize],
    /// The flow of deliveries that leave each queue length and stock. It is zero between passes.
    delivered: Grid<f64>,
    /// The time spent at each queue length and stock, if that is wanted.
    times: Option<Grid<f64>>,
}

impl<'a> Forward<'a> {
    pub fn new(workshop: &'a Workshop<'a>, plan: &'a Plan, by_size: &'a [OfSize]) -> Self {
        let shape = Shape { stocks: OfSize::stocks_in_hand(by_size), ..plan.sizes.shape };
        Self { workshop, plan, by_size, delivered: Grid::filled(shape, 0.0), times: None }
    }

    /// The flow of orders that follows `orders`.
    pub fn next_orders(&mut self, orders: &[f64]) -> Vec<f64> {
        vectorized(
            #[inline(always)]
            || {
                for group in self.by_size.chunks(SIZES_TOGETHER) {
                    self.deliver(group, orders);
                }
                self.use_up()
            },
        )
    }

    /// The same, and the time that is spent in each state on the way.
    pub fn with_times(mut self, orders: &[f64]) -> (Vec<f64>, Grid<f64>) {
        self.times = Some(Grid::filled(self.delivered.shape, 0.0));
        (self.next_orders(orders), self.times.expect("it was just set"))
    }

    /// Follows the orders of some sizes from placing to delivery.
    #[inline(always)]
    fn deliver(&mut self, group: &[OfSize], orders: &[f64]) {
        let (stage, cut) = (&self.workshop.on_order, self.plan.cut());
        let stocks = group.iter().map(|all| all.stocks).max().unwrap_or(1);
        let wave = |all: &OfSize| Wave::new(stage, Shape { cut, stocks: all.stocks });
        let mut waves: Vec<_> =
            group.iter().map(|all| (all, all.orders.len(), wave(all))).collect();
        let mut placed = vec![0.0; stocks + LANES];
        for front in (Shape { cut, stocks }).fronts().rev() {
            for (OfSize { size, orders: all, .. }, left, wave) in &mut waves {
                let end = *left;
                while let Some(order) = all[..*left].last().filter(|order| order.front() == front) {
                    placed[order.stock()] = order.chance() * orders[order.index()];
                    *left -= 1;
                }
                if *left == all.len() {
                    continue;
                }
                wave.times(front, &placed);
                all[*left..end].iter().for_each(|order| placed[order.stock()] = 0.0);

                let stocks = wave.shape.stocks_on(front);
                let delivered =
                    &mut self.delivered.front_mut(front + 2 * size)[size + stocks.start..];
                for (phase, &exit) in stage.exits.iter().enumerate() {
                    if exit > 0.0 {
                        add_multiple(delivered, exit, &wave.row(phase)[stocks.clone()]);
                    }
                }
                record(&mut self.times, front, wave, stage.phases());
            }
        }
    }

    /// Follows the deliveries to the next orders.
    #[inline(always)]
    fn use_up(&mut self) -> Vec<f64> {
        let (stage, shape) = (&self.workshop.waiting, self.delivered.shape);
        let (mut wave, mut flows) = (Wave::new(stage, shape), vec![0.0; self.plan.orders.len()]);
        let mut left = self.plan.orders.iter().zip(&mut flows).rev().peekable();
        for front in shape.fronts().rev() {
            wave.times(front, self.delivered.front(front));
            self.delivered.front_mut(front)[shape.stocks_on(front)].fill(0.0);
            while let Some((order, flow)) = left.next_if(|(order, _)| order.front() == front) {
                let state = (shape.queue(front, order.stock()), order.stock());
                let stay = stage.rates(shape.cut, state).sojourn.scales[0];
                *flow = std::mem::take(&mut wave.row(0)[order.stock()]) / stay;
            }
            record(&mut self.times, front, &mut wave, 1);
        }
        flows
    }
}

#[inline(always)]
fn record(times: &mut Option<Grid<f64>>, front: usize, wave: &mut Wave<'_>, phases: usize) {
    let (Some(times), stocks) = (times, wave.shape.stocks_on(front)) else { return };
    for phase in 0..phases {
        add_multiple(
            &mut times.front_mut(front)[stocks.clone()],
            1.0,
            &wave.row(phase)[stocks.start..],
        );
    }
}
