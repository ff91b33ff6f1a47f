//! The inputs, checked for advice.

use std::sync::Arc;

use lotwise_core::min_max::Packing;

use super::holding::{self, Holding};
use super::inputs::{Field, Inputs, number};
use super::value::hundredth;
use crate::model::{
    Costs, Demand, Erp, History, MinMax, Recorded, RuleKind, Shop, Sizes, Supply, TimeUnit, Today,
};
use crate::{Error, Result};

const USUAL_SERVICE_LEVEL: f64 = 0.95;
const HIGHEST_SERVICE_LEVEL: f64 = 0.999_999;

/// The most units in an order, a lead time's demand or a job, which keeps levels within a `u32`.
const MOST_UNITS: f64 = 1e8;

/// The learner takes no more in a period.
const MOST_PERIOD_UNITS: f64 = lotwise_core::learner::MOST_DEMAND as f64;

/// A part that is used once in eight years has about this spread.
const MOST_SPREAD: f64 = 10.0;

/// A lead time whose standard deviation is above this many means is no lead time to plan with.
const MOST_VARIATION: f64 = 3.0;

impl Shop {
    /// The inputs that advice heeds.
    pub const FIELDS: &[Field] = &[
        Field::ArrivalRate,
        Field::ServiceRate,
        Field::OrderCost,
        Field::OrderCostPerSupplier,
        Field::HoldingCost,
        Field::UnitCost,
        Field::HoldingRate,
        Field::JobUnits,
        Field::DemandCv,
        Field::Steady,
        Field::LeadTime,
        Field::LeadPhases,
        Field::LeadTimeSd,
        Field::Review,
        Field::ShortageCost,
        Field::ServiceLevel,
        Field::MinOrder,
        Field::MaxOrder,
        Field::PackSize,
        Field::Capacity,
        Field::NotStocked,
        Field::CurrentMin,
        Field::CurrentMax,
        Field::CurrentPlain,
        Field::Stock,
        Field::OnOrder,
        Field::Need,
    ];

    /// Checks the inputs. Without a service rate the shop has no machine.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) names the input that is missing or senseless.
    pub fn new(inputs: &Inputs) -> Result<Self> {
        let Holding { cost: holding, time_unit, mut notes, warnings } = holding::holding(inputs)?;
        notes.extend_from_slice(&inputs.remarks);
        let (demand, supply) = (demand(inputs)?, supply(inputs)?);
        let service_rate =
            inputs.service_rate.map(|rate| number(Field::ServiceRate, rate, false)).transpose()?;
        let costs = Costs {
            order: number(Field::OrderCost, Field::OrderCost.required(inputs.order_cost)?, true)?,
            holding,
            shortage: number(Field::ShortageCost, inputs.shortage_cost.unwrap_or(0.0), true)?,
        };
        check_scale(demand.rate(), &supply, &costs)?;
        let mut service_level = inputs.service_level.map(checked_level).transpose()?;
        if service_level.is_none() && inputs.shortage_cost.is_none() && supply.mean_wait() > 0.0 {
            service_level = Some(USUAL_SERVICE_LEVEL);
            let note =
                "No --service-level or --shortage-cost was given, so the target is 95% (0.95).";
            notes.push(note.to_owned());
        }
        if inputs.lead_time.is_none() {
            notes.push(
                "No --lead-time was given, so orders are taken to arrive at once.".to_owned(),
            );
        }
        if supply.has_fixed_orders && inputs.time_unit.is_none() {
            notes.push("No --time-unit was given, so times are taken to be days.".to_owned());
        }
        if let Some(most) = inputs.max_order {
            notes.push(format!(
                "A min/max rule has no largest order, so max_order = {most} is not used."
            ));
        }
        Ok(Self {
            demand,
            service_rate,
            supply,
            costs,
            service_level,
            safety: None,
            current: current_rule(inputs, supply.packing)?,
            today: inputs.today(),
            name: None,
            time_unit: time_unit.map(|unit| unit.to_string()),
            notes,
            warnings,
        })
    }

