//! Policy iteration within ever wider bounds, and the short table that comes of it.

use super::fixed::FixedRule;
use super::iteration::Choices;
use super::{Bounds, Progress, Sizes};
use crate::exact::lead_time::cut::{Costs, Occupancy, Plan, Workshop};
use crate::exact::lead_time::grid::Grid;
use crate::exact::lead_time::limits::MOST_SEARCH_WORK;
use crate::exact::lead_time::{LeadTime, Price, evaluate};
use crate::exact::policy::PolicyTable;
use crate::{Result, Rules};

/// The share of the cost that ending the table may lose, unless the rules give another.
const TOLERANCE: f64 = 1e-10;

/// Rounding hides smaller shares.
const LEAST_TOLERANCE: f64 = 1e-11;

/// Rows that are reached less often than this may be bent by the cut, which turns jobs away.
const NEAR_THE_CUT: f64 = 1e-6;

pub struct TableSearch<'a> {
    pub workshop: Workshop<'a>,
    pub lead: &'a LeadTime,
    pub rules: Rules,
    /// The rule to start from, and its cost per product.
    pub fixed: FixedRule,
    pub fixed_cost: f64,
}

/// The best plan within some bounds.
pub struct Found {
    pub bounds: Bounds,
    /// No entry can be improved, and no bound matters.
    pub is_settled: bool,
    /// A table that costs no more than this per product is as good as the plan.
    pub cost_to_match: f64,
    plan: Plan,
    occupancy: Occupancy,
}

impl TableSearch<'_> {
    /// Widens `bounds` until they stop mattering, or the plan is past a limit.
    pub fn run(&self, mut bounds: Bounds, progress: &mut dyn FnMut(Progress)) -> Result<Found> {
        let (workshop, sizes) = (&self.workshop, Sizes::within(self.rules));
        bounds.extent(workshop, sizes).check()?;
        let fixed = Grid::filled(1, self.fixed.reorder_point + 1, self.fixed.size as u32);
        let (mut plan, mut rounds, mut work) = (bounds.plan(&fixed, 1), 0, 0.0);
        let mut earlier = None;
        loop {
            let choices = Choices {
                workshop,
                sizes: Sizes { largest: bounds.order_size, ..sizes },
                when_empty: self.rules.when_empty,
                costs: self.costs(),
            };
            let is_best = choices.improve(&mut plan, |passes| {
                rounds += 1;
                progress(Progress::table(rounds));
                work += passes as f64 * bounds.extent(workshop, sizes).work_of_a_pass();
                work <= MOST_SEARCH_WORK
            });
            let occupancy = match Occupancy::solve(workshop, &plan) {
                Ok(occupancy) => occupancy,
                Err(limit) => return earlier.ok_or(limit),
            };
            let negligible = 0.1 * self.tolerance().min(NEAR_THE_CUT);
            let grown = bounds.grown(&plan, &occupancy, sizes, negligible);
            let rate = workshop.routine.sustained_rate;
            let price = occupancy.averages().price(workshop.system, self.lead, rate)?;
            let cost_to_match = price.cost_per_product * (1.0 + self.tolerance());
            let is_settled = is_best && grown == bounds;
            let found = Found { bounds, is_settled, cost_to_match, plan, occupancy };
            if grown == bounds || !is_best || grown.extent(workshop, sizes).check().is_err() {
                return Ok(found);
            }
            let rows = rows_that_matter(&found.plan, &found.occupancy, NEAR_THE_CUT);
            (plan, bounds) = (grown.plan(&found.plan.sizes, rows), grown);
            earlier = Some(found);
        }
    }

    /// Ever longer tables from the plan's first rows, each with its price on the uncut queue.
    pub fn tables(&self, found: &Found) -> impl Iterator<Item = (PolicyTable, Price)> {
        let Found { plan, occupancy, .. } = found;
        // Ending the table loses far less than the share of time that is spent beyond its end.
        [1e3, 1e1, 1e-1, 1e-3].into_iter().filter_map(move |factor| {
            let count = rows_that_matter(plan, occupancy, factor * self.tolerance());
            let mut rows: Vec<_> = plan.sizes.rows().take(count).map(<[u32]>::to_vec).collect();
            while matches!(&rows[..], [.., before, last] if before == last) {
                rows.pop();
            }
            // A table that ends too soon may not keep up.
            let table = PolicyTable::from_rows(&rows).ok()?;
            let price = evaluate(self.workshop.system, self.lead, table.as_table()).ok()?;
            Some((table, price))
        })
    }

    fn tolerance(&self) -> f64 {
        self.rules.tolerance.map_or(TOLERANCE, f64::from).max(LEAST_TOLERANCE)
    }

    /// The costs, in units of the fixed rule's cost per product.
    ///
    /// A job that is turned away costs one such unit, which is more than the optimum spends on it.
    /// So no plan gains by letting the queue run into the cut.
    fn costs(&self) -> Costs {
        let system = self.workshop.system;
        Costs {
            order: system.order_cost() / self.fixed_cost,
            time: -system.arrival_rate(),
            unit_held: system.holding_cost() / self.fixed_cost,
            starved_job: self.lead.shortage_cost() / self.fixed_cost / system.slack(),
            turning_away: system.arrival_rate(),
        }
    }
}

/// The rows that hold all but the share `ignored` of the time. The last orders when stock is out.
fn rows_that_matter(plan: &Plan, occupancy: &Occupancy, ignored: f64) -> usize {
    let ordering =
        (occupancy.longest_queue(ignored)..plan.cut()).find(|&queue| plan.sizes[(queue, 0)] > 0);
    ordering.unwrap_or(plan.cut()) + 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::System;
    use crate::exact::lead_time::PhaseType;

    #[test]
    fn narrow_bounds_grow_to_the_answer_of_wide_ones() {
        for (arrival_rate, shortage_cost) in [(0.3, 5.0), (0.6, 2.0), (0.5, 0.01), (0.1, 1000.0)] {
            let system = System::new(arrival_rate, 1.0, 30.0, 1.0).unwrap();
            let lead = LeadTime::new(PhaseType::erlang(3.0, 2).unwrap(), shortage_cost).unwrap();
            let fixed = FixedRule { reorder_point: 1, size: 5 };
            let price = evaluate(&system, &lead, fixed.table().unwrap().as_table()).unwrap();
            let workshop = fixed.workshop(&system, lead.distribution()).unwrap();
            let fixed_cost = price.cost_per_product;
            let search =
                TableSearch { workshop, lead: &lead, rules: Rules::new(), fixed, fixed_cost };
            let [narrow, wide] =
                [(4, 1, 5), (150, 30, 60)].map(|(queue, reorder_point, order_size)| {
                    search.run(Bounds { queue, reorder_point, order_size }, &mut |_| {}).unwrap()
                });
            assert!(narrow.is_settled && wide.is_settled);
            assert!((narrow.cost_to_match / wide.cost_to_match - 1.0).abs() < 1e-10);
        }
    }
}
