use super::fixed::FixedRule;
use crate::Rules;
use crate::exact::lead_time::cut::{Band, LANES, Occupancy, Plan, Workshop};
use crate::exact::lead_time::grid::Grid;
use crate::exact::lead_time::limits::Extent;

/// The sizes that may be ordered: whole packs, up to the largest.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub pack: usize,
    pub largest: usize,
}

impl Sizes {
    pub fn within(rules: Rules) -> Self {
        let (pack, cap) = (rules.pack_size as usize, rules.max_order.unwrap_or(u32::MAX) as usize);
        Self { pack, largest: cap / pack * pack }
    }

    /// The first size from `size` up, or else the largest.
    pub fn at_least(self, size: usize) -> usize {
        size.clamp(1, self.largest).next_multiple_of(self.pack)
    }

    pub fn allows(self, size: usize) -> bool {
        size <= self.largest && size.is_multiple_of(self.pack)
    }

    pub fn bands(self, stocks: usize) -> Vec<Band> {
        Band::covering((self.pack..=self.largest).step_by(self.pack).map(|size| (size, stocks)))
    }
}

/// How far the search for a table went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The longest queue. The search turns away jobs beyond it, but the price does not.
    pub queue: usize,
    /// The highest stock at which it may order.
    pub reorder_point: usize,
    /// The largest order.
    pub order_size: usize,
}

impl Bounds {
    /// Bounds that are likely to be wide enough, if `rule` is a good one.
    pub(super) fn around(rule: FixedRule, workshop: &Workshop<'_>, sizes: Sizes) -> Self {
        let (queue, lead) = (workshop.likely_queue(), workshop.lead);
        // With a long queue, stock should last through a late delivery at the machine's full pace.
        let late = workshop.system.service_rate() * (lead.mean() + 2.5 * lead.standard_deviation());
        let cover = (late as usize).min(queue / 3).max(rule.reorder_point + 4);
        let order_size = sizes.at_least(rule.size * 3 / 2 + cover + 8);
        Self { queue, reorder_point: rule.reorder_point + cover + 4, order_size }
    }

    pub(super) fn extent(self, workshop: &Workshop<'_>, sizes: Sizes) -> Extent {
        let lanes = self.order_size / sizes.pack * sizes.pack.min(LANES);
        Extent {
            queues: self.queue.saturating_add(1),
            stocks: self.reorder_point + 1,
            largest_order: self.order_size,
            orders: lanes * workshop.weight(),
        }
    }

    /// A plan to start from, that follows the first `rows` of `sizes`.
    pub(super) fn plan(self, sizes: &Grid<u32>, rows: usize) -> Plan {
        Plan::new(Grid::from_fn(self.queue + 1, self.reorder_point + 1, |queue, stock| {
            let row = if queue < rows { queue } else { rows - 1 };
            if stock < sizes.stocks() { sizes[(row, stock)] } else { 0 }
        }))
    }

    /// These bounds, with each one widened that `plan` comes near more than `negligible` often.
    pub(super) fn grown(
        self,
        plan: &Plan,
        occupancy: &Occupancy,
        sizes: Sizes,
        negligible: f64,
    ) -> Self {
        let matters = |is_near: &dyn Fn(usize) -> bool| {
            let near = occupancy.orders.iter().enumerate().filter(|&(cell, _)| is_near(cell));
            near.map(|(_, share)| share).sum::<f64>() > negligible
        };
        let near = |bound: usize| bound - bound / 10;
        let wider = |bound: usize| bound + bound.div_ceil(2);
        let mut grown = self;
        grown.queue = occupancy.longer_cut(negligible).unwrap_or(self.queue);
        if matters(&|cell| cell % plan.sizes.stocks() >= near(self.reorder_point)) {
            grown.reorder_point = wider(self.reorder_point);
        }
        if matters(&|cell| plan.sizes.cells[cell] as usize >= near(self.order_size)) {
            grown.order_size = sizes.at_least(wider(self.order_size));
        }
        grown
    }
}
