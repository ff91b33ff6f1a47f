//! Which solver prices and optimises a workshop, with or without a lead time.

use crate::exact::lead_time::{self, Bounds, Price};
use crate::exact::policy::{AnyPolicy, PolicyList, PolicyTable};
use crate::read::Workshop;
use crate::{Method, Optimizer, Precision, Result, WhenEmpty};

/// Costs that differ by less than this share are the same, as far as they were computed.
const SAME: f64 = 1e-9;

/// What a policy costs in a workshop.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PricedPolicy {
    /// Without a lead time, only [`Method::RRelated`] fills in the stock's distribution.
    pub price: Price,
    pub(crate) table: PolicyTable,
    pub(crate) workshop: Workshop,
}

/// One policy's price by all three methods.
#[derive(Clone, Debug)]
pub struct CrossCheck {
    /// Each method's name and cost, and how far its figures are from the R-related algorithm's.
    pub(crate) costs: [(&'static str, f64, f64); 3],
    /// The precision of the core's two methods.
    pub(crate) precision: Precision,
    pub(crate) largest_difference: f64,
    pub(crate) tolerance: f64,
}

/// The best policy for a workshop, beside the best that ignores the queue.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// A table where there is a lead time, and a list otherwise.
    pub policy: AnyPolicy,
    /// Its cost per product.
    pub cost_per_product: f64,
    pub(crate) simple_rule: SimpleRule,
    pub(crate) simple_cost: f64,
    pub(crate) proof: Proof,
    /// With a lead time: the policy's whole price, and what it costs to order the simple rule's
    /// size only once a job finds no stock, if that is less than the simple rule.
    pub(crate) price: Option<Price>,
    pub(crate) waiting_cost: Option<f64>,
    pub(crate) workshop: Workshop,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SimpleRule {
    pub size: u32,
    /// Present with a lead time.
    pub reorder_point: Option<u32>,
}

/// What is known about policies that might do better.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Proof {
    GapBound(f64),
    Search { bounds: Bounds, is_settled: bool },
}

impl Workshop {
    /// Prices a policy by `method`, or by the quickest.
    ///
    /// # Errors
    ///
    /// If the policy cannot keep up or is past the method's limits, or the method takes no lead time.
    pub fn evaluate(
        &self,
        policy: &AnyPolicy,
        method: Option<Method>,
        precision: Precision,
    ) -> Result<PricedPolicy> {
        match (method, precision) {
            (Some(Method::Sweep), _) => self.refuse_lead_time("--method sweep")?,
            (Some(Method::GRelated), _) => self.refuse_lead_time("--method g")?,
            (_, Precision::F32) => self.refuse_lead_time("--precision f32")?,
            _ => {}
        }
        let (system, table) = (&self.system, policy.to_table());
        let price = match &self.lead_time {
            Some(lead_time) => lead_time::evaluate(system, lead_time, table.as_table())?,
            None => {
                let (method, list) = (method.unwrap_or_default(), policy.to_list()?);
                let found = method.evaluate(system, list.as_policy(), precision)?;
                Price {
                    cost_per_product: found.cost_per_product,
                    holding_per_product: found.holding_per_product,
                    ordering_per_product: found.ordering_per_product,
                    shortage_per_product: 0.0,
                    mean_stock: found.mean_stock,
                    orders_per_product: found.orders_per_product,
                    mean_queue: system.load() / system.slack(),
                    starved_fraction: 0.0,
                    delay_per_product: 0.0,
                    sustained_rate: system.service_rate(),
                    stock_distribution: found.stock_distribution.unwrap_or_default(),
                }
            }
        };
        Ok(PricedPolicy { price, table, workshop: self.clone() })
    }

    pub(super) fn price(&self, policy: &AnyPolicy) -> Result<Price> {
        Ok(self.evaluate(policy, None, Precision::F64)?.price)
    }

