//! The policy itself, with its envelope.

use maud::{Markup, html};

use super::Request;
use super::grid;
use crate::Policy;
use crate::advise::workshop::study::Study;
use crate::exact::policy::{AnyPolicy, PolicyList};
use crate::write::numbers::{count, span};
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::{Chart, Ink, Spot};
use crate::write::page::layout;

const HEADING: &str = "How much to order";

/// Further entries of the table are folded away.
const ENTRIES_IN_SIGHT: usize = 27;

/// How seldom a queue is long enough to be of no concern.
const SELDOM: f64 = 1e-3;

pub(super) fn section(request: &Request, study: &Study) -> Markup {
    let AnyPolicy::List(list) = &study.advice.policy else { return grid::section(HEADING, study) };
    let rare_queue = (SELDOM.ln() / request.system.load().ln()).ceil();
    let words = html! {
        p {
            "Order only when the last unit has been used. "
            @if study.watches_queue() {
                "Count the jobs that are still waiting, and order the size given for that number. "
            }
            @if list.sizes()[0] == 0 {
                "If no job is waiting, order nothing until the next one arrives."
            } @else {
                "Do so even if no job is waiting."
            }
        }
        p.aside {
            "The envelope bounds the stock that can be on the shelf with so many jobs waiting. \
             At most one finished job in a thousand leaves " (count(rare_queue.max(1.0), "job"))
            " or more behind."
        }
    };
    let ranges = list.ranges();
    let (first, rest) = ranges.split_at(ranges.len().min(ENTRIES_IN_SIGHT));
    let below = html! {
        (entries(first))
        @if let Some((range, _)) = rest.first() {
            details { summary { (range.start) " or more jobs waiting" } (entries(rest)) }
        }
    };
    layout::section(HEADING, words, chart(study, list), below)
}

fn entries(ranges: &[(std::ops::Range<usize>, u32)]) -> Markup {
    html! {
        dl.sizes {
            @for (range, size) in ranges {
                div {
                    dt { (span(range)) " waiting" }
                    dd { @if *size == 0 { "wait" } @else { "order " (size) } }
                }
            }
        }
    }
}

fn chart(study: &Study, list: &PolicyList) -> Markup {
    let own = study.own.as_ref().and_then(|own| own.policy.to_table().to_list());
    let policy = list.as_policy();
    let queues = (list.sizes().len() * 11 / 10 + 1).max(8);
    let edge = |queue: usize| queue.min(queues) as f64 - 0.5;
    let others = own.iter().flat_map(|own| own.sizes()).copied().filter(|&size| size > 0);
    let sizes =
        others.chain(study.advised_sizes()).chain([study.best.simple_rule.size]).map(f64::from);
    let (lowest, highest) = (sizes.clone().fold(f64::MAX, f64::min), sizes.fold(0.0, f64::max));
    // Bars must start at zero, and would hide small differences between large sizes.
    let is_close_up = lowest > 0.8 * highest && lowest < highest;
    let floor = if is_close_up { lowest - 1.0 } else { 0.0 };
    let mut chart = Chart::new(
        Axis::new("Jobs waiting when stock runs out", Unit::Count, edge(0), edge(queues)),
        Axis::around("Units to order", Unit::Count, floor, highest),
    );

    let stairs = |policy: Policy<'_>| -> Vec<Spot> {
        let ranges = PolicyList::from(policy).ranges().into_iter();
        let visible = ranges.filter(|(range, size)| range.start < queues && *size > 0);
        let tread = |(range, size): (std::ops::Range<usize>, u32)| {
            [range.start, range.end].map(|queue| (edge(queue), f64::from(size)))
        };
        visible.flat_map(tread).collect()
    };
    if is_close_up {
        chart.line(Ink::Advice, study.advice.role.name(), &stairs(policy));
    } else {
        let bar = |queue| ([edge(queue), edge(queue + 1)], f64::from(policy.order_size(queue)));
        chart.bars(study.advice.role.name(), &(0..queues).map(bar).collect::<Vec<_>>());
    }
    if let Ok(envelope) = policy.envelope(&mut vec![0; list.sizes().len()]).and_then(Policy::new) {
        chart.line(Ink::Guide, "Envelope", &stairs(envelope));
    }
    if study.watches_queue() {
        chart.level(Ink::Simple, study.simple.role.name(), study.best.simple_rule.size.into());
    }
    if let Some((own, plan)) = own.zip(study.own.as_ref()) {
        chart.line(plan.role.ink(), plan.role.name(), &stairs(own.as_policy()));
    }
    chart.finish("The order size for each number of jobs waiting. The table below has the values.")
}
