//! Pricing a policy when orders arrive at once.

use lotwise_core::optimizer::Rules;
use lotwise_core::{ConstantPolicy, Evaluation, Matrices, Policy, Real, System, g_related, sweep};

use crate::exact::band;
use crate::exact::large_orders::OrderChain;
use crate::exact::limits::{self, Method};
use crate::exact::precision::narrowed;
use crate::exact::r_related;
use crate::{Error, Precision, Result};

/// What a policy costs in the long run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Price {
    /// Holding and ordering together.
    pub cost_per_product: f64,
    /// The part spent on holding stock.
    pub holding_per_product: f64,
    /// The part spent on placing orders.
    pub ordering_per_product: f64,
    /// The units in stock, averaged over time.
    pub mean_stock: f64,
    /// Orders placed per finished job.
    pub orders_per_product: f64,
    /// The share of time at each stock from 0 up, from [`Method::RRelated`].
    pub stock_distribution: Option<Vec<f64>>,
}

impl<T: Real> From<Evaluation<T>> for Price {
    fn from(evaluation: Evaluation<T>) -> Self {
        Self {
            cost_per_product: evaluation.cost_per_product.to_f64(),
            holding_per_product: evaluation.holding_per_product.to_f64(),
            ordering_per_product: evaluation.ordering_per_product.to_f64(),
            mean_stock: evaluation.mean_stock.to_f64(),
            orders_per_product: evaluation.orders_per_product.to_f64(),
            stock_distribution: None,
        }
    }
}

/// Prices `policy` by the default method, in `f64`.
///
/// # Errors
///
/// As [`Method::evaluate`].
pub fn evaluate(system: &System<f64>, policy: Policy<'_>) -> Result<Price> {
    Method::default().evaluate(system, policy, Precision::default())
}

/// The share of time at each stock from 0 up, by the quickest method for this policy.
///
/// # Errors
///
/// As [`Method::evaluate`].
pub fn stock_distribution(system: &System<f64>, policy: Policy<'_>) -> Result<Vec<f64>> {
    let steps = f64::from(policy.largest_size()) * OrderChain::side(system, policy) as f64;
    let affordable = steps <= limits::LARGE_ORDERS_WORK && policy.largest_size() <= 10_000_000;
    if affordable && Method::RRelated.yields_to_large_orders(system, policy) {
        return Ok(OrderChain::solve(system, policy).stock_distribution());
    }
    let price = Method::RRelated.evaluate(system, policy, Precision::F64)?;
    Ok(price.stock_distribution.unwrap_or_default())
}

impl Method {
    /// Prices `policy`.
    ///
    /// # Errors
    ///
    /// If the costs overflow or, before it allocates, if the policy is past this method's limits.
    pub fn evaluate(
        self,
        system: &System<f64>,
        policy: Policy<'_>,
        precision: Precision,
    ) -> Result<Price> {
        if self == Self::RRelated && precision != Precision::F64 {
            return Err(Error::Input("the R-related algorithm works in f64 only; choose the sweep or the G-related one for f32".into()));
        }
        let objection = self.objection(system, policy);
        let is_default = (self, precision) == Default::default();
        if is_default
            && let [_] | [0, _] = policy.shortest().sizes()
            && self.work(policy) > 1e8
        {
            let constant = ConstantPolicy::new(policy.tail_size(), policy.when_empty())?;
            return Ok(constant.evaluate(system)?.into());
        }
        if is_default && objection.is_none() && band::suits(system, policy) {
            return Ok(band::evaluate(system, policy)?.into());
        }
        if is_default && self.work(policy) > 1e8 && self.yields_to_large_orders(system, policy) {
            return Ok(OrderChain::solve(system, policy).evaluation()?.into());
        }
        if let Some(objection) = objection {
            let cure = if is_default {
                "larger sizes need a load of at most 0.95, so count in larger units"
            } else {
                "use the sweep in f64, which goes furthest"
            };
            return Err(limits::refusal(&format!("{objection}; {cure}"), system, Rules::new()));
        }
        match (self, precision) {
            (Self::RRelated, _) => {
                let (evaluation, stocks) = r_related::evaluate(system, policy)?;
                Ok(Price { stock_distribution: Some(stocks), ..evaluation.into() })
            }
            (_, Precision::F64) => self.in_core(system, policy),
            (_, Precision::F32) => self.in_core(&narrowed(system)?, policy),
        }
    }

    fn yields_to_large_orders(self, system: &System<f64>, policy: Policy<'_>) -> bool {
        let side = OrderChain::side(system, policy);
        let work = OrderChain::work(system, policy);
        let quicker = self.work(policy) > work.max(1e8) || self.objection(system, policy).is_some();
        quicker && side <= limits::LARGE_ORDERS_SIDE
    }

    fn in_core<T: Real>(self, system: &System<T>, policy: Policy<'_>) -> Result<Price> {
        let (size, zeros) = (policy.largest_size(), |len| vec![T::from_f64(0.0); len]);
        let evaluation = if self == Self::Sweep {
            sweep::evaluate(system, policy, &mut zeros(sweep::workspace_len(size)))
        } else {
            let mut cells = zeros(Matrices::<T, 2>::slice_len(size));
            g_related::evaluate(system, policy, Matrices::from_slice(&mut cells))
        };
        Ok(evaluation?.into())
    }
}
