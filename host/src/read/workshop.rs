//! The inputs, checked for the paper's model.

use super::inputs::{Field, Inputs};
use crate::exact::lead_time::{LeadTime, PhaseType};
use crate::exact::policy::{AnyPolicy, PolicyList};
use crate::{Result, Rules, System, WhenEmpty};

/// A shop with one unit a job and at most one open order, which can be priced exactly.
#[derive(Clone, Debug)]
pub struct Workshop {
    pub(crate) system: System<f64>,
    pub(crate) rules: Rules,
    pub(crate) lead_time: Option<LeadTime>,
    /// The mean and the standard deviation that were asked for, if no phase-type has them.
    pub(crate) missed_lead_time: Option<[f64; 2]>,
}

impl Workshop {
    /// Checks the inputs.
    ///
    /// # Errors
    ///
    /// If an input is missing, senseless or at odds with another, or if the load is 1 or more.
    pub fn new(inputs: &Inputs) -> Result<Self> {
        Self::of_part(&inputs.with_checked_lead_time()?)
    }

    /// A catalogue's defaults may speak of a lead time that some of its parts lack.
    pub(crate) fn of_part(inputs: &Inputs) -> Result<Self> {
        let system = System::new(
            Field::ArrivalRate.required(inputs.arrival_rate)?,
            Field::ServiceRate.required(inputs.service_rate)?,
            Field::OrderCost.required(inputs.order_cost)?,
            Field::HoldingCost.required(inputs.holding_cost)?,
        )?;
        let (distribution, missed_lead_time) = match (inputs.lead_time, inputs.lead_time_sd) {
            (Some(mean), deviation) if mean != 0.0 => {
                let matched = PhaseType::described(mean, deviation, inputs.lead_phases)?;
                let missed = deviation.filter(|_| !matched.is_exact);
                (Some(matched.distribution), missed.map(|deviation| [mean, deviation]))
            }
            (_, Some(deviation)) if deviation != 0.0 => {
                let cause = "a lead time of 0 cannot vary; lead_time_sd needs a lead_time above 0";
                return Err(Field::LeadTimeSd.fault(cause));
            }
            (mean, _) => (inputs.lead_distribution.clone().filter(|_| mean.is_none()), None),
        };
        let priced = |time| LeadTime::new(time, inputs.shortage_cost.unwrap_or(0.0));
        let lead_time = distribution.map(priced).transpose()?;
        Ok(Self { system, rules: inputs.rules()?, lead_time, missed_lead_time })
    }

    /// `what` names a command or a method that needs orders to arrive at once.
    pub(crate) fn refuse_lead_time(&self, what: &str) -> Result<()> {
        self.lead_time.as_ref().map_or(Ok(()), |_| {
            Err(Field::LeadTime.fault(format!(
                "{what} does not support lead times; leave out the lead time, or use plain \
                 `lotwise evaluate`, `optimize` or `simulate`"
            )))
        })
    }
}

impl Inputs {
    /// The limits on the exact optimiser's search.
    ///
    /// # Errors
    ///
    /// As [`Rules::check`].
    pub fn rules(&self) -> Result<Rules> {
        let mut rules = Rules::new();
        (rules.max_order, rules.pack_size) = (self.max_order, self.pack_size.unwrap_or(1));
        if self.always_stocked == Some(true) {
            rules.when_empty = WhenEmpty::Restock;
        }
        // Past these ends nothing changes, and a share must not turn into zero or infinity.
        let narrowed = |share: f64| match share > 0.0 && share.is_finite() {
            true => share.clamp(1e-30, 1e30) as f32,
            false => share as f32,
        };
        rules.tolerance = self.tolerance.map(narrowed);
        rules.check()?;
        Ok(rules)
    }

    /// With those of the `rules` that are not the usual ones.
    pub(crate) fn with_rules(self, rules: Rules) -> Self {
        Self {
            max_order: rules.max_order.or(self.max_order),
            pack_size: Some(rules.pack_size).filter(|&size| size != 1).or(self.pack_size),
            always_stocked: (rules.when_empty == WhenEmpty::Restock)
                .then_some(true)
                .or(self.always_stocked),
            tolerance: rules.tolerance.map(f64::from).or(self.tolerance),
            ..self
        }
    }

    /// Refuses what is said of a lead time to no purpose, and reads one that is given by its phases.
    pub(crate) fn with_checked_lead_time(&self) -> Result<Self> {
        let (mut inputs, mut details) =
            (self.clone(), DETAILS.into_iter().filter(|&f| self.has(f)));
        let cause = match (&self.lead_initial, &self.lead_rates, self.lead_time) {
            (None, None, None) => match details.next() {
                None => return Ok(inputs),
                Some(field) => &format!(
                    "{} has no meaning without a lead time; add --lead-time, or leave it out",
                    field.flag()
                ),
            },
            (None, None, Some(mean)) if mean >= 0.0 && mean.is_finite() => {
                // A sweep over lead times may start at 0, and its other inputs must still be valid.
                let any = PhaseType::described(1.0, None, self.lead_phases)?.distribution;
                return LeadTime::new(any, self.shortage_cost.unwrap_or(0.0)).map(|_| inputs);
            }
            (None, None, _) => "the lead time must be a finite number, zero or more",
            (Some(initial), Some(rates), None) if details.all(|f| f == Field::ShortageCost) => {
                let rates = rates.split(';').map(|row| numbers(Field::LeadRates, row));
                let rates = rates.collect::<Result<Vec<_>>>()?;
                let time = PhaseType::new(&numbers(Field::LeadInitial, initial)?, &rates)?;
                inputs.lead_distribution = Some(time);
                return Ok(inputs);
            }
            (Some(_), Some(_), _) => {
                "--lead-initial and --lead-rates give the whole lead time; leave out --lead-time, \
                 --lead-phases and --lead-time-sd"
            }
            _ => "a phase-type lead time needs both --lead-initial and --lead-rates",
        };
        Err(Field::LeadTime.fault(cause))
    }
}

const DETAILS: [Field; 3] = [Field::LeadPhases, Field::LeadTimeSd, Field::ShortageCost];

fn numbers(field: Field, list: &str) -> Result<Vec<f64>> {
    let fault = |entry| format!("{} holds {entry:?}; give numbers between commas", field.flag());
    let entries = list.split(',').map(str::trim);
    entries.map(|entry| entry.parse().map_err(|_| field.fault(fault(entry)))).collect()
}

impl AnyPolicy {
    /// The policy as a list, which is all that a workshop without a lead time can follow.
    ///
    /// # Errors
    ///
    /// If it orders before stock runs out, or lets jobs wait.
    pub fn to_list(&self) -> Result<PolicyList> {
        if let Self::List(list) = self {
            return Ok(list.clone());
        }
        let cause = "this policy orders before stock runs out or lets jobs wait, so it is meant \
                     for a lead time; give a list of sizes with --policy, or price it by \
                     `evaluate` with --lead-time";
        self.to_table().to_list().ok_or_else(|| crate::Error::Input(cause.into()))
    }
}
