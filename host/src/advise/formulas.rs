//! The rules that can be found or priced exactly.

use lotwise_core::min_max::Row;

use super::advice::PricedRule;
use super::tuner::Tuned;
use crate::exact::no_machine::{Averages, Backorders, Poisson};
use crate::model::Shop;
use crate::model::{MinMax, RuleKind};
use crate::simulate::Measures;
use crate::{Rules, System};

/// Past these tail sizes the exact optimum takes seconds, and saves under a part in a thousand.
const LARGEST_TAIL: u32 = 400;
const LARGEST_TAIL_AT_MODERATE_LOAD: u32 = 20_000;
const MODERATE_LOAD: f64 = 0.9;

/// For a shop with plain jobs, and either no lead time or a constant one and no machine.
pub(super) struct Formulas<'a> {
    shop: &'a Shop,
    backorders: Backorders<Poisson>,
    /// The best forecast rule's min and order size.
    best: (i64, i64),
}

impl<'a> Formulas<'a> {
    pub fn new(shop: &'a Shop) -> Option<Self> {
        let is_textbook = shop.service_rate.is_none() && shop.supply.lead_time_sd == 0.0;
        let is_plain = shop.demand.has_plain_jobs() && shop.supply.review == 0.0;
        (is_plain && (is_textbook || shop.supply.lead_time == 0.0)).then(|| {
            let backorders = shop
                .backorders(Poisson::new(shop.demand.arrival_rate * shop.supply.lead_time), 1.0);
            Self { shop, best: backorders.best(), backorders }
        })
    }

    pub fn best(&self, kind: RuleKind) -> Option<Tuned> {
        let (min, size) = (self.best.0 as u32, self.best.1 as u32);
        let price = match kind {
            RuleKind::Forecast => self.price(&self.rule(kind, &[[0, min, min + size - 1]])?)?,
            RuleKind::Plain => self.price(&self.rule(kind, &[[0, 0, size]])?)?,
            RuleKind::ByQueue => self.optimum().or_else(|| self.constant(size))?,
        };
        // A unit more of min is held for the share s of time that is served, and saves 1 − s of delay.
        let odds = price.service_level / (1.0 - price.service_level);
        let shortage_cost = Some(self.shop.costs.holding * odds).filter(|cost| cost.is_finite());
        Some(Tuned { rule: price.rule.clone(), price: Some(price), shortage_cost })
    }

    pub fn price(&self, rule: &MinMax) -> Option<PricedRule> {
        let (shop, [min, max]) = (self.shop, rule.levels());
        let load = shop.load();
        // Each case has the stock of the textbook's rule, and that of some waiting jobs besides.
        let (size, for_jobs) = match rule.kind() {
            RuleKind::Forecast => (rule.order_size(), load / (1.0 - load)),
            RuleKind::Plain if shop.supply.lead_time > 0.0 => return None,
            RuleKind::Plain if min == 0 => (rule.as_rule().packing().raised(max), load),
            RuleKind::Plain => (rule.order_size(), 0.0),
            RuleKind::ByQueue => return None,
        };
        let Averages { stock, backlog, held_up } =
            self.backorders.averages(min.into(), size.into());
        let delay = backlog / shop.demand.arrival_rate;
        let found = Measures::exact(held_up, stock + for_jobs, 1.0 / f64::from(size), delay);
        Some(PricedRule::new(shop, rule.clone(), &found))
    }

    fn rule(&self, kind: RuleKind, rows: &[Row]) -> Option<MinMax> {
        MinMax::new(kind, rows, self.shop.supply.packing).ok()
    }

    /// He and Jewkes' optimum, if it is quick to find and keeps to the minimum order.
    fn optimum(&self) -> Option<PricedRule> {
        let shop = self.shop;
        let (order_cost, holding_cost) = (shop.costs.order, shop.costs.holding);
        let system =
            System::new(shop.demand.arrival_rate, shop.service_rate?, order_cost, holding_cost)
                .ok()?;
        let mut rules = Rules::new();
        rules.pack_size = self.shop.supply.packing.pack_size();
        let is_moderate = system.load() <= MODERATE_LOAD;
        let largest = if is_moderate { LARGEST_TAIL_AT_MODERATE_LOAD } else { LARGEST_TAIL };
        rules.tail_size(&system).ok().filter(|&tail| tail <= largest)?;

        let optimum = crate::optimize(&system, rules).ok()?.policy;
        let raised =
            |&size: &u32| if size == 0 { 0 } else { self.shop.supply.packing.raised(size) };
        let sizes: Vec<u32> = optimum.sizes().iter().map(raised).collect();
        let price = crate::evaluate(&system, crate::Policy::new(&sizes).ok()?).ok()?;
        let rows: Vec<Row> =
            (0..).zip(sizes).map(|(need, size)| [need, size.min(1), size]).collect();
        let found = Measures::exact(0.0, price.mean_stock, price.orders_per_product, 0.0);
        Some(PricedRule::new(shop, self.rule(RuleKind::ByQueue, &rows)?, &found))
    }

    /// The best constant size, as a rule that could watch the queue.
    fn constant(&self, size: u32) -> Option<PricedRule> {
        let plain = self.price(&self.rule(RuleKind::Plain, &[[0, 0, size]])?)?;
        Some(PricedRule { rule: plain.rule.with_kind(RuleKind::ByQueue), ..plain })
    }
}
