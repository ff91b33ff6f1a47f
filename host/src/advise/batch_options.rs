//! What a user can say about a batch.

use crate::exact::lead_time::PhaseType;
use crate::read::{Field, Inputs};
use crate::table::Format;
use crate::{Result, Rules, SheetOptions, System};

/// How to read a catalogue and write its answers.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct BatchOptions {
    /// How to read the table.
    pub sheet: SheetOptions,
    /// The values of missing columns and empty cells.
    pub inputs: Inputs,
    /// An older way to give those. What is set here outweighs `inputs`.
    pub defaults: Defaults,
    /// The form of the output.
    pub format: Format,
    /// The number of threads. The default is one for each core.
    pub threads: Option<usize>,
}

impl BatchOptions {
    /// Finds a bad default once, and not in every row.
    pub(super) fn checked_defaults(&self) -> Result<Inputs> {
        let inputs = self.defaults.over(with_whole_lead_time(&self.inputs)?);
        let [arrival, service, order, holding] =
            [inputs.arrival_rate, inputs.service_rate, inputs.order_cost, inputs.holding_cost]
                .map(|value| value.unwrap_or(1.0));
        match System::new(arrival, service, order, holding) {
            // A row may bring the other rate.
            Ok(_) | Err(lotwise_core::Error::Overloaded) => {}
            Err(cause) => return Err(cause.into()),
        }
        self.defaults.rules.check()?;
        inputs.rules().map(|_| inputs)
    }
}

/// A deviation or a shortage cost alone is left for the rows that bring a lead time.
fn with_whole_lead_time(inputs: &Inputs) -> Result<Inputs> {
    let fields = [Field::LeadTime, Field::LeadInitial, Field::LeadRates];
    let is_whole = fields.into_iter().any(|field| inputs.has(field));
    if is_whole { inputs.with_checked_lead_time() } else { Ok(inputs.clone()) }
}

macro_rules! defaults {
    ($($name:ident: $type:ty),*) => {
        /// Some of the [`Inputs`], under the same names.
        #[derive(Debug, Clone, Default, PartialEq)]
        #[non_exhaustive]
        #[allow(missing_docs)]
        pub struct Defaults {
            $(pub $name: Option<$type>,)*
            /// For the columns `max_order`, `pack_size`, `always_stocked` and `tolerance`.
            pub rules: Rules,
        }

        impl TryFrom<&Inputs> for Defaults {
            type Error = crate::Error;

            fn try_from(inputs: &Inputs) -> Result<Self> {
                let inputs = with_whole_lead_time(inputs)?;
                Ok(Self { rules: inputs.rules()?, $($name: inputs.$name,)* })
            }
        }

        impl Defaults {
            fn over(&self, inputs: Inputs) -> Inputs {
                let own = self.clone();
                Inputs { $($name: own.$name.or(inputs.$name),)* ..inputs }.with_rules(own.rules)
            }
        }
    };
}

defaults! {
    arrival_rate: f64, service_rate: f64, order_cost: f64, holding_cost: f64, shortage_cost: f64,
    lead_time: f64, lead_phases: u32, lead_time_sd: f64, lead_distribution: PhaseType
}
