//! A replay as words and as JSON.

use serde_json::{Value, json};

use crate::advise::replay::{Contender, Outcome, Replay};
use crate::exact::policy::PolicyList;
use crate::read::fit::figure;
use crate::read::job_log::JobLog;
use crate::write::numbers::percent;

/// The sizes of a policy that are shown in plain words. JSON has them all.
const LISTED_SIZES: usize = 20;

impl Replay {
    /// The replay of `log` as a JSON object.
    pub fn to_json(&self, log: &JobLog) -> Value {
        let outcome = |Outcome { contender, policy, bill, .. }: &Outcome| {
            json!({
                "name": contender,
                "policy": policy.as_ref().map(PolicyList::sizes),
                "cost_per_product": bill.total / self.products as f64,
                "total_cost": bill.total,
                "total_holding": bill.holding,
                "total_ordering": bill.ordering,
                "orders": bill.orders,
                "final_stock": bill.final_stock,
            })
        };
        let fields = json!({
            "policies": self.outcomes.iter().map(outcome).collect::<Vec<_>>(),
            "products": self.products,
            "duration": self.duration,
            "arrival_rate": self.rates.map(|rates| rates.arrival_rate),
            "service_rate": self.rates.map(|rates| rates.service_rate),
        });
        log.add_account(fields, &self.warnings, &self.notes)
    }

    /// The replay of `log` as a table, and what it rests on.
    pub fn to_text(&self, log: &JobLog) -> String {
        let (products, duration, unit) = (self.products, figure(self.duration), log.unit_name());
        let mut text = format!("Jobs finished: {products}, in {duration} {unit}s\n\n");
        let least =
            self.outcomes.iter().map(|found| found.bill.total).fold(f64::INFINITY, f64::min);
        let mut row = |name: &str, cells: [&str; 4], policy: &str| {
            let [total, each, excess, orders] = cells;
            text += &format!(
                "{name:<19}  {total:>10}  {each:>11}  {excess:>9}  {orders:>6}  {policy}\n"
            );
        };
        row("", ["Total cost", "Per product", "Dearer by", "Orders"], "Order sizes");
        for Outcome { contender, policy, bill, .. } in &self.outcomes {
            let excess = match bill.total / least - 1.0 {
                _ if bill.total == least => "cheapest".to_owned(),
                share if share.is_finite() => percent(share),
                _ => String::new(),
            };
            let (total, each) = (amount(bill.total, 2), amount(bill.total / products as f64, 4));
            let policy = policy.as_ref().map_or("learnt along the way".to_owned(), abridged);
            row(label(*contender), [&total, &each, &excess, &bill.orders.to_string()], &policy);
        }
        text += "\nThe shop starts with no stock, and orders arrive at once.\n";
        text.extend(self.rates.map(|rates| {
            let [arrival, service] = [rates.arrival_rate, rates.service_rate].map(figure);
            format!(
                "The plans are for an arrival rate of {arrival} and a service rate of {service} per \
                 {unit}.\nOn one log, luck can outweigh a small difference between policies.\n"
            )
        }));
        text + "\n" + &log.account_with(&self.warnings, &self.notes)
    }
}

fn label(contender: Contender) -> &'static str {
    match contender {
        Contender::Given => "Your policy",
        Contender::Optimum => "Optimum",
        Contender::BestConstant => "Best constant size",
        Contender::Adaptive => "Adaptive controller",
    }
}

/// Fixed decimals, so that a column lines up, unless they would hide the amount.
fn amount(cost: f64, decimals: usize) -> String {
    if (1.0..1e12).contains(&cost) { format!("{cost:.decimals$}") } else { figure(cost) }
}

fn abridged(policy: &PolicyList) -> String {
    let sizes: Vec<_> = policy.sizes().iter().take(LISTED_SIZES).map(u32::to_string).collect();
    sizes.join(",") + if sizes.len() < policy.sizes().len() { ",... (see --json)" } else { "" }
}
