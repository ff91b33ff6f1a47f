//! The top of the page: what to do, and what it saves.

use maud::{Markup, html};

use super::Request;
use crate::WhenEmpty;
use crate::advise::workshop::SimpleRule;
use crate::advise::workshop::study::{Plan, Study};
use crate::write::numbers::{amount, count, share, short};
use crate::write::page::chart::Ink;

/// Below this share, a planner may well prefer the simpler rule.
const SMALL_SAVING: f64 = 0.01;

/// Below this share, the amount is not worth giving.
const TINY_SAVING: f64 = 1e-4;

/// Costs that differ by less than this share are the same, as far as they were computed.
const SAME: f64 = 1e-9;

pub(super) fn header(request: &Request, study: &Study) -> Markup {
    html! {
        h1 { (headline(request, study)) }
        p.saving { (saving(request, study)) }
        @for note in &request.notes { p.note { "Note: " (note) "." } }
        .cards { @for plan in study.plans() { (card(request, study, plan)) } }
    }
}

pub(super) fn headline(request: &Request, study: &Study) -> String {
    if !study.watches_queue() {
        return format!("Order {}.", rule_in_words(request, study));
    }
    let sizes = match study.advised_sizes() {
        [least, most] if least == most => count(most, "unit"),
        [least, most] => format!("{} to {}", short(least.into(), 1), count(most, "unit")),
    };
    if request.lead_time.is_some() {
        format!("Order {sizes}, and let the queue decide when and how many.")
    } else {
        format!("When stock runs out, order {sizes}, depending on how many jobs are waiting.")
    }
}

pub(super) fn saving(request: &Request, study: &Study) -> String {
    let cost = study.advice.price.cost_per_product;
    let simple = study.simple.role.name().to_lowercase();
    let mut text = format!("That costs {} per job.", amount(cost));
    if let Some(own) = &study.own {
        text += &match own.price.cost_per_product - cost {
            saved if saved.abs() <= SAME * cost => " Your policy is as good.".into(),
            saved if saved > 0.0 => {
                format!(" Against your policy, it saves {}.", saved_in_words(request, study, own))
            }
            _ => " Your policy costs less, but lies outside the rules or the tolerance.".into(),
        };
    }
    let saved = study.simple.price.cost_per_product - cost;
    if saved <= SAME * cost {
        return format!("{text} {}", study.best.no_saving());
    }
    if saved < TINY_SAVING * study.simple.price.cost_per_product {
        let (saved, rule) =
            (share(saved / study.simple.price.cost_per_product), rule_in_words(request, study));
        return format!(
            "{text} Watching the queue saves {saved}, so you may as well order {rule}."
        );
    }
    text += &format!(
        " Against the {simple}, it saves {}.",
        saved_in_words(request, study, &study.simple)
    );
    if saved < SMALL_SAVING * study.simple.price.cost_per_product {
        text += &format!(
            " That is little: ordering {} is nearly as good.",
            rule_in_words(request, study)
        );
    } else if let Some(cost) = study.best.waiting_cost {
        let (size, cost) = (count(study.best.simple_rule.size, "unit"), amount(cost));
        text += &format!(" Simply ordering {size} whenever a job finds no stock costs {cost}.");
    }
    text
}

fn saved_in_words(request: &Request, study: &Study, other: &Plan) -> String {
    let saved = other.price.cost_per_product - study.advice.price.cost_per_product;
    format!(
        "{} per job ({}), or {} per {}",
        short(saved, 3),
        share(saved / other.price.cost_per_product),
        short(saved * request.system.arrival_rate(), 3),
        request.time_unit()
    )
}

fn rule_in_words(request: &Request, study: &Study) -> String {
    let SimpleRule { size, reorder_point } = study.best.simple_rule;
    let when = match (reorder_point, request.rules.when_empty) {
        (None, WhenEmpty::Wait) => "a job finds no stock".into(),
        (None | Some(0), _) => "stock runs out".into(),
        (Some(point), _) => format!("stock is {} or less", short(point.into(), 1)),
    };
    format!("{} whenever {when}", count(size, "unit"))
}

fn card(request: &Request, study: &Study, plan: &Plan) -> Markup {
    let per_time = plan.price.cost_per_product * request.system.arrival_rate();
    html! {
        .card.(plan.role.ink().class()) {
            h2 { (plan.role.name()) }
            p { strong { (amount(plan.price.cost_per_product)) } " per job" }
            p.aside {
                (amount(per_time)) " per " (request.time_unit()) ". "
                @if plan.role.ink() == Ink::Simple {
                    "Orders " (rule_in_words(request, study)) "."
                } @else {
                    "Its average order size is " (short(1.0 / plan.price.orders_per_product, 2)) "."
                }
            }
        }
    }
}
