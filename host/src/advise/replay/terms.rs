//! The inputs, checked for a replay.

use crate::exact::policy::{AnyPolicy, PolicyList};
use crate::model::{Costs, Shop};
use crate::read::fit::checked_rate;
use crate::read::{Field, Inputs};
use crate::{Error, Result, Rules, System};

pub(super) struct Terms {
    pub inputs: Inputs,
    /// Those of the paper's model, in which nothing is ever short.
    pub costs: Costs,
    pub rules: Rules,
    pub policy: Option<PolicyList>,
    pub seed: u64,
}

impl Terms {
    pub fn new(inputs: Inputs, policy: Option<&AnyPolicy>, seed: u64) -> Result<Self> {
        let order = Field::OrderCost.required(inputs.order_cost)?;
        let holding = inputs.holding_cost.map_or_else(|| Shop::holding_cost(&inputs), Ok)?;
        let (costs, rules) = (Costs { order, holding, shortage: 0.0 }, inputs.rules()?);
        for (name, rate) in [("arrival", inputs.arrival_rate), ("service", inputs.service_rate)] {
            rate.map(|rate| checked_rate(name, rate)).transpose()?;
        }
        let terms = Self { inputs, costs, rules, policy: None, seed };
        if terms.asks_for_min_max() {
            Shop::check_defaults(&terms.inputs)?;
        }
        if terms.asks_for_min_max() && policy.is_some() {
            let cause = "a list of order sizes does not support lead times or a minimum order; give \
                         your rule as --current-min and --current-max alone";
            return Err(Error::invalid("policy", cause));
        }
        terms.any_system(1.0)?;
        Ok(Self { policy: policy.map(AnyPolicy::to_list).transpose()?, ..terms })
    }

    pub fn asks_for_min_max(&self) -> bool {
        let inputs = &self.inputs;
        inputs.lead_time.is_some_and(|time| time != 0.0)
            || inputs.current_min.or(inputs.current_max).is_some()
            || inputs.review.is_some()
            || inputs.min_order > Some(1)
    }

    /// A stable shop with these costs, whose busy machine works at `service_rate`.
    pub fn any_system(&self, service_rate: f64) -> Result<System<f64>> {
        Ok(System::new(service_rate / 2.0, service_rate, self.costs.order, self.costs.holding)?)
    }
}
