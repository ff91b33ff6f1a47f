use heapless::Vec;

use super::jobs::Jobs;
use super::orders::Orders;
use super::{
    Counts, Deliveries, Estimate, HoldUps, MAX_ROWS, OpenOrder, Periods, Rates, Settings, Spread,
    Supply, Surprise,
};
use crate::min_max::{Row, Rule};
use crate::{Error, Policy, Quantity, Real, System, WhenEmpty};

/// All that a controller knows, as plain data to save and to
/// [`restore`](super::Controller::restore).
///
/// Beside the fields there are four lists, each with a method to read it and one to set it: the
/// policy, the rule, the open orders and the sizes of jobs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct State<T, const MAX_LEN: usize> {
    /// The costs, the rules and the pace of learning.
    pub settings: Settings<T>,
    /// The queue, the stock and the units on order.
    pub shop: Counts,
    /// The time of the last event, if there has been one.
    pub clock: Option<u32>,
    /// Whether the clock has been set since the last arrival.
    pub clock_was_set: bool,
    /// The time between arrivals.
    pub arrivals: Estimate<T>,
    /// The time that the machine works on a job. Waiting for material is left out.
    pub services: Estimate<T>,
    /// The time from order to delivery. A partial delivery counts for its share of the order.
    pub lead_time: Spread<T>,
    /// The last delivery, if it came far earlier or later than usual.
    pub surprise: Option<Surprise<T>>,
    /// The units that a job needs.
    pub job_units: Spread<T>,
    /// The jobs that were held up.
    pub hold_ups: HoldUps,
    /// The number of the last order that was opened, or 0.
    pub last_order: u16,
    /// Whether the policy or the rule is planned, and not fixed.
    pub adaptive: bool,
    /// The rates that the policy or the rule was planned for, if it was.
    pub planned_for: Option<Rates<T>>,
    /// The other estimates of that plan, if it was for a min/max rule.
    pub planned_supply: Option<Supply<T>>,
    /// What is learned for bursts and for a service level.
    pub periods: Periods<T>,
    pub(super) sizes: Vec<u32, MAX_LEN>,
    /// A min/max rule that overrides the sizes, unless this is empty.
    pub(super) rows: Vec<Row, MAX_ROWS>,
    pub(super) orders: Orders,
    pub(super) jobs: Jobs,
}

impl<T: Real, const MAX_LEN: usize> State<T, MAX_LEN> {
    /// Nothing borrows the state on its way out, so the compiler can build it in its final place.
    #[inline(always)]
    pub(super) fn new(
        settings: Settings<T>,
        arrivals: Estimate<T>,
        services: Estimate<T>,
    ) -> Result<Self, Error> {
        let constant = constant_policy(&settings, &arrivals, &services)?;
        let mut sizes = Vec::new();
        for &size in Policy::new(&constant)?.shortest().sizes() {
            sizes.push(size).ok();
        }
        Ok(Self {
            settings,
            shop: Counts::default(),
            clock: None,
            clock_was_set: false,
            arrivals,
            services,
            lead_time: Spread::unknown(T::ZERO),
            surprise: None,
            job_units: Spread::unknown(T::ONE),
            hold_ups: HoldUps::default(),
            last_order: 0,
            adaptive: true,
            planned_for: None,
            planned_supply: None,
            periods: Periods::NONE,
            sizes,
            rows: Vec::new(),
            orders: Orders::new(),
            jobs: Jobs::new(),
        })
    }

    /// `clone_from` would first build a whole copy on the stack.
    pub(super) fn copy_from(&mut self, other: &Self) {
        let Self { sizes, rows, orders, jobs, .. } = other;
        self.settings = other.settings;
        (self.shop, self.hold_ups) = (other.shop, other.hold_ups);
        (self.clock, self.clock_was_set) = (other.clock, other.clock_was_set);
        (self.arrivals, self.services) = (other.arrivals, other.services);
        (self.lead_time, self.surprise) = (other.lead_time, other.surprise);
        (self.job_units, self.last_order) = (other.job_units, other.last_order);
        (self.planned_for, self.planned_supply) = (other.planned_for, other.planned_supply);
        self.adaptive = other.adaptive;
        self.periods = other.periods;
        self.sizes.clone_from(sizes);
        self.rows.clone_from(rows);
        self.orders.clone_from(orders);
        self.jobs.clone_from(jobs);
    }

