//! What a user can say about a batch.

use super::field::Field;
use crate::lead_time::PhaseType;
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

/// The form of a batch's output.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// CSV with commas and decimal points, in UTF-8.
    #[default]
    Csv,
    /// The same with a byte-order mark, which Excel needs to read letters beyond ASCII.
    Excel,
    /// As [`Format::Excel`], with semicolons and decimal commas.
    ExcelSemicolon,
    /// A JSON list with one object a part.
    Json,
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

impl Defaults {
    /// The default of one of the four numbers that every part needs.
    pub(super) fn required(&self) -> [(Field, Option<f64>); 4] {
        [
            (Field::ArrivalRate, self.arrival_rate),
            (Field::ServiceRate, self.service_rate),
            (Field::OrderCost, self.order_cost),
            (Field::HoldingCost, self.holding_cost),
        ]
    }

    /// Finds a bad default once, and not in every row.
    pub(super) fn check(&self) -> Result<()> {
        let [arrival, service, order, holding] =
            self.required().map(|(_, value)| value.unwrap_or(1.0));
        match System::new(arrival, service, order, holding) {
            // A row may bring the other rate.
            Ok(_) | Err(lotwise_core::Error::Overloaded) => Ok(self.rules.check()?),
            Err(cause) => Err(cause.into()),
        }
    }
}
