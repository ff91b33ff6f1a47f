//! The top of the page: what to do, and what it saves.

use maud::{Markup, html};

use super::study::{Plan, Proof, SimpleRule, Study};
use crate::WhenEmpty;
use crate::write::numbers::{amount, count, share, short};
use crate::write::page::chart::Ink;

/// Below this share, a planner may well prefer the simpler rule.
const SMALL_SAVING: f64 = 0.01;

/// Below this share, the amount is not worth giving.
const TINY_SAVING: f64 = 1e-4;

/// Costs that differ by less than this share are the same, as far as they were computed.
const SAME: f64 = 1e-9;

pub(super) fn header(study: &Study<'_>) -> Markup {
    html! {
        h1 { (headline(study)) }
        p.saving { (saving(study)) }
        @for note in &study.request.notes { p.note { "Note: " (note) "." } }
        .cards { @for plan in study.plans() { (card(study, plan)) } }
    }
}

pub(super) fn headline(study: &Study<'_>) -> String {
    if !study.watches_queue() {
        return format!("Order {}.", rule_in_words(study));
    }
    let sizes = match study.advised_sizes() {
        [least, most] if least == most => count(most, "unit"),
        [least, most] => format!("{} to {}", short(least.into(), 1), count(most, "unit")),
    };
    if study.request.lead_time.is_some() {
        format!("Order {sizes}, and let the queue decide when and how many.")
    } else {
        format!("When stock runs out, order {sizes}, depending on how many jobs are waiting.")
    }
}

pub(super) fn saving(study: &Study<'_>) -> String {
    let cost = study.advice.cost.total;
    let simple = study.simple.name.to_lowercase();
    let mut text = format!("That costs {} per product.", amount(cost));
    if let Some(own) = &study.own {
        text += &match own.cost.total - cost {
            saved if saved.abs() <= SAME * cost => " Your policy is as good.".into(),
            saved if saved > 0.0 => {
                format!(" Against your policy, it saves {}.", saved_in_words(study, own))
            }
            _ => " Your policy costs less, but lies outside the rules or the tolerance.".into(),
        };
    }
    let saved = study.simple.cost.total - cost;
    if saved <= SAME * cost {
        return text
            + match study.proof {
                Proof::Search { is_settled: false, .. } => {
                    " The search ended before it found better."
                }
                _ => " Watching the queue saves nothing here.",
            };
    }
    if saved < TINY_SAVING * study.simple.cost.total {
        let (saved, rule) = (share(saved / study.simple.cost.total), rule_in_words(study));
        return format!(
            "{text} Watching the queue saves {saved}, so you may as well order {rule}."
        );
    }
    text += &format!(" Against the {simple}, it saves {}.", saved_in_words(study, &study.simple));
    if saved < SMALL_SAVING * study.simple.cost.total {
        text += &format!(" That is little: ordering {} is nearly as good.", rule_in_words(study));
    } else if let Some(cost) = study.waiting_cost
        && cost < (1.0 - SAME) * study.simple.cost.total
    {
        let (size, cost) = (count(study.simple_rule.size, "unit"), amount(cost));
        text += &format!(" Simply ordering {size} whenever a job finds no stock costs {cost}.");
    }
    text
}

fn saved_in_words(study: &Study<'_>, other: &Plan) -> String {
    let saved = other.cost.total - study.advice.cost.total;
    format!(
        "{} per product ({}), or {} per {}",
        short(saved, 3),
        share(saved / other.cost.total),
        short(saved * study.request.system.arrival_rate(), 3),
        study.request.time_unit()
    )
}

fn rule_in_words(study: &Study<'_>) -> String {
    let SimpleRule { size, reorder_point } = study.simple_rule;
    let when = match (reorder_point, study.request.rules.when_empty) {
        (None, WhenEmpty::Wait) => "a job finds no stock".into(),
        (None | Some(0), _) => "stock runs out".into(),
        (Some(point), _) => format!("stock is {} or less", short(point.into(), 1)),
    };
    format!("{} whenever {when}", count(size, "unit"))
}

fn card(study: &Study<'_>, plan: &Plan) -> Markup {
    let per_time = plan.cost.total * study.request.system.arrival_rate();
    html! {
        .card.(plan.ink.class()) {
            h2 { (plan.name) }
            p { strong { (amount(plan.cost.total)) } " per product" }
            p.aside {
                (amount(per_time)) " per " (study.request.time_unit()) ". "
                @if plan.ink == Ink::Simple {
                    "Orders " (rule_in_words(study)) "."
                } @else {
                    "Its average order size is " (short(1.0 / plan.cost.orders, 2)) "."
                }
            }
        }
    }
}
