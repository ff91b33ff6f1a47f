//! The best rule that ignores the queue, by a pattern search over exact prices.

use std::collections::HashSet;

use super::{BestFixed, Progress, Sizes};
use crate::lead_time::cut::Workshop;
use crate::lead_time::last_row::{self, Routine};
use crate::lead_time::limits::Extent;
use crate::lead_time::{LeadTime, PhaseType, Price, evaluate, reach};
use crate::policy::PolicyTable;
use crate::{Result, System};

/// Changes of the reorder point and the size. One can stand in for the other, hence the diagonals.
const DIRECTIONS: [(isize, isize); 8] =
    [(1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1), (1, 1), (-1, -1)];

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
        let utmost = supplied.min(system.service_rate());
        let wanted = system.arrival_rate().midpoint(utmost).min(1.5 * system.arrival_rate());
        loop {
            let stocks = rule.reorder_point.saturating_add(1);
            Extent { queues: 1, stocks, largest_order: rule.size, orders: 1 }.check()?;
            if rule.routine(system, lead)?.sustained_rate >= wanted {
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

    fn routine(self, system: &System<f64>, lead: &PhaseType) -> Result<Routine> {
        Ok(last_row::routines(system, lead, self.table()?.as_table()).swap_remove(0))
    }

    pub fn workshop<'a>(
        self,
        system: &'a System<f64>,
        lead: &'a PhaseType,
    ) -> Result<Workshop<'a>> {
        Ok(Workshop::new(system, lead, self.routine(system, lead)?))
    }

    pub fn priced(self, price: &Price) -> BestFixed {
        BestFixed {
            reorder_point: self.reorder_point as u32,
            order_size: self.size as u32,
            cost_per_product: price.cost_per_product,
        }
    }

    /// The rule that is so many units of stock and so many packs away, or else the nearest.
    fn moved(self, (points, packs): (isize, isize), sizes: Sizes) -> Self {
        let size = self.size.saturating_add_signed(packs * sizes.pack as isize);
        Self {
            reorder_point: self.reorder_point.saturating_add_signed(points),
            size: sizes.at_least(size),
        }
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
    let mut stride =
        (start.reorder_point as isize / 4 + 1, (start.size / sizes.pack) as isize / 16 + 1);
    loop {
        let centre = best.0;
        for (points, packs) in DIRECTIONS {
            // Each success doubles the step, so a poor start costs little.
            for length in (0..).map(|doublings| 1 << doublings) {
                let rule =
                    best.0.moved((length * points * stride.0, length * packs * stride.1), sizes);
                if !tried.insert(rule) {
                    break;
                }
                progress(Progress::fixed(tried.len()));
                // A rule that has no price cannot keep up, or only just.
                match price(rule) {
                    Ok(found) if found.cost_per_product < best.1.cost_per_product => {
                        best = (rule, found)
                    }
                    _ => break,
                }
            }
        }
        if best.0 == centre {
            if stride == (1, 1) {
                return Ok(best);
            }
            stride = ((stride.0 + 1) / 2, (stride.1 + 1) / 2);
        }
    }
}
