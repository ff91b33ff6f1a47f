//! The policies that the page compares, and their prices with or without a lead time.

use super::Request;
use crate::exact::lead_time::{self, Bounds};
use crate::exact::policy::{AnyPolicy, PolicyList, PolicyTable};
use crate::write::page::chart::Ink;
use crate::{Error, Result, System, WhenEmpty};

pub(super) struct Study<'a> {
    pub request: &'a Request,
    pub advice: Plan,
    /// The best policy that ignores the queue.
    pub simple: Plan,
    pub simple_rule: SimpleRule,
    pub own: Option<Plan>,
    /// With a lead time, the cost of ordering the simple rule's size only once a job finds no stock.
    pub waiting_cost: Option<f64>,
    pub proof: Proof,
}

pub(super) struct Plan {
    pub name: &'static str,
    pub ink: Ink,
    pub policy: AnyPolicy,
    pub cost: Cost,
}

#[derive(Clone, Copy)]
pub(super) struct SimpleRule {
    pub size: u32,
    /// Present with a lead time.
    pub reorder_point: Option<u32>,
}

/// What is known about policies that might beat the advice.
#[derive(Clone, Copy)]
pub(super) enum Proof {
    GapBound(f64),
    Search { bounds: Bounds, is_settled: bool },
}

/// Figures per product, but for the last two.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    pub total: f64,
    pub holding: f64,
    pub ordering: f64,
    pub shortage: f64,
    pub orders: f64,
    pub delay: f64,
    pub mean_stock: f64,
    /// The arrival rate at which the queue starts to grow without end.
    pub sustained_rate: f64,
}

impl<'a> Study<'a> {
    pub fn new(request: &'a Request) -> Result<Self> {
        let plan = |name, ink, policy| -> Result<Plan> {
            Ok(Plan { name, ink, cost: request.price(&request.system, &policy)?, policy })
        };
        // A fault in the user's policy shows before the search, not after it.
        let own = request.own_policy.clone().map(|policy| plan("Your policy", Ink::Own, policy));
        let own = own.transpose()?;
        let (policy, simple_rule, proof) = request.optimize(&request.system)?;
        let simple_name =
            if request.lead_time.is_some() { "Best fixed rule" } else { "Best constant size" };
        Ok(Self {
            request,
            advice: plan("Advice", Ink::Advice, policy)?,
            simple: plan(simple_name, Ink::Simple, request.policy_of(simple_rule)?)?,
            simple_rule,
            own,
            waiting_cost: request.waiting_cost(simple_rule.size),
            proof,
        })
    }

    /// The advice, and each policy that differs from it.
    pub fn plans(&self) -> Vec<&Plan> {
        let simple = Some(&self.simple).filter(|_| self.watches_queue());
        [Some(&self.advice), simple, self.own.as_ref()].into_iter().flatten().collect()
    }

    /// Whether the advice is other than the best rule that ignores the queue.
    pub fn watches_queue(&self) -> bool {
        self.advice.policy.to_table() != self.simple.policy.to_table()
    }

    /// The advice as a list, if orders arrive at once.
    pub fn advised_list(&self) -> Option<&PolicyList> {
        match &self.advice.policy {
            AnyPolicy::List(list) => Some(list),
            AnyPolicy::Table(_) => None,
        }
    }

    /// The least and the greatest size that the advice orders.
    pub fn advised_sizes(&self) -> [u32; 2] {
        let table = self.advice.policy.to_table();
        let sizes = || table.as_table().sizes().iter().copied().filter(|&size| size > 0);
        [sizes().min(), sizes().max()].map(|size| size.unwrap_or(1))
    }
}

impl Request {
    pub(super) fn optimize(&self, system: &System<f64>) -> Result<(AnyPolicy, SimpleRule, Proof)> {
        let Some(lead_time) = &self.lead_time else {
            let best = crate::optimize(system, self.rules)?;
            let rule = SimpleRule { size: best.best_constant.order_size, reorder_point: None };
            return Ok((AnyPolicy::List(best.policy), rule, Proof::GapBound(best.gap_bound)));
        };
        let best = lead_time::optimize(system, lead_time, self.rules, |_| ())?;
        let fixed = best.best_fixed;
        let rule = SimpleRule { size: fixed.order_size, reorder_point: Some(fixed.reorder_point) };
        let proof = Proof::Search { bounds: best.bounds, is_settled: best.is_settled };
        Ok((AnyPolicy::Table(best.table), rule, proof))
    }

    fn waiting_cost(&self, size: u32) -> Option<f64> {
        if self.lead_time.is_none() || self.rules.when_empty != WhenEmpty::Wait {
            return None;
        }
        let policy = self.policy_of(SimpleRule { size, reorder_point: None }).ok()?;
        Some(self.price(&self.system, &policy).ok()?.total)
    }

    pub(super) fn policy_of(
        &self,
        SimpleRule { size, reorder_point }: SimpleRule,
    ) -> Result<AnyPolicy> {
        Ok(match (reorder_point, self.rules.when_empty) {
            (Some(point), _) => AnyPolicy::Table(PolicyTable::fixed(point, size)?),
            (None, WhenEmpty::Wait) => AnyPolicy::List(PolicyList::new(vec![0, size])?),
            (None, WhenEmpty::Restock) => AnyPolicy::List(PolicyList::new(vec![size])?),
        })
    }

    pub(super) fn price(&self, system: &System<f64>, policy: &AnyPolicy) -> Result<Cost> {
        let table = policy.to_table();
        if let Some(lead_time) = &self.lead_time {
            let price = lead_time::evaluate(system, lead_time, table.as_table())?;
            return Ok(Cost {
                total: price.cost_per_product,
                holding: price.holding_per_product,
                ordering: price.ordering_per_product,
                shortage: price.shortage_per_product,
                orders: price.orders_per_product,
                delay: price.delay_per_product,
                sustained_rate: price.sustained_rate,
                mean_stock: price.mean_stock,
            });
        }
        let list = table.to_list().ok_or_else(|| {
            Error::Input(
                "this policy is meant for a lead time; give one, or a list of sizes".into(),
            )
        })?;
        let price = crate::evaluate(system, list.as_policy())?;
        Ok(Cost {
            total: price.cost_per_product,
            holding: price.holding_per_product,
            ordering: price.ordering_per_product,
            shortage: 0.0,
            orders: price.orders_per_product,
            delay: 0.0,
            sustained_rate: system.service_rate(),
            mean_stock: price.mean_stock,
        })
    }
}

/// One of the many prices on a curve, which may be missing.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Costs(f64),
    /// The queue grows without end.
    Overloaded,
    PastLimit,
}

impl Outcome {
    pub fn cost(self) -> Option<f64> {
        if let Self::Costs(cost) = self { Some(cost) } else { None }
    }
}

impl From<Result<Cost>> for Outcome {
    fn from(price: Result<Cost>) -> Self {
        match price {
            Ok(cost) => Self::Costs(cost.total),
            // All else about these inputs has been accepted once already.
            Err(Error::Input(_) | Error::Model(lotwise_core::Error::Overloaded)) => {
                Self::Overloaded
            }
            Err(_) => Self::PastLimit,
        }
    }
}
