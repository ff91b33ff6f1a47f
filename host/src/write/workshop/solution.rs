//! The best policy.

use std::fmt::{self, Display, Formatter};

use serde_json::{Value, json};

use crate::WhenEmpty;
use crate::advise::workshop::{Proof, SimpleRule, Solution};
use crate::exact::lead_time::Bounds;
use crate::exact::policy::{AnyPolicy, PolicyList, PolicyTable, runs};
use crate::write::ToJson;
use crate::write::numbers::{number, percent, queue_lengths};

/// A longer table is a sign that a looser tolerance would suit a person better.
const READABLE_ROWS: usize = 20;
const LOOSEN: &str = "A looser --tolerance, such as 1e-4, gives a shorter table.";

/// The most sizes for lower stocks that a line shows.
const READABLE_SIZES: usize = 8;

impl Solution {
    /// The policy, its cost and its bound, and the best policy that ignores the queue.
    pub(in crate::write) fn brief_json(&self) -> Value {
        let (size, cost) = (self.simple_rule.size, self.simple_cost);
        match &self.policy {
            AnyPolicy::List(list) => json!({
                "policy": list.sizes(),
                "cost_per_product": self.cost_per_product,
                "gap_bound": self.gap_bound(),
                "best_constant": { "order_size": size, "cost_per_product": cost },
            }),
            AnyPolicy::Table(table) => json!({
                "table": table.rows(),
                "cost_per_product": self.cost_per_product,
                "gap_bound": null,
                "best_fixed": {
                    "reorder_point": self.simple_rule.reorder_point,
                    "order_size": size,
                    "cost_per_product": cost,
                },
            }),
        }
    }

    /// With a lead time, none is proved.
    pub(in crate::write) fn gap_bound(&self) -> Option<f64> {
        if let Proof::GapBound(gap) = self.proof { Some(gap) } else { None }
    }

    /// What to say when the policy is no cheaper than the simple rule.
    pub(in crate::write) fn no_saving(&self) -> &'static str {
        const EXACT: f64 = 1e-9;
        const NOTHING: &str = "Watching the queue saves nothing here.";
        match self.proof {
            Proof::Search { is_settled: false, .. } => {
                "The search ended before it found a table that does better."
            }
            Proof::GapBound(gap) if gap <= EXACT * self.cost_per_product => NOTHING,
            _ if self.workshop.rules.tolerance.is_some_and(|share| f64::from(share) > EXACT) => {
                "The search stopped at its tolerance before it found a saving; a smaller \
                 --tolerance may find one."
            }
            _ => NOTHING,
        }
    }

    fn write_saving(&self, saver: &str, out: &mut Formatter<'_>) -> fmt::Result {
        match self.saving() {
            0.0 => writeln!(out, "{}", self.no_saving()),
            saving => {
                let share = percent(saving / self.simple_cost);
                writeln!(out, "{saver} saves {} per job, or {share}.", number(saving))
            }
        }
    }

    fn write_list(&self, list: &PolicyList, gap: f64, out: &mut Formatter<'_>) -> fmt::Result {
        let ranges = list.ranges();
        writeln!(out, "When stock runs out:\n\n  Jobs waiting  Order")?;
        for (range, size) in &ranges {
            let order = if *size == 0 { "nothing until a job arrives" } else { &size.to_string() };
            writeln!(out, "  {:<12}  {order}", queue_lengths(range))?;
        }
        // Rounded up to two digits, a printed bound is still a bound.
        let unit = 10_f64.powf(gap.log10().floor() - 1.0);
        let gap = if unit > 0.0 { (gap / unit).ceil() * unit } else { gap };
        let waits = list.as_policy().when_empty() == WhenEmpty::Wait;
        writeln!(
            out,
            "\nCost per job: {}\n\
             No policy within the limits can save more than {gap:.1e} per job.\n\
             The best constant size is {}{}, at {}.",
            number(self.cost_per_product),
            self.simple_rule.size,
            if waits { ", ordered once a job needs it" } else { "" },
            number(self.simple_cost)
        )?;
        self.write_saving("Watching the queue", out)?;
        if ranges.len() > READABLE_ROWS { writeln!(out, "{LOOSEN}") } else { Ok(()) }
    }
}

impl ToJson for Solution {
    fn to_json(&self) -> Value {
        let mut brief = self.brief_json();
        let (Some(price), Proof::Search { bounds, is_settled }) = (&self.price, self.proof) else {
            return brief;
        };
        let (mut json, [proved, not_proved]) =
            (self.workshop.price_json(price, None), proof(bounds, is_settled));
        json["best_fixed"] = brief["best_fixed"].take();
        json["search"] = json!({
            "queue": bounds.queue,
            "reorder_point": bounds.reorder_point,
            "order_size": bounds.order_size,
            "settled": is_settled,
            "proved": proved,
            "not_proved": not_proved,
        });
        json["table"] = brief["table"].take();
        json
    }
}

impl Display for Solution {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let [proved, not_proved] = match self.proof {
            Proof::Search { bounds, is_settled } => proof(bounds, is_settled),
            Proof::GapBound(gap) => {
                return self.write_list(&self.policy.to_list().map_err(|_| fmt::Error)?, gap, out);
            }
        };
        write_table(&self.policy.to_table(), out)?;
        self.price.iter().try_for_each(|price| self.workshop.write_price(price, out))?;
        let SimpleRule { size, reorder_point } = self.simple_rule;
        let (point, cost) = (reorder_point.unwrap_or(0), number(self.simple_cost));
        writeln!(
            out,
            "\nThe best fixed policy orders {size} at a stock of {point} or less, and costs {cost}."
        )?;
        self.write_saving("The table", out)?;
        if let Some(cost) = self.waiting_cost.map(number) {
            writeln!(out, "Simply ordering {size} whenever a job finds no stock costs {cost}.")?;
        }
        writeln!(out, "\nProved: {proved}\nNot proved: {not_proved}")
    }
}

/// What a search for a table has proved, and what it has not.
fn proof(Bounds { queue, reorder_point, order_size, .. }: Bounds, is_settled: bool) -> [String; 2] {
    let mut proved = "both costs are exact, on a queue of any length.".to_owned();
    let mut open =
        "that this table is the best, because the search reached a limit before it settled";
    if is_settled {
        proved += &format!(
            " With the queue cut at {queue} jobs, no table with reorder points up to \
             {reorder_point} and sizes up to {order_size} does better by more than the tolerance."
        );
        open = "that no table beyond those bounds does better, though they were widened until \
                they stopped mattering";
    }
    [proved, format!("{open}; or that the fixed policy beats more than those nearby.")]
}

fn write_table(table: &PolicyTable, out: &mut Formatter<'_>) -> fmt::Result {
    writeln!(out, "When nothing is on order and stock is at or below the reorder point:\n")?;
    writeln!(out, "  Jobs waiting  Reorder point  Order  With 1, 2, ... units less in stock")?;
    let rows = table.rows();
    for (queues, row) in runs(&rows) {
        writeln!(out, "  {:<12}  {}", queue_lengths(&queues), row_in_words(row).trim_end())?;
    }
    if rows.iter().any(|row| row.len() > READABLE_SIZES + 1) {
        writeln!(out, "  (--json and --output give every entry.)")?;
    }
    if rows.len() > READABLE_ROWS {
        writeln!(out, "  ({LOOSEN})")?;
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
