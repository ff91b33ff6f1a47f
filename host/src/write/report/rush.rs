//! The distribution of a busy cycle's cost, where there is no lead time.

use maud::{Markup, html};

use super::Request;
use crate::advise::workshop::study::{Rush, Study};
use crate::exact::cycle::{PROMISED_ACCURACY, Point};
use crate::write::numbers::{amount, short};
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::{Chart, Ink, Spot};
use crate::write::page::layout;

const HEADING: &str = "How bad a rush can get";

const LEVELS: [&str; 3] = ["1 in 2", "19 in 20", "99 in 100"];

pub(super) fn section(_: &Request, study: &Study) -> Markup {
    let &Rush { ref risk, is_spread } = match &study.rush {
        None => return html! {},
        Some(Err(error)) => return layout::missing(HEADING, error),
        Some(Ok(rush)) => rush,
    };
    let (moments, accuracy) = (risk.moments, risk.accuracy().unwrap_or(0.0));
    let words = html! {
        p {
            "A cycle runs from one moment when the shop is empty to the next. On average it \
             finishes " (short(risk.products, 3)) " jobs and costs " (amount(moments.mean))
            ", with a standard deviation of " (amount(moments.variance.sqrt())) "."
        }
        table { tbody {
            @for (name, point) in LEVELS.iter().zip(&risk.percentiles) {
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
    let curve = spots(&risk.cdf);
    let (title, unit) = match is_spread {
        true => ("Cost of one cycle, on a logarithmic scale", Unit::Decades),
        false => ("Cost of one cycle", Unit::Amount),
    };
    let costs = Axis::new(title, unit, curve[0].0, curve[curve.len() - 1].0);
    // The top of the axis is just above the curve, which would otherwise be cut in half there.
    let chances = Axis::new("Share of cycles that cost no more", Unit::Share, 0.0, 1.01);
    let mut chart = Chart::new(costs, chances);
    chart.line(Ink::Advice, "", &curve);
    chart.dots(Ink::Advice, "", &spots(&risk.percentiles));
    chart.section(HEADING, words, "The share of cycles that cost no more than each amount.")
}
