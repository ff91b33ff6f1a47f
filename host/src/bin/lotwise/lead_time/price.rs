use std::io::{self, Write};

use lotwise::exact::lead_time::{LeadTime, Price};
use lotwise::exact::policy::PolicyTable;
use serde_json::{Value, json};

use super::{LeadArgs, write_json, write_lead_time};
use crate::words::{number, percent};

/// Prints what `lotwise evaluate` found.
pub fn write_price(
    table: &PolicyTable,
    price: &Price,
    (lead, args): (&LeadTime, &LeadArgs),
    as_json: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    if as_json {
        let mut json = to_json(price);
        json["envelope"] = json!(table.envelope());
        json["stock_distribution"] = json!(price.stock_distribution);
        return write_json(json, args, out);
    }
    write_words(price, out)?;
    if args.shortage_cost.is_none() {
        writeln!(out, "The delay counts as free; put a price on it with --shortage-cost.")?;
    }
    write_lead_time(lead, args, out)
}

pub(super) fn to_json(price: &Price) -> Value {
    json!({
        "cost_per_product": price.cost_per_product,
        "holding_per_product": price.holding_per_product,
        "ordering_per_product": price.ordering_per_product,
        "shortage_per_product": price.shortage_per_product,
        "mean_stock": price.mean_stock,
        "orders_per_product": price.orders_per_product,
        "mean_queue": price.mean_queue,
        "starved_fraction": price.starved_fraction,
        "delay_per_product": price.delay_per_product,
        "sustained_rate": price.sustained_rate,
    })
}

pub(super) fn write_words(price: &Price, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "Cost per product: {}", number(price.cost_per_product))?;
    for (part, cost) in [
        ("holding stock", price.holding_per_product),
        ("placing orders", price.ordering_per_product),
        ("delaying jobs", price.shortage_per_product),
    ] {
        writeln!(out, "  {part:<16}{}", number(cost))?;
    }
    writeln!(
        out,
        "On average, an order is for {:.2} units, {:.2} units are in stock and {:.2} jobs are in \
         the workshop.",
        1.0 / price.orders_per_product,
        price.mean_stock,
        price.mean_queue
    )?;
    writeln!(
        out,
        "Jobs wait with no stock {} of the time. That delays the average job by {} units of time.",
        percent(price.starved_fraction),
        number(price.delay_per_product)
    )?;
    writeln!(out, "The policy can sustain {} jobs per unit of time.", number(price.sustained_rate))
}
