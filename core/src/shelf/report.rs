//! What a bin says about itself.

use super::{Bin, HOUR, OpenOrder, Settings};
use crate::controller::Spread;
use crate::root::small_root;

/// An order is overdue after so many mean lead times and so many standard deviations.
const OVERDUE_MEANS: f32 = 1.1;
const OVERDUE_SDS: f32 = 3.0;

/// A bin that would last longer is said to last this many days.
const MOST_DAYS: f32 = 99_999.0;

/// What a bin has learned of its demand, by the end of its last period.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Demand {
    /// The units wanted in an hour, closed hours included.
    pub rate: f32,
    /// The standard deviation of an hour's demand. That of n hours is √n times as much.
    pub sd: f32,
    /// The days that the stock lasts at that rate, up to 99,999. It is `None` with no demand.
    pub days_of_cover: Option<f32>,
}

impl Bin {
    /// What it was told.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The units in stock, with any that were reported delivered and are not on its scale yet.
    pub fn stock(&self) -> u32 {
        self.counted() + self.scale.announced()
    }

    /// The units that were wanted and are still to be handed over.
    pub fn owed(&self) -> u32 {
        self.net.min(0).unsigned_abs()
    }

    /// The units that all open orders still lack.
    pub fn on_order(&self) -> u32 {
        self.orders.units()
    }

    /// The open orders, oldest first.
    pub fn open_orders(&self) -> &[OpenOrder] {
        self.orders.list()
    }

    /// The oldest order, if by `now` it has taken 1.1 mean lead times and three deviations.
    pub fn overdue(&self, now: u32) -> Option<&OpenOrder> {
        let usual = OVERDUE_MEANS * self.lead_time.mean + OVERDUE_SDS * self.lead_time.sd();
        let age = |order: &OpenOrder| now.wrapping_sub(order.placed).cast_signed();
        self.open_orders().first().filter(|order| age(order) as f32 > usual * HOUR)
    }

    /// It orders when the stock and the open orders, less what is owed, are below this.
    pub fn min(&self) -> u32 {
        self.min
    }

    /// It then orders up to this, and further for the minimum order and whole packs.
    pub fn max(&self) -> u32 {
        self.max
    }

    /// The lead time's estimate, in hours.
    pub fn lead_time(&self) -> Spread<f32> {
        self.lead_time
    }

    /// The demand's estimate.
    pub fn demand(&self) -> Demand {
        let (next, hours) = (self.learner.forecast(1.0, 1.0), self.period.hours());
        let rate = next.mean / hours;
        if rate == 0.0 {
            return Demand { rate, sd: 0.0, days_of_cover: None };
        }
        let days = (self.stock() as f32 / (24.0 * rate)).min(MOST_DAYS);
        let sd = small_root(next.variance / hours);
        Demand { rate, sd, days_of_cover: Some(days) }
    }

    /// The share of units served at once, over about the last 500 lead times. A scale's empty bin
    /// is taken to miss its usual demand.
    pub fn share_served(&self) -> f32 {
        let running = self.period.tally(self.pace);
        let missed = self.tally.missed + running.missed;
        if missed > 0.0 {
            (1.0 - missed / (self.tally.wanted + running.wanted)).max(0.0)
        } else {
            1.0
        }
    }

    /// Whether the last reading found the bin off its scale.
    pub fn is_lifted(&self) -> bool {
        self.scale.is_lifted
    }

    /// Whether it has anything that `saved` could not work out again from the next readings.
    ///
    /// Most readings only move a running average, and need not wear the flash.
    pub fn has_news_since(&self, saved: &Self) -> bool {
        let [new, old] = [self, saved].map(|bin| {
            let scale = (bin.scale.is_in_use(), bin.scale.is_lifted, bin.scale.unpaired);
            (bin.net, &bin.orders, bin.period.start, bin.period.demand, scale)
        });
        new != old
    }

    /// The units that are in the bin itself.
    pub(super) fn counted(&self) -> u32 {
        self.net.max(0).unsigned_abs()
    }
}