    /// Replaces the policy, and any rule, with a copy of `policy`.
    ///
    /// # Errors
    ///
    /// If it does not fit in `MAX_LEN` entries.
    pub fn set_policy(&mut self, policy: Policy<'_>) -> Result<(), Error> {
        let sizes = policy.shortest().sizes();
        if sizes.len() > MAX_LEN {
            return Err(Error::BufferTooShort { needed: sizes.len() });
        }
        self.rows.clear();
        self.sizes.clear();
        for &size in sizes {
            self.sizes.push(size).ok();
        }
        Ok(())
    }

    /// The min/max rule that overrides the policy, with the settings' minimum order and packs.
    pub fn rule(&self) -> Option<Rule<'_>> {
        (!self.rows.is_empty()).then(|| Rule::trusted(&self.rows, self.settings.packing()))
    }

    /// Overrides the policy with a copy of these rows.
    ///
    /// # Errors
    ///
    /// As [`Rule::new`], or if there are more than [`MAX_ROWS`].
    pub fn set_rule(&mut self, rows: &[Row]) -> Result<(), Error> {
        self.set_rows_from(0, rows)
    }

    /// The open orders, oldest first.
    pub fn open_orders(&self) -> &[OpenOrder] {
        self.orders.list()
    }

    /// Replaces the open orders, and with them the units on order.
    ///
    /// # Errors
    ///
    /// If there are too many, or if one lacks no units or more than its size.
    pub fn set_open_orders(&mut self, orders: &[OpenOrder]) -> Result<(), Error> {
        self.orders.replace(orders)?;
        self.shop.on_order = self.orders.units();
        Ok(())
    }

    /// The units of the oldest jobs, and what the other jobs need beyond one unit each.
    pub fn job_sizes(&self) -> (&[u32], u32) {
        self.jobs.parts()
    }

    /// Replaces what [`job_sizes`](Self::job_sizes) gives.
    ///
    /// # Errors
    ///
    /// If a size is 0, or if there are more than [`MAX_SIZED_JOBS`](super::MAX_SIZED_JOBS).
    pub fn set_job_sizes(&mut self, oldest: &[u32], extra: u32) -> Result<(), Error> {
        self.jobs.replace(oldest, extra)
    }

    /// The units that the jobs in the shop need.
    pub fn need(&self) -> u32 {
        self.jobs.need(self.shop.queue)
    }

    /// Whether a delivery leaves open what its order still lacks, and may not exceed what is on
    /// order. That is so with a shortage cost or a service level, a min/max rule, or more than one open order.
    pub fn takes_partial_deliveries(&self) -> bool {
        self.settings.minds_shortages() || !self.rows.is_empty() || self.open_orders().len() > 1
    }

    pub(super) fn first_need(&self) -> u32 {
        self.jobs.first_need(self.shop.queue)
    }

    /// Keeps the first `kept` rows, and adds `rows` after them.
    pub(super) fn set_rows_from(&mut self, kept: usize, rows: &[Row]) -> Result<(), Error> {
        Rule::new(rows)?;
        if let (Some(&last), Some(&next)) = (self.rows.get(kept.wrapping_sub(1)), rows.first()) {
            Rule::new(&[last, next])?;
        }
        if kept.saturating_add(rows.len()) > MAX_ROWS {
            return Err(Error::TooManyRows { most: MAX_ROWS });
        }
        self.rows.truncate(kept);
        rows.iter().for_each(|&row| _ = self.rows.push(row));
        Ok(())
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        self.settings.check()?;
        self.arrivals.check(Quantity::ArrivalRate)?;
        self.services.check(Quantity::ServiceRate)?;
        self.lead_time.check(Quantity::LeadTime)?;
        if let Some(Surprise { lead_time, usual_mean, usual_variance }) = self.surprise {
            Spread { mean: usual_mean, variance: usual_variance, weight: lead_time }
                .check(Quantity::LeadTime)?;
        }
        self.job_units.check(Quantity::JobUnits)?;
        self.periods.check()?;
        if let Some(rates) = self.planned_for {
            Quantity::ArrivalRate.positive(rates.arrival_rate)?;
            Quantity::ServiceRate.positive(rates.service_rate)?;
        }
        self.planned_supply.as_ref().map_or(Ok(()), Supply::check)
    }

    /// Makes the lists agree with the shop's counts, which may be all that a caller has saved.
    pub(super) fn reconcile(&mut self) {
        if self.shop.on_order != self.orders.units() {
            self.orders.clear();
            if self.shop.on_order > 0 {
                self.last_order = self.last_order.max(1);
                self.orders.open(self.last_order, self.shop.on_order, false);
            }
        }
        self.jobs.fit(self.shop.queue);
        self.hold_ups.waiting = self.hold_ups.waiting.min(self.shop.queue);
        self.hold_ups.held_up = self.hold_ups.held_up.min(self.hold_ups.finished);
    }

    pub(super) fn configure(&mut self, settings: Settings<T>) -> Result<(), Error> {
        settings.check()?;
        let constant = constant_policy(&settings, &self.arrivals, &self.services)?;
        let old_rules = self.settings.rules;
        if !settings.has_periods() {
            self.periods = Periods::NONE;
        }
        self.settings = settings;
        // If no delivery will be reported, open orders would stay so for ever.
        if settings.deliveries == Deliveries::Instant {
            let outstanding = core::mem::take(&mut self.shop.on_order);
            self.orders.clear();
            self.book(outstanding, false);
        }
        // A planned rule is held to the settings order by order.
        let is_unfit = match self.rows.is_empty() {
            true => old_rules != settings.rules,
            false => !settings.minds_shortages(),
        };
        if self.adaptive && is_unfit { self.set_constant(constant) } else { Ok(()) }
    }

    /// Takes up the best constant policy, which needs no search.
    pub(super) fn fall_back(&mut self) -> Result<(), Error> {
        self.set_constant(constant_policy(&self.settings, &self.arrivals, &self.services)?)
    }

    fn set_constant(&mut self, sizes: [u32; 2]) -> Result<(), Error> {
        (self.planned_for, self.planned_supply) = (None, None);
        self.set_policy(Policy::new(&sizes)?)
    }

    /// Unlike a [`Policy`], which is checked entry by entry, this takes constant time.
    pub(super) fn listed_size(&self, queue: usize) -> u32 {
        self.sizes.get(queue).or(self.sizes.last()).copied().unwrap_or(1)
    }

    pub(super) fn rates(&self) -> Rates<T> {
        Rates { arrival_rate: self.arrivals.rate(), service_rate: self.services.rate() }
    }

    pub(super) fn system(&self) -> Result<System<T>, Error> {
        let holding_cost = self.settings.per_open_time(self.settings.holding_cost);
        System::new(
            self.arrivals.rate(),
            self.services.rate(),
            self.settings.order_cost,
            holding_cost,
        )
    }

    pub(super) fn is_overloaded(&self) -> bool {
        self.arrivals.mean_time <= self.services.mean_time
    }
}

/// Stock is used as fast as jobs arrive, or under overload as fast as they are finished.
fn constant_policy<T: Real>(
    settings: &Settings<T>,
    arrivals: &Estimate<T>,
    services: &Estimate<T>,
) -> Result<[u32; 2], Error> {
    let holding = settings.per_open_time(settings.holding_cost)
        * arrivals.mean_time.at_least(services.mean_time);
    let size = settings.rules.economic_size(settings.order_cost, holding)?;
    Ok([if settings.rules.when_empty == WhenEmpty::Wait { 0 } else { size }, size])
}
