//! The distribution of a busy cycle's cost, where there is no lead time.

use maud::{Markup, html};

use super::study::Study;
use crate::exact::cycle::{self, Distribution, PROMISED_ACCURACY, Point};
use crate::write::numbers::{amount, short};
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::{Chart, Ink, Spot};
use crate::write::page::layout;
use crate::{Policy, Precision, Result, System};

const HEADING: &str = "How bad a rush can get";

const LEVELS: [(&str, f64); 3] = [("1 in 2", 0.5), ("19 in 20", 0.95), ("99 in 100", 0.99)];

const POINTS: u32 = 400;

/// From this ratio of the highest level's cost to the median, a plain scale hides most cycles.
const WIDE_SPREAD: f64 = 40.0;

/// A page should take seconds, so it stays well within the limit of `lotwise cycle`.
const SHARE_OF_LIMIT: f64 = 0.2;

pub(super) fn section(study: &Study<'_>) -> Markup {
    let Some(policy) = study.advised_list().map(|list| list.as_policy()) else { return html! {} };
    if cycle::share_of_limit(policy) > SHARE_OF_LIMIT {
        return layout::missing(HEADING, "the orders are too large to follow a rush in full");
    }
    describe(&study.request.system, policy).unwrap_or_else(|error| layout::missing(HEADING, error))
}

fn describe(system: &System<f64>, policy: Policy<'_>) -> Result<Markup> {
    let moments = cycle::moments(system, policy, Precision::F64)?;
    let mut distribution = Distribution::new(system, policy)?;
    let quantiles = distribution.quantiles(&LEVELS.map(|(_, level)| level))?;
    let (median, highest) = (quantiles[0].cost, quantiles[2].cost);
    let is_spread = median > 0.0 && highest > WIDE_SPREAD * median;
    let costs = if is_spread {
        let title = "Cost of one cycle, on a logarithmic scale";
        Axis::new(title, Unit::Decades, (median / 20.0).log10(), (1.1 * highest).log10())
    } else {
        Axis::new("Cost of one cycle", Unit::Amount, 0.0, 1.1 * highest)
    };
    let [start, end] = costs.ends();
    let places =
        (0..=POINTS).map(|step| start + (end - start) * f64::from(step) / f64::from(POINTS));
    let grid: Vec<f64> = places.map(|x| if is_spread { 10_f64.powf(x) } else { x }).collect();
    let curve = distribution.cdf(&grid)?;
    let accuracy = curve.iter().chain(&quantiles).map(|point| point.accuracy).fold(0.0, f64::max);

    let words = html! {
        p {
            "A cycle runs from one moment when the workshop is empty to the next. On average it \
             makes " (short(1.0 / system.slack(), 3)) " products and costs " (amount(moments.mean))
            ", with a standard deviation of " (amount(moments.variance.sqrt())) "."
        }
        table { tbody {
            @for ((name, _), point) in LEVELS.iter().zip(&quantiles) {
                tr { th scope="row" { (name) " cycles cost at most" } td { (amount(point.cost)) } }
            }
        } }
        @if accuracy > PROMISED_ACCURACY {
            p.aside { "These chances are right to about " (short(accuracy, 1)) "." }
        }
    };
    let spots = |points: &[Point]| -> Vec<Spot> {
        let place = |cost: f64| if is_spread { cost.log10() } else { cost };
        points.iter().map(|point| (place(point.cost), point.chance)).collect()
    };
    // The top of the axis is just above the curve, which would otherwise be cut in half there.
    let chances = Axis::new("Share of cycles that cost no more", Unit::Share, 0.0, 1.01);
    let mut chart = Chart::new(costs, chances);
    chart.line(Ink::Advice, "", &spots(&curve));
    chart.dots(Ink::Advice, "", &spots(&quantiles));
    let figure = chart.finish("The share of cycles that cost no more than each amount.");
    Ok(layout::section(HEADING, words, figure, html! {}))
}
