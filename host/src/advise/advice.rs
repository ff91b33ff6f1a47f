//! What advice consists of.

use super::learned::{DemandForecast, TrackRecord, Trend};
use crate::model::{MinMax, RuleKind};
use crate::model::{Shop, Today, Usage};
use crate::simulate::Measures;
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

    /// For a figure that is only shown beside the advice.
    pub(super) fn at_most_rough(&self) -> Self {
        Self { accuracy: self.accuracy.max(Self::for_catalogue().accuracy), ..*self }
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
    pub(super) fn new(shop: &Shop, rule: MinMax, found: &Measures) -> Self {
        let stock_time = found.stock / shop.demand.arrival_rate;
        let charges = shop.costs.of(Usage { orders: found.orders, stock_time, delay: found.delay });
        Self {
            rule,
            cost_per_product: charges.total,
            half_width: found.cost.half_width,
            holding_per_product: charges.holding,
            ordering_per_product: charges.ordering,
            shortage_per_product: charges.shortage,
            service_level: 1.0 - found.held_up.mean,
            service_half_width: found.held_up.half_width,
            mean_stock: found.stock,
            orders_per_product: found.orders,
            mean_delay: found.delay,
            keeps_up: found.keeps_up,
        }
    }

    /// The same rule in a shop where each job that it was priced for stands for so many `jobs`.
    pub(super) fn shared_by(self, jobs: f64) -> Self {
        Self {
            cost_per_product: self.cost_per_product / jobs,
            half_width: self.half_width / jobs,
            holding_per_product: self.holding_per_product / jobs,
            ordering_per_product: self.ordering_per_product / jobs,
            shortage_per_product: self.shortage_per_product / jobs,
            orders_per_product: self.orders_per_product / jobs,
            ..self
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
    /// The demand ahead, if the advice is from a history. The shop then has that demand.
    pub forecast: Option<DemandForecast>,
    /// What this method would have done on the last part of the history, if that is long enough.
    pub track_record: Option<TrackRecord>,
    /// The rule that was recommended before the capacity cut it down, if it did.
    pub unlimited: Option<PricedRule>,
    /// Whether its service levels are shares of the units, as a forecast gives them.
    pub(crate) counts_units: bool,
    /// Whether its forecast rule is the one in force, which a better one would not beat by much.
    pub(crate) is_kept: bool,
    pub(crate) options: AdviceOptions,
}

impl Advice {
    /// The advice to follow the one of `rules` that is of the `recommended` kind.
    pub(super) fn new(
        shop: &Shop,
        rules: Vec<PricedRule>,
        recommended: RuleKind,
        options: &AdviceOptions,
    ) -> Self {
        let (shop, options) = (shop.clone(), *options);
        let (current, order_now, implied_shortage_cost) = (None, None, None);
        let (forecast, track_record, unlimited) = (None, None, None);
        Self {
            shop,
            recommended,
            rules,
            current,
            order_now,
            implied_shortage_cost,
            forecast,
            track_record,
            unlimited,
            counts_units: false,
            is_kept: false,
            options,
        }
        .following(recommended)
    }

    /// Recommends this kind of rule, if it was tried, and works out what that orders today.
    pub(crate) fn following(mut self, kind: RuleKind) -> Self {
        self.recommended = self.rule(kind).map_or(self.recommended, |_| kind);
        let usual_job = self.shop.demand.sizes.mean.round() as u32;
        self.order_now = self.shop.today.map(|Today { position, need }| {
            self.shop.supply.order_size(&self.best().rule, position, need, need.min(usual_job))
        });
        self
    }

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

    /// Whether the part is no longer used, so that it is ordered only for what jobs need.
    pub fn has_stopped(&self) -> bool {
        self.forecast.as_ref().is_some_and(|forecast| forecast.trend == Trend::Stopped)
    }

    /// The jobs that are finished in a unit of time.
    pub fn products_per_time(&self) -> f64 {
        let arrival_rate = self.shop.demand.arrival_rate;
        self.shop.service_rate.map_or(arrival_rate, |rate| rate.min(arrival_rate))
    }

    pub(crate) fn time_between_orders(&self, priced: &PricedRule) -> f64 {
        1.0 / (priced.orders_per_product * self.products_per_time())
    }

    /// The units in the recommended rule's average order.
    pub fn order_size(&self) -> f64 {
        self.shop.demand.sizes.mean / self.best().orders_per_product
    }

    /// How a rule falls short of the service level, unless the capacity, a budget or the load decides.
    pub(crate) fn miss(&self, priced: &PricedRule) -> Option<Miss> {
        let is_free =
            self.unlimited.is_none() && self.shop.safety.is_none() && !self.shop.is_overloaded();
        let target =
            self.shop.service_level.filter(|&target| is_free && priced.service_level < target)?;
        let [least, most] = [ALWAYS_SLIGHT, SLIGHT_IF_UNSURE].map(|share| share * (1.0 - target));
        let slight = priced.service_half_width.max(least).min(most);
        let cause = match priced.rule.kind() {
            RuleKind::Forecast if self.is_kept => MissCause::Kept,
            _ if self.counts_units => MissCause::Shared,
            _ => MissCause::Search,
        };
        let is_clear = cause == MissCause::Search && target - priced.service_level > slight;
        Some(Miss { served: priced.service_level, target, is_clear, cause })
    }

    /// The reasons to doubt it that the shop's own warnings do not give, the gravest first.
    pub(crate) fn doubts(&self) -> Vec<Doubt> {
        let best = self.best();
        let spread = best.half_width / best.cost_per_product;
        let is_vague = best.keeps_up && spread > VAGUE * self.options.accuracy;
        let clear_miss = self.miss(best).filter(|miss| miss.is_clear);
        let doubts = [
            self.shop.is_overloaded().then_some(Doubt::Overloaded),
            (!best.keeps_up).then_some(Doubt::FallsBehind),
            self.unlimited.as_ref().map(|priced| Doubt::Cramped {
                max: priced.rule.levels()[1],
                service_level: priced.service_level,
            }),
            clear_miss.map(Doubt::BelowTarget),
            is_vague.then_some(Doubt::Vague { spread }),
        ];
        doubts.into_iter().flatten().collect()
    }
}

/// A rule that holds up a tenth more jobs than its target allows still misses it only slightly. So
/// does one with up to a fifth more, if the simulation's interval reaches the target.
const ALWAYS_SLIGHT: f64 = 0.1;
const SLIGHT_IF_UNSURE: f64 = 0.2;

/// A rule that is priced below its service level.
#[derive(Clone, Copy)]
pub(crate) struct Miss {
    pub served: f64,
    pub target: f64,
    pub is_clear: bool,
    pub cause: MissCause,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MissCause {
    /// A simulation found no better rule.
    Search,
    /// A forecast's parts meet their target together, so one alone may lie below it.
    Shared,
    /// The rule in force was left alone.
    Kept,
    /// There is no room for the stock that it takes.
    Capacity,
}

/// A cost is vague if its interval is this many times as wide as was asked.
const VAGUE: f64 = 3.0;

pub(crate) enum Doubt {
    Overloaded,
    /// The cheapest rule lets the queue grow without end.
    FallsBehind,
    /// The capacity has cut down a rule with this max and this service.
    Cramped {
        max: u32,
        service_level: f64,
    },
    /// A simulation found no rule that meets the service level.
    BelowTarget(Miss),
    /// The cost is known only to this share.
    Vague {
        spread: f64,
    },
}
