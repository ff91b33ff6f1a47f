//! Policy iteration within ever wider bounds, and the short table that comes of it.

use super::fixed::FixedRule;
use super::iteration::Iteration;
use super::{Bounds, NEAR_THE_CUT, Progress, Sizes, negligible, tolerance};
use crate::exact::lead_time::cut::{Costs, Occupancy, Plan, Workshop};
use crate::exact::lead_time::grid::{Grid, Shape};
use crate::exact::lead_time::limits::MOST_SEARCH_WORK;
use crate::exact::lead_time::{LeadTime, Price, evaluate};
use crate::exact::policy::PolicyTable;
use crate::{Result, Rules};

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
    sizes: Grid<u32>,
    occupancy: Occupancy,
}

impl TableSearch<'_> {
    /// Widens `bounds` until they stop mattering, or the plan is past a limit.
    pub fn run(&self, mut bounds: Bounds, progress: &mut dyn FnMut(Progress)) -> Result<Found> {
        let (workshop, sizes) = (&self.workshop, Sizes::within(self.rules));
        bounds.extent(workshop, sizes).check()?;
        let fixed = Shape { cut: 1, stocks: self.fixed.reorder_point + 1 };
        let plan = Plan::new(bounds.stretch(&Grid::filled(fixed, self.fixed.size as u32), 1));
        let (values, when_empty) = (Grid::filled(plan.sizes.shape, 0.0), self.rules.when_empty);
        let mut iteration =
            Iteration { workshop, when_empty, costs: self.costs(), plan, values, rounds: 0 };
        let (mut earlier, mut rounds, mut work) = (None, 0, 0.0);
        loop {
            let is_best =
                iteration.improve(Sizes { largest: bounds.order_size, ..sizes }, |more| {
                    (rounds, work) = (rounds + 1, work + more);
                    progress(Progress::table(rounds));
                    work <= MOST_SEARCH_WORK
                });
            let plan = iteration.plan.without_unreached();
            let occupancy = match Occupancy::solve(workshop, &plan) {
                Ok(occupancy) => occupancy,
                Err(limit) => return earlier.ok_or(limit),
            };
            let grown = bounds.grown(&plan, &occupancy, sizes, negligible(self.rules));
            let rate = workshop.routine.sustained_rate;
            let price = occupancy.averages().price(workshop.system, self.lead, rate)?;
            let cost_to_match = price.cost_per_product * (1.0 + tolerance(self.rules));
            let is_settled = is_best && grown == bounds;
            let found =
                Found { bounds, is_settled, cost_to_match, sizes: iteration.plan.sizes, occupancy };
            if grown == bounds || !is_best || grown.extent(workshop, sizes).check().is_err() {
                return Ok(found);
            }
            let ignored = if grown.queue > bounds.queue { NEAR_THE_CUT } else { 0.0 };
            let rows = found.rows_that_matter(ignored);
            iteration.plan = Plan::new(grown.stretch(&found.sizes, rows));
            (iteration.values, bounds) = (grown.stretch(&iteration.values, rows), grown);
            earlier = Some(found);
        }
    }

    /// Ever longer tables from the plan's first rows, each with its price on the uncut queue.
    pub fn tables(&self, found: &Found) -> impl Iterator<Item = (PolicyTable, Price)> {
        // Ending the table loses far less than the share of time that is spent beyond its end.
        [1e3, 1e1, 1e-1, 1e-3].into_iter().filter_map(move |factor| {
            let count = found.rows_that_matter(factor * tolerance(self.rules));
            let row = |queue| {
                (0..found.sizes.shape.stocks).map(|stock| found.sizes[(queue, stock)]).collect()
            };
            let mut rows: Vec<Vec<u32>> = (0..count).map(row).collect();
            while matches!(&rows[..], [.., before, last] if before == last) {
                rows.pop();
            }
            // A table that ends too soon may not keep up.
            let table = PolicyTable::from_rows(&rows).ok()?;
            let price = evaluate(self.workshop.system, self.lead, table.as_table()).ok()?;
            Some((table, price))
        })
    }

    /// The costs, in units of the fixed rule's cost per product.
    ///
    /// A job that is turned away must cost more than one more job would add to the optimum's cost,
    /// or a plan gains by letting the queue run into the cut. That can be far more than the average
    /// job costs. The cost rate is convex in the jobs' rate, so its slope is at most the fixed
    /// rule's cost rate at full pace over the rate that it has to spare.
    fn costs(&self) -> Costs {
        let system = self.workshop.system;
        let sustained = self.workshop.routine.sustained_rate;
        let charge = sustained / (sustained - system.arrival_rate());
        Costs {
            order: system.order_cost() / self.fixed_cost,
            time: -system.arrival_rate(),
            unit_held: system.holding_cost() / self.fixed_cost,
            starved_job: self.lead.shortage_cost() / self.fixed_cost / system.slack(),
            turning_away: system.arrival_rate() * charge,
        }
    }
}

impl Found {
    /// The rows that hold all but the share `ignored` of the time. The last orders when stock is out.
    fn rows_that_matter(&self, ignored: f64) -> usize {
        let mut longer = self.occupancy.longest_queue(ignored)..self.bounds.queue;
        longer.find(|&queue| self.sizes[(queue, 0)] > 0).unwrap_or(self.bounds.queue) + 1
    }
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
