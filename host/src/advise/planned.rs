//! The shape of the rule that watches the queue, from the core's planner.

use lotwise_core::min_max::{self, Packing, Planner, Row};

use super::advice::AdviceOptions;
use super::guess::spare_capacity;
use super::tuner::Tuned;
use crate::model::Shop;
use crate::model::{MinMax, RuleKind};

/// Telling longer queues apart gains nothing that a simulation can see.
const LONGEST_QUEUE: f64 = 70.0;
const SHORT_QUEUE: f64 = 24.0;

/// The states that a plan may have at the default accuracy.
const MOST_STATES: f64 = 2e5;

/// The rule to start tuning from, given the tuned `forecast` rule.
pub(super) fn by_queue(shop: &Shop, options: &AdviceOptions, forecast: &Tuned) -> MinMax {
    let [min, max] = forecast.rule.levels();
    // With thousands of units in play there is no plan, and little else to gain.
    let rule = match plan(shop, options, forecast) {
        Some(rows) => with_rows(shop, &forecast.rule, &rows),
        None => capped(shop, &forecast.rule),
    };
    if shop.supply.packing == Packing::ANY
        && shop.demand.weeks.is_none()
        && shop.supply.review == 0.0
    {
        return rule;
    }
    // The planner knows no packs, bursts or reviews, and the forecast rule has been tuned for them.
    let ([min, max], [own_min, own_max]) =
        ([min, max].map(i64::from), rule.levels().map(i64::from));
    let in_pack = i64::from(shop.supply.packing.pack_size() / 2).min(max - min);
    rule.shifted(min - own_min, (max - min) - (own_max - own_min) - in_pack)
}

/// The `forecast` rule, as far as a machine can use what it orders.
pub(super) fn capped(shop: &Shop, forecast: &MinMax) -> MinMax {
    let ([min, max], rise) = (forecast.levels(), spare_capacity(shop).min(1e9) as u32);
    with_rows(shop, forecast, &[[0, min, max], [rise, min + rise, max + rise]])
}

/// A rule by queue, which has the `forecast` rule's levels if the `rows` make no rule.
fn with_rows(shop: &Shop, forecast: &MinMax, rows: &[Row]) -> MinMax {
    MinMax::new(RuleKind::ByQueue, rows, shop.supply.packing)
        .unwrap_or_else(|_| forecast.with_kind(RuleKind::ByQueue))
}

fn plan(shop: &Shop, options: &AdviceOptions, forecast: &Tuned) -> Option<Vec<Row>> {
    let (mean, square) = (shop.demand.sizes.mean, shop.demand.sizes.mean_square);
    let (order_cost, holding_cost) = (shop.costs.order, shop.costs.holding);
    let mut planned = min_max::Conditions::new(
        shop.demand.arrival_rate,
        shop.service_rate?,
        order_cost,
        holding_cost,
    );
    (planned.lead_time, planned.lead_time_sd) = (shop.supply.mean_wait(), shop.supply.lead_time_sd);
    (planned.mean_units, planned.mean_square_units) = (mean, square);
    planned.shortage_cost = forecast.shortage_cost.unwrap_or(0.0).max(shop.costs.shortage);
    planned.tolerance = 1e-3 / options.effort().max(1.0 / 3.0) / 3.0;

    let longest = (LONGEST_QUEUE * options.effort().sqrt()).clamp(SHORT_QUEUE, LONGEST_QUEUE);
    let told_apart = (1e-3_f64.ln() / shop.load().ln()).clamp(8.0, longest) + 1.0;
    let spread = (shop.demand.variance() * shop.supply.lead_time).sqrt()
        + shop.demand.rate() * shop.supply.lead_time_sd;
    let range = 1.5 * f64::from(forecast.rule.order_size()) + 8.0 * spread;
    let states = (range * mean / square + 3.0 * told_apart + 30.0) * (told_apart + 2.0);
    if states > MOST_STATES * options.effort().sqrt() {
        return None;
    }
    let longest = longest as u32;
    let mut workspace = vec![0.0; min_max::workspace_len(longest) + 2 * states as usize];
    let mut rows = vec![[0; 3]; min_max::rows_len(longest)];
    let rule = Planner::new(&planned, longest, &mut workspace).ok()?.rule(&mut rows).ok()?;
    Some(without_needless_rows(rule.rows()))
}

/// Leaves out each row that lies on the straight line between its neighbours.
fn without_needless_rows(rows: &[Row]) -> Vec<Row> {
    let mut kept: Vec<Row> = Vec::new();
    for &row in rows {
        if let [.., first, middle] = kept[..] {
            let rise =
                |from: Row, to: Row, part: usize| i64::from(to[part]) - i64::from(from[part]);
            let is_straight = |part| {
                rise(first, middle, part) * rise(middle, row, 0)
                    == rise(middle, row, part) * rise(first, middle, 0)
            };
            // A slope that is a fraction would be rounded differently between the rows.
            let is_whole = |part| rise(first, middle, part) % rise(first, middle, 0) == 0;
            if [1, 2].into_iter().all(|part| is_straight(part) && is_whole(part)) {
                kept.pop();
            }
        }
        kept.push(row);
    }
    kept
}
