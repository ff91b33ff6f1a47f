//! The one description of a shop. A new input starts as a line of this table.

use serde::{Deserialize, Serialize};

use super::value::{self, Form, FromValue, Value};
use crate::exact::lead_time::PhaseType;
use crate::model::{History, TimeUnit};
use crate::{Error, Result};

/// Between this and its inverse, no product of the inputs overflows.
const LARGEST_NUMBER: f64 = 1e30;

macro_rules! inputs {
    ($(#[doc = $help:literal] $field:ident $name:ident: $type:ty = $placeholder:literal $(by $read:path)?,)*) => {
        /// What a user has said about a shop, not yet checked. Use one unit of time throughout.
        ///
        /// Each field has a method of its name that sets it, and [`Shop::new`](crate::Shop::new)
        /// checks the whole. Its serialised names are the scenario keys.
        #[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct Inputs {
            $(#[doc = $help] #[serde(skip_serializing_if = "Option::is_none")] pub $name: Option<$type>,)*
            /// The lead time of a shop that gives no mean. It has no flag and no column.
            #[serde(skip)]
            pub(crate) lead_distribution: Option<PhaseType>,
            /// What the rates are per. A holding rate needs it, and takes a day without it.
            #[serde(skip_serializing_if = "Option::is_none")]
            pub time_unit: Option<TimeUnit>,
            /// The standard deviation of the units needed in one unit of time.
            #[serde(skip_serializing_if = "Option::is_none")]
            pub demand_sd: Option<f64>,
            /// The past demand, in place of an arrival rate. Without a time unit, other times are days.
            #[serde(skip_serializing_if = "Option::is_none")]
            pub history: Option<History>,
            /// The system that will run the rule. ERPNext looks once a day, and orders its own way.
            #[serde(skip)]
            pub erp: Option<crate::model::Erp>,
            /// The units in a pack, where a catalogue has a number that is not whole.
            #[serde(skip)]
            pub(crate) fractional_pack: Option<f64>,
            /// What was assumed in reading the part's row.
            #[serde(skip)]
            pub(crate) remarks: Vec<String>,
        }

        /// One of the [`Inputs`]. It is a flag, a scenario key and a catalogue's column alike.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Field {
            $(#[doc = $help] $field,)*
        }

        impl Field {
            /// Every input.
            pub const ALL: &[Self] = &[$(Self::$field,)*];

            /// Its scenario key, which is also its column's name.
            pub fn name(self) -> &'static str {
                match self { $(Self::$field => stringify!($name),)* }
            }

            /// What it means, in a line.
            pub fn help(self) -> &'static str {
                match self { $(Self::$field => $help,)* }.trim().trim_end_matches('.')
            }

            /// A word for its value, such as `RATE`. A switch has none.
            pub fn placeholder(self) -> Option<&'static str> {
                Some(match self { $(Self::$field => $placeholder,)* }).filter(|word| !word.is_empty())
            }

            pub(crate) fn form(self) -> Form {
                match self { $(Self::$field => <$type>::FORM,)* }
            }
        }

        impl Inputs {
            $(#[doc = $help] #[must_use] pub fn $name(self, value: $type) -> Self {
                Self { $name: Some(value), ..self }
            })*

            pub(crate) fn has(&self, field: Field) -> bool {
                match field { $(Field::$field => self.$name.is_some(),)* }
            }

            pub(crate) fn set_value(&mut self, field: Field, value: Value<'_>) -> Result<()> {
                let blame = |cause| field.fault(format!("{} {cause}", field.name()));
                match field {
                    _ if value == Value::Empty => {}
                    $(Field::$field => {
                        let readers = [$($read,)? <$type>::from_value];
                        self.$name = Some(readers[0](value).map_err(blame)?);
                    })*
                }
                Ok(())
            }
        }
    };
}

