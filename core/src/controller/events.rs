//! How an event moves the shop and the estimates, and what is ordered after it.

use super::orders::{Delivery, MAX_OPEN_ORDERS};
use super::{Deliveries, Event, State};
use crate::{Error, Quantity, Real, Table, WhenEmpty};

/// Just after the clock was set, a gap below this share of the mean is taken for none.
const NO_GAP: f32 = 1e-3;

/// An event that has been checked, so entering it cannot fail.
#[derive(Clone, Copy)]
enum Entry {
    Arrival { units: u32 },
    Finish { units: u32 },
    Delivery(Delivery),
    Order { units: u32 },
    Stock(u32),
    Queue(u32),
}

impl<T: Real, const MAX_LEN: usize> State<T, MAX_LEN> {
    /// Moves the clock, the shop and the estimates past `event`.
    pub(super) fn record(&mut self, event: Event, now: u32) -> Result<(), Error> {
        let elapsed = now.wrapping_sub(self.clock.unwrap_or(now));
        if elapsed.cast_signed() < 0 {
            return Err(Error::TimeRanBackward { ticks: elapsed.wrapping_neg() });
        }
        let entry = self.checked(event)?;
        self.wait(elapsed);
        match entry {
            Entry::Arrival { units } => self.arrive(units),
            Entry::Finish { units } => self.finish(units),
            Entry::Delivery(delivery) => self.deliver(delivery),
            Entry::Order { units } => self.book(units, false),
            Entry::Stock(units) => self.shop.stock = units,
            Entry::Queue(jobs) => self.recount(jobs),
        }
        self.clock = Some(now);
        Ok(())
    }

    pub(super) fn learns_supply_from(&self, event: Event) -> bool {
        match event {
            Event::JobArrived | Event::JobArrivedFor(_) => !self.job_units.is_always(T::ONE),
            Event::Delivered(_) | Event::OrderDelivered { .. } => true,
            _ => false,
        }
    }

    /// Books the order that is due, if there is one, and returns its size.
    pub(super) fn order(&mut self, table: Option<Table<'_>>) -> Option<u32> {
        let size = if self.orders.is_full() { 0 } else { self.order_size(table) };
        let size = size.min(u32::MAX - self.shop.on_order);
        (size > 0).then(|| self.book(size, true)).map(|()| size)
    }

    pub(super) fn order_size(&self, table: Option<Table<'_>>) -> u32 {
        let (shop, first_need) = (self.shop, self.first_need());
        if let (Some(rule), None) = (self.rule(), table) {
            let (position, rules) = (shop.stock.saturating_add(shop.on_order), self.settings.rules);
            if !self.adaptive {
                return rule.order_size(position, self.need(), first_need);
            }
            let least = first_need.max((rules.when_empty == WhenEmpty::Restock).into());
            return rule
                .order_size(position, self.need(), least)
                .min(self.settings.largest_order());
        }
        // Lists and tables know only jobs of one unit. A larger job that cannot start is out of stock.
        let lacking = first_need.saturating_sub(shop.stock);
        let stock = if lacking > 0 { 0 } else { shop.stock };
        let size = match table {
            _ if shop.on_order > 0 => 0,
            Some(table) => table.order_size(shop.queue as usize, stock),
            None if stock == 0 => self.listed_size(shop.queue as usize),
            None => 0,
        };
        match size {
            0 => 0,
            size if size < lacking.max(self.settings.min_order) => {
                self.settings.packing().raised(lacking.max(size))
            }
            size => size,
        }
    }

