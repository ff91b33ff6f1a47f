//! The cost of holding a unit: as it is given, or as a yearly share of the unit's cost.

use super::inputs::{Field, Inputs, number};
use super::value::hundredth;
use crate::Result;
use crate::model::TimeUnit;

/// To hold a unit for a year at more than this many times its cost suggests a wrong unit of time.
const DEAREST_RATE: f64 = 2.0;

pub(super) struct Holding {
    pub cost: f64,
    /// The unit of time, if it was given or had to be assumed.
    pub time_unit: Option<TimeUnit>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

pub(super) fn holding(inputs: &Inputs) -> Result<Holding> {
    let (mut time_unit, mut notes) = (inputs.time_unit, Vec::new());
    let price = inputs.unit_cost.map(|cost| number(Field::UnitCost, cost, true)).transpose()?;
    let cost = match (inputs.holding_cost, inputs.holding_rate) {
        (Some(cost), rate) => {
            notes.extend(
                rate.map(|_| "A holding cost is given, so the holding rate is not used.".into()),
            );
            cost
        }
        (None, Some(rate)) => {
            if time_unit.is_none() {
                notes.push("A holding rate is per year. No --time-unit was given, so the other rates and times are taken to be in days.".into());
            }
            let rate = number(Field::HoldingRate, rate, false)?;
            let price = number(Field::UnitCost, Field::UnitCost.required(price)?, false)?;
            let share = if rate > 1.0 { hundredth(rate) } else { rate };
            price * share / TimeUnit::Year.over(*time_unit.get_or_insert(TimeUnit::Day))
        }
        (None, None) if price.is_some() => Field::HoldingRate.required(None)?,
        (None, None) => Field::HoldingCost.required(None)?,
    };
    if cost == 0.0 {
        let cause = "with free holding a larger order is always cheaper; give a holding cost above \
                     zero, such as a quarter of the unit's price a year";
        return Err(Field::HoldingCost.fault(cause));
    }
    let warning = |(unit, price): (TimeUnit, f64)| {
        let times = cost * TimeUnit::Year.over(unit) / price;
        (price > 0.0 && times > DEAREST_RATE && inputs.holding_cost.is_some()).then(|| {
            format!("Holding a unit for a year would cost {times:.1} times its price. Check the holding cost's unit of time.")
        })
    };
    let warnings = Vec::from_iter(time_unit.zip(price).and_then(warning));
    Ok(Holding { cost: number(Field::HoldingCost, cost, false)?, time_unit, notes, warnings })
}
