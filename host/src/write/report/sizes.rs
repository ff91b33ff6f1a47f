//! Cost against a constant order size.

use maud::{Markup, html};

use super::study::{Outcome, SimpleRule, Study};
use crate::write::numbers::{amount, count, share, short};
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::{Chart, Ink, Spot};
use crate::write::page::layout;

const HEADING: &str = "If you always order the same size";

/// The most sizes to price, besides the best.
const MOST_SIZES: u32 = 30;

/// Sizes that cost more than this times the best would flatten the part that matters. Only
/// the best size's neighbours are shown regardless.
const HIGHEST_SHOWN: f64 = 1.6;

pub(super) fn section(study: &Study<'_>) -> Markup {
    let (request, best) = (study.request, study.simple_rule);
    let price = |size| {
        let policy = request.policy_of(SimpleRule { size, ..best });
        Outcome::from(policy.and_then(|policy| request.price(&request.system, &policy)))
    };
    let (sizes, stride) = sizes_to_try(study);
    let outcomes: Vec<(u32, Outcome)> = sizes.into_iter().map(|size| (size, price(size))).collect();
    let least = study.simple.cost.total;
    let words = html! {
        p {
            "The best constant size is " (count(best.size, "unit"))
            @if let Some(point) = best.reorder_point { ", with a reorder point of " (point) }
            ", at " (amount(least)) " per product. "
            @for (name, packs) in [("Half", 0.5), ("Twice", 2.0)] {
                @if let Some(size) = scaled(study, packs) {
                    (name) " that, or " (short(size.into(), 1)) ", "
                    @match price(size) {
                        Outcome::Costs(cost) if cost > least => {
                            "costs " (share(cost / least - 1.0)) " more. "
                        }
                        Outcome::Costs(_) => "costs no more. ",
                        Outcome::Overloaded => "cannot keep up with demand. ",
                        Outcome::PastLimit => "is too large to price. ",
                    }
                }
            }
        }
        @if best.reorder_point.is_some() {
            p.aside { "All sizes on the curve use that reorder point." }
        }
    };
    layout::section(HEADING, words, chart(study, &outcomes, stride), html! {})
}

/// About `factor` times the best size, if the rules allow that and it is another size.
fn scaled(study: &Study<'_>, factor: f64) -> Option<u32> {
    let (rules, best) = (study.request.rules, study.simple_rule.size);
    let packs = (f64::from(best / rules.pack_size) * factor).round() as u32;
    let size = packs.checked_mul(rules.pack_size)?;
    (size != best && size <= rules.max_order.unwrap_or(u32::MAX)).then_some(size)
}

/// Evenly spaced sizes within the rules, the best among them, and their spacing.
fn sizes_to_try(study: &Study<'_>) -> (Vec<u32>, u32) {
    let rules = study.request.rules;
    let best = study.simple_rule.size / rules.pack_size;
    let most =
        best.saturating_mul(3).max(6).min(rules.max_order.unwrap_or(u32::MAX) / rules.pack_size);
    let stride = most.div_ceil(MOST_SIZES);
    let packs = ((best - 1) % stride + 1..=most).step_by(stride as usize);
    (packs.map(|packs| packs * rules.pack_size).collect(), stride * rules.pack_size)
}

fn chart(study: &Study<'_>, outcomes: &[(u32, Outcome)], stride: u32) -> Markup {
    let spot = |&(size, outcome): &(u32, Outcome)| Some((f64::from(size), outcome.cost()?));
    let spots: Vec<Spot> = outcomes.iter().filter_map(spot).collect();
    let (advised, best) = (study.advice.cost.total, study.simple.cost.total);
    let size_of_best = f64::from(study.simple_rule.size);
    let highest = spots.iter().map(|&(_, cost)| cost).fold(best, f64::max);
    let neighbours = spots.iter().filter(|(size, _)| (size - size_of_best).abs() <= stride.into());
    let ceiling = neighbours.map(|&(_, cost)| cost).fold(HIGHEST_SHOWN * best, f64::max);
    let last = outcomes.last().map_or(1.0, |&(size, _)| f64::from(size));
    let mut chart = Chart::new(
        Axis::new("Units in each order", Unit::Count, 0.0, last + f64::from(stride) / 2.0),
        Axis::around("Cost per product", Unit::Amount, advised, highest.min(ceiling)),
    );
    chart.level(Ink::Advice, study.advice.name, advised);
    chart.line(Ink::Simple, "Constant sizes", &spots);
    chart.dots(Ink::Simple, "The best of them", &[(size_of_best, best)]);
    let overloaded = outcomes.iter().filter(|&&(_, outcome)| outcome == Outcome::Overloaded);
    let overloaded: Vec<f64> = overloaded.map(|&(size, _)| size.into()).collect();
    chart.overloads("Cannot keep up", &overloaded, stride.into());
    chart.finish("The cost per product for each constant order size, and that of the advice.")
}