    /// Finds a fault in a catalogue's defaults once, and not in every row.
    pub(crate) fn check_defaults(defaults: &Inputs) -> Result<()> {
        let mut inputs = defaults.clone();
        inputs.arrival_rate.get_or_insert(1e-9);
        inputs.order_cost.get_or_insert(0.0);
        inputs.unit_cost.get_or_insert(1.0);
        inputs.holding_rate.get_or_insert(1.0);
        inputs.lead_time = inputs.lead_time.or(inputs.lead_time_sd.map(f64::abs));
        // A row may bring the other half of the current rule.
        (inputs.current_min, inputs.current_max) =
            inputs.current_min.zip(inputs.current_max).unzip();
        Self::new(&inputs).map(drop)
    }

    /// The cost of holding one unit for one unit of time.
    pub(crate) fn holding_cost(inputs: &Inputs) -> Result<f64> {
        holding::holding(inputs).map(|holding| holding.cost)
    }
}

impl Inputs {
    /// The jobs in a unit of time: as given, or else the history's mean.
    pub(crate) fn mean_arrival_rate(&self) -> Option<f64> {
        self.arrival_rate.or_else(|| {
            let history = self.history.as_ref()?;
            let rate = history.mean() / history.period_in(self.time_unit.unwrap_or(TimeUnit::Day));
            let units = self.job_units.iter().flatten().copied().collect::<Sizes>().mean;
            Some(if units > 0.0 { rate / units } else { rate })
        })
    }

    /// The stock and the need, if any part of them is given.
    pub(crate) fn today(&self) -> Option<Today> {
        self.stock.or(self.on_order).or(self.need).map(|_| Today {
            position: self.stock.unwrap_or(0).saturating_add(self.on_order.unwrap_or(0)),
            need: self.need.unwrap_or(0),
        })
    }
}

fn demand(inputs: &Inputs) -> Result<Demand> {
    let job_units = inputs.job_units.as_deref().unwrap_or(&[1]);
    if job_units.iter().all(|&units| units == 0) {
        return Err(Field::JobUnits.fault("no job needs any units; give sizes such as 1,1,2,5"));
    }
    let sizes = job_units.iter().map(|&units| within_limit(Field::JobUnits, units));
    let sizes: Sizes = sizes.collect::<Result<_>>()?;
    inputs.history.iter().try_for_each(check_history)?;
    let arrival_rate = Field::ArrivalRate.required(inputs.mean_arrival_rate())?;
    let arrival_rate = number(Field::ArrivalRate, arrival_rate, false)?;
    let (rate, time_unit) = (arrival_rate * sizes.mean, inputs.time_unit.unwrap_or(TimeUnit::Day));
    let spread = inputs.demand_cv.map(checked_spread).transpose()?;
    let by_spread = spread.map(|share| share * share * rate * TimeUnit::Month.over(time_unit));
    let stated = inputs.demand_sd.map(|deviation| deviation.powi(2) / rate).or(by_spread);
    let dispersion = inputs.history.as_ref().and_then(History::dispersion).or(stated);
    let history = inputs.history.clone().filter(|_| inputs.arrival_rate.is_none());
    let is_steady = inputs.steady == Some(true);
    let history = history.map(|history| Arc::new(Recorded { history, time_unit, is_steady }));
    Ok(Demand { arrival_rate, sizes, weeks: None, finished_weeks: None, dispersion, history })
}

fn checked_spread(share: f64) -> Result<f64> {
    let cause =
        || format!("a demand spread of {share} is no likely share; give one such as 0.5 or 50%");
    if (0.0..=MOST_SPREAD).contains(&share) {
        Ok(share)
    } else {
        Err(Field::DemandCv.fault(cause()))
    }
}

fn check_history(History { period_days, units, .. }: &History) -> Result<()> {
    let cause = match units.iter().position(|units| !(..=MOST_PERIOD_UNITS).contains(&units.abs()))
    {
        _ if units.is_empty() => "the history has no period; give at least one".to_owned(),
        _ if !(1e-6..=1e6).contains(period_days) => {
            "the history's periods have no length".to_owned()
        }
        Some(period) => format!(
            "period {} of the history has {:e} units; mend it, or count the material in larger units",
            period + 1,
            units[period]
        ),
        None => return Ok(()),
    };
    Err(Error::invalid("history", cause))
}

