//! How orders are placed and delivered.

use lotwise_core::min_max::Packing;

use super::rule::{MinMax, RuleKind};

/// A supplier's terms.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Supply {
    /// The mean time from order to delivery.
    pub lead_time: f64,
    /// Its standard deviation.
    pub lead_time_sd: f64,
    /// The minimum order and the pack size.
    pub packing: Packing,
    /// The time from one look at the stock to the next, or 0 if it is watched all the time.
    pub review: f64,
    /// The most units that there is room for.
    pub capacity: Option<u32>,
    /// Whether a forecast rule orders as ERPNext does, and not up to its max.
    pub(crate) has_fixed_orders: bool,
}

/// Where room is short, orders shrink to spare the min, but to no less than this part of the room.
const LEAST_ORDERS_IN_ROOM: u32 = 4;

/// ERPNext orders the larger of its `quantity` and the shortfall from its level, which is one
/// below the min.
pub(crate) fn fixed_order(packing: Packing, quantity: u32, below_min: u32) -> u32 {
    packing.raised(quantity.max(below_min.saturating_sub(1)))
}

impl Supply {
    /// The mean time from when an order is called for until it arrives.
    pub(crate) fn mean_wait(&self) -> f64 {
        self.lead_time + self.review / 2.0
    }

    /// The units that a rule orders at a `position`, while jobs `need` so many and the first of
    /// them `first_need`.
    pub(crate) fn order_size(
        &self,
        rule: &MinMax,
        position: u32,
        need: u32,
        first_need: u32,
    ) -> u32 {
        if !self.orders_fixed(rule) {
            return rule.as_rule().order_size(position, need, first_need);
        }
        let below_min = rule.levels()[0].saturating_add(need).saturating_sub(position);
        if below_min == 0 { 0 } else { fixed_order(self.packing, rule.order_size(), below_min) }
    }

    pub(crate) fn orders_fixed(&self, rule: &MinMax) -> bool {
        self.has_fixed_orders && rule.kind() == RuleKind::Forecast
    }

    /// The `[min, max]` nearest to these whose orders, in whole packs, fit the capacity.
    pub(crate) fn within_capacity(&self, [min, max]: [u32; 2]) -> [u32; 2] {
        let Some(room) = self.capacity else { return [min, max] };
        let (pack, least_order) = (self.packing.pack_size(), self.packing.raised(1));
        let highest = room.saturating_sub(pack - 1);
        if max <= highest && min.saturating_add(least_order - 1) <= room {
            return [min, max];
        }
        let order = self.packing.raised((max - min + 1).min(room / LEAST_ORDERS_IN_ROOM).max(1));
        [min.min((room + 1).saturating_sub(order)).min(highest), max.min(highest)]
    }
}
