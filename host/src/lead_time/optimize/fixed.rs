//! The best rule that ignores the queue, by a pattern search over exact prices.

use std::collections::HashSet;

use super::{BestFixed, Progress, Sizes};
use crate::lead_time::cut::Workshop;
use crate::lead_time::last_row::{self, Routine};
use crate::lead_time::{LeadTime, PhaseType, Price, evaluate, limits, reach};
use crate::policy::PolicyTable;
use crate::{Error, Result, System};

/// A reorder point and an order size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub reorder_point: usize,
    pub size: usize,
}

impl Rule {
    /// A rule of about the right scale, that keeps up with room to spare where it can.
    pub fn guess(system: &System<f64>, lead: &LeadTime, sizes: Sizes) -> Result<Self> {
        let lead = lead.distribution();
        let supplied = sizes.largest as f64 / lead.mean();
        if supplied <= system.arrival_rate() {
            let what = format!("with orders of at most {}, the best policy", sizes.largest);
            return Err(reach::too_slow(&what, supplied, system, "raise the maximum order"));
        }
        let demand = system.arrival_rate() * lead.mean();
        let economic =
            (2.0 * system.order_cost() / system.holding_cost() * system.arrival_rate()).sqrt();
        let size = sizes.at_least(economic.max(1.5 * demand) as usize);
        let mut rule = Self { reorder_point: demand as usize, size };
        let wanted = (system.arrival_rate() + supplied.min(system.service_rate())) / 2.0;
        loop {
            limits::Extent {
                queues: 1,
                stocks: rule.reorder_point.saturating_add(1),
                largest_order: rule.size,
                orders: 1,
            }
            .check()?;
            let rate = rule.routine(system, lead)?.sustained_rate;
            if rate >= wanted.min(1.5 * system.arrival_rate()) {
                return Ok(rule);
            }
            rule.reorder_point += 1 + rule.reorder_point / 4;
            if rule.size < rule.reorder_point.max((1.5 * wanted * lead.mean()) as usize) {
                rule.size = sizes.at_least(rule.size + 1 + rule.size / 4);
            }
        }
    }

    pub fn table(self) -> Result<PolicyTable> {
        PolicyTable::fixed(self.reorder_point as u32, self.size as u32)
    }

    pub fn routine(self, system: &System<f64>, lead: &PhaseType) -> Result<Routine> {
        Ok(last_row::routines(system, lead, self.table()?.as_table())[0])
    }

    /// The queue lengths that count under this rule.
    pub fn likely_queue(self, system: &System<f64>, lead: &LeadTime) -> Result<usize> {
        let rate = self.routine(system, lead.distribution())?.sustained_rate;
        Ok(Workshop::likely_queue(system, lead.distribution(), rate))
    }

    pub fn priced(self, price: &Price) -> BestFixed {
        BestFixed {
            reorder_point: self.reorder_point as u32,
            order_size: self.size as u32,
            cost_per_product: price.cost_per_product,
        }
    }

    /// The rules that are one stride away in the reorder point, the size, or both.
    fn neighbours(self, (points, packs): (usize, usize), sizes: Sizes) -> Vec<Self> {
        let around = |at: usize, by: usize| [at, at.saturating_sub(by), at + by];
        let sizes = around(self.size, packs * sizes.pack).map(|size| sizes.at_least(size));
        let points = around(self.reorder_point, points);
        points
            .iter()
            .flat_map(|&reorder_point| sizes.map(|size| Self { reorder_point, size }))
            .collect()
    }
}

/// Goes downhill from `start` in ever shorter strides, to a rule that beats all its neighbours.
pub fn search(
    (system, lead): (&System<f64>, &LeadTime),
    sizes: Sizes,
    start: Rule,
    progress: &mut dyn FnMut(Progress),
) -> Result<(Rule, Price)> {
    let price = |rule: Rule| evaluate(system, lead, rule.table()?.as_table());
    let mut best = (start, price(start)?);
    let mut tried = HashSet::from([start]);
    let mut stride = (start.reorder_point / 4 + 1, start.size / sizes.pack / 8 + 1);
    loop {
        progress(Progress::fixed(tried.len()));
        let centre = best.0;
        for rule in centre.neighbours(stride, sizes) {
            if !tried.insert(rule) {
                continue;
            }
            match price(rule) {
                Ok(found) if found.cost_per_product < best.1.cost_per_product => {
                    best = (rule, found);
                    break;
                }
                // A rule that cannot keep up, or only just, is no candidate.
                Ok(_) | Err(Error::Input(_) | Error::Limit(_)) => {}
                Err(other) => return Err(other),
            }
        }
        if best.0 == centre {
            if stride == (1, 1) {
                return Ok(best);
            }
            stride = (stride.0.div_ceil(2), stride.1.div_ceil(2));
        }
    }
}
