//! The inputs, checked for advice.

use std::sync::Arc;

use lotwise_core::min_max::Packing;

use super::holding::{self, Holding};
use super::inputs::{Field, Inputs, number};
use super::value::hundredth;
use crate::Result;
use crate::exact::policy::{MinMax, RuleKind};
use crate::simulate::{Model, Weeks};

const USUAL_SERVICE_LEVEL: f64 = 0.95;
const HIGHEST_SERVICE_LEVEL: f64 = 0.999_999;

/// The most units in an order, a lead time's demand or a job, which keeps levels within a `u32`.
const MOST_UNITS: f64 = 1e8;

/// A lead time whose standard deviation is above this many means is no lead time to plan with.
const MOST_VARIATION: f64 = 3.0;

/// A shop that can be advised.
#[derive(Clone, Debug)]
pub struct Shop {
    pub(crate) model: Model,
    /// A log's weeks of finished jobs, which is how an overloaded shop uses its material.
    pub(crate) output: Option<Arc<Weeks>>,
    pub(crate) service_level: Option<f64>,
    pub(crate) packing: Packing,
    pub(crate) current: Option<MinMax>,
    pub(crate) today: Option<Today>,
    /// The part's name, and what the rates are per. They change no number.
    pub(crate) name: Option<String>,
    pub(crate) time_unit: Option<String>,
    /// What was assumed, and reasons for doubt.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Today {
    pub position: u32,
    pub need: u32,
}

impl Shop {
    /// The inputs that advice heeds.
    pub const FIELDS: &[Field] = &[
        Field::ArrivalRate,
        Field::ServiceRate,
        Field::OrderCost,
        Field::HoldingCost,
        Field::UnitCost,
        Field::HoldingRate,
        Field::JobUnits,
        Field::LeadTime,
        Field::LeadPhases,
        Field::LeadTimeSd,
        Field::ShortageCost,
        Field::ServiceLevel,
        Field::MinOrder,
        Field::MaxOrder,
        Field::PackSize,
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
        Self::with_weeks(inputs, None)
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

    /// Names the part, for the page and for an ERP file.
    #[must_use]
    pub fn named(self, name: Option<&str>) -> Self {
        Self { name: name.map(str::to_owned).or(self.name), ..self }
    }

    /// Says what the rates are per, such as "day". It changes no number.
    #[must_use]
    pub fn per(self, time_unit: Option<&str>) -> Self {
        Self { time_unit: time_unit.map(str::to_owned).or(self.time_unit), ..self }
    }

    /// Whether jobs arrive at least as fast as the machine can finish them.
    pub fn is_overloaded(&self) -> bool {
        self.model.load() >= 1.0
    }

    /// Whether a service level stands in for a shortage cost.
    pub(crate) fn has_level_alone(&self) -> bool {
        self.service_level.is_some() && self.model.shortage_cost == 0.0
    }

    /// A service level alone says nothing of how long jobs wait, so it never plans to run out.
    pub(crate) fn least_min(&self) -> u32 {
        let demand = self.model.demand_rate() * self.model.lead_time;
        if self.has_level_alone() { (demand * (1.0 - 1e-12)).ceil() as u32 } else { 0 }
    }

    pub(super) fn with_weeks(inputs: &Inputs, weeks: Option<Arc<Weeks>>) -> Result<Self> {
        let Holding { cost, time_unit, mut notes, warnings } = holding::holding(inputs)?;
        let model = model(inputs, cost, weeks)?;
        let mut service_level = inputs.service_level.map(checked_level).transpose()?;
        if service_level.is_none() && inputs.shortage_cost.is_none() && model.lead_time > 0.0 {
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
        if let Some(most) = inputs.max_order {
            notes.push(format!(
                "A min/max rule has no largest order, so max_order = {most} is not used."
            ));
        }
        let [min_order, pack_size] =
            [(Field::MinOrder, inputs.min_order), (Field::PackSize, inputs.pack_size)]
                .map(|(field, units)| within_limit(field, units.unwrap_or(1)));
        let packing = Packing::new(min_order?, pack_size?)
            .map_err(|cause| Field::PackSize.fault(cause.to_string()))?;
        let today = inputs.stock.or(inputs.on_order).or(inputs.need).map(|_| Today {
            position: inputs.stock.unwrap_or(0).saturating_add(inputs.on_order.unwrap_or(0)),
            need: inputs.need.unwrap_or(0),
        });
        let current = current_rule(inputs, packing)?;
        Ok(Self {
            model,
            output: None,
            service_level,
            packing,
            current,
            today,
            name: None,
            time_unit: time_unit.map(|unit| unit.to_string()),
            notes,
            warnings,
        })
    }
}

fn model(inputs: &Inputs, holding_cost: f64, weeks: Option<Arc<Weeks>>) -> Result<Model> {
    let lead_time = number(Field::LeadTime, inputs.lead_time.unwrap_or(0.0), true)?;
    let erlang = inputs.lead_phases.map(|phases| lead_time / f64::from(phases.max(1)).sqrt());
    let job_units = inputs.job_units.as_deref().unwrap_or(&[1]);
    if job_units.iter().all(|&units| units == 0) {
        return Err(Field::JobUnits.fault("no job needs any units; give sizes such as 1,1,2,5"));
    }
    job_units.iter().try_for_each(|&units| within_limit(Field::JobUnits, units).map(drop))?;
    let model = Model {
        arrival_rate: number(
            Field::ArrivalRate,
            Field::ArrivalRate.required(inputs.arrival_rate)?,
            false,
        )?,
        service_rate: inputs
            .service_rate
            .map(|rate| number(Field::ServiceRate, rate, false))
            .transpose()?,
        job_units: job_units.into(),
        weeks,
        lead_time,
        lead_time_sd: number(
            Field::LeadTimeSd,
            inputs.lead_time_sd.or(erlang).unwrap_or(0.0),
            true,
        )?,
        order_cost: number(Field::OrderCost, Field::OrderCost.required(inputs.order_cost)?, true)?,
        holding_cost,
        shortage_cost: number(Field::ShortageCost, inputs.shortage_cost.unwrap_or(0.0), true)?,
    };
    if model.lead_time_sd > MOST_VARIATION * lead_time {
        return Err(Field::LeadTimeSd.fault(format!(
            "a lead time of {lead_time} cannot have a standard deviation of {}; give both in the \
             same unit, with the deviation at most {MOST_VARIATION} times the mean",
            model.lead_time_sd
        )));
    }
    let demand = model.demand_rate();
    for (field, what, units) in [
        (Field::LeadTime, "a lead time's demand", demand * (lead_time + 3.0 * model.lead_time_sd)),
        (Field::OrderCost, "an order", (2.0 * model.order_cost * demand / holding_cost).sqrt()),
    ] {
        if units > MOST_UNITS {
            return Err(field.fault(format!(
                "{what} would run to {units:.1e} units; check that all inputs use one unit of \
                 time, or count the material in larger units"
            )));
        }
    }
    Ok(model)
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
