//! Policy iteration within ever wider bounds, and the short table that comes of it.

use super::fixed::Rule;
use super::iteration::Choices;
use super::{Bounds, Progress, Sizes};
use crate::lead_time::cut::{Occupancy, Plan, Tariff, Workshop};
use crate::lead_time::grid::Grid;
use crate::lead_time::{LeadTime, Price, evaluate};
use crate::policy::PolicyTable;
use crate::{Result, Rules, System};

/// The share of the cost that the bounds and the table's end may each lose, unless rules say.
const TOLERANCE: f64 = 1e-10;

/// Rounding hides smaller shares.
const LEAST_TOLERANCE: f64 = 1e-12;

pub struct Search<'a> {
    pub system: &'a System<f64>,
    pub lead: &'a LeadTime,
    pub rules: Rules,
}

/// The best plan within some bounds.
pub struct Found {
    pub bounds: Bounds,
    /// No entry can be improved, and no bound matters.
    pub is_settled: bool,
    plan: Plan,
    occupancy: Occupancy,
}

impl Search<'_> {
    /// Starts from a fixed `rule` that costs `fixed_cost` per product.
    pub fn from_rule(
        &self,
        rule: Rule,
        fixed_cost: f64,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Found> {
        let lead = self.lead.distribution();
        let workshop = Workshop::new(self.system, lead, rule.routine(self.system, lead)?);
        let sizes = Sizes::within(self.rules);
        let fits = |bounds: Bounds| bounds.extent(sizes, workshop.weight()).check();
        let mut bounds = Bounds::around(rule, rule.likely_queue(self.system, self.lead)?, sizes);
        fits(bounds)?;
        let mut plan = bounds.plan(&Grid::filled(1, rule.reorder_point + 1, rule.size as u32), 1);
        let mut rounds = 0;
        loop {
            let choices = Choices {
                workshop: &workshop,
                sizes: Sizes { largest: bounds.order_size, ..sizes },
                when_empty: self.rules.when_empty,
                tariff: self.tariff(fixed_cost),
            };
            let is_best = choices.improve(&mut plan, || {
                rounds += 1;
                progress(Progress::table(rounds));
            })?;
            let occupancy = Occupancy::solve(&workshop, &plan)?;
            let grown = bounds.grown(&plan, &occupancy, sizes, self.tolerance());
            if grown == bounds || fits(grown).is_err() {
                return Ok(Found {
                    bounds,
                    is_settled: is_best && grown == bounds,
                    plan,
                    occupancy,
                });
            }
            // The rows near the cut count on jobs being turned away.
            plan = grown.plan(&plan.sizes, rows_that_matter(&plan, &occupancy, 1e-6));
            bounds = grown;
        }
    }

    /// A table with few of the plan's rows that costs as little, with its price on the uncut queue.
    pub fn shorten(&self, found: &Found) -> Result<(PolicyTable, Price)> {
        let Found { plan, occupancy, .. } = found;
        let least = occupancy.averages().price(self.system, self.lead, 0.0)?.cost_per_product;
        let attempt = |ignored: f64| -> Result<_> {
            let rows = plan.sizes.rows().take(rows_that_matter(plan, occupancy, ignored));
            let mut rows: Vec<_> = rows.map(<[u32]>::to_vec).collect();
            while matches!(&rows[..], [.., before, last] if before == last) {
                rows.pop();
            }
            let table = PolicyTable::from_rows(&rows)?;
            let price = evaluate(self.system, self.lead, table.as_table())?;
            Ok((table, price))
        };
        for ignored in [1e3, 1e1].map(|factor| factor * self.tolerance()) {
            if let Ok((table, price)) = attempt(ignored)
                && price.cost_per_product <= least * (1.0 + self.tolerance())
            {
                return Ok((table, price));
            }
        }
        attempt(0.1 * self.tolerance())
    }

    fn tolerance(&self) -> f64 {
        self.rules.tolerance.map_or(TOLERANCE, f64::from).clamp(LEAST_TOLERANCE, 1e-4)
    }

    /// The costs, in units of the fixed rule's cost per product.
    ///
    /// A job that is turned away costs one such unit, which is more than the optimum spends on it.
    /// So no plan gains by letting the queue run into the cut.
    fn tariff(&self, fixed_cost: f64) -> Tariff {
        Tariff {
            order: self.system.order_cost() / fixed_cost,
            time: -self.system.arrival_rate(),
            unit_held: self.system.holding_cost() / fixed_cost,
            starved_job: self.lead.shortage_cost() / fixed_cost / self.system.slack(),
            turning_away: self.system.arrival_rate(),
        }
    }
}

/// The rows that hold all but the share `ignored` of the time. The last orders when stock is out.
fn rows_that_matter(plan: &Plan, occupancy: &Occupancy, ignored: f64) -> usize {
    let mut beyond = 0.0;
    let last = occupancy.by_queue.iter().rposition(|share| {
        beyond += share;
        beyond > ignored
    });
    let ordering = (last.unwrap_or(0)..plan.cut()).find(|&queue| plan.sizes[(queue, 0)] > 0);
    ordering.unwrap_or(plan.cut()) + 1
}
