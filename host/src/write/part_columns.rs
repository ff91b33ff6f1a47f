//! The columns that advice adds to a catalogue, and the totals that follow it.

use std::fmt;

use serde_json::json;

use super::catalogue::AnswerColumns;
use super::csv::Csv;
use super::numbers::{count, short};
use crate::advise::{Advice, PartAdvice, PricedRule, Totals};
use crate::model::RuleKind;

const NOT_STOCKED: &str = "do not stock";
const NEVER_USED: &str = "This part is never used, so do not stock it.";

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
        rule.into_iter().chain(YEARLY).chain(rest.split(' ')).collect()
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
            "notes",
            "warnings",
        ]
    }

    fn cells(&self, part: Option<&PartAdvice>, error: &str, csv: &mut Csv) {
        let advice = part.and_then(|part| part.advice.as_ref());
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
        let remarks = advice.map(|advice| [advice.warnings(), advice.shop.notes.clone()].concat());
        csv.text(&remarks.map_or(part.map_or("", |_| NEVER_USED).to_owned(), |all| all.join(" ")));
        csv.text(error);
    }

    fn fields(&self, part: &PartAdvice) -> serde_json::Value {
        let unused = || {
            let rule = json!({ "kind": RuleKind::Forecast, "min": 0, "max": 0 });
            json!({ "advice": NEVER_USED, "recommended": NOT_STOCKED, "forecast": rule })
        };
        let mut json = part.advice.as_ref().map_or_else(unused, Advice::json_fields);
        [json["min"], json["max"]] = part.levels().map(|level| json!(level));
        json["order_now"] = json!(part.order_now);
        json["order_size"] =
            json!(part.advice.as_ref().map(|advice| advice.order_size().round() as u64));
        YEARLY.into_iter().zip(yearly(part)).for_each(|(name, figure)| json[name] = json!(figure));
        json
    }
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

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (parts, money) = (|number: u64| count(number as f64, "part"), |sum| short(sum, 4));
        let among = |number: u64, with: &str| match number < self.parts {
            true => format!(", for the {} with {with}", parts(number)),
            false => String::new(),
        };
        write!(f, "Totals for {}", parts(self.parts))?;
        if self.unused > 0 {
            write!(f, ", {} of them never used", short(self.unused as f64, 1))?;
        }
        match self.valued {
            0 => write!(f, "\n  Stock value    unknown without a unit cost")?,
            valued => write!(
                f,
                "\n  Stock value    {} on average{}",
                money(self.stock_value),
                among(valued, "a unit cost")
            )?,
        }
        write!(f, "\n  Yearly cost    {}", money(self.yearly_cost))?;
        if self.compared > 0 {
            write!(
                f,
                "\n  Yearly saving  {}{}",
                money(self.yearly_saving),
                among(self.compared, "a current rule")
            )?;
        }
        if self.short > 0 {
            write!(
                f,
                "\nThe current rule misses the service level for {}. Meeting it can cost more.",
                parts(self.short)
            )?;
        }
        if self.doubtful > 0 {
            write!(
                f,
                "\nThere is a warning for {}, in the output's remarks or warnings. An ERP's file has neither.",
                parts(self.doubtful)
            )?;
        }
        Ok(())
    }
}
