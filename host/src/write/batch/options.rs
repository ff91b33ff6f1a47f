//! What a user can say about a batch.

use crate::exact::lead_time::PhaseType;
use crate::read::{Field, Inputs};
use crate::write::Format;
use crate::{Result, Rules, SheetOptions, System};

/// How to read a catalogue and write its answers.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct BatchOptions {
    /// How to read the table.
    pub sheet: SheetOptions,
    /// The values of missing columns and empty cells.
    pub defaults: Defaults,
    /// The form of the output.
    pub format: Format,
    /// The number of threads. The default is one for each core.
    pub threads: Option<usize>,
}

/// What holds for a part whose own row does not say. Each field is named as its column is.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Defaults {
    /// Jobs arriving per unit of time.
    pub arrival_rate: Option<f64>,
    /// Jobs finished per unit of busy time.
    pub service_rate: Option<f64>,
    /// The cost of placing an order.
    pub order_cost: Option<f64>,
    /// The cost of holding one unit for one unit of time.
    pub holding_cost: Option<f64>,
    /// For the columns `max_order`, `pack_size`, `always_stocked` and `tolerance`.
    pub rules: Rules,
    /// The mean lead time.
    pub lead_time: Option<f64>,
    /// Its Erlang phases, or with a standard deviation the most phases that may match it.
    pub lead_phases: Option<u32>,
    /// Its standard deviation.
    pub lead_time_sd: Option<f64>,
    /// The lead time of a part that has no mean. It has no column.
    pub lead_distribution: Option<PhaseType>,
    /// The cost of delaying one job for one unit of time.
    pub shortage_cost: Option<f64>,
}

impl TryFrom<&Inputs> for Defaults {
    type Error = crate::Error;

    fn try_from(inputs: &Inputs) -> Result<Self> {
        // A whole lead time is checked once, and not in every row.
        let is_whole =
            [Field::LeadTime, Field::LeadInitial, Field::LeadRates].map(|field| inputs.has(field));
        let inputs = if is_whole.contains(&true) {
            inputs.with_checked_lead_time()?
        } else {
            inputs.clone()
        };
        Ok(Self {
            rules: inputs.rules()?,
            arrival_rate: inputs.arrival_rate,
            service_rate: inputs.service_rate,
            order_cost: inputs.order_cost,
            holding_cost: inputs.holding_cost,
            lead_time: inputs.lead_time,
            lead_phases: inputs.lead_phases,
            lead_time_sd: inputs.lead_time_sd,
            lead_distribution: inputs.lead_distribution,
            shortage_cost: inputs.shortage_cost,
        })
    }
}

impl Defaults {
    pub(super) fn inputs(&self) -> Inputs {
        Inputs {
            arrival_rate: self.arrival_rate,
            service_rate: self.service_rate,
            order_cost: self.order_cost,
            holding_cost: self.holding_cost,
            max_order: self.rules.max_order,
            pack_size: Some(self.rules.pack_size),
            always_stocked: Some(self.rules.when_empty == crate::WhenEmpty::Restock),
            tolerance: self.rules.tolerance.map(f64::from),
            lead_time: self.lead_time,
            lead_phases: self.lead_phases,
            lead_time_sd: self.lead_time_sd,
            lead_distribution: self.lead_distribution.clone(),
            shortage_cost: self.shortage_cost,
            ..Inputs::default()
        }
    }

    /// Finds a bad default once, and not in every row.
    pub(super) fn check(&self) -> Result<()> {
        let [arrival, service, order, holding] =
            [self.arrival_rate, self.service_rate, self.order_cost, self.holding_cost]
                .map(|value| value.unwrap_or(1.0));
        match System::new(arrival, service, order, holding) {
            // A row may bring the other rate.
            Ok(_) | Err(lotwise_core::Error::Overloaded) => Ok(self.rules.check()?),
            Err(cause) => Err(cause.into()),
        }
    }
}
