//! Today's rule for one part, with what the forecast expects of it.

use lotwise_core::learner::Forecast;

use super::cover::{Cover, Terms};
use super::forecast::DemandForecast;
use super::record::TrackRecord;
use super::safety::{Safety, Trial};
use super::todays_level::{at_todays_level, is_still_overloaded};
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
    pub forecast: Option<DemandForecast>,
    pub record: Option<TrackRecord>,
    /// The share of units that were missed at each step of the record, if that was asked for.
    pub missed: Vec<f32>,
    pub warnings: Vec<String>,
}

impl<'a> Plan<'a> {
    /// The same formulas for demand that is steady, which rate it quickly at any safety.
    pub fn steady(shop: &'a Shop) -> Self {
        let (terms, rate, variance) =
            (Terms::steady(shop), shop.demand.rate(), shop.demand.variance());
        let cover = Cover::of(&terms, |_, time| Forecast::new(rate * time, variance * time));
        let by_level = shop
            .service_level
            .map_or(Safety::NONE, |level| Safety::new(level, &[(&cover, &Trial::default())]));
        let chosen = shop.safety.unwrap_or(by_level.chosen.max(terms.safety_by_cost()));
        let (forecast, record, missed, warnings) = Default::default();
        Self {
            terms,
            cover,
            safety: Safety { chosen, correction: 0.0 },
            forecast,
            record,
            missed,
            warnings,
        }
    }

    /// The units expected in the shop's unit of time.
    pub fn rate(&self) -> f64 {
        self.cover.rate / self.terms.period
    }

    /// The standard deviation of the demand that the rule must cover.
    pub fn deviation(&self) -> f64 {
        self.cover.whole.deviation()
    }

    pub fn safety(&self) -> f64 {
        self.safety.chosen
    }

    /// Its weight in the average part's service.
    pub fn weight(&self) -> f64 {
        self.cover.weight()
    }

    /// The service level that a `safety` should really give, and the mean stock that it takes.
    pub fn expect(&self, safety: f64) -> (f64, f64) {
        let measure = |safety: f64| {
            let min = self.cover.min(safety.max(0.0));
            let levels =
                self.terms.shop.supply.within_capacity([min, self.cover.max(min, &self.terms)]);
            self.measure_levels(
                levels[0],
                self.terms.shop.supply.packing.raised(levels[1] - levels[0] + 1),
            )
        };
        (1.0 - measure(self.safety.worth(safety)).held_up.mean, measure(safety).stock)
    }

    /// Whether the forecast's own formulas serve. A machine, or a log's bursts within a day, need
    /// a simulation.
    pub fn has_formula(&self) -> bool {
        let shop = self.terms.shop;
        self.rate() == 0.0
            || shop.safety.is_some()
            || shop.service_rate.is_none() && shop.demand.weeks.is_none()
    }

    /// A steady shop with the demand ahead, and with its uncertainty as lumps or as a log's weeks.
    pub fn stand_in(&self) -> Shop {
        let (mut shop, Cover { whole, dispersion, .. }) = (self.terms.shop.clone(), &self.cover);
        shop.demand.history = None;
        if self.rate() == 0.0 || is_still_overloaded(&shop, self.rate()) {
            return shop;
        }
        let from_supplier = (self.rate() * shop.supply.lead_time_sd).powi(2);
        let lumps = if whole.mean > 0.0 {
            (whole.variance - from_supplier) / whole.mean
        } else {
            *dispersion
        };
        shop.demand.dispersion = shop.demand.weeks.is_none().then_some(lumps);
        at_todays_level(&mut shop, self.rate());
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
        self.measure_levels(rule.levels()[0], rule.order_size())
    }

    fn measure_levels(&self, min: u32, size: u32) -> Measures {
        let (Cover { review, whole, rate, dispersion, .. }, terms) = (&self.cover, &self.terms);
        if *rate == 0.0 {
            return Measures::exact(
                0.0,
                (min + size - self.terms.shop.supply.packing.raised(1)).into(),
                1.0,
                0.0,
            );
        }
        // An order is late by half a review's demand and half a lump, and so larger by as much.
        let (width, late) =
            (f64::from(size - 1), ((rate * terms.review + dispersion) / 2.0).max(1.0));
        // A fixed quantity grows only where it would not even make up for that.
        let late = if terms.shop.supply.has_fixed_orders { (late - width).max(1.0) } else { late };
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
