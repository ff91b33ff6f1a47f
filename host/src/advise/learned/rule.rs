//! Today's rule for one part, with what the forecast expects of it.

use lotwise_core::learner::Forecast;

use super::cover::{Cover, Terms};
use super::forecast::{DemandForecast, Trend};
use super::record::TrackRecord;
use super::safety::Safety;
use super::todays_level::at_todays_level;
use crate::Result;
use crate::model::{MinMax, RuleKind, Shop};
use crate::simulate::Measures;

/// The positions between min and max at which the backlog is worked out.
const POSITIONS: u32 = 4;

/// All that the method finds for one part.
pub(in crate::advise) struct Plan<'a> {
    pub(super) terms: Terms<'a>,
    pub(super) cover: Cover,
    pub(super) safety: Safety,
    pub forecast: DemandForecast,
    pub record: Option<TrackRecord>,
    pub warnings: Vec<String>,
}

impl Plan<'_> {
    /// Whether the forecast's own formulas serve. A machine, or a log's bursts within a day, need
    /// a simulation.
    pub fn has_formula(&self) -> bool {
        let shop = self.terms.shop;
        self.forecast.trend == Trend::Stopped
            || shop.service_rate.is_none() && shop.demand.weeks.is_none()
    }

    /// A steady shop with the demand ahead, and with its uncertainty as lumps or as a log's weeks.
    pub fn stand_in(&self) -> Shop {
        let (mut shop, Cover { whole, dispersion, .. }) = (self.terms.shop.clone(), &self.cover);
        shop.demand.history = None;
        if self.forecast.trend == Trend::Stopped || shop.is_overloaded() {
            return shop;
        }
        let from_supplier = (self.forecast.rate * shop.supply.lead_time_sd).powi(2);
        let lumps = if whole.mean > 0.0 {
            (whole.variance - from_supplier) / whole.mean
        } else {
            *dispersion
        };
        shop.demand.dispersion = shop.demand.weeks.is_none().then_some(lumps);
        at_todays_level(&mut shop, self.forecast.rate);
        shop
    }

    /// The service level that a simulation must reach, so that the real one is the target.
    pub fn corrected_level(&self) -> Option<f64> {
        let (shop, correction) = (self.terms.shop, self.safety.correction.max(0.0));
        // A log's own weeks already hold its surprises.
        let correction = if shop.demand.weeks.is_some() { 0.0 } else { correction };
        shop.service_level.map(|level| 1.0 - (1.0 - level) * (-correction).exp())
    }

    pub fn rule(&self) -> Result<MinMax> {
        let min = self.cover.min(self.safety.chosen);
        let row = [0, min, self.cover.max(min, &self.terms)];
        MinMax::new(RuleKind::Forecast, &[row], self.terms.shop.supply.packing)
    }

    /// The shortage cost that would give the same rule.
    pub fn implied_shortage_cost(&self) -> f64 {
        let shop = self.terms.shop;
        self.safety.chosen.exp_m1() * shop.costs.holding * shop.demand.sizes.mean
    }

    /// What the forecast expects of a rule with one min and one max.
    pub fn measure(&self, rule: &MinMax) -> Measures {
        let (Cover { review, whole, rate, dispersion, .. }, terms) = (&self.cover, &self.terms);
        let (min, size) = (rule.levels()[0], rule.order_size());
        if *rate == 0.0 {
            return Measures::exact(0.0, rule.levels()[1].into(), 1.0, 0.0);
        }
        // An order is late by half a review's demand and half a lump, and so larger by as much.
        let (width, late) =
            (f64::from(size - 1), ((rate * terms.review + dispersion) / 2.0).max(1.0));
        let (top, even_share) = (f64::from(min) + width, width / (width + late));
        // Halfway between two reviews stands for all the moments between them.
        let on_the_way = rate * (terms.lead_time + terms.review / 2.0);
        let variance =
            if whole.mean > 0.0 { whole.variance * on_the_way / whole.mean } else { 0.0 };
        let demand = Forecast::new(on_the_way, variance).gamma();
        let position = |place: u32| top - width * (f64::from(place) + 0.5) / f64::from(POSITIONS);
        let evenly: f64 = (0..POSITIONS).map(|place| demand.excess(position(place))).sum();
        let backlog =
            even_share * evenly / f64::from(POSITIONS) + (1.0 - even_share) * demand.excess(top);
        let stock = top - even_share * width / 2.0 - on_the_way + backlog;

        let missed = if whole.mean > 0.0 { review.share_missed(min, min + size - 1) } else { 0.0 };
        let orders = terms.shop.demand.sizes.mean / (width + late);
        Measures::exact(missed, stock.max(0.0), orders, backlog / rate * terms.period)
    }
}
