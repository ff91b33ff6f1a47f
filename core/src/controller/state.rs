use heapless::Vec;

use super::{Estimate, Event, Rates, Settings, Shop};
use crate::{Error, Policy, Quantity, Real, System, WhenEmpty};

/// All that a controller knows, as plain data to save and to
/// [`restore`](super::Controller::restore).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct State<T, const MAX_LEN: usize> {
    /// The costs, the rules and the pace of learning.
    pub settings: Settings<T>,
    /// The queue, the stock and the outstanding order.
    pub shop: Shop,
    /// The time of the last event, if there has been one.
    pub clock: Option<u32>,
    /// The time between arrivals.
    pub arrivals: Estimate<T>,
    /// The time that the machine works on a job. Waiting for material is left out.
    pub services: Estimate<T>,
    /// Whether the policy is planned, and not fixed.
    pub adaptive: bool,
    /// The rates that the policy is the optimum for, if it is one.
    pub planned_for: Option<Rates<T>>,
    pub(super) sizes: Vec<u32, MAX_LEN>,
}

impl<T: Real, const MAX_LEN: usize> State<T, MAX_LEN> {
    pub(super) fn new(settings: Settings<T>, guess: Rates<T>) -> Result<Self, Error> {
        settings.check()?;
        let (arrivals, services) = guess.estimates()?;
        let mut state = Self {
            settings,
            shop: Shop::default(),
            clock: None,
            arrivals,
            services,
            adaptive: true,
            planned_for: None,
            sizes: Vec::new(),
        };
        state.fall_back().map(|()| state)
    }

    /// Replaces the policy with a copy of `policy`, if that fits in `MAX_LEN` entries.
    pub fn set_policy(&mut self, policy: Policy<'_>) -> Result<(), Error> {
        let sizes = policy.shortest().sizes();
        if sizes.len() > MAX_LEN {
            return Err(Error::BufferTooShort { needed: sizes.len() });
        }
        self.sizes.clear();
        for &size in sizes {
            self.sizes.push(size).ok();
        }
        Ok(())
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        self.settings.check()?;
        self.arrivals.check(Quantity::ArrivalRate)?;
        self.services.check(Quantity::ServiceRate)?;
        if let Some(rates) = self.planned_for {
            Quantity::ArrivalRate.positive(rates.arrival_rate)?;
            Quantity::ServiceRate.positive(rates.service_rate)?;
        }
        Ok(())
    }

    /// Moves the clock, the shop and the estimates past `event`.
    pub(super) fn record(&mut self, event: Event, now: u32) -> Result<(), Error> {
        let elapsed = now.wrapping_sub(self.clock.unwrap_or(now));
        if elapsed.cast_signed() < 0 {
            return Err(Error::TimeRanBackward { ticks: elapsed.wrapping_neg() });
        }
        let shop = self.shop.after(event)?;
        self.arrivals.wait(elapsed);
        if self.shop.is_working() {
            self.services.wait(elapsed);
        }
        let Settings { memory, ticks_per_unit, .. } = self.settings;
        match event {
            // The very first event ends no interval.
            Event::JobArrived if self.clock.is_some() => {
                self.arrivals.observe(memory, ticks_per_unit);
            }
            Event::JobFinished if self.clock.is_some() => {
                self.services.observe(memory, ticks_per_unit);
            }
            // A job left unreported, and nobody knows how long the machine has rested since.
            Event::QueueCounted(queue) if queue < self.shop.queue => {
                self.services.pending_ticks = 0;
            }
            // A job came unreported, so the time since the last known arrival is not one gap.
            Event::QueueCounted(queue) if queue > self.shop.queue => {
                self.arrivals.pending_ticks = 0;
            }
            _ => {}
        }
        (self.shop, self.clock) = (shop, Some(now));
        Ok(())
    }

    pub(super) fn configure(&mut self, settings: Settings<T>) -> Result<(), Error> {
        settings.check()?;
        let size = self.constant_size(&settings)?;
        let old = core::mem::replace(&mut self.settings, settings);
        // If no delivery will be reported, an outstanding order would block all others.
        let outstanding = core::mem::take(&mut self.shop.on_order);
        self.shop.order(outstanding, settings.deliveries);
        if self.adaptive && old.rules != settings.rules { self.set_constant(size) } else { Ok(()) }
    }

    /// Takes up the best constant policy, which needs no search.
    pub(super) fn fall_back(&mut self) -> Result<(), Error> {
        self.set_constant(self.constant_size(&self.settings)?)
    }

    /// Stock is used as fast as jobs arrive, or under overload as fast as they are finished.
    fn constant_size(&self, settings: &Settings<T>) -> Result<u32, Error> {
        let time_per_unit = self.arrivals.mean_time.at_least(self.services.mean_time);
        settings.rules.economic_size(settings.order_cost, settings.holding_cost * time_per_unit)
    }

    fn set_constant(&mut self, size: u32) -> Result<(), Error> {
        let first = if self.settings.rules.when_empty == WhenEmpty::Wait { 0 } else { size };
        self.planned_for = None;
        self.set_policy(Policy::new(&[first, size])?)
    }

    /// Unlike a [`Policy`], which is checked entry by entry, this takes constant time.
    pub(super) fn order_size(&self, queue: usize) -> u32 {
        self.sizes.get(queue).or(self.sizes.last()).copied().unwrap_or(1)
    }

    pub(super) fn rates(&self) -> Rates<T> {
        Rates { arrival_rate: self.arrivals.rate(), service_rate: self.services.rate() }
    }

    pub(super) fn system(&self) -> Result<System<T>, Error> {
        let Settings { order_cost, holding_cost, .. } = self.settings;
        System::new(self.arrivals.rate(), self.services.rate(), order_cost, holding_cost)
    }

    pub(super) fn is_overloaded(&self) -> bool {
        self.arrivals.mean_time <= self.services.mean_time
    }

    pub(super) fn is_stale(&self) -> bool {
        let threshold = self.settings.replan_threshold;
        self.planned_for.is_none_or(|planned| self.rates().differ(planned, threshold))
    }
}
