//! How orders are placed and delivered.

use lotwise_core::min_max::Packing;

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
}

/// Where room is short, orders shrink to spare the min, but to no less than this part of the room.
const LEAST_ORDERS_IN_ROOM: u32 = 4;

impl Supply {
    /// The mean time from when an order is called for until it arrives.
    pub(crate) fn mean_wait(&self) -> f64 {
        self.lead_time + self.review / 2.0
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
