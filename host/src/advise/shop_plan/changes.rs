//! Leaves a rule in force unless changing it is worth something, and else says why it changes.

use crate::advise::advice::{Advice, PricedRule};
use crate::advise::learned::Trend;
use crate::model::RuleKind;

/// A rule is changed if it costs this much more than the best, with its shortages priced.
const WORTH_A_CHANGE: f64 = 0.05;

/// Or if it misses more than the best by this share of what the target allows.
const WORSE_SERVICE: f64 = 0.5;

/// Demand that has moved by this share is named as the cause.
const MOVED: f64 = 0.1;

/// A rule that is to be changed.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The `[min, max]` in force, if there is one.
    pub from: Option<[u32; 2]>,
    /// The advice.
    pub to: [u32; 2],
    /// The reason, in plain words.
    pub why: String,
}

/// Recommends the current rule, if it is nearly as good as the best.
pub(super) fn keep_if_good(mut advice: Advice) -> Advice {
    let Some(current) =
        advice.current.clone().filter(|own| own.keeps_up && own.rule.kind() == RuleKind::Forecast)
    else {
        return advice;
    };
    let (best, shop) = (&advice.rules[0], &advice.shop);
    let cost = |priced: &PricedRule| {
        priced.cost_per_product + advice.implied_shortage_cost.unwrap_or(0.0) * priced.mean_delay
    };
    let slack = shop.service_level.map_or(1.0, |level| WORSE_SERVICE * (1.0 - level));
    let fits = shop.supply.within_capacity(current.rule.levels()) == current.rule.levels();
    let is_good = cost(&current) <= (1.0 + WORTH_A_CHANGE) * cost(best)
        && current.service_level >= best.service_level - slack;
    if !(is_good && fits) || advice.has_stopped() || shop.is_overloaded() {
        return advice;
    }
    if current.rule != best.rule {
        let [min, max] = best.rule.levels();
        advice.shop.notes.push(format!(
            "The rule is left alone, as a min of {min} and a max of {max} would gain little."
        ));
        advice.is_kept = true;
    }
    advice.rules[0] = current;
    advice.following(RuleKind::Forecast)
}

impl Change {
    /// `demand` is the yearly demand that the old rule was for, and that ahead.
    pub(super) fn new(
        from: Option<[u32; 2]>,
        advice: Option<&Advice>,
        demand: Option<(f64, f64)>,
    ) -> Option<Self> {
        let to = advice.map_or([0; 2], |advice| advice.best().rule.levels());
        let why = match advice.filter(|advice| !advice.has_stopped()) {
            _ if from.unwrap_or_default() == to => return None,
            None => "it is not used any more, or is not to be stocked".to_owned(),
            Some(advice) => match &advice.current {
                None => "it has no rule yet".to_owned(),
                Some(current) => [cause(advice, demand), Some(effect(advice.best(), current))]
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>()
                    .join(", and "),
            },
        };
        Some(Self { from, to, why })
    }
}

fn cause(advice: &Advice, demand: Option<(f64, f64)>) -> Option<String> {
    let moved = demand.filter(|demand| demand.0 > 0.0).map(|(old, new)| new / old - 1.0);
    match (moved, advice.forecast.as_ref().map(|ahead| ahead.trend)) {
        (Some(moved), _) if moved.abs() >= MOVED => {
            Some(format!("demand has moved by {:+.0}%", 100.0 * moved))
        }
        (None, Some(Trend::Rising | Trend::New)) => Some("demand is rising".to_owned()),
        (None, Some(Trend::Falling)) => Some("demand is falling".to_owned()),
        (_, Some(Trend::Seasonal)) => Some("the season is turning".to_owned()),
        _ => None,
    }
}

fn effect(best: &PricedRule, current: &PricedRule) -> String {
    let more = |part: fn(&PricedRule) -> f64| {
        100.0 * (part(current) / part(best).max(f64::MIN_POSITIVE) - 1.0)
    };
    if current.service_level < best.service_level - 0.001 {
        format!(
            "the old rule would serve {:.1}% in place of {:.1}%",
            100.0 * current.service_level,
            100.0 * best.service_level
        )
    } else if current.mean_stock > best.mean_stock {
        format!(
            "the old rule would hold {:.0}% more stock",
            more(|priced| priced.mean_stock).min(1e6)
        )
    } else {
        format!(
            "the old rule would order {:.0}% more often",
            more(|priced| priced.orders_per_product)
        )
    }
}