inputs! {
    /// Jobs arriving per unit of time.
    ArrivalRate arrival_rate: f64 = "RATE",
    /// Jobs finished per unit of time while the machine works.
    ServiceRate service_rate: f64 = "RATE",
    /// Cost of placing one order, whatever its size.
    OrderCost order_cost: f64 = "COST",
    /// Cost of holding one unit for one unit of time.
    HoldingCost holding_cost: f64 = "COST",
    /// Price of one unit.
    UnitCost unit_cost: f64 = "COST",
    /// Cost of holding a unit for a year, as a share of its unit cost, as in 0.25 or 25%.
    HoldingRate holding_rate: f64 = "SHARE" by value::rate,
    /// Units that a job needs, as equally likely sizes such as 1,1,2,5 (default: 1).
    JobUnits job_units: Vec<u32> = "SIZES",
    /// Mean time from order to delivery; 0 means at once.
    LeadTime lead_time: f64 = "TIME",
    /// Standard deviation of the lead time; 0 means constant.
    LeadTimeSd lead_time_sd: f64 = "TIME",
    /// Erlang phases of the lead time (default: 1), or the most that may match its deviation (default: 50).
    LeadPhases lead_phases: u32 = "COUNT",
    /// For any phase-type lead time: the chance of starting in each phase, as in 0.9,0.1.
    LeadInitial lead_initial: String = "LIST",
    /// Its sub-generator, with ; between rows, as in "-1,0.5;0,-0.1".
    LeadRates lead_rates: String = "MATRIX",
    /// Cost of delaying one job for one unit of time for lack of stock.
    ShortageCost shortage_cost: f64 = "COST",
    /// Share of jobs that must not be held up for lack of stock, as in 0.95 or 95%.
    ServiceLevel service_level: f64 = "SHARE" by value::share,
    /// The smallest order that the supplier takes (default: 1).
    MinOrder min_order: u32 = "UNITS",
    /// The largest order allowed.
    MaxOrder max_order: u32 = "UNITS",
    /// Order in multiples of this (default: 1).
    PackSize pack_size: u32 = "UNITS",
    /// Order as soon as stock runs out, even with no job waiting.
    AlwaysStocked always_stocked: bool = "",
    /// Stop within this share of the best cost, for a shorter policy (default: 1e-10, or 2e-5 in f32).
    Tolerance tolerance: f64 = "SHARE",
    /// Your rule today orders when the forecast falls below this.
    CurrentMin current_min: u32 = "UNITS",
    /// It then orders up to this.
    CurrentMax current_max: u32 = "UNITS",
    /// Your rule looks at stock plus open orders, and takes nothing off for waiting jobs.
    CurrentPlain current_plain: bool = "",
    /// Units in hand today.
    Stock stock: u32 = "UNITS",
    /// Units ordered and not yet delivered.
    OnOrder on_order: u32 = "UNITS",
    /// Units that the jobs now in the shop still need.
    Need need: u32 = "UNITS",
    /// How far a month's demand strays from its mean, as a share of it: its standard deviation, as in 0.5 or 50%.
    DemandCv demand_cv: f64 = "SHARE" by value::share,
    /// Take a history's mean to hold for good, and forecast no change.
    Steady steady: bool = "",
    /// Time from one look at the stock to the next (default: it is watched all the time).
    Review review: f64 = "TIME",
    /// The most units that there is room for, which limits the max.
    Capacity capacity: u32 = "UNITS",
    /// Keep no stock of it, and order only what jobs need.
    NotStocked not_stocked: bool = "",
    /// The order cost is paid once for each supplier, so parts that are nearly due ride along in the purchase list.
    OrderCostPerSupplier order_cost_per_supplier: bool = "",
}

impl Field {
    /// Its flag, such as `--lead-time`.
    pub fn flag(self) -> String {
        format!("--{}", self.name().replace('_', "-"))
    }

    pub(crate) fn fault(self, cause: impl Into<String>) -> Error {
        Error::invalid(self.name(), cause)
    }

    /// The value of an input that cannot be done without.
    pub(crate) fn required<T>(self, value: Option<T>) -> Result<T> {
        let (name, flag) = (self.name(), self.flag());
        value.ok_or_else(|| self.fault(format!("{name} is empty; fill it in, or give {flag}")))
    }
}

/// The value of an input that must be above zero, unless it `may_be_zero`.
pub(super) fn number(field: Field, value: f64, may_be_zero: bool) -> Result<f64> {
    let cure = match value {
        0.0 if may_be_zero => return Ok(0.0),
        _ if (1.0 / LARGEST_NUMBER..=LARGEST_NUMBER).contains(&value) => return Ok(value),
        _ if value > 0.0 && value.is_finite() => "from 1e-30 to 1e30; use other units",
        _ if may_be_zero => "a finite number, zero or more",
        _ => "a finite number above zero",
    };
    Err(field
        .fault(format!("the {} is {value:?}, and must be {cure}", field.name().replace('_', " "))))
}

impl Inputs {
    /// What the rates are per.
    #[must_use]
    pub fn time_unit(self, unit: TimeUnit) -> Self {
        Self { time_unit: Some(unit), ..self }
    }

    /// The standard deviation of the units needed in one unit of time.
    #[must_use]
    pub fn demand_sd(self, deviation: f64) -> Self {
        Self { demand_sd: Some(deviation), ..self }
    }

    /// The past demand, in place of an arrival rate.
    #[must_use]
    pub fn history(self, history: History) -> Self {
        Self { history: Some(history), ..self }
    }

    /// Sets an input from text, as it would follow its flag.
    ///
    /// # Errors
    ///
    /// If the text does not have the input's form. Its range is checked later.
    pub fn set(&mut self, field: Field, text: &str) -> Result<()> {
        self.set_value(field, Value::Text(text))
    }
}
