//! The columns that `batch` adds.

use serde_json::{Value, json};

use super::answer::Answer;
use crate::exact::policy::AnyPolicy;
use crate::write::catalogue::AnswerColumns;
use crate::write::csv::Csv;

const INSTANT: &str = "policy cost_per_product gap_bound best_constant_order_size \
                       best_constant_cost_per_product saving_per_product error";

/// These follow where the catalogue can have lead times.
const DELAYED: &str = "best_fixed_reorder_point best_fixed_order_size \
                       best_fixed_cost_per_product lead_time_note table";

pub(super) struct OptimumColumns {
    pub has_lead_times: bool,
}

impl AnswerColumns for OptimumColumns {
    type Answer = Answer;

    fn headers(&self) -> Vec<&'static str> {
        INSTANT.split(' ').chain(DELAYED.split(' ').filter(|_| self.has_lead_times)).collect()
    }

    fn other_fields(&self) -> &'static [&'static str] {
        &["best_constant", "best_fixed"]
    }

    fn cells(&self, answer: Option<&Answer>, error: &str, csv: &mut Csv) {
        let (list, table) = match answer.map(|answer| &answer.policy) {
            Some(AnyPolicy::List(list)) => (Some(list.sizes()), None),
            Some(AnyPolicy::Table(table)) => (None, Some(table.rows())),
            None => (None, None),
        };
        let baseline = answer.map(|answer| answer.baseline);
        let (constant, fixed) = if list.is_some() { (baseline, None) } else { (None, baseline) };
        csv.sizes(list.as_slice());
        csv.number(answer.map(|answer| answer.cost_per_product));
        csv.number(answer.and_then(|answer| answer.gap_bound));
        csv.plain(constant.map(|constant| constant.order_size));
        csv.number(constant.map(|constant| constant.cost_per_product));
        csv.number(answer.map(Answer::saving));
        csv.text(error);
        if self.has_lead_times {
            csv.plain(fixed.and_then(|fixed| fixed.reorder_point));
            csv.plain(fixed.map(|fixed| fixed.order_size));
            csv.number(fixed.map(|fixed| fixed.cost_per_product));
            csv.text(answer.and_then(|answer| answer.note.as_deref()).unwrap_or(""));
            csv.sizes(&table.unwrap_or_default());
        }
    }

    fn fields(&self, answer: &Answer) -> Value {
        let (mut json, baseline) = match &answer.policy {
            AnyPolicy::List(list) => (json!({ "policy": list.sizes() }), "best_constant"),
            AnyPolicy::Table(table) => (json!({ "table": table.rows() }), "best_fixed"),
        };
        json["cost_per_product"] = json!(answer.cost_per_product);
        json["gap_bound"] = json!(answer.gap_bound);
        json[baseline] = json!(answer.baseline);
        json["saving_per_product"] = json!(answer.saving());
        if let Some(note) = &answer.note {
            json["lead_time_note"] = json!(note);
        }
        json
    }
}
