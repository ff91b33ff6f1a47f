//! Purchase orders, with the days on which they were placed and received.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::SystemTime;

use super::faults::Faults;
use super::job_log::LogOptions;
use super::value::Value;
use crate::table::records::{Holds, Records, Role, UNIT};
use crate::table::time::{DAY, span_of};
use crate::table::vocabulary::list;
use crate::table::{Measure, Source, Spellings, words};
use crate::{Error, Result, SheetOptions};

/// A lead time of over a year that is this many times the median has a mistyped date.
const ABSURD: f64 = 10.0;
const YEAR_DAYS: f64 = 365.0;

const ORDERED: Role = Role { name: "order_date", holds: Holds::Dates, is_needed: true };
const RECEIVED: Role = Role { name: "receipt_date", holds: Holds::Dates, is_needed: true };
const ORDER: Role = Role { name: "purchase_order", holds: Holds::Text, is_needed: false };
const SUPPLIER: Role = Role { name: "supplier", holds: Holds::Text, is_needed: false };
const WAREHOUSE: Role = Role { name: "warehouse", holds: Holds::Text, is_needed: false };
const PART: Role = Role { name: "component", holds: Holds::Text, is_needed: false };
const QUANTITY: Role = Role { name: "order_quantity", holds: Holds::Quantities, is_needed: false };
const DELIVERED: Role =
    Role { name: "received_quantity", holds: Holds::Quantities, is_needed: false };
const DELETED: Role = Role { name: "deleted", holds: Holds::Text, is_needed: false };
const STATUS: Role = Role { name: "status", holds: Holds::Text, is_needed: false };

/// The lines of a shop's purchase orders.
pub struct Receipts {
    pub(crate) lines: Vec<Receipt>,
    pub(crate) faults: Faults,
}

/// One line of a purchase order. Its codes are folded, and empty where the table has none.
#[derive(Clone)]
pub(crate) struct Receipt {
    pub part: String,
    pub supplier: String,
    pub warehouse: String,
    /// The order's number or, with none, the dates that its lines share.
    pub order: String,
    /// The day on which it was placed, since 1970.
    pub ordered: f64,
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
        let roles = [
            ORDERED, RECEIVED, ORDER, SUPPLIER, WAREHOUSE, PART, DELIVERED, QUANTITY, UNIT, STATUS,
            DELETED,
        ];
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
        let (mut head, mut shortfalls) = (None, BTreeMap::new());
        while table.advance()? {
            match receipt(&table, &mut head, end) {
                Ok(Some((receipt, Some(delivered)))) => {
                    let key = (receipt.order.clone(), receipt.part.clone());
                    let rest =
                        shortfalls.entry(key).or_insert(Receipt { days: None, ..receipt.clone() });
                    rest.quantity.iter_mut().for_each(|(quantity, _)| *quantity -= delivered);
                    lines.push(receipt);
                }
                Ok(receipt) => lines.extend(receipt.map(|(receipt, _)| receipt)),
                Err(cause) => faults.leave_out(&cause.on_line(table.row.line())),
            }
        }
        lines.extend(
            shortfalls
                .into_values()
                .filter(|rest| rest.quantity.is_some_and(|(quantity, _)| quantity > 0.0)),
        );
        drop_slips(&mut lines, &mut faults);
        if lines.is_empty() { Err(faults.nothing_read()) } else { Ok(Self { lines, faults }) }
    }
}

/// The end of `until` or of today, in days since 1970. A later receipt is only expected.
fn end_of(options: &SheetOptions) -> Result<f64> {
    let span = options.until.as_deref().map(|until| span_of("until", until)).transpose()?;
    let now = SystemTime::UNIX_EPOCH.elapsed().map_or(f64::INFINITY, |time| time.as_secs_f64());
    Ok(span.map_or(now + DAY, |span| span.end) / DAY)
}

/// What the lines of one order share. An export may give it on the first alone.
struct Head {
    order: String,
    supplier: String,
    status: Vec<String>,
    ordered: f64,
    received: Option<f64>,
}

/// A line, and the part of it that was delivered if more may follow. `None` for one that will never
/// come, or was placed after the `end`.
fn receipt(
    table: &Records,
    head: &mut Option<Head>,
    end: f64,
) -> Result<Option<(Receipt, Option<f64>)>> {
    let fault = |cause: &str| Error::Input(cause.to_owned());
    let code = |role| Spellings::folded(table.text(role).unwrap_or_default());
    if [ORDERED, ORDER, SUPPLIER].iter().any(|&role| table.text(role).is_some()) {
        *head = None;
        let (ordered, received) = (table.date(ORDERED)?, table.date(RECEIVED)?);
        *head = ordered.map(|ordered| Head {
            order: table
                .text(ORDER)
                .map_or_else(|| format!("{ordered} {received:?}"), str::to_owned),
            supplier: code(SUPPLIER),
            status: words(table.text(STATUS).unwrap_or_default()),
            ordered,
            received,
        });
    }
    let Head { order, supplier, status, ordered, received } =
        head.as_ref().ok_or_else(|| fault("it has no date of order"))?;
    let (ordered, received) = (*ordered, table.date(RECEIVED)?.or(*received));
    let is_cancelled =
        status.iter().any(|word| list("cancelled").iter().any(|stem| word.starts_with(stem)))
            || table
                .text(DELETED)
                .is_some_and(|mark| Value::switch(mark) != Some(Value::Switch(false)));
    let is_over = list("purchase.over").has_any(status) && !list("cancelled.hedge").has_any(status);
    if ordered >= end
        || is_cancelled
        || list("purchase.unsent").has_any(status)
        || is_over && received.is_none()
    {
        return Ok(None);
    }
    if received.is_some_and(|received| received.floor() < ordered.floor()) {
        return Err(fault("it was received before it was ordered; mend one of its dates"));
    }
    let delivered = table.quantity(DELIVERED)?;
    let quantity = table.quantity(QUANTITY)?.or(delivered.filter(|(quantity, _)| *quantity > 0.0));
    if quantity.is_some_and(|(quantity, _)| quantity <= 0.0) {
        return Err(fault("its quantity must be above zero"));
    }
    let days =
        received.filter(|&received| received < end).map(|received| (received - ordered).max(0.0));
    let (order, supplier, line) = (order.clone(), supplier.clone(), table.row.line());
    let receipt = Receipt {
        part: code(PART),
        supplier,
        warehouse: code(WAREHOUSE),
        order,
        ordered,
        days,
        quantity,
        line,
    };
    Ok(Some((
        receipt,
        delivered.filter(|_| days.is_some() && !is_over).map(|(quantity, _)| quantity),
    )))
}

/// One mistyped year would otherwise set a whole supplier's lead time.
fn drop_slips(lines: &mut Vec<Receipt>, faults: &mut Faults) {
    let mut times: Vec<f64> = lines.iter().filter_map(|line| line.days).collect();
    times.sort_by(f64::total_cmp);
    let longest = times
        .get(times.len().saturating_sub(1) / 2)
        .map_or(0.0, |median| YEAR_DAYS.max(ABSURD * median));
    for line in lines.extract_if(.., |line| line.days > Some(longest)) {
        let cause =
            format!("it took {:.0} days, so a date seems mistyped", line.days.unwrap_or(0.0));
        faults.leave_out(&Error::Input(cause).on_line(line.line));
    }
}
