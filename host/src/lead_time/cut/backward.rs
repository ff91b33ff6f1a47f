//! What each state costs from now on, beyond the long-run average: its value.

use super::drift::Drift;
use super::gmres::{self, Equations};
use super::lanes::{Lanes, vectorized};
use super::{Band, LANES, Plan, Workshop};
use crate::Result;
use crate::lead_time::grid::Grid;
use crate::lead_time::sojourn::weighted;

/// The error to leave in the values' equations, relative to each value, in the mean.
const MISFIT: f64 = 2e-15;

/// What things cost. All but `order` are per unit of time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tariff {
    pub order: f64,
    /// Minus the long-run average.
    pub time: f64,
    pub unit_held: f64,
    /// For each job while stock is out.
    pub starved_job: f64,
    /// While the queue is at the cut.
    pub turning_away: f64,
}

impl Tariff {
    #[inline(always)]
    fn rate(&self, cut: usize, queue: usize, stock: usize) -> f64 {
        let stock_cost = if stock == 0 {
            self.starved_job * queue as f64
        } else {
            self.unit_held * stock as f64
        };
        self.time + stock_cost + if queue == cut { self.turning_away } else { 0.0 }
    }
}

/// Passes that go from the values of orders back to the orders before.
pub struct Backward<'a> {
    workshop: &'a Workshop<'a>,
    /// The value of each state with nothing on order.
    values: Grid<f64>,
    /// The passes made so far.
    pub count: usize,
}

impl<'a> Backward<'a> {
    /// It serves plans with this cut, whose sizes are among those of `bands`.
    pub fn new(workshop: &'a Workshop<'a>, cut: usize, bands: &[Band]) -> Self {
        // A plan's own bands may start later than these.
        let stocks = Band::stocks_after_delivery(bands) + LANES;
        Self { workshop, values: Grid::filled(cut + 1, stocks, 0.0), count: 0 }
    }

    /// Corrects the values of `plan`'s `orders`, and the average in `tariff`, until their error is
    /// `reduction` times what it was. Returns whether they are right to rounding.
    pub fn evaluate(
        &mut self,
        plan: &Plan,
        tariff: &mut Tariff,
        orders: &mut [f64],
        reduction: f64,
    ) -> Result<bool> {
        let target = MISFIT * (orders.len() as f64).sqrt();
        let drift = Drift::new(self.workshop, plan);
        let scales = vec![1.0; orders.len()];
        gmres::solve(
            &mut Values { pass: self, plan, drift, tariff, orders, scales },
            target,
            reduction,
        )
    }

    /// Finds the values of the states below `stocks` with nothing on order. Given a queue length,
    /// a stock and the value of waiting there, `decide` returns the value of what is done.
    #[inline(always)]
    pub fn before_orders(
        &mut self,
        plan: &Plan,
        stocks: usize,
        tariff: &Tariff,
        mut decide: impl FnMut(usize, usize, f64) -> f64,
    ) {
        let cut = plan.cut();
        let mut latest = vec![0.0; stocks];
        for diagonal in plan.diagonals(stocks).rev() {
            let mut below = 0.0;
            for (queue, stock) in diagonal.rev() {
                let pace = self.workshop.pace(cut, queue, stock);
                let known =
                    (tariff.rate(cut, queue, stock) + pace.arrival * latest[stock]) * pace.stay;
                below = decide(queue, stock, known + pace.service * pace.stay * below);
                (latest[stock], self.values[(queue, stock)]) = (below, below);
            }
        }
    }

    /// Reports the value of ordering each size of `bands` at each queue length and stock, if `plan`
    /// is followed after the delivery and its `orders` have these values.
    pub fn of_ordering(
        &mut self,
        (plan, orders): (&Plan, &[f64]),
        bands: &[Band],
        tariff: &Tariff,
        mut report: impl FnMut(Band, usize, usize, [f64; LANES]),
    ) {
        let follow =
            |queue, stock, waiting| plan.order_at(queue, stock).map_or(waiting, |at| orders[at]);
        self.count += 1;
        self.before_orders(plan, Band::stocks_after_delivery(bands), tariff, follow);
        vectorized(
            #[inline(always)]
            || {
                for &band in bands {
                    self.before_delivery(plan, band, tariff, &mut report);
                }
            },
        );
    }

