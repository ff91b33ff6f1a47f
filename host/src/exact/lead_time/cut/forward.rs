//! The pass that takes a flow of orders to the next orders.

use super::lanes::Lanes;
use super::{Band, Plan, Workshop};
use crate::exact::dense::vectorized;
use crate::exact::lead_time::grid::Grid;
use crate::exact::lead_time::sojourn::weighted;

pub struct Forward<'a> {
    workshop: &'a Workshop<'a>,
    plan: &'a Plan,
    /// The flow of deliveries that leave each queue length and stock.
    delivered: Grid<f64>,
}

impl<'a> Forward<'a> {
    pub fn new(workshop: &'a Workshop<'a>, plan: &'a Plan) -> Self {
        let stocks = Band::stocks_after_delivery(&plan.bands);
        Self { workshop, plan, delivered: Grid::filled(plan.cut() + 1, stocks, 0.0) }
    }

    /// The flow of orders that follows `orders`. It reports each stay on the way, with its queue
    /// length, its stock and its time.
    pub fn next_orders(
        &mut self,
        orders: &[f64],
        mut stay: impl FnMut(usize, usize, f64),
    ) -> Vec<f64> {
        self.delivered.cells.fill(0.0);
        vectorized(
            #[inline(always)]
            || {
                for &band in &self.plan.bands {
                    self.deliver(band, orders, &mut stay);
                }
                self.use_up(&mut stay)
            },
        )
    }

    /// Follows the orders of one band from placing to delivery.
    #[inline(always)]
    fn deliver(&mut self, band: Band, orders: &[f64], stay: &mut impl FnMut(usize, usize, f64)) {
        let (Workshop { system, lead, .. }, plan) = (self.workshop, self.plan);
        let (phases, cut) = (lead.phases(), plan.cut());
        let mut latest = vec![Lanes::default(); (band.stocks + 1) * phases];
        for diagonal in plan.diagonals(band.stocks) {
            for (queue, stock) in diagonal {
                let (here, above) = latest[stock * phases..].split_at_mut(phases);
                let service = if queue < cut { system.service_rate() } else { 0.0 };
                for (flow, &above) in here.iter_mut().zip(&*above) {
                    *flow = *flow * system.arrival_rate() + above * service;
                }
                let cell = plan.sizes.cell(queue, stock);
                if let Some(lane) = band.lane(plan.sizes.cells[cell]) {
                    for (flow, &chance) in here.iter_mut().zip(lead.initial()) {
                        *flow = *flow + Lanes::ONLY[lane] * (chance * orders[cell]);
                    }
                }
                self.workshop.rates(cut, queue, stock).sojourn.times(here);

                let delivered = self.delivered.run(queue, stock + band.first_size);
                *delivered = (Lanes(*delivered) + weighted(here, lead.exit_rates())).0;
                let times = here.iter().fold(Lanes::default(), |sum, &times| sum + times);
                stay(queue, stock, times.0.iter().sum());
            }
        }
    }

    /// Follows the deliveries to the next orders.
    #[inline(always)]
    fn use_up(&self, stay: &mut impl FnMut(usize, usize, f64)) -> Vec<f64> {
        let (system, plan, cut) = (self.workshop.system, self.plan, self.plan.cut());
        let mut orders = vec![0.0; plan.sizes.cells.len()];
        let mut latest = vec![0.0; self.delivered.stocks()];
        for diagonal in plan.diagonals(self.delivered.stocks()) {
            let mut above = 0.0;
            for (queue, stock) in diagonal {
                let arriving =
                    self.delivered[(queue, stock)] + system.arrival_rate() * latest[stock];
                let flow = arriving + system.service_rate() * above;
                above = match plan.order_at(queue, stock) {
                    Some(cell) => {
                        orders[cell] = flow;
                        0.0
                    }
                    None => flow * self.workshop.rates(cut, queue, stock).stay,
                };
                latest[stock] = above;
                stay(queue, stock, above);
            }
        }
        orders
    }
}
