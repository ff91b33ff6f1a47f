//! The demand that one part's rule must cover, and the rule for each degree of safety.
//!
//! A safety z allows a share e^−z of the positions to fall short. Parts that share it are each
//! stocked to where their last unit is equally likely to be needed.

use lotwise_core::learner::{Forecast, Review, order_size};

use super::calendar::Calendar;
use super::learning::Knowledge;
use crate::model::{Shop, Supply, TimeUnit};

/// Stock that is watched all the time counts as reviewed this many times a period. A job must
/// still find all its own units, which a review of no length would leave out.
const GLANCES: f64 = 1000.0;

/// A part weighs less in the average as its deviation nears this many times its mean.
const ERRATIC: f64 = 10.0;

/// This keeps levels within a `u32`.
const MOST_UNITS: u32 = 1_000_000_000;

/// A shop's terms, with time counted in the calendar's periods.
pub(super) struct Terms<'a> {
    pub shop: &'a Shop,
    /// A period in the shop's unit of time.
    pub period: f64,
    pub lead_time: f64,
    pub review: f64,
    /// The exposure of the lead time and the review together, and of the lead time alone.
    exposure: f64,
    lead_exposure: f64,
    /// The periods for which a rule is followed.
    renewal: usize,
}

impl<'a> Terms<'a> {
    pub fn new(shop: &'a Shop, calendar: &Calendar) -> Self {
        let unit = shop.demand.history.as_ref().map_or(TimeUnit::Day, |past| past.time_unit);
        let period = calendar.period_days() / unit.over(TimeUnit::Day);
        let (lead_time, review) = (shop.supply.lead_time / period, shop.supply.review / period);
        let glance = if lead_time > 0.0 { 1.0 / GLANCES } else { 0.0 };
        let (exposure, lead_exposure) = calendar.rhythm.busiest(lead_time, review.max(glance));
        Self {
            shop,
            period,
            lead_time,
            review,
            exposure,
            lead_exposure,
            renewal: calendar.renewal(),
        }
    }

    /// For demand with no history, whose period is the shop's own unit of time.
    pub fn steady(shop: &'a Shop) -> Self {
        let Supply { lead_time, review, .. } = shop.supply;
        let exposure = lead_time + review.max(lead_time / GLANCES);
        Self {
            shop,
            period: 1.0,
            lead_time,
            review,
            exposure,
            lead_exposure: lead_time,
            renewal: 1,
        }
    }

    /// The safety at which the last unit of stock just pays for the shortages that it saves.
    pub fn safety_by_cost(&self) -> f64 {
        let costs = &self.shop.costs;
        (costs.shortage / self.shop.demand.sizes.mean / costs.holding).ln_1p()
    }
}

pub(super) struct Cover {
    pub review: Review<f64>,
    /// The demand of the lead time and the review together.
    pub whole: Forecast<f64>,
    /// The units used in a period, and their variance over that.
    pub rate: f64,
    pub dispersion: f64,
    /// The units in an order.
    pub size: u32,
}

impl Cover {
    pub fn new(terms: &Terms<'_>, known: &Knowledge<'_>) -> Self {
        Self::of(terms, |periods, exposure| known.held(terms.renewal, periods, exposure))
    }

    /// `forecast` gives the demand of some periods with so much exposure.
    pub fn of(terms: &Terms<'_>, forecast: impl Fn(f64, f64) -> Forecast<f64>) -> Self {
        let Shop { supply, costs, .. } = terms.shop;
        let horizon = terms.lead_time + terms.review;
        let (span, one) = (horizon.max(1.0), forecast(1.0, 1.0));
        let rate = forecast(span, span).mean / span;
        let with_spread = |forecast: Forecast<f64>| {
            forecast.with_lead_time_spread(rate, supply.lead_time_sd / terms.period)
        };
        let whole = with_spread(forecast(horizon, terms.exposure));
        let lead = with_spread(forecast(terms.lead_time, terms.lead_exposure));
        // A fixed quantity must keep up with a review's demand, or the position stays below min.
        let least = if supply.has_fixed_orders { (rate * terms.review).ceil() as u32 } else { 0 };
        let economic = order_size(rate, costs.order, costs.holding * terms.period, 0.0).max(least);
        Self {
            review: Review::new(lead, whole),
            whole,
            rate,
            dispersion: if one.mean > 0.0 { one.variance / one.mean } else { 1.0 },
            size: if rate > 0.0 { supply.packing.raised(economic.min(MOST_UNITS)) } else { 1 },
        }
    }

    pub fn min(&self, safety: f64) -> u32 {
        self.review.covered().least_min(self.size, (-safety).exp()).min(MOST_UNITS)
    }

    /// The max that goes with a `min`. Rounding up to whole packs supplies the rest of the size.
    pub fn max(&self, min: u32, terms: &Terms<'_>) -> u32 {
        min + self.size.saturating_sub(terms.shop.supply.packing.pack_size())
    }

    /// The share of units that the forecast expects to miss under this `min`.
    pub fn missed(&self, min: u32) -> f64 {
        self.review.share_missed(min, min + self.size - 1)
    }

    /// Its weight in the average part's service. A part that may never be used again has little.
    pub fn weight(&self) -> f64 {
        let deviation = (self.rate * self.dispersion).sqrt();
        if self.rate > 0.0 { self.rate / (self.rate + deviation / ERRATIC) } else { 0.0 }
    }
}
