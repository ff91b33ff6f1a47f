//! An older way to ask for a replay.

use super::terms::Terms;
use crate::exact::policy::{AnyPolicy, PolicyList};
use crate::model::Shop;
use crate::read::Inputs;
use crate::{Result, Rules};

/// Some of the [`Inputs`] of [`Replay::of`](super::Replay::of), under the same names, and its other arguments.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct ReplayOptions {
    pub order_cost: f64,
    pub holding_cost: f64,
    pub policy: Option<PolicyList>,
    pub rules: Rules,
    pub arrival_rate: Option<f64>,
    pub service_rate: Option<f64>,
    pub seed: u64,
    /// The fields above outweigh these.
    rest: Inputs,
}

impl ReplayOptions {
    /// Compares the planned policies at these costs, with the fitted rates and no rules.
    pub fn new(order_cost: f64, holding_cost: f64) -> Self {
        let (policy, arrival_rate, service_rate, rest) = Default::default();
        let (rules, seed) = (Rules::new(), 1);
        Self { order_cost, holding_cost, policy, rules, arrival_rate, service_rate, seed, rest }
    }

    /// Takes the shop's inputs as advice does, and perhaps the user's own list of order sizes.
    ///
    /// # Errors
    ///
    /// If an input is missing or senseless, or if a list is given with a lead time or a min/max rule.
    pub fn for_shop(inputs: &Inputs, policy: Option<&AnyPolicy>) -> Result<Self> {
        let Terms { costs, policy, rules, .. } = Terms::new(inputs.clone(), policy, 1)?;
        let Inputs { arrival_rate, service_rate, .. } = *inputs;
        let rest = inputs.clone();
        Ok(Self {
            policy,
            rules,
            arrival_rate,
            service_rate,
            rest,
            ..Self::new(costs.order, costs.holding)
        })
    }

    pub(super) fn inputs(&self) -> Inputs {
        let Self { arrival_rate, service_rate, .. } = *self;
        let (max_order, pack_size, always_stocked, tolerance) = Default::default();
        let rest = self.rest.clone();
        let inputs = Inputs {
            arrival_rate,
            service_rate,
            max_order,
            pack_size,
            always_stocked,
            tolerance,
            ..rest
        };
        let inputs = inputs.with_rules(self.rules).order_cost(self.order_cost);
        // A cost that came from a holding rate depends on the log's unit of time.
        let is_unchanged = Shop::holding_cost(&inputs).ok() == Some(self.holding_cost);
        if is_unchanged { inputs } else { inputs.holding_cost(self.holding_cost) }
    }
}
