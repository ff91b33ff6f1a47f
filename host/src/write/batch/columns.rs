//! The columns that `batch` adds.

use serde_json::{Value, json};

use crate::advise::workshop::{Proof, Solution};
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
    type Answer = Solution;

    fn headers(&self) -> Vec<&'static str> {
        INSTANT.split(' ').chain(DELAYED.split(' ').filter(|_| self.has_lead_times)).collect()
    }

    fn other_fields(&self) -> &'static [&'static str] {
        &["best_constant", "best_fixed"]
    }

    fn cells(&self, answer: Option<&Solution>, error: &str, csv: &mut Csv) {
        let (list, table) = match answer.map(|answer| &answer.policy) {
            Some(AnyPolicy::List(list)) => (Some(list.sizes()), None),
            Some(AnyPolicy::Table(table)) => (None, Some(table.rows())),
            None => (None, None),
        };
        let (constant, fixed) = if list.is_some() { (answer, None) } else { (None, answer) };
        csv.sizes(list.as_slice());
        csv.number(answer.map(|answer| answer.cost_per_product));
        csv.number(answer.and_then(Solution::gap_bound));
        csv.plain(constant.map(|answer| answer.simple_rule.size));
        csv.number(constant.map(|answer| answer.simple_cost));
        csv.number(answer.map(Solution::saving));
        csv.text(error);
        if self.has_lead_times {
            csv.plain(fixed.and_then(|answer| answer.simple_rule.reorder_point));
            csv.plain(fixed.map(|answer| answer.simple_rule.size));
            csv.number(fixed.map(|answer| answer.simple_cost));
            csv.text(&answer.and_then(note).unwrap_or_default());
            csv.sizes(&table.unwrap_or_default());
        }
    }

    fn fields(&self, answer: &Solution) -> Value {
        let mut json = answer.brief_json();
        json["saving_per_product"] = json!(answer.saving());
        if let Some(note) = note(answer) {
            json["lead_time_note"] = json!(note);
        }
        json
    }
}

fn note(Solution { workshop, proof, .. }: &Solution) -> Option<String> {
    let inexact = workshop.missed_lead_time.and(workshop.lead_time.as_ref()).map(|lead| {
        let nearest = lead.distribution().standard_deviation();
        format!("lead_time_sd was taken as {nearest:.3e}, the nearest that lead_phases allows")
    });
    let unsettled = matches!(proof, Proof::Search { is_settled: false, .. })
        .then(|| "a limit ended the search, so a better table may exist".to_owned());
    inexact.into_iter().chain(unsettled).reduce(|a, b| a + "; " + &b)
}
