//! The min and the max, and the orders that they call for.

use super::{Bin, Goal, HOUR, MAX_OPEN_ORDERS, MOST_UNITS};
use crate::Calendar;
use crate::learner::order_size;

/// Orders exceed the economic size by so many standard deviations of a lead time's demand.
const EXTRA_SDS: f32 = 0.5;

/// Where the capacity binds, an order still gets one part in so many of it.
const ORDERS_PER_CAPACITY: u32 = 4;

/// With so many orders in a lead time, few have to join another.
const ORDERS_APART: u32 = MAX_OPEN_ORDERS as u32 - 1;

impl Bin {
    /// Plans a new rule from what is known now. Call it when the calendar has changed.
    pub fn replan(&mut self, calendar: &Calendar) {
        let (settings, outlook) = (&self.settings, self.learner.outlook());
        let (hours, open_share) = (self.period.hours(), calendar.open_share());
        let rate = outlook.rate() / hours;
        self.pace = rate / (HOUR * open_share);

        // Nobody orders while the shop is closed, so the rule must last the week's busiest stretch.
        let busiest = calendar.busiest((self.lead_time.mean * HOUR) as u32) as f32;
        let exposure = busiest / (self.period.seconds as f32 * open_share);
        let demand = outlook.forecast(self.lead_time.mean / hours, exposure);
        let demand = demand.with_lead_time_spread(rate, self.lead_time.sd());

        let extra = EXTRA_SDS * demand.deviation();
        let size = order_size(rate, settings.order_cost, settings.holding_cost, extra);
        // A scale tells refills apart only if they stand out of the noise, and are open apart.
        let apart = if self.scale.is_in_use() { demand.mean as u32 / ORDERS_APART } else { 0 };
        let size = size.max(apart).max(self.scale.least_refill()).min(settings.capacity);
        let share_short = match settings.goal {
            Goal::ShortageCost(cost) => 1.0 / (1.0 + cost / settings.holding_cost),
            Goal::ServiceLevel(_) => libm::expf(-self.caution),
        };
        let raised = settings.raised(size);
        let min = demand.gamma().least_min_near(raised, share_short, demand.mean as u32);

        // A scale cannot see what is owed, so its bin must order when it is empty.
        let min = min.max(u32::from(settings.has_scale()));
        let smallest = settings.raised(1);
        let room = size.min(settings.capacity / ORDERS_PER_CAPACITY).max(smallest);
        self.min = min.min(settings.capacity - room + 1);
        self.max = (self.min + size.max(smallest) - 1).min(settings.capacity);
    }

    /// The units to order now, or 0. Units on order that are `gone` need no room.
    pub(super) fn order_size(&self, gone: u32) -> u32 {
        let coming = self.orders.units() + self.scale.announced();
        let position = self.net.saturating_add_unsigned(coming);
        let feared = position - self.unseen().cast_signed();
        if feared >= self.min.cast_signed() {
            return 0;
        }
        let units = self.settings.raised(self.max.cast_signed().abs_diff(feared));
        let room = self.settings.capacity.saturating_add_signed(gone.cast_signed() - position);
        let room = room.min(MOST_UNITS.saturating_add_signed(-position));
        if units <= room {
            return units;
        }
        let packs = room - room.checked_rem(self.settings.pack_size).unwrap_or(0);
        if packs >= self.settings.min_order { packs } else { 0 }
    }
}
