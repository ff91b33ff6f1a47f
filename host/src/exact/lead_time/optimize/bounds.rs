use super::fixed::FixedRule;
use super::negligible;
use crate::Rules;
use crate::exact::lead_time::cut::{Occupancy, Plan, Workshop};
use crate::exact::lead_time::grid::{Grid, Shape};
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

    pub fn all(self) -> impl Iterator<Item = usize> {
        (self.pack..=self.largest).step_by(self.pack)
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
    pub(super) fn around(rule: FixedRule, workshop: &Workshop<'_>, rules: Rules) -> Self {
        let (queue, lead) = (workshop.likely_queue(negligible(rules)), workshop.lead);
        // With a long queue, stock should last through a late delivery at the machine's full pace.
        let late = workshop.system.service_rate() * (lead.mean() + 2.5 * lead.standard_deviation());
        let cover = (late as usize).min(queue / 3).max(rule.reorder_point + 4);
        let order_size = Sizes::within(rules).at_least(rule.size * 3 / 2 + cover + 8);
        // Where the rule barely keeps up, a table hurries as the queue grows, and so keeps it shorter.
        let hurried = workshop.queue_at(workshop.system.service_rate(), negligible(rules));
        let queue = queue.min(hurried.saturating_mul(4).max(2000));
        let likely = rule.reorder_point + cover;
        Self { queue, reorder_point: likely + (likely / 4).max(4), order_size }
    }

    pub(super) fn extent(self, workshop: &Workshop<'_>, sizes: Sizes) -> Extent {
        Extent {
            queues: self.queue.saturating_add(1),
            stocks: self.reorder_point + 1,
            largest_order: self.order_size,
            orders: self.order_size / sizes.pack * workshop.weight(),
        }
    }

    /// The first `rows` of `grid` at the size of these bounds, with the last of them repeated.
    pub(super) fn stretch<T: Copy + Default>(self, grid: &Grid<T>, rows: usize) -> Grid<T> {
        let shape = Shape { cut: self.queue, stocks: self.reorder_point + 1 };
        Grid::from_fn(shape, |queue, stock| {
            if stock < grid.shape.stocks {
                grid[(queue.min(rows - 1), stock)]
            } else {
                T::default()
            }
        })
    }

    /// These bounds, with each one widened that `plan` comes near more than `negligible` often.
    pub(super) fn grown(
        self,
        plan: &Plan,
        occupancy: &Occupancy,
        sizes: Sizes,
        negligible: f64,
    ) -> Self {
        let matters = |is_near: &dyn Fn(usize, usize) -> bool| {
            let near = plan
                .by_size
                .iter()
                .flat_map(|all| all.orders.iter().filter(|order| is_near(order.stock(), all.size)));
            near.map(|order| occupancy.orders[order.index()]).sum::<f64>() > negligible
        };
        let near = |bound: usize| bound - bound / 10;
        let wider = |bound: usize| bound + bound.div_ceil(2);
        let mut grown = self;
        grown.queue = occupancy.longer_cut(negligible).unwrap_or(self.queue);
        if matters(&|stock, _| stock >= near(self.reorder_point)) {
            grown.reorder_point = wider(self.reorder_point);
        }
        if matters(&|_, size| size >= near(self.order_size)) {
            grown.order_size = sizes.at_least(wider(self.order_size));
        }
        grown
    }
}
