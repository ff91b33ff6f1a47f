//! What the advice rests on: the parts of each cost, the inputs, the assumptions and the proof.

use maud::{Markup, html};

use super::Request;
use crate::WhenEmpty;
use crate::advise::workshop::Proof;
use crate::advise::workshop::study::Study;
use crate::exact::lead_time::Price;
use crate::write::numbers::{amount, count, share, short};

/// Inputs are shown with all the digits that anyone types.
const DIGITS: i32 = 10;

pub(super) fn section(request: &Request, study: &Study) -> Markup {
    html! {
        section {
            h2 { "Where the money goes" }
            (parts(request, study))
        }
        (crate::write::page::layout::section("What this rests on", assumptions(request, study), inputs(request), html! {}))
    }
}

fn parts(request: &Request, study: &Study) -> Markup {
    let plans = study.plans();
    let row = |name: &str, part: fn(&Price) -> f64| {
        html! { th scope="row" { (name) } @for plan in &plans { td { (amount(part(&plan.price))) } } }
    };
    html! {
        .scroll { table.even {
            thead { tr {
                th scope="col" { "Cost per job" }
                @for plan in &plans { th.(plan.role.ink().class()) scope="col" { (plan.role.name()) } }
            } }
            tbody {
                tr { (row("Holding stock", |cost| cost.holding_per_product)) }
                tr { (row("Placing orders", |cost| cost.ordering_per_product)) }
                @if request.lead_time.is_some() {
                    tr { (row("Delaying jobs", |cost| cost.shortage_per_product)) }
                }
                tr.expected { (row("In all", |cost| cost.cost_per_product)) }
            }
        } }
    }
}

fn assumptions(request: &Request, study: &Study) -> Markup {
    html! {
        p {
            "Jobs arrive one by one, at random and at a steady rate. One machine makes them in \
             turn, in exponentially distributed times, and each uses one unit. "
            @if request.lead_time.is_some() {
                "One order at a time is under way. "
            } @else {
                "Orders arrive at once. "
            }
            "The costs are long-run averages, calculated and not simulated."
        }
        p {
            @match study.best.proof {
                Proof::GapBound(gap) if gap <= 1e-6 * study.advice.price.cost_per_product => {
                    "It is proved that no policy within the limits can save even a millionth of the cost."
                }
                Proof::GapBound(gap) => {
                    "It is proved that no policy within the limits can save more than "
                    (amount(gap * 1.001)) " per job."
                }
                Proof::Search { bounds, is_settled } => {
                    "The search covered queues up to " (bounds.queue) ", reorder points up to "
                    (bounds.reorder_point) " and orders up to " (bounds.order_size) ". "
                    @if is_settled {
                        "No policy within those bounds does better, and widening them had stopped \
                         helping. That is not a proof for all policies beyond them."
                    } @else {
                        strong { "It ended at a limit, so a better policy may exist." }
                    }
                }
            }
        }
        p.aside {
            code { "lotwise fit" } " checks the assumptions against a log of jobs, and "
            code { "lotwise simulate" } " shows what other patterns would cost."
        }
    }
}

fn inputs(request: &Request) -> Markup {
    let (system, rules, unit) = (&request.system, request.rules, request.time_unit());
    let mut rows = vec![
        (format!("Jobs arriving per {unit}"), short(system.arrival_rate(), DIGITS)),
        (format!("Jobs made per {unit}, when busy"), short(system.service_rate(), DIGITS)),
        ("Load on the machine".into(), share(system.load())),
        ("Cost of an order".into(), short(system.order_cost(), DIGITS)),
        (format!("Cost of holding a unit, per {unit}"), short(system.holding_cost(), DIGITS)),
    ];
    if let Some(lead_time) = &request.lead_time {
        let time = lead_time.distribution();
        rows.extend([
            ("Mean lead time".into(), request.duration(time.mean())),
            ("Its standard deviation".into(), request.duration(time.standard_deviation())),
            (
                format!("Cost of delaying a job, per {unit}"),
                short(lead_time.shortage_cost(), DIGITS),
            ),
        ]);
    }
    rows.extend(rules.max_order.map(|most| ("Largest order allowed".into(), count(most, "unit"))));
    if rules.pack_size > 1 {
        rows.push(("Pack size".into(), count(rules.pack_size, "unit")));
    }
    if rules.when_empty == WhenEmpty::Restock {
        rows.push(("Order even with no job waiting".into(), "yes".into()));
    }
    crate::write::page::layout::facts(rows)
}
