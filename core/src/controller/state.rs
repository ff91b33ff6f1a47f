use heapless::Vec;

use super::jobs::Jobs;
use super::orders::Orders;
use super::settings::LONGEST_MEMORY;
use super::{
    Deliveries, Estimate, HoldUps, MAX_ROWS, OpenOrder, Rates, Settings, Shop, Spread, Supply,
    Surprise,
};
use crate::min_max::{Row, Rule};
use crate::{Error, Policy, Quantity, Real, System, WhenEmpty};

/// The estimates of a min/max plan span at least this many lead times. Their error in a lead time's
/// demand is then under a quarter of that demand's own standard deviation.
const LEAD_TIMES_REMEMBERED: u32 = 10;

/// A lead time counts as none if the wait for it costs less than this share of holding a unit
/// through one job. Jobs count as being of one unit if their mean square is as close to 1.
const NEGLIGIBLE: f32 = 0.01;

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
    pub shop: Shop,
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
    pub(super) sizes: Vec<u32, MAX_LEN>,
    /// A min/max rule that overrides the sizes, unless this is empty.
    pub(super) rows: Vec<Row, MAX_ROWS>,
    pub(super) orders: Orders,
    pub(super) jobs: Jobs,
}

impl<T: Real, const MAX_LEN: usize> State<T, MAX_LEN> {
    /// The policy is left for [`fall_back`](Self::fall_back) to fill in.
    #[inline(always)]
    pub(super) fn new(settings: Settings<T>, arrivals: Estimate<T>, services: Estimate<T>) -> Self {
        Self {
            settings,
            shop: Shop::default(),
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
            sizes: Vec::new(),
            rows: Vec::new(),
            orders: Orders::new(),
            jobs: Jobs::new(),
        }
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
    /// order. That is so with a shortage cost, a min/max rule, or more than one open order.
    pub fn takes_partial_deliveries(&self) -> bool {
        self.settings.shortage_cost.is_some()
            || !self.rows.is_empty()
            || self.open_orders().len() > 1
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
        self.jobs.keep(self.shop.queue, self.shop.queue);
        self.hold_ups.waiting = self.hold_ups.waiting.min(self.shop.queue);
        self.hold_ups.held_up = self.hold_ups.held_up.min(self.hold_ups.finished);
    }

    pub(super) fn configure(&mut self, settings: Settings<T>) -> Result<(), Error> {
        settings.check()?;
        let size = self.constant_size(&settings)?;
        let old = core::mem::replace(&mut self.settings, settings);
        // If no delivery will be reported, open orders would stay so for ever.
        if settings.deliveries == Deliveries::Instant {
            let outstanding = core::mem::take(&mut self.shop.on_order);
            self.orders.clear();
            self.book(outstanding, false);
        }
        // A planned rule is held to the settings order by order.
        let is_unfit = match self.rows.is_empty() {
            true => old.rules != settings.rules,
            false => settings.shortage_cost.is_none(),
        };
        if self.adaptive && is_unfit { self.set_constant(size) } else { Ok(()) }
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
        (self.planned_for, self.planned_supply) = (None, None);
        self.set_policy(Policy::new(&[first, size])?)
    }

    /// Unlike a [`Policy`], which is checked entry by entry, this takes constant time.
    pub(super) fn listed_size(&self, queue: usize) -> u32 {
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

    /// Whether the next plan is the min/max planner's, and not the exact optimiser's.
    pub(super) fn calls_for_min_max(&self) -> bool {
        let Settings { shortage_cost, holding_cost, deliveries, .. } = self.settings;
        let (negligible, units) = (T::widened(NEGLIGIBLE), self.job_units);
        shortage_cost.is_some_and(|shortage_cost| {
            deliveries == Deliveries::Reported
                && self.lead_time.mean * (holding_cost + shortage_cost)
                    > negligible * holding_cost * self.services.mean_time
                || units.mean * units.mean + units.variance > T::ONE + negligible
        })
    }

    pub(super) fn supply(&self) -> Supply<T> {
        let (lead_time, lead_time_sd) = match self.settings.deliveries {
            Deliveries::Reported => (self.expected_lead_time(), self.lead_time.sd()),
            Deliveries::Instant => (T::ZERO, T::ZERO),
        };
        let mean_units = self.job_units.mean.at_least(T::ONE);
        Supply {
            lead_time,
            lead_time_sd,
            mean_units,
            mean_square_units: mean_units * mean_units + self.job_units.variance,
        }
    }

    /// The jobs that arrive in a lead time, by the last min/max plan.
    fn jobs_in_lead_time(&self) -> u32 {
        let plan = self.planned_for.zip(self.planned_supply);
        plan.map_or(0, |(rates, supply)| (rates.arrival_rate * supply.lead_time).whole())
    }

    /// The jobs that the estimates of rates and sizes span.
    pub(super) fn memory(&self) -> u32 {
        let least = self.jobs_in_lead_time().saturating_mul(LEAD_TIMES_REMEMBERED);
        self.settings.memory.max(least.min(LONGEST_MEMORY))
    }

    pub(super) fn is_stale(&self) -> bool {
        let Some(rates) = self.planned_for else { return true };
        let mut threshold = self.settings.replan_threshold;
        match (self.planned_supply, self.calls_for_min_max()) {
            (None, false) => self.rates().differ(rates, threshold),
            (Some(supply), true) => {
                // Estimates with a longer memory are finer, and so must the plan be.
                threshold *= (T::count(self.settings.memory) / T::count(self.memory())).root();
                self.rates().differ(rates, threshold) || self.supply().differs(supply, threshold)
            }
            _ => true,
        }
    }
}
