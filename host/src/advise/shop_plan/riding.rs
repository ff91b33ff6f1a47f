//! Where an order's cost is paid once for each supplier, parts that are nearly due ride along.

use crate::advise::advice::Advice;
use crate::simulate::{Joint, JointRun, Line};

/// The shares of the way from min to max within which a part may count as nearly due.
const REACHES: [f64; 4] = [0.15, 0.3, 0.5, 0.7];

/// Riding along serves better too. Ordering alone is given that service by raising its levels by
/// some deviations, between two of these.
const RAISES: [f64; 5] = [0.0, 0.2, 0.5, 1.0, 2.0];

/// Stock that is watched all the time is looked at this often between two orders of the busiest part.
const LOOKS_PER_ORDER: f64 = 6.0;

/// What riding along does in a year of simulation, against ordering each part alone at the same service.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct RidingAlong {
    /// The orders placed.
    pub orders: f64,
    /// Those placed without it. Parts that fall due together share an order even then.
    pub orders_alone: f64,
    /// The cost of orders and stock.
    pub cost: f64,
    /// That without it.
    pub cost_alone: f64,
}

impl RidingAlong {
    pub(super) fn add(&mut self, other: &Self) {
        (self.orders, self.orders_alone) =
            (self.orders + other.orders, self.orders_alone + other.orders_alone);
        (self.cost, self.cost_alone) = (self.cost + other.cost, self.cost_alone + other.cost_alone);
    }

    /// The reach that saves one supplier's `parts` the most, and what it saves on fresh demand. A
    /// `year` is in their unit of time.
    pub(super) fn find(parts: &[&Advice], year: f64) -> (f64, Self) {
        let least = |time: &dyn Fn(&Advice) -> f64| {
            parts.iter().map(|part| time(part)).fold(f64::MAX, f64::min)
        };
        let review = least(&|part| part.shop.supply.review);
        let step = if review > 0.0 {
            review
        } else {
            least(&|part| part.time_between_orders(part.best())) / LOOKS_PER_ORDER
        };
        let line = |part: &&Advice| Line {
            mean: part.shop.demand.rate() * step,
            variance: part.shop.demand.variance() * step,
            lead_time: (part.shop.supply.lead_time / step).round() as usize,
            levels: part.rules[0].rule.levels(),
            packing: part.shop.supply.packing,
            holding_cost: part.shop.costs.holding * step,
        };
        let lines: Vec<Line> = parts.iter().map(line).collect();
        let (order_cost, steps) = (-least(&|part| -part.shop.costs.order), year / step);

        let compare = |joint: &Joint<'_>, alone: &[JointRun], reach: f64| {
            let riding = joint.run(reach, 0.0);
            let (orders, holding) = at_service(alone, riding.service_level);
            Self {
                orders: steps * riding.orders,
                orders_alone: steps * orders,
                cost: steps * (order_cost * riding.orders + riding.holding),
                cost_alone: steps * (order_cost * orders + holding),
            }
        };
        let [tuning, fresh] = [1, 2].map(|seed| Joint::new(&lines, seed));
        let [tuning_alone, fresh_alone] =
            [&tuning, &fresh].map(|joint| RAISES.map(|raise| joint.run(0.0, raise)));
        let saving = |reach: f64| {
            let found = compare(&tuning, &tuning_alone, reach);
            (reach, found.cost_alone - found.cost)
        };
        let best = REACHES
            .map(saving)
            .into_iter()
            .fold((0.0, 0.0), |best, next| if next.1 > best.1 { next } else { best });
        (best.0, compare(&fresh, &fresh_alone, best.0))
    }
}

/// The orders and the holding of ordering alone, at this service level. Near 100% the last tenth of
/// a point would take much stock and mean nothing, so it is not asked for.
fn at_service(runs: &[JointRun], level: f64) -> (f64, f64) {
    let level = level.min(0.999);
    let above = runs.iter().position(|run| run.service_level >= level).unwrap_or(runs.len() - 1);
    let (low, high) = (runs[above.saturating_sub(1)], runs[above]);
    let along = ((level - low.service_level) / (high.service_level - low.service_level).max(1e-12))
        .clamp(0.0, 1.0);
    (
        low.orders + along * (high.orders - low.orders),
        low.holding + along * (high.holding - low.holding),
    )
}
