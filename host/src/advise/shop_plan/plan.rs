//! What is found for a whole shop.

use super::budget::CurvePoint;
use super::changes::Change;
use super::measured::{MeasuredLeadTime, SupplierRecord};
use crate::advise::advice::Advice;
use crate::advise::catalogue::{Outcome, Outcomes, Summary};
use crate::advise::part::PartAdvice;
use crate::advise::parts::PartsOptions;
use crate::read::Inputs;
use crate::read::catalogue::{Columns, ErpColumns};
use crate::table::Row;
use crate::{Error, OnProgress, Result};

/// The parts whose rows are written at once.
const CHUNK: usize = 1024;

/// A rule for each part of a shop. [`ShopPlan::purchases`] is what they order today.
#[non_exhaustive]
pub struct ShopPlan {
    /// One for each part and warehouse, in the catalogue's order.
    pub parts: Vec<PlannedPart>,
    /// Their totals, with the track record, and their failures.
    pub summary: Summary,
    /// The day after the log's last, or with no log the real one, in days since 1970.
    pub today: i32,
    /// Stock value against service, from the least stock up. The middle point is near the advice.
    pub curve: Vec<CurvePoint>,
    /// The share of the log's orders that would have waited for no material, in the track record.
    pub whole_orders: Option<f64>,
    /// What the receipts show of each supplier, the latest first.
    pub suppliers: Vec<SupplierRecord>,
    /// The stock value that the rules were fitted to.
    pub budget: Option<f64>,
    /// Whether rules in force were given, so that the parts have their changes.
    pub has_previous: bool,
    /// What was assumed, for the user to check.
    pub notes: Vec<String>,
    /// The reasons to doubt the plan.
    pub warnings: Vec<String>,
    pub(crate) columns: Columns,
    pub(crate) erp_columns: Option<ErpColumns>,
    pub(crate) options: PartsOptions,
}

/// One part in one warehouse, from the supplier that was picked for it.
#[derive(Debug)]
#[non_exhaustive]
pub struct PlannedPart {
    /// Its code in the catalogue.
    pub code: String,
    /// Its description there.
    pub description: Option<String>,
    /// The preferred supplier, or else the cheapest in total.
    pub supplier: Option<String>,
    /// Where it is kept.
    pub warehouse: Option<String>,
    /// Its terms and its stock, from all the tables.
    pub inputs: Inputs,
    /// Its advice, or why it has none.
    pub answer: Result<PartAdvice>,
    /// Its units in the whole log.
    pub logged_units: Option<f64>,
    /// Its lead time, if the receipts show one.
    pub lead_time: Option<MeasuredLeadTime>,
    /// How its rule differs from the one in force.
    pub change: Option<Change>,
    /// The supplier's prices, each with its least order.
    pub(super) prices: Vec<(u32, f64)>,
    pub(crate) row: Row,
}

/// What stock is worth, over the parts that have a price.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct StockValues {
    /// What is in hand today.
    pub today: f64,
    /// The mean under the advice.
    pub advised: f64,
    /// The part of today's that lies above the max, beyond what open jobs need.
    pub excess: f64,
    /// The part of today's that is of parts which are not used any more.
    pub dead: f64,
}

impl PlannedPart {
    /// The advice, if the part has any and is to be stocked.
    pub fn stocked(&self) -> Option<&Advice> {
        self.answer.as_ref().ok()?.stocked()
    }

    /// Its share of [`ShopPlan::stock_values`].
    pub fn stock_values(&self) -> StockValues {
        let (price, stock) = (self.inputs.unit_cost.unwrap_or(0.0), self.inputs.stock.unwrap_or(0));
        let mut values = StockValues { today: price * f64::from(stock), ..StockValues::default() };
        let Ok(answer) = &self.answer else { return values };
        let free = stock.saturating_sub(self.inputs.need.unwrap_or(0));
        match answer.stocked() {
            Some(advice) => {
                let [min, max] = answer.levels();
                let highest = max.max((min + advice.best().rule.order_size()).saturating_sub(1));
                values.excess = price * f64::from(free.saturating_sub(highest));
            }
            None if answer.advice.is_none() && answer.yearly_demand > 0.0 => {
                values.excess = price * f64::from(free)
            }
            None => values.dead = price * f64::from(free),
        }
        StockValues { advised: answer.totals.stock_value, ..values }
    }
}

impl ShopPlan {
    /// Today's stock against the advised.
    pub fn stock_values(&self) -> StockValues {
        self.parts.iter().map(PlannedPart::stock_values).fold(
            StockValues::default(),
            |sum, part| StockValues {
                today: sum.today + part.today,
                advised: sum.advised + part.advised,
                excess: sum.excess + part.excess,
                dead: sum.dead + part.dead,
            },
        )
    }
}

impl<'a> Outcomes for &'a ShopPlan {
    type Answer = (&'a PlannedPart, &'a PartAdvice);

    fn columns(&self) -> &Columns {
        &self.columns
    }

    fn stream<Shown: Send>(
        self,
        show: impl Fn(Vec<Outcome<'_, Self::Answer>>) -> Shown + Sync,
        mut keep: impl FnMut(Shown) -> Result<()>,
        _: OnProgress<'_>,
    ) -> Result<Summary> {
        let outcome = |part: &'a PlannedPart| Outcome {
            cells: self.columns.read(&part.row, &Inputs::default()).0,
            answer: part
                .answer
                .as_ref()
                .map(|answer| (part, answer))
                .map_err(|cause| Error::Input(cause.to_string())),
        };
        self.parts
            .chunks(CHUNK)
            .try_for_each(|parts| keep(show(parts.iter().map(outcome).collect())))?;
        Ok(self.summary.clone())
    }
}
