//! Purchase orders, with the days on which they were placed and received.

use std::path::Path;

use super::faults::Faults;
use super::job_log::LogOptions;
use crate::table::records::{Holds, Records, Role, UNIT};
use crate::table::time::{DAY, span_of};
use crate::table::vocabulary::list;
use crate::table::{Measure, Source, Spellings, words};
use crate::{Error, Result, SheetOptions};

const ORDERED: Role = Role { name: "order_date", holds: Holds::Dates, is_needed: true };
const RECEIVED: Role = Role { name: "receipt_date", holds: Holds::Dates, is_needed: true };
const ORDER: Role = Role { name: "purchase_order", holds: Holds::Text, is_needed: false };
const SUPPLIER: Role = Role { name: "supplier", holds: Holds::Text, is_needed: false };
const WAREHOUSE: Role = Role { name: "warehouse", holds: Holds::Text, is_needed: false };
const PART: Role = Role { name: "component", holds: Holds::Text, is_needed: false };
const QUANTITY: Role = Role { name: "order_quantity", holds: Holds::Quantities, is_needed: false };
const STATUS: Role = Role { name: "status", holds: Holds::Text, is_needed: false };

/// The lines of a shop's purchase orders.
pub struct Receipts {
    pub(crate) lines: Vec<Receipt>,
    pub(crate) faults: Faults,
}

/// One line of a purchase order. Its codes are folded, and empty where the table has none.
pub(crate) struct Receipt {
    pub part: String,
    pub supplier: String,
    pub warehouse: String,
    /// The order's number or, with none, the dates that its lines share.
    pub order: String,
    /// The days until it was received, or `None` while it is on order.
    pub days: Option<f64>,
    pub quantity: Option<(f64, Option<Measure>)>,
    pub line: u64,
}

impl Receipts {
    /// Reads a table with the dates of order and of receipt, a part or a supplier, and perhaps an
    /// order's number and a quantity. What came after the options' `until` is still on order.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or lacks a column. A bad row is left out, with a warning in the plan.
    pub fn read(path: &Path, options: &LogOptions) -> Result<Self> {
        let mut faults = Faults::of(path);
        let roles = [ORDERED, RECEIVED, ORDER, SUPPLIER, WAREHOUSE, PART, QUANTITY, UNIT, STATUS];
        let table =
            Records::open(Source::table(path)?, &roles, &options.sheet, &options.date_orders);
        let mut table = table.map_err(|cause| faults.refusal(cause))?;
        if table.column(PART).or(table.column(SUPPLIER)).is_none() {
            return Err(faults.refusal(
                "no column is the part or the supplier; name one with --column HEADER=supplier",
            ));
        }
        faults.note(table.notes.drain(..));
        let (end, mut lines) = (end_of(&options.sheet)?, Vec::new());
        while table.advance()? {
            match receipt(&table, end) {
                Ok(receipt) => lines.extend(receipt),
                Err(cause) => faults.leave_out(&cause.on_line(table.row.line())),
            }
        }
        if lines.is_empty() { Err(faults.nothing_read()) } else { Ok(Self { lines, faults }) }
    }
}

/// The end of `until`, in days since 1970.
fn end_of(options: &SheetOptions) -> Result<f64> {
    let span = options.until.as_deref().map(|until| span_of("until", until)).transpose()?;
    Ok(span.map_or(f64::INFINITY, |span| span.end / DAY))
}

/// `None` for an order that was cancelled, or was placed after the `end`.
fn receipt(table: &Records, end: f64) -> Result<Option<Receipt>> {
    let fault = |cause: &str| Error::Input(cause.to_owned());
    let ordered = table.date(ORDERED)?.ok_or_else(|| fault("it has no date of order"))?;
    if ordered >= end || table.text(STATUS).is_some_and(is_cancelled) {
        return Ok(None);
    }
    let received = table.date(RECEIVED)?.filter(|&received| received < end);
    if received.is_some_and(|received| received.floor() < ordered.floor()) {
        return Err(fault("it was received before it was ordered; mend one of its dates"));
    }
    let quantity = table.quantity(QUANTITY)?;
    if quantity.is_some_and(|(quantity, _)| quantity <= 0.0) {
        return Err(fault("its quantity must be above zero"));
    }
    let code = |role| Spellings::folded(table.text(role).unwrap_or_default());
    Ok(Some(Receipt {
        part: code(PART),
        supplier: code(SUPPLIER),
        warehouse: code(WAREHOUSE),
        order: table.text(ORDER).map_or_else(|| format!("{ordered} {received:?}"), str::to_owned),
        days: received.map(|received| (received - ordered).max(0.0)),
        quantity,
        line: table.row.line(),
    }))
}

fn is_cancelled(status: &str) -> bool {
    words(status).iter().any(|word| list("cancelled").iter().any(|stem| word.starts_with(stem)))
}