    #[inline(always)]
    fn before_delivery(
        &mut self,
        plan: &Plan,
        band: Band,
        tariff: &Tariff,
        report: &mut impl FnMut(Band, usize, usize, [f64; LANES]),
    ) {
        let lead = self.workshop.lead;
        let (phases, cut) = (lead.phases(), plan.cut());
        let mut latest = vec![Lanes::default(); (band.stocks + 1) * phases];
        for diagonal in plan.diagonals(band.stocks).rev() {
            for (queue, stock) in diagonal.rev() {
                let (below, here) = latest[stock * phases..][..2 * phases].split_at_mut(phases);
                let pace = self.workshop.pace(cut, queue, stock);
                let cost = Lanes::all(tariff.rate(cut, queue, stock));
                let delivered = Lanes(*self.values.run(queue, stock + band.first_size));
                for ((value, &below), &exit) in here.iter_mut().zip(&*below).zip(lead.exit_rates())
                {
                    *value = cost + delivered * exit + *value * pace.arrival + below * pace.service;
                }
                pace.sojourn.earnings(here);
                report(
                    band,
                    queue,
                    stock,
                    (Lanes::all(tariff.order) + weighted(here, lead.initial())).0,
                );
            }
        }
    }
}

/// An order's value is the cost until the next order, plus that one's value.
///
/// Values count only by their differences, which frees one unknown: a change of the anchor's value
/// also stands for a change of the average cost of a cycle.
struct Values<'a, 'b> {
    pass: &'a mut Backward<'b>,
    plan: &'a Plan,
    drift: Drift,
    tariff: &'a mut Tariff,
    orders: &'a mut [f64],
    /// Each equation's unit. Values at long queues are huge, and must not drown the others.
    scales: Vec<f64>,
}

impl Values<'_, '_> {
    /// What the `orders` are worth by one more pass, less their values, in each equation's unit.
    fn shortfall(&mut self, orders: &[f64], tariff: &Tariff) -> Vec<f64> {
        let (plan, mut shortfall) = (self.plan, vec![0.0; orders.len()]);
        self.pass.of_ordering((plan, orders), &plan.bands, tariff, |band, queue, stock, values| {
            let cell = plan.sizes.cell(queue, stock);
            if let Some(lane) = band.lane(plan.sizes.cells[cell]) {
                shortfall[cell] = (values[lane] - orders[cell]) / self.scales[cell];
            }
        });
        shortfall
    }

    /// The changes of the values and of the tariff's time that `step` stands for.
    fn change(&self, step: &[f64]) -> (Vec<f64>, f64) {
        let mut change: Vec<_> =
            step.iter().zip(&self.scales).map(|(step, scale)| step * scale).collect();
        self.drift.add_later_costs(&mut change);
        let time = -change[self.drift.anchor()] / self.pass.workshop.routine.cycle_time;
        (change, time)
    }
}

impl Equations for Values<'_, '_> {
    fn residual(&mut self) -> Vec<f64> {
        self.scales = self.orders.iter().map(|value| 1.0 + value.abs()).collect();
        let (orders, tariff) = (self.orders.to_vec(), *self.tariff);
        self.shortfall(&orders, &tariff)
    }

    fn effect(&mut self, step: &[f64]) -> Vec<f64> {
        let (change, time) = self.change(step);
        let mut effect = self.shortfall(&change, &Tariff { time, ..Tariff::default() });
        effect.iter_mut().for_each(|shortfall| *shortfall = -*shortfall);
        effect
    }

    fn correct(&mut self, step: &[f64]) {
        let (change, time) = self.change(step);
        self.orders.iter_mut().zip(change).for_each(|(value, change)| *value += change);
        self.tariff.time += time;
    }
}
