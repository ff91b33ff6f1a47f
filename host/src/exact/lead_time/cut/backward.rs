//! The pass that takes the values of orders back to the orders before.

use super::lanes::Lanes;
use super::{Band, LANES, Plan, Workshop};
use crate::exact::dense::vectorized;
use crate::exact::lead_time::grid::Grid;
use crate::exact::lead_time::sojourn::weighted;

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

pub struct Backward<'a> {
    pub workshop: &'a Workshop<'a>,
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

    /// Finds the values of the states below `stocks` with nothing on order. Given a queue length,
    /// a stock and the value of waiting there, `decide` returns the value of what is done.
    #[inline(always)]
    pub fn before_orders(
        &mut self,
        plan: &Plan,
        stocks: usize,
        costs: &Costs,
        mut decide: impl FnMut(usize, usize, f64) -> f64,
    ) {
        let cut = plan.cut();
        let mut latest = vec![0.0; stocks];
        for diagonal in plan.diagonals(stocks).rev() {
            let mut below = 0.0;
            for (queue, stock) in diagonal.rev() {
                let rates = self.workshop.rates(cut, queue, stock);
                let known =
                    (costs.rate(cut, queue, stock) + rates.arrival * latest[stock]) * rates.stay;
                below = decide(queue, stock, known + rates.service * rates.stay * below);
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
        costs: &Costs,
        mut report: impl FnMut(Band, usize, usize, [f64; LANES]),
    ) {
        let follow =
            |queue, stock, waiting| plan.order_at(queue, stock).map_or(waiting, |at| orders[at]);
        self.count += 1;
        self.before_orders(plan, Band::stocks_after_delivery(bands), costs, follow);
        vectorized(
            #[inline(always)]
            || {
                for &band in bands {
                    self.before_delivery(plan, band, costs, &mut report);
                }
            },
        );
    }

    #[inline(always)]
    fn before_delivery(
        &mut self,
        plan: &Plan,
        band: Band,
        costs: &Costs,
        report: &mut impl FnMut(Band, usize, usize, [f64; LANES]),
    ) {
        let lead = self.workshop.lead;
        let (phases, cut) = (lead.phases(), plan.cut());
        let mut latest = vec![Lanes::default(); (band.stocks + 1) * phases];
        for diagonal in plan.diagonals(band.stocks).rev() {
            for (queue, stock) in diagonal.rev() {
                let (below, here) = latest[stock * phases..][..2 * phases].split_at_mut(phases);
                let rates = self.workshop.rates(cut, queue, stock);
                let cost = Lanes::all(costs.rate(cut, queue, stock));
                let delivered = Lanes(*self.values.run(queue, stock + band.first_size));
                for ((value, &below), &exit) in here.iter_mut().zip(&*below).zip(lead.exit_rates())
                {
                    *value =
                        cost + delivered * exit + *value * rates.arrival + below * rates.service;
                }
                rates.sojourn.earnings(here);
                let values = Lanes::all(costs.order) + weighted(here, lead.initial());
                report(band, queue, stock, values.0);
            }
        }
    }
}
