//! From one row's inputs to a problem for the optimiser.

use crate::exact::lead_time::{LeadTime, PhaseType};
use crate::read::{Field, Inputs};
use crate::{Error, Result, Rules, System, WhenEmpty};

pub(super) struct Part {
    pub(super) system: System<f64>,
    pub(super) rules: Rules,
    pub(super) lead_time: Option<LeadTime>,
    /// How the lead time differs from the one asked for.
    pub(super) note: Option<String>,
}

impl Part {
    pub(super) fn new(inputs: &Inputs) -> Result<Self> {
        let system = System::new(
            Field::ArrivalRate.required(inputs.arrival_rate)?,
            Field::ServiceRate.required(inputs.service_rate)?,
            Field::OrderCost.required(inputs.order_cost)?,
            Field::HoldingCost.required(inputs.holding_cost)?,
        )?;
        let mut rules = Rules::new();
        (rules.max_order, rules.pack_size) = (inputs.max_order, inputs.pack_size.unwrap_or(1));
        rules.tolerance = inputs.tolerance.map(|share| share as f32);
        if inputs.always_stocked == Some(true) {
            rules.when_empty = WhenEmpty::Restock;
        }
        rules.check()?;
        let (distribution, note) = lead_distribution(inputs)?;
        let lead_time =
            distribution.map(|found| LeadTime::new(found, inputs.shortage_cost.unwrap_or(0.0)));
        Ok(Self { system, rules, lead_time: lead_time.transpose()?, note })
    }
}

/// The lead time's distribution, and a note if it lacks the deviation asked for.
fn lead_distribution(inputs: &Inputs) -> Result<(Option<PhaseType>, Option<String>)> {
    let Some(mean) = inputs.lead_time.filter(|&mean| mean != 0.0) else {
        if inputs.lead_time_sd.is_some_and(|deviation| deviation != 0.0) {
            let message = "lead_time_sd needs a lead_time above 0; fill that in, or clear it";
            return Err(Error::Input(message.to_owned()));
        }
        return Ok((inputs.lead_distribution.clone().filter(|_| inputs.lead_time.is_none()), None));
    };
    let matched = PhaseType::described(mean, inputs.lead_time_sd, inputs.lead_phases)?;
    let note = (!matched.is_exact).then(|| {
        let nearest = matched.distribution.standard_deviation();
        format!("lead_time_sd was taken as {nearest:.3e}, the nearest that lead_phases allows")
    });
    Ok((Some(matched.distribution), note))
}
