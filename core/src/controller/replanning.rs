//! Which planner suits the estimates, and when they call for another plan.

use super::settings::LONGEST_MEMORY;
use super::{Deliveries, Settings, State, Supply};
use crate::Real;

/// The estimates of a min/max plan span at least this many lead times. Their error in a lead time's
/// demand is then under a quarter of that demand's own standard deviation.
const LEAD_TIMES_REMEMBERED: u32 = 10;

/// A lead time counts as none if the wait for it costs less than this share of holding a unit
/// through one job. Jobs count as being of one unit if their mean square is as close to 1.
const NEGLIGIBLE: f32 = 0.01;

impl<T: Real, const MAX_LEN: usize> State<T, MAX_LEN> {
    /// Whether the next plan is the min/max planner's, and not the exact optimiser's.
    pub(super) fn calls_for_min_max(&self) -> bool {
        let Settings { holding_cost, deliveries, .. } = self.settings;
        let (negligible, units) = (T::widened(NEGLIGIBLE), self.job_units);
        self.shortage_cost().is_some_and(|shortage_cost| {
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
        let (lead_time, lead_time_sd) = self.in_open_time(lead_time, lead_time_sd);
        let mean_units = self.job_units.mean.at_least(T::ONE);
        Supply {
            lead_time,
            lead_time_sd,
            mean_units,
            mean_square_units: mean_units * mean_units + self.job_units.variance,
        }
    }

    /// Nobody orders while the shop is closed, so a rule must last the week's busiest lead time.
    fn in_open_time(&self, lead_time: T, sd: T) -> (T, T) {
        let Settings { calendar, ticks_per_unit, .. } = &self.settings;
        if !self.settings.has_calendar() {
            return (lead_time, sd);
        }
        let busiest = calendar.busiest((lead_time * *ticks_per_unit).whole());
        (T::count(busiest) / *ticks_per_unit, sd * T::widened(calendar.open_share()))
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
            (Some(_), true) if self.periods.has_news => true,
            (Some(supply), true) => {
                // Estimates with a longer memory are finer, and so must the plan be.
                threshold *= (T::count(self.settings.memory) / T::count(self.memory())).root();
                self.rates().differ(rates, threshold) || self.supply().differs(supply, threshold)
            }
            _ => true,
        }
    }
}
