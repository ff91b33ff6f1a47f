//! The advice for one part.

use super::part::Part;
use crate::exact::lead_time::{self, LeadTime};
use crate::exact::policy::AnyPolicy;
use crate::{Optimizer, Result};

pub(super) struct Answer {
    /// A table where there is a lead time, and a list otherwise.
    pub(super) policy: AnyPolicy,
    pub(super) cost_per_product: f64,
    /// With a lead time, none is proved.
    pub(super) gap_bound: Option<f64>,
    pub(super) baseline: Baseline,
    pub(super) note: Option<String>,
}

/// The best policy that ignores the queue.
#[derive(Clone, Copy, serde::Serialize)]
pub(super) struct Baseline {
    /// Only a part with a lead time has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) reorder_point: Option<u32>,
    pub(super) order_size: u32,
    pub(super) cost_per_product: f64,
}

impl Answer {
    pub(super) fn new(part: Part, optimizer: &mut Optimizer) -> Result<Self> {
        if let Some(lead) = &part.lead_time {
            return Self::with_lead_time(&part, lead);
        }
        let optimum = optimizer.optimize(&part.system, part.rules)?;
        let constant = optimum.best_constant;
        Ok(Self {
            policy: AnyPolicy::List(optimum.policy),
            cost_per_product: optimum.cost_per_product,
            gap_bound: Some(optimum.gap_bound),
            baseline: Baseline {
                reorder_point: None,
                order_size: constant.order_size,
                cost_per_product: constant.cost_per_product,
            },
            note: None,
        })
    }

    fn with_lead_time(part: &Part, lead: &LeadTime) -> Result<Self> {
        let optimum = lead_time::optimize(&part.system, lead, part.rules, |_| {})?;
        let fixed = optimum.best_fixed;
        let unsettled = "a limit ended the search, so a better table may exist";
        let notes = [part.note.as_deref(), (!optimum.is_settled).then_some(unsettled)];
        Ok(Self {
            policy: AnyPolicy::Table(optimum.table),
            cost_per_product: optimum.price.cost_per_product,
            gap_bound: None,
            baseline: Baseline {
                reorder_point: Some(fixed.reorder_point),
                order_size: fixed.order_size,
                cost_per_product: fixed.cost_per_product,
            },
            note: notes.into_iter().flatten().map(str::to_owned).reduce(|a, b| a + "; " + &b),
        })
    }

    /// What watching the queue saves per product. Rounding must not make it negative.
    pub(super) fn saving(&self) -> f64 {
        (self.baseline.cost_per_product - self.cost_per_product).max(0.0)
    }
}