    /// Prices a policy by the sweep and the G-related algorithm in `precision`, and by the R-related.
    ///
    /// # Errors
    ///
    /// If there is a lead time, or the policy is past a method's limits.
    pub fn check(&self, policy: &AnyPolicy, precision: Precision) -> Result<CrossCheck> {
        self.refuse_lead_time("`lotwise check`")?;
        let figures = |method, precision| -> Result<[f64; 3]> {
            let price = self.evaluate(policy, Some(method), precision)?.price;
            Ok([price.cost_per_product, price.mean_stock, price.orders_per_product])
        };
        let difference = |first: [f64; 3], second: [f64; 3]| {
            let relative = |(a, b): (f64, f64)| if a == b { 0.0 } else { (a - b).abs() / a.max(b) };
            first.into_iter().zip(second).map(relative).fold(0.0, f64::max)
        };
        // This one has the tightest limits, so any refusal comes at once.
        let r = figures(Method::RRelated, Precision::F64)?;
        let (sweep, g) =
            (figures(Method::Sweep, precision)?, figures(Method::GRelated, precision)?);
        let costs = [("sweep", sweep), ("g", g), ("r", r)]
            .map(|(name, own)| (name, own[0], difference(own, r)));
        let largest_difference = difference(sweep, g).max(costs[0].2).max(costs[1].2);
        let tolerance = if precision == Precision::F64 { 1e-10 } else { 5e-5 };
        Ok(CrossCheck { costs, precision, largest_difference, tolerance })
    }

    /// Finds the best policy. With a lead time, `progress` hears the share of the work that is done.
    ///
    /// # Errors
    ///
    /// If there is no finite optimum, or the search is past its limits.
    pub fn optimize(
        &self,
        precision: Precision,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Solution> {
        if precision == Precision::F32 {
            self.refuse_lead_time("--precision f32")?;
        }
        let mut best = self.search(&mut Optimizer::new(precision), progress)?;
        // A fixed rule restocks an idle shop, which under a short lead time is most of what it loses.
        if self.lead_time.is_some() && self.rules.when_empty == WhenEmpty::Wait {
            let waiting = self.price_simple(SimpleRule { reorder_point: None, ..best.simple_rule });
            best.waiting_cost = waiting.ok().filter(|&cost| cost < (1.0 - SAME) * best.simple_cost);
        }
        Ok(best)
    }

    pub(crate) fn search(
        &self,
        optimizer: &mut Optimizer,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Solution> {
        let Some(lead_time) = &self.lead_time else {
            let best = optimizer.optimize(&self.system, self.rules)?;
            return Ok(Solution {
                policy: AnyPolicy::List(best.policy),
                cost_per_product: best.cost_per_product,
                simple_rule: SimpleRule {
                    size: best.best_constant.order_size,
                    reorder_point: None,
                },
                simple_cost: best.best_constant.cost_per_product,
                proof: Proof::GapBound(best.gap_bound),
                price: None,
                waiting_cost: None,
                workshop: self.clone(),
            });
        };
        let best =
            lead_time::optimize(&self.system, lead_time, self.rules, |done| progress(done.share))?;
        let (fixed, reorder_point) = (best.best_fixed, Some(best.best_fixed.reorder_point));
        Ok(Solution {
            policy: AnyPolicy::Table(best.table),
            cost_per_product: best.price.cost_per_product,
            simple_rule: SimpleRule { size: fixed.order_size, reorder_point },
            simple_cost: fixed.cost_per_product,
            proof: Proof::Search { bounds: best.bounds, is_settled: best.is_settled },
            price: Some(best.price),
            waiting_cost: None,
            workshop: self.clone(),
        })
    }

    pub(super) fn policy_of(&self, rule: SimpleRule) -> Result<AnyPolicy> {
        Ok(match (rule.reorder_point, self.rules.when_empty) {
            (Some(point), _) => AnyPolicy::Table(PolicyTable::fixed(point, rule.size)?),
            (None, WhenEmpty::Wait) => AnyPolicy::List(PolicyList::new(vec![0, rule.size])?),
            (None, WhenEmpty::Restock) => AnyPolicy::List(PolicyList::new(vec![rule.size])?),
        })
    }

    pub(super) fn price_simple(&self, rule: SimpleRule) -> Result<f64> {
        Ok(self.price(&self.policy_of(rule)?)?.cost_per_product)
    }
}

impl CrossCheck {
    /// How the methods disagree, if they do.
    pub fn fault(&self) -> Option<String> {
        let Self { largest_difference: largest, tolerance, .. } = self;
        (largest > tolerance).then(|| {
            format!("the methods disagree by {largest:.1e}, which is more than {tolerance:e}")
        })
    }
}

impl Solution {
    /// What watching the queue saves per product. Rounding must not make it negative.
    pub(crate) fn saving(&self) -> f64 {
        (self.simple_cost - self.cost_per_product).max(0.0)
    }
}
