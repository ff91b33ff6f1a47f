//! The shop that a min/max plan is made for. Its time is that of the open hours.

use super::State;
use crate::Real;
use crate::min_max::Conditions;
use crate::real::constant;

/// Estimates run past a load of 1 just when the queue is long, and a stop is then dearest. The rule
/// for a machine that never rests does not see that, so no min/max plan is for more than this load.
const HIGHEST_LOAD: f32 = 0.95;

/// A shop that has stopped is planned for this share of its machine's pace.
const LOWEST_LOAD: f64 = 1e-6;

impl<T: Real, const MAX_LEN: usize> State<T, MAX_LEN> {
    /// The conditions, and how much bursts make a lead time's arrival rate vary, as a share of it.
    pub(super) fn conditions(&self) -> (Conditions<T>, T) {
        let (settings, supply, service_rate) =
            (&self.settings, self.supply(), self.services.rate());
        let (mut arrival_rate, mut bursts) = (self.arrivals.rate(), T::ZERO);
        if settings.learns_bursts && self.periods.length > 0 {
            let period = T::count(self.periods.length) / settings.ticks_per_unit;
            let periods = (supply.lead_time / period).at_least(T::ONE);
            let ahead = self.periods.learner.forecast(periods, periods);
            let rate = ahead.mean / (periods * period * supply.mean_units);
            arrival_rate = rate.at_least(constant::<T>(LOWEST_LOAD) * service_rate);
            // The planner allows by itself for jobs that arrive at random, and for their sizes.
            let at_random = ahead.mean * supply.mean_square_units / supply.mean_units;
            if ahead.variance > at_random && ahead.mean > T::ZERO {
                bursts = (ahead.variance - at_random).root() / ahead.mean;
            }
        }
        let arrival_rate = arrival_rate.at_most(T::widened(HIGHEST_LOAD) * service_rate);
        let holding_cost = settings.per_open_time(settings.holding_cost);
        let mut shop =
            Conditions::new(arrival_rate, service_rate, settings.order_cost, holding_cost);
        shop.shortage_cost = settings.per_open_time(self.shortage_cost().unwrap_or(T::ZERO));
        (shop.lead_time, shop.lead_time_sd) = (supply.lead_time, supply.lead_time_sd);
        (shop.mean_units, shop.mean_square_units) = (supply.mean_units, supply.mean_square_units);
        if settings.service_level.is_some() {
            shop.shortage_cost *= self.periods.caution.exponential() * supply.mean_units;
        }
        (shop, bursts)
    }

    /// The one that was given, or the first guess of that which meets the service level.
    pub(super) fn shortage_cost(&self) -> Option<T> {
        match self.settings.service_level {
            Some(share) => Some(cost_for_service(self.settings.holding_cost, share)),
            None => self.settings.shortage_cost,
        }
    }
}

/// Out of line, or the compiler would divide on every event, with or without a service level.
#[inline(never)]
fn cost_for_service<T: Real>(holding_cost: T, share: T) -> T {
    holding_cost * share / (T::ONE - share)
}