    fn checked(&self, event: Event) -> Result<Entry, Error> {
        let shop = self.shop;
        let entry = match event {
            Event::JobArrived => Entry::Arrival { units: 1 },
            Event::JobArrivedFor(units) => Entry::Arrival { units },
            Event::JobFinished => Entry::Finish { units: self.first_need() },
            Event::JobFinishedWith(units) => Entry::Finish { units },
            Event::Delivered(units) if self.takes_partial_deliveries() => {
                Entry::Delivery(self.orders.matching(None, units, shop.on_order)?)
            }
            Event::Delivered(units) => Entry::Delivery(self.orders.closing(units)?),
            Event::OrderDelivered { number, units } => {
                Entry::Delivery(self.orders.matching(Some(number), units, shop.on_order)?)
            }
            Event::Ordered(units) => Entry::Order { units },
            Event::StockCounted(units) => Entry::Stock(units),
            Event::QueueCounted(jobs) => Entry::Queue(jobs),
        };
        let sum = match entry {
            Entry::Arrival { units: 0 } => return Err(Error::NotPositive(Quantity::JobUnits)),
            Entry::Arrival { units: 1 } => shop.queue.checked_add(1),
            Entry::Arrival { units } => self.need().checked_add(units),
            Entry::Finish { .. } if shop.queue == 0 => return Err(Error::NoJobWaiting),
            Entry::Finish { units: 1.. } if shop.stock == 0 => return Err(Error::NoStock),
            Entry::Finish { units } if units > shop.stock => {
                return Err(Error::TooLittleStock { needed: units });
            }
            Entry::Delivery(delivery) => shop.stock.checked_add(delivery.units),
            Entry::Order { units: 0 } => return Err(Error::NotPositive(Quantity::OrderSize)),
            Entry::Order { .. } if self.orders.is_full() => {
                return Err(Error::TooManyOrders { most: MAX_OPEN_ORDERS });
            }
            Entry::Order { units } => shop.stock.saturating_add(shop.on_order).checked_add(units),
            Entry::Finish { .. } | Entry::Stock(_) | Entry::Queue(_) => Some(0),
        };
        sum.map(|_| entry).ok_or(Error::CountTooLarge)
    }

    fn wait(&mut self, ticks: u32) {
        self.orders.wait(ticks);
        let ticks = match self.clock {
            Some(since) if self.settings.has_calendar() => {
                self.settings.calendar.open_seconds(since, ticks)
            }
            _ => ticks,
        };
        self.arrivals.wait(ticks);
        self.periods.wait(ticks);
        if self.shop.stock < self.first_need() {
            if ticks > 0 {
                self.hold_ups.waiting = self.shop.queue;
            }
        } else if self.shop.queue > 0 {
            self.services.wait(ticks);
        }
    }

    fn arrive(&mut self, units: u32) {
        let (memory, ticks_per_unit) = (self.memory(), self.settings.ticks_per_unit);
        let follows_at_once = core::mem::take(&mut self.clock_was_set) && {
            let least = self.arrivals.mean_time * ticks_per_unit * T::widened(NO_GAP);
            self.arrivals.pending_ticks <= least.whole().max(1)
        };
        // The very first event ends no interval, and nor does one that the clock was set for.
        if self.clock.is_some() && !follows_at_once {
            self.arrivals.observe(memory, ticks_per_unit);
        }
        self.job_units.observe(T::count(units), T::ONE, memory);
        self.periods.arrive(units);
        self.jobs.push(self.shop.queue, units);
        self.shop.queue = self.shop.queue.saturating_add(1);
    }

    fn finish(&mut self, units: u32) {
        if self.clock.is_some() {
            self.services.observe(self.memory(), self.settings.ticks_per_unit);
        }
        let left = self.shop.queue.saturating_sub(1);
        self.jobs.keep(self.shop.queue, left);
        self.hold_ups.finish_job();
        (self.shop.queue, self.shop.stock) = (left, self.shop.stock.saturating_sub(units));
    }

    fn deliver(&mut self, delivery: Delivery) {
        if let Some((ticks, share)) = self.orders.lead_time(delivery) {
            let time = T::count(ticks) / self.settings.ticks_per_unit;
            self.observe_lead_time(time, share);
        }
        self.shop.stock = self.shop.stock.saturating_add(delivery.units);
        self.shop.on_order = self.shop.on_order.saturating_sub(self.orders.enter(delivery));
    }

    fn recount(&mut self, jobs: u32) {
        let queue = core::mem::replace(&mut self.shop.queue, jobs);
        if jobs < queue {
            // A job left unreported, and nobody knows how long the machine has rested since.
            self.services.pending_ticks = 0;
            self.jobs.keep(queue, jobs);
            self.hold_ups.waiting = self.hold_ups.waiting.saturating_sub(queue - jobs);
        } else if jobs > queue {
            // A job came unreported, so the time since the last known arrival is not one gap.
            self.arrivals.pending_ticks = 0;
        }
    }

    pub(super) fn book(&mut self, units: u32, is_own: bool) {
        match self.settings.deliveries {
            Deliveries::Instant => self.shop.stock = self.shop.stock.saturating_add(units),
            Deliveries::Reported => {
                self.last_order = self.last_order.checked_add(1).unwrap_or(1);
                self.orders.open(self.last_order, units, is_own);
                self.shop.on_order = self.shop.on_order.saturating_add(units);
            }
        }
    }
}
