use std::io::{self, Write};

use lotwise::exact::lead_time::{self, Bounds, LeadTime, Optimum};
use lotwise::exact::policy::PolicyTable;
use lotwise::{Rules, System, WhenEmpty};
use serde_json::{Value, json};

use super::{LeadArgs, price, write_json, write_lead_time};
use crate::words::{number, percent, progress_bar, queue_lengths};

const BAR_STEPS: u64 = 1000;

/// A longer table is a sign that a looser tolerance would suit a person better.
const READABLE_ROWS: usize = 20;

/// The most sizes for lower stocks that a line shows.
const READABLE_SIZES: usize = 8;

/// Finds the best table, with a progress bar.
pub fn search(system: &System<f64>, lead: &LeadTime, rules: Rules) -> lotwise::Result<Optimum> {
    let bar = progress_bar(Some(BAR_STEPS), "Optimising");
    lead_time::optimize(system, lead, rules, |progress| {
        bar.set_position((progress.share * BAR_STEPS as f64) as u64);
    })
}

/// Prints what `lotwise optimize` found.
pub fn write_optimum(
    best: &Optimum,
    (system, rules): (&System<f64>, Rules),
    (lead, args): (&LeadTime, &LeadArgs),
    as_json: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    if as_json {
        return write_json(to_json(best), args, out);
    }
    write_table(&best.table, out)?;
    price::write_words(&best.price, out)?;
    write_lead_time(lead, args, out)?;

    let fixed = best.best_fixed;
    writeln!(
        out,
        "\nThe best fixed rule orders {} at a stock of {} or less, and costs {}.",
        fixed.order_size,
        fixed.reorder_point,
        number(fixed.cost_per_product)
    )?;
    match fixed.cost_per_product - best.price.cost_per_product {
        0.0 if best.is_settled => writeln!(out, "Watching the queue saves nothing here.")?,
        0.0 => writeln!(out, "The search ended before it found a table that does better.")?,
        saving => {
            let share = percent(saving / fixed.cost_per_product);
            writeln!(out, "The table saves {} per product, or {share}.", number(saving))?;
        }
    }
    // A fixed rule restocks an idle shop, which under a short lead time is most of what it loses.
    if rules.when_empty == WhenEmpty::Wait
        && let Some(cost) = waiting_cost(system, lead, fixed.order_size)
        && cost < fixed.cost_per_product
    {
        let (size, cost) = (fixed.order_size, number(cost));
        writeln!(out, "Simply ordering {size} whenever a job finds no stock costs {cost}.")?;
    }
    writeln!(out, "\nProved: {}\nNot proved: {}", proved(best), not_proved(best))
}

fn waiting_cost(system: &System<f64>, lead: &LeadTime, size: u32) -> Option<f64> {
    let table = PolicyTable::from_rows(&[vec![], vec![size]]).ok()?;
    Some(lead_time::evaluate(system, lead, table.as_table()).ok()?.cost_per_product)
}

fn to_json(best: &Optimum) -> Value {
    let mut json = price::to_json(&best.price);
    json["best_fixed"] = json!({
        "reorder_point": best.best_fixed.reorder_point,
        "order_size": best.best_fixed.order_size,
        "cost_per_product": best.best_fixed.cost_per_product,
    });
    json["search"] = json!({
        "queue": best.bounds.queue,
        "reorder_point": best.bounds.reorder_point,
        "order_size": best.bounds.order_size,
        "settled": best.is_settled,
        "proved": proved(best),
        "not_proved": not_proved(best),
    });
    json["table"] = json!(best.table.rows());
    json
}

fn proved(best: &Optimum) -> String {
    let exact = "both costs are exact, on a queue of any length.";
    if !best.is_settled {
        return exact.into();
    }
    let Bounds { queue, reorder_point, order_size, .. } = best.bounds;
    format!(
        "{exact} With the queue cut at {queue} jobs, no table with reorder points up to \
         {reorder_point} and sizes up to {order_size} does better by more than the tolerance."
    )
}

fn not_proved(best: &Optimum) -> String {
    let table = if best.is_settled {
        "that no table beyond those bounds does better, though they were widened until they \
         stopped mattering"
    } else {
        "that this table is the best, because the search reached a limit before it \
         settled"
    };
    format!("{table}; or that the fixed rule beats more than those nearby.")
}

fn write_table(table: &PolicyTable, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "When nothing is on order and stock is at or below the reorder point:\n")?;
    writeln!(out, "  Jobs waiting  Reorder point  Order  With 1, 2, ... units less in stock")?;
    let (rows, mut first) = (table.rows(), 0);
    for run in rows.chunk_by(|a, b| a == b) {
        let next = first + run.len();
        let jobs = queue_lengths(&(first..if next == rows.len() { usize::MAX } else { next }));
        writeln!(out, "  {jobs:<12}  {}", row_in_words(run[0]).trim_end())?;
        first = next;
    }
    if rows.iter().any(|row| row.len() > READABLE_SIZES + 1) {
        writeln!(out, "  (--json and --output give every entry.)")?;
    }
    if rows.len() > READABLE_ROWS {
        writeln!(out, "  (A looser --tolerance, such as 1e-4, gives a shorter table.)")?;
    }
    writeln!(out)
}

fn row_in_words(row: &[u32]) -> String {
    let Some((size, lower)) = row.split_last() else {
        return "none: wait for more jobs".into();
    };
    let mut shown: Vec<_> = lower.iter().rev().take(READABLE_SIZES).map(u32::to_string).collect();
    if lower.len() > READABLE_SIZES {
        shown.push("...".into());
    }
    format!("{:<13}  {size:<5}  {}", lower.len(), shown.join(", "))
}
