//! The best rule that ignores the queue, by a pattern search over exact prices.

use std::collections::HashMap;

use super::{BestFixed, Progress, Sizes};
use crate::exact::lead_time::cut::Workshop;
use crate::exact::lead_time::last_row::{self, Routine};
use crate::exact::lead_time::limits::Extent;
use crate::exact::lead_time::{LeadTime, PhaseType, Price, evaluate, reach};
use crate::exact::limits::economic_size;
use crate::exact::policy::PolicyTable;
use crate::{Result, System};

/// Changes of the reorder point and the size. One can stand in for the other, hence the diagonals.
const DIRECTIONS: [(isize, isize); 8] =
    [(1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1), (1, 1), (-1, -1)];

/// The reorder points to each side for which the best size is looked for too.
const VALLEY: usize = 3;

/// From this many packs on the costs have no dips, so one reorder point to each side is enough.
const SMOOTH_PACKS: usize = 50;

/// The most packs that are added there to a size that cannot keep up.
const RESCUE_PACKS: usize = 3;

/// A reorder point and an order size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FixedRule {
    pub reorder_point: usize,
    pub size: usize,
}

impl FixedRule {
    /// A rule of about the right scale, that keeps up with room to spare where it can.
    pub fn guess(system: &System<f64>, lead: &LeadTime, sizes: Sizes) -> Result<Self> {
        let lead = lead.distribution();
        let supplied = sizes.largest as f64 / lead.mean();
        if supplied <= system.arrival_rate() {
            let what = format!("with orders of at most {}, the best policy", sizes.largest);
            return Err(reach::too_slow(&what, supplied, system, "raise the maximum order"));
        }
        let demand = system.arrival_rate() * lead.mean();
        let size = sizes.at_least(economic_size(system).max(1.5 * demand) as usize);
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

/// Goes downhill from `start`, to a rule that no size beats at any reorder point nearby.
pub fn search(
    (system, lead): (&System<f64>, &LeadTime),
    sizes: Sizes,
    start: FixedRule,
    progress: &mut dyn FnMut(Progress),
) -> Result<(FixedRule, Price)> {
    let price = |rule: FixedRule| evaluate(system, lead, rule.table()?.as_table());
    let best = (start, price(start)?);
    let costs = HashMap::from([(start, best.1.cost_per_product)]);
    let mut priced = PricedRules { price: &price, progress, sizes, costs, best };
    let mut stride =
        (start.reorder_point as isize / 4 + 1, (start.size / sizes.pack) as isize / 16 + 1);
    loop {
        let centre = priced.best.0;
        for &(points, packs) in &DIRECTIONS[..if stride == (1, 1) { 8 } else { 4 }] {
            priced.descend(priced.best.0, (points * stride.0, packs * stride.1));
        }
        if priced.best.0 != centre {
            continue;
        }
        if stride != (1, 1) {
            stride = ((stride.0 + 2) / 3, (stride.1 + 2) / 3);
            continue;
        }
        priced.follow_valley(centre, -1);
        priced.follow_valley(centre, 1);
        if priced.best.0 == centre {
            return Ok(priced.best);
        }
    }
}

/// The rules that have been priced, and the best of them.
struct PricedRules<'a> {
    price: &'a dyn Fn(FixedRule) -> Result<Price>,
    progress: &'a mut dyn FnMut(Progress),
    sizes: Sizes,
    costs: HashMap<FixedRule, f64>,
    best: (FixedRule, Price),
}

impl PricedRules<'_> {
    /// It is infinite for a rule that cannot keep up, or only just.
    fn cost(&mut self, rule: FixedRule) -> f64 {
        if let Some(&cost) = self.costs.get(&rule) {
            return cost;
        }
        (self.progress)(Progress::fixed(self.costs.len()));
        let price = (self.price)(rule).ok();
        let cost = price.as_ref().map_or(f64::INFINITY, |price| price.cost_per_product);
        self.costs.insert(rule, cost);
        if let Some(price) = price.filter(|_| cost < self.best.1.cost_per_product) {
            self.best = (rule, price);
        }
        cost
    }

    /// Each success doubles the step, so a poor start costs little.
    fn descend(&mut self, mut rule: FixedRule, mut step: (isize, isize)) -> FixedRule {
        loop {
            let next = rule.moved(step, self.sizes);
            if self.cost(next) >= self.cost(rule) {
                return rule;
            }
            (rule, step) = (next, (2 * step.0, 2 * step.1));
        }
    }

    /// Finds the best size for each of the next few reorder points in one `direction`. Where sizes
    /// are small, the costs have dips between which no single step goes downhill.
    fn follow_valley(&mut self, mut rule: FixedRule, direction: isize) {
        for _ in 0..if rule.size < SMOOTH_PACKS * self.sizes.pack { VALLEY } else { 1 } {
            rule = rule.moved((direction, 0), self.sizes);
            for _ in 0..RESCUE_PACKS {
                if self.cost(rule).is_infinite() {
                    rule = rule.moved((0, 1), self.sizes);
                }
            }
            let mut before = None;
            while before.replace(rule) != Some(rule) {
                rule = self.descend(rule, (0, 1));
                rule = self.descend(rule, (0, -1));
            }
        }
    }
}
