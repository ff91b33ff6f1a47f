//! Cost against a constant order size.

use maud::{Markup, html};

use super::Request;
use crate::advise::workshop::study::{OtherSizes, Outcome, Study};
use crate::write::numbers::{amount, count, share, short};
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::{Chart, Ink, Spot};
use crate::write::page::layout;

const HEADING: &str = "If you always order the same size";

/// Sizes that cost more than this times the best would flatten the part that matters. Only
/// the best size's neighbours are shown regardless.
const HIGHEST_SHOWN: f64 = 1.6;

pub(super) fn section(_: &Request, study: &Study) -> Markup {
    let (OtherSizes { curve, stride, half_and_twice }, best) =
        (study.other_sizes.clone(), study.best.simple_rule);
    let least = study.simple.price.cost_per_product;
    let words = html! {
        p {
            "The best constant size is " (count(best.size, "unit"))
            @if let Some(point) = best.reorder_point { ", with a reorder point of " (point) }
            ", at " (amount(least)) " per job. "
            @for (name, other) in ["Half", "Twice"].into_iter().zip(half_and_twice) {
                @if let Some((size, outcome)) = other {
                    (name) " that, or " (short(size.into(), 1)) ", "
                    @match outcome {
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
    layout::section(HEADING, words, chart(study, &curve, stride), html! {})
}

fn chart(study: &Study, outcomes: &[(u32, Outcome)], stride: u32) -> Markup {
    let spot = |&(size, outcome): &(u32, Outcome)| Some((f64::from(size), outcome.cost()?));
    let spots: Vec<Spot> = outcomes.iter().filter_map(spot).collect();
    let (advised, best) =
        (study.advice.price.cost_per_product, study.simple.price.cost_per_product);
    let size_of_best = f64::from(study.best.simple_rule.size);
    let highest = spots.iter().map(|&(_, cost)| cost).fold(best, f64::max);
    let neighbours = spots.iter().filter(|(size, _)| (size - size_of_best).abs() <= stride.into());
    let ceiling = neighbours.map(|&(_, cost)| cost).fold(HIGHEST_SHOWN * best, f64::max);
    let last = outcomes.last().map_or(1.0, |&(size, _)| f64::from(size));
    let mut chart = Chart::new(
        Axis::new("Units in each order", Unit::Count, 0.0, last + f64::from(stride) / 2.0),
        Axis::around("Cost per job", Unit::Amount, advised, highest.min(ceiling)),
    );
    chart.level(Ink::Advice, study.advice.role.name(), advised);
    chart.line(Ink::Simple, "Constant sizes", &spots);
    chart.dots(Ink::Simple, "The best of them", &[(size_of_best, best)]);
    let overloaded = outcomes.iter().filter(|&&(_, outcome)| outcome == Outcome::Overloaded);
    let overloaded: Vec<f64> = overloaded.map(|&(size, _)| size.into()).collect();
    chart.overloads("Cannot keep up", &overloaded, stride.into());
    chart.finish("The cost per job for each constant order size, and that of the advice.")
}
