//! What advice consists of.

use crate::exact::policy::{MinMax, RuleKind};
use crate::read::Shop;
use crate::simulate::{Measures, Model};
use crate::{Error, Result};

/// How much work to put into the advice.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AdviceOptions {
    /// The half width to aim for in each simulated cost's 95% interval, as a share of that cost.
    pub accuracy: f64,
    /// Whether a shop with no machine gets a plain rule too. It is hardly ever the cheaper one
    /// there, and it takes a simulation where the forecast rule may need none.
    pub always_compares: bool,
}

impl Default for AdviceOptions {
    fn default() -> Self {
        Self { accuracy: 0.005, always_compares: true }
    }
}

impl AdviceOptions {
    /// The looser options that suit many parts.
    pub fn for_catalogue() -> Self {
        Self { accuracy: 0.02, always_compares: false }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if (0.0005..=0.2).contains(&self.accuracy) {
            return Ok(());
        }
        Err(Error::invalid("accuracy", "the accuracy is a share of the cost, from 0.0005 to 0.2"))
    }

    /// The work allowed, against that at the default accuracy.
    pub(super) fn effort(&self) -> f64 {
        (Self::default().accuracy / self.accuracy).powi(2)
    }
}

/// A rule, and what it does in the long run. A product is a job, whatever its units.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PricedRule {
    /// The rule.
    pub rule: MinMax,
    /// Holding, ordering and shortage together.
    pub cost_per_product: f64,
    /// Half the width of that cost's 95% interval, or 0 where it is exact.
    pub half_width: f64,
    /// The part spent on holding stock.
    pub holding_per_product: f64,
    /// The part spent on placing orders.
    pub ordering_per_product: f64,
    /// The part charged for delay, which is 0 without a shortage cost.
    pub shortage_per_product: f64,
    /// The share of jobs that are not held up for lack of material.
    pub service_level: f64,
    /// Half the width of its 95% interval.
    pub service_half_width: f64,
    /// The units in hand, averaged over time.
    pub mean_stock: f64,
    /// Orders placed per job.
    pub orders_per_product: f64,
    /// How much later a job is finished than it would be with unlimited stock, on average.
    pub mean_delay: f64,
    /// If not, the queue grows without end, and these figures are those of a finite run.
    pub keeps_up: bool,
}

impl PricedRule {
    pub(super) fn new(model: &Model, rule: MinMax, found: &Measures) -> Self {
        let holding_per_product = model.holding_cost * found.stock / model.arrival_rate;
        let ordering_per_product = model.order_cost * found.orders;
        let shortage_per_product = model.shortage_cost * found.delay;
        Self {
            rule,
            cost_per_product: holding_per_product + ordering_per_product + shortage_per_product,
            half_width: found.cost.half_width,
            holding_per_product,
            ordering_per_product,
            shortage_per_product,
            service_level: 1.0 - found.held_up.mean,
            service_half_width: found.held_up.half_width,
            mean_stock: found.stock,
            orders_per_product: found.orders,
            mean_delay: found.delay,
            keeps_up: found.keeps_up,
        }
    }
}

/// The best rule of each kind for a shop, and which to follow. It displays as plain words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Advice {
    /// The shop that it is for.
    pub shop: Shop,
    /// The first kind that is within 1% of the cheapest. An overloaded shop gets a plain rule.
    pub recommended: RuleKind,
    /// A rule of each kind that was tried, in the order forecast, plain, by queue.
    pub rules: Vec<PricedRule>,
    /// The user's own rule, if it was given.
    pub current: Option<PricedRule>,
    /// The units that the recommended rule orders in today's state, if that was given.
    pub order_now: Option<u32>,
    /// With a service level alone: the shortage cost at which its last unit of stock just pays.
    pub implied_shortage_cost: Option<f64>,
    pub(crate) options: AdviceOptions,
}

impl Advice {
    /// The rule of one kind, if it was tried.
    pub fn rule(&self, kind: RuleKind) -> Option<&PricedRule> {
        self.rules.iter().find(|priced| priced.rule.kind() == kind)
    }

    /// The recommended rule.
    pub fn best(&self) -> &PricedRule {
        self.rule(self.recommended).unwrap_or(&self.rules[0])
    }

    /// What the recommended rule saves per product over the current one, if that keeps up.
    pub fn saving_per_product(&self) -> Option<f64> {
        let current = self.current.as_ref().filter(|current| current.keeps_up)?;
        Some(current.cost_per_product - self.best().cost_per_product)
    }

    /// The cheaper of the two rules that have one min and one max.
    pub(crate) fn simplest(&self) -> &PricedRule {
        let simple = self.rules.iter().filter(|priced| priced.rule.kind() != RuleKind::ByQueue);
        simple
            .min_by(|a, b| a.cost_per_product.total_cmp(&b.cost_per_product))
            .unwrap_or(self.best())
    }

    /// What watching the queue saves per product over the cheaper of the other kinds.
    pub fn queue_saving_per_product(&self) -> Option<f64> {
        let watching = self.rule(RuleKind::ByQueue)?;
        Some((self.simplest().cost_per_product - watching.cost_per_product).max(0.0))
    }

    /// The jobs that are finished in a unit of time.
    pub fn products_per_time(&self) -> f64 {
        let model = &self.shop.model;
        model.service_rate.map_or(model.arrival_rate, |rate| rate.min(model.arrival_rate))
    }
}