fn supply(inputs: &Inputs) -> Result<Supply> {
    let lead_time = number(Field::LeadTime, inputs.lead_time.unwrap_or(0.0), true)?;
    let erlang = inputs.lead_phases.map(|phases| lead_time / f64::from(phases.max(1)).sqrt());
    let lead_time_sd = inputs.lead_time_sd.or(erlang).unwrap_or(0.0);
    let lead_time_sd = number(Field::LeadTimeSd, lead_time_sd, true)?;
    if lead_time_sd > MOST_VARIATION * lead_time {
        return Err(Field::LeadTimeSd.fault(format!(
            "a lead time of {lead_time} cannot have a standard deviation of {lead_time_sd}; give \
             both in the same unit, with the deviation at most {MOST_VARIATION} times the mean"
        )));
    }
    let min_order = within_limit(Field::MinOrder, inputs.min_order.unwrap_or(1))?;
    let pack_size = within_limit(Field::PackSize, inputs.pack_size.unwrap_or(1))?;
    let packing = Packing::new(min_order, pack_size)
        .map_err(|cause| Field::PackSize.fault(cause.to_string()))?;
    if let Some(review) = inputs.review.filter(|&review| review <= 0.0) {
        return Err(Field::Review.fault(format!(
            "a review every {review} is no time between two looks at the stock; give one above \
             zero, or leave it out if stock is watched all the time"
        )));
    }
    let review = number(Field::Review, inputs.review.unwrap_or(0.0), true)?;
    let has_fixed_orders = inputs.erp == Some(Erp::ErpNext);
    let day = TimeUnit::Day.over(inputs.time_unit.unwrap_or(TimeUnit::Day));
    let review = if has_fixed_orders { review.max(day) } else { review };
    let capacity = if inputs.not_stocked == Some(true) { Some(0) } else { inputs.capacity };
    Ok(Supply { lead_time, lead_time_sd, packing, review, capacity, has_fixed_orders })
}

fn check_scale(rate: f64, supply: &Supply, costs: &Costs) -> Result<()> {
    let longest_wait = supply.lead_time + supply.review + 3.0 * supply.lead_time_sd;
    for (field, what, units) in [
        (Field::LeadTime, "a lead time's demand", rate * longest_wait),
        (Field::OrderCost, "an order", (2.0 * costs.order * rate / costs.holding).sqrt()),
    ] {
        if units > MOST_UNITS {
            return Err(field.fault(format!(
                "{what} would run to {units:.1e} units; check that all inputs use one unit of \
                 time, or count the material in larger units"
            )));
        }
    }
    Ok(())
}

fn within_limit(field: Field, units: u32) -> Result<u32> {
    let cause =
        || format!("{} is over {MOST_UNITS:e}; count the material in larger units", field.name());
    if f64::from(units) <= MOST_UNITS { Ok(units) } else { Err(field.fault(cause())) }
}

/// A number above 1 is in per cent.
fn checked_level(given: f64) -> Result<f64> {
    let level = if given > 1.0 { hundredth(given) } else { given };
    let cause = match level {
        _ if level > 0.0 && level <= HIGHEST_SERVICE_LEVEL => return Ok(level),
        HIGHEST_SERVICE_LEVEL..=1.0 => {
            "no stock is enough to serve 100% of random demand".to_owned()
        }
        _ => format!("a service level of {given} is no share of the jobs"),
    };
    Err(Field::ServiceLevel
        .fault(format!("{cause}; give a service level such as 0.95, 95% or 0.999")))
}

fn current_rule(inputs: &Inputs, packing: Packing) -> Result<Option<MinMax>> {
    let kind =
        if inputs.current_plain == Some(true) { RuleKind::Plain } else { RuleKind::Forecast };
    let missing = match (inputs.current_min, inputs.current_max) {
        (None, None) => return Ok(None),
        (Some(min), Some(max)) => {
            let rule =
                MinMax::new(kind, &[[0, min, within_limit(Field::CurrentMax, max)?]], packing);
            return rule
                .map(Some)
                .map_err(|cause| Field::CurrentMin.fault(format!("in the current rule, {cause}")));
        }
        (None, Some(_)) => Field::CurrentMin,
        (Some(_), None) => Field::CurrentMax,
    };
    Err(missing
        .fault(format!("the current rule needs both a min and a max; add {}", missing.flag())))
}
