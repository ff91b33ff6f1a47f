//! How much is on the shelf.

use maud::{Markup, html};

use super::Request;
use crate::advise::workshop::study::Study;
use crate::write::numbers::{count, share, short};
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::Chart;
use crate::write::page::layout;

const HEADING: &str = "How much stock you will hold";

const MOST_BARS: usize = 200;

/// The highest stocks are not drawn if together they have less than this share of the time.
const UNSEEN: f64 = 1e-5;

pub(super) fn section(request: &Request, study: &Study) -> Markup {
    let shares = match &study.stock_shares {
        Ok(found) => found,
        Err(error) => return layout::missing(HEADING, error),
    };
    let price = &study.advice.price;
    let words = html! {
        p {
            "With the advice, the average stock is " (short(price.mean_stock, 3)) ". It is at most "
            (count(not_exceeded(shares, 0.95) as f64, "unit")) " for 95% of the time, and never \
             above " (short((shares.len() - 1) as f64, 1)) "."
        }
        @if request.lead_time.is_some() {
            p {
                "Jobs wait with no stock for " (share(price.starved_fraction)) " of the time. That delays the \
                 average job by " (request.duration(price.delay_per_product)) "."
            }
        } @else if shares[0] > 0.0 {
            p { "The shelf is empty for " (share(shares[0])) " of the time, but never while a job waits." }
        }
    };
    layout::section(HEADING, words, chart(shares), html! {})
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
