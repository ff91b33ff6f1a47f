use lotwise_core::System;

use crate::{Error, Result};

/// The float type that the core computes in. A device gives the same bits in the same precision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// About sixteen digits.
    #[default]
    F64,
    /// About five digits, as on most microcontrollers.
    F32,
}

/// The same system in `f32`, if it is still valid there.
pub(crate) fn narrowed(system: &System<f64>) -> Result<System<f32>> {
    let numbers =
        [system.arrival_rate(), system.service_rate(), system.order_cost(), system.holding_cost()];
    if let Some(number) =
        numbers.iter().find(|&&number| number != 0.0 && !(number as f32).is_normal())
    {
        return Err(Error::Input(format!(
            "{number:e} is out of the range of f32; use f64 or other units"
        )));
    }
    let [arrival_rate, service_rate, order_cost, holding_cost] =
        numbers.map(|number| number as f32);
    System::new(arrival_rate, service_rate, order_cost, holding_cost)
        .map_err(|_| Error::Input("the load rounds to 1 in f32; use f64".into()))
}
