//! The columns that advice adds to a catalogue.

use serde_json::json;

use super::catalogue::AnswerColumns;
use super::csv::Csv;
use crate::advise::{Advice, PartAdvice, PricedRule};
use crate::model::RuleKind;

const NOT_STOCKED: &str = "do not stock";
const NEVER_USED: &str = "This part is never used, so do not stock it.";

const MARKED: &str = "This part is marked as not stocked, so it gets no rule.";

/// These follow the error, so that no released column moves.
const FROM_HISTORY: [&str; 7] = [
    "yearly_demand_ahead",
    "demand_ahead",
    "demand_ahead_sd",
    "track_service",
    "track_stock",
    "track_current_service",
    "track_current_stock",
];

const YEARLY: [&str; 4] = ["yearly_demand", "stock_value", "yearly_cost", "yearly_saving"];

pub(super) struct AdviceColumns;

impl AnswerColumns for AdviceColumns {
    type Answer = PartAdvice;

    fn headers(&self) -> Vec<&'static str> {
        let rest = "cost_per_product half_width service_achieved mean_stock time_between_orders \
                    current_cost_per_product current_service saving_per_product forecast_min \
                    forecast_max forecast_cost_per_product plain_min plain_max \
                    plain_cost_per_product by_queue_rows by_queue_cost_per_product remarks error";
        let rule = ["recommended", "min", "max", "order_now", "order_size"];
        rule.into_iter().chain(YEARLY).chain(rest.split(' ')).chain(FROM_HISTORY).collect()
    }

    fn other_fields(&self) -> &'static [&'static str] {
        &[
            "advice",
            "forecast",
            "plain",
            "by_queue",
            "current",
            "implied_shortage_cost",
            "queue_saving_per_product",
            "trend",
            "track_record",
            "notes",
            "warnings",
        ]
    }

    fn cells(&self, part: Option<&PartAdvice>, error: &str, csv: &mut Csv) {
        let advice = part.and_then(PartAdvice::stocked);
        csv.plain(part.map(|_| advice.map_or(NOT_STOCKED, |advice| advice.recommended.name())));
        (0..2).for_each(|level| csv.plain(part.map(|part| part.levels()[level])));
        csv.plain(part.and_then(|part| part.order_now));
        csv.number(advice.map(|advice| advice.order_size().round()));
        part.map_or([None; 4], yearly).into_iter().for_each(|figure| csv.number(figure));

        let (best, current) =
            (advice.map(Advice::best), advice.and_then(|own| own.current.as_ref()));
        csv.number(best.map(|best| best.cost_per_product));
        csv.number(best.map(|best| best.half_width));
        csv.number(best.map(|best| best.service_level));
        csv.number(best.map(|best| best.mean_stock));
        csv.number(advice.map(|advice| advice.time_between_orders(advice.best())));
        csv.number(current.map(|current| current.cost_per_product));
        csv.number(current.map(|current| current.service_level));
        csv.number(advice.and_then(Advice::saving_per_product));
        for kind in RuleKind::ALL {
            rule_cells(kind, advice.and_then(|advice| advice.rule(kind)), csv);
        }
        csv.text(&part.map(remarks).unwrap_or_default());
        csv.text(error);
        part.map_or([None; 7], from_history).into_iter().for_each(|figure| csv.number(figure));
    }

    fn fields(&self, part: &PartAdvice) -> serde_json::Value {
        let unused = || {
            let rule = json!({ "kind": RuleKind::Forecast, "min": 0, "max": 0 });
            json!({ "advice": remarks(part), "forecast": rule })
        };
        let mut json = part.advice.as_ref().map_or_else(unused, Advice::json_fields);
        if part.stocked().is_none() {
            json["recommended"] = json!(NOT_STOCKED);
        }
        json["yearly_demand_ahead"] = json!(part.yearly_demand_ahead());
        [json["min"], json["max"]] = part.levels().map(|level| json!(level));
        json["order_now"] = json!(part.order_now);
        json["order_size"] = json!(part.stocked().map(|advice| advice.order_size().round() as u64));
        YEARLY.into_iter().zip(yearly(part)).for_each(|(name, figure)| json[name] = json!(figure));
        json
    }
}

fn remarks(part: &PartAdvice) -> String {
    match &part.advice {
        Some(advice) => [advice.warnings(), advice.notes()].concat().join(" "),
        None if part.yearly_demand > 0.0 => MARKED.to_owned(),
        None => NEVER_USED.to_owned(),
    }
}

fn from_history(part: &PartAdvice) -> [Option<f64>; 7] {
    let ahead = part.advice.as_ref().and_then(|advice| advice.forecast.as_ref());
    let record = part.advice.as_ref().and_then(|advice| advice.track_record);
    let (advised, current) =
        (record.map(|record| record.advice), record.and_then(|record| record.current));
    [
        part.yearly_demand_ahead(),
        ahead.map(|ahead| ahead.mean),
        ahead.map(|ahead| ahead.deviation),
        advised.and_then(|served| served.service_level),
        advised.map(|served| served.mean_stock),
        current.and_then(|served| served.service_level),
        current.map(|served| served.mean_stock),
    ]
}

/// Converting units leaves dust in the last digits, which twelve of them do not show.
fn yearly(PartAdvice { yearly_demand, totals, .. }: &PartAdvice) -> [Option<f64>; 4] {
    let value = (totals.valued > 0).then_some(totals.stock_value);
    let saving = (totals.compared > 0).then_some(totals.yearly_saving);
    [format!("{yearly_demand:.11e}").parse().ok(), value, Some(totals.yearly_cost), saving]
}

fn rule_cells(kind: RuleKind, priced: Option<&PricedRule>, csv: &mut Csv) {
    if kind == RuleKind::ByQueue {
        let rows = priced.map_or(&[][..], |priced| priced.rule.as_rule().rows());
        csv.sizes(&rows.iter().map(|row| &row[..]).collect::<Vec<_>>());
    } else {
        (0..2).for_each(|level| csv.plain(priced.map(|priced| priced.rule.levels()[level])));
    }
    csv.number(priced.map(|priced| priced.cost_per_product));
}
