//! How much is on the shelf.

use maud::{Markup, html};

use super::study::Study;
use crate::Result;
use crate::exact::lead_time;
use crate::write::numbers::{count, share, short};
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::Chart;
use crate::write::page::layout;

const HEADING: &str = "How much stock you will hold";

const MOST_BARS: usize = 200;

/// The highest stocks are not drawn if together they have less than this share of the time.
const UNSEEN: f64 = 1e-5;

pub(super) fn section(study: &Study<'_>) -> Markup {
    let (shares, starved) = match distribution(study) {
        Ok(found) => found,
        Err(error) => return layout::missing(HEADING, error),
    };
    let cost = study.advice.cost;
    let words = html! {
        p {
            "With the advice, the average stock is " (short(cost.mean_stock, 3)) ". It is at most "
            (count(not_exceeded(&shares, 0.95) as f64, "unit")) " for 95% of the time, and never \
             above " (short((shares.len() - 1) as f64, 1)) "."
        }
        @if let Some(starved) = starved {
            p {
                "Jobs wait with no stock for " (share(starved)) " of the time. That delays the \
                 average job by " (study.request.duration(cost.delay)) "."
            }
        } @else if shares[0] > 0.0 {
            p { "The shelf is empty for " (share(shares[0])) " of the time, but never while a job waits." }
        }
    };
    layout::section(HEADING, words, chart(&shares), html! {})
}

/// The share of time at each stock, and with a lead time the share in which jobs lack stock.
fn distribution(study: &Study<'_>) -> Result<(Vec<f64>, Option<f64>)> {
    let (request, table) = (study.request, study.advice.policy.to_table());
    if let Some(lead_time) = &request.lead_time {
        let price = lead_time::evaluate(&request.system, lead_time, table.as_table())?;
        return Ok((price.stock_distribution, Some(price.starved_fraction)));
    }
    let policy = crate::Policy::new(table.as_table().sizes())?;
    Ok((crate::stock_distribution(&request.system, policy)?, None))
}

/// The least stock that is not exceeded for the share `level` of the time.
fn not_exceeded(shares: &[f64], level: f64) -> usize {
    let mut total = 0.0;
    let reached = shares.iter().position(|share| {
        total += share;
        total >= level
    });
    reached.unwrap_or(shares.len() - 1)
}

fn chart(shares: &[f64]) -> Markup {
    let shares = &shares[..=not_exceeded(shares, 1.0 - UNSEEN)];
    let width = shares.len().div_ceil(MOST_BARS);
    // A last bar with fewer stocks is as narrow, so heights are shares for each single stock.
    let bar = |(index, stocks): (usize, &[f64])| {
        let from = (index * width) as f64 - 0.5;
        ([from, from + stocks.len() as f64], stocks.iter().sum::<f64>() / stocks.len() as f64)
    };
    let bars: Vec<_> = shares.chunks(width).enumerate().map(bar).collect();
    let highest = bars.iter().map(|&(_, height)| height).fold(0.0, f64::max);
    let mut chart = Chart::new(
        Axis::new("Units in stock", Unit::Count, -0.5, shares.len().max(5) as f64 - 0.5),
        Axis::around("Share of the time at each stock", Unit::Share, 0.0, highest),
    );
    chart.bars("", &bars);
    chart.finish("The share of the time at each level of stock.")
}
