//! A replay as words and as JSON.

use serde_json::{Value, json};

use crate::advise::TotalRecord;
use crate::advise::replay::{Contender, Outcome, Replay};
use crate::exact::policy::{PolicyList, RuleKind};
use crate::read::fit::figure;
use crate::read::job_log::JobLog;
use crate::write::advice::sentences::service;
use crate::write::numbers::percent;
use crate::write::track_records::cells;

/// The sizes of a policy that are shown in plain words. JSON has them all.
const LISTED_SIZES: usize = 20;

impl Replay {
    /// The replay of `log` as a JSON object.
    pub fn to_json(&self, log: &JobLog) -> Value {
        let outcome = |Outcome {
                           contender,
                           policy,
                           rule,
                           material,
                           bill,
                           service_level,
                           track_record,
                       }: &Outcome| {
            let mut json = json!({
                "name": contender,
                "policy": policy.as_ref().map(PolicyList::sizes),
                "cost_per_product": bill.total / self.products as f64,
                "total_cost": bill.total,
                "total_holding": bill.holding,
                "total_ordering": bill.ordering,
                "orders": bill.orders,
                "final_stock": bill.final_stock,
            });
            if let Some(rule) = rule {
                let [min, max] = rule.levels();
                json["material"] = json!(material);
                json["rule"] = match rule.kind() {
                    RuleKind::ByQueue => {
                        json!({ "kind": rule.kind(), "rows": rule.as_rule().rows() })
                    }
                    kind => json!({ "kind": kind, "min": min, "max": max }),
                };
                json["total_shortage"] = json!(bill.shortage);
                json["held_up"] = json!(bill.held_up);
                json["service_level"] = json!(service_level);
                json["track_record"] = json!(track_record);
                json["total_delay"] = json!(bill.delay);
            }
            json
        };
        let fields = json!({
            "policies": self.outcomes.iter().map(outcome).collect::<Vec<_>>(),
            "products": self.products,
            "duration": self.duration,
            "lead_time": self.lead_time,
            "arrival_rate": self.rates.map(|rates| rates.arrival_rate),
            "service_rate": self.rates.map(|rates| rates.service_rate),
        });
        log.add_account(fields, &self.warnings, &self.notes)
    }

    /// The replay of `log` as a table, and what it rests on.
    pub fn to_text(&self, log: &JobLog) -> String {
        let (products, duration, unit) = (self.products, figure(self.duration), log.unit_name());
        let mut text = format!("Jobs finished: {products}, in {duration} {unit}s\n\n");
        text += &match self.lead_time {
            Some(lead_time) => self.rules_table(lead_time, &unit),
            None => self.lists_table(&unit),
        };
        text + "\n" + &log.account_with(&self.warnings, &self.notes)
    }

    /// Each material's track record, and all of them together.
    fn test(&self) -> String {
        let (mut text, mut total) =
            ("Tested on jobs that the advice had not seen:\n".to_owned(), TotalRecord::default());
        for outcome in &self.outcomes {
            let Some(record) = &outcome.track_record else { continue };
            total.add(&TotalRecord::of_part(record, None));
            let [served, stock] = cells(Some(record.advice));
            text.extend(
                outcome
                    .material
                    .iter()
                    .map(|name| format!("  {name:<15} {served:>10} on {stock} units\n")),
            );
        }
        text.extend(total.lines().map(|(name, line)| format!("  {name:<14} {line}\n")));
        text + "\n"
    }

    fn rules_table(&self, lead_time: f64, unit: &str) -> String {
        let mut text = self.test() + "In hindsight, on the whole log:\n";
        let mut row = |name: &str,
                       [total, each, orders, held_up, served]: [&str; 5],
                       rule: &str| {
            text += &format!(
                "{name:<17}  {total:>10}  {each:>10}  {orders:>6}  {held_up:>12}  {served:>8}  {rule}\n"
            );
        };
        for same in self.outcomes.chunk_by(|a, b| a.material == b.material) {
            let material = same[0].material.as_deref().unwrap_or_default();
            row(material, ["Total cost", "Per job", "Orders", "Jobs held up", "Service"], "Rule");
            for Outcome { contender, rule, bill, service_level, .. } in same {
                let rule = rule.iter().map(|rule| match (rule.kind(), rule.levels()) {
                    (RuleKind::ByQueue, [min, max]) => {
                        format!("by queue, from min {min}, max {max}")
                    }
                    (kind, [min, max]) => format!("{kind}, min {min}, max {max}"),
                });
                let (total, each) =
                    (amount(bill.total, 2), amount(bill.total / self.products as f64, 2));
                let [orders, held_up] = [bill.orders, bill.held_up].map(|count| count.to_string());
                row(
                    &format!("  {}", label(*contender)),
                    [
                        &total,
                        &each,
                        &orders,
                        &held_up,
                        &service_level.map(service).unwrap_or_default(),
                    ],
                    &rule.collect::<String>(),
                );
            }
        }
        let plural = if lead_time == 1.0 { "" } else { "s" };
        text + &format!(
            "\nOrders take {} {unit}{plural}. Service counts the jobs that use the material.\nThe advice \
             in hindsight was fitted to this very log, so its figures are no test.\n",
            figure(lead_time)
        )
    }

    fn lists_table(&self, unit: &str) -> String {
        let (products, mut text) = (self.products, String::new());
        let least =
            self.outcomes.iter().map(|found| found.bill.total).fold(f64::INFINITY, f64::min);
        let mut row = |name: &str, cells: [&str; 4], policy: &str| {
            let [total, each, excess, orders] = cells;
            text += &format!(
                "{name:<19}  {total:>10}  {each:>11}  {excess:>9}  {orders:>6}  {policy}\n"
            );
        };
        row("", ["Total cost", "Per job", "Dearer by", "Orders"], "Order sizes");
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
        text
    }
}

fn label(contender: Contender) -> &'static str {
    match contender {
        Contender::Given => "Your policy",
        Contender::Optimum => "Optimum",
        Contender::BestConstant => "Best constant size",
        Contender::Adaptive => "Adaptive controller",
        Contender::Advice => "Advice",
        Contender::Simplest => "One min and max",
        Contender::Current => "Your rule",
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
