//! What the stock buys in service, and the stock that buys none.

use maud::{Markup, html};

use super::{LISTED, beyond};
use crate::advise::shop_plan::{PlannedPart, ShopPlan};
use crate::write::advice::sentences::service;
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::{Chart, Ink};
use crate::write::page::layout;
use crate::write::shop_plan::money;

/// Today's stock is drawn if it is at most this many times the curve's largest.
const MOST_STRETCH: f64 = 2.5;

/// The points of the curve that are also given in figures.
const FIGURES: usize = 5;

impl ShopPlan {
    pub(super) fn stock_against_service(&self) -> Markup {
        const HEADING: &str = "Stock value against service";
        let [least, .., most] = &self.curve[..] else {
            return needs(HEADING, "parts that are stocked and have a price");
        };
        let values = self.stock_values();
        let today = Some(values.today)
            .filter(|&value| value > 0.0 && value <= MOST_STRETCH * most.stock_value);
        let widest = most.stock_value.max(values.advised).max(today.unwrap_or(0.0));
        let lowest = (0.99 * least.service_level * 20.0).floor() / 20.0;
        let mut chart = Chart::new(
            Axis::around("Value of the mean stock", Unit::Amount, 0.0, widest),
            Axis::new("Served at once", Unit::Share, lowest, 1.0),
        );
        let spots = self.curve.iter().map(|point| (point.stock_value, point.service_level));
        chart.line(Ink::Advice, "Best rules", &spots.collect::<Vec<_>>());
        let upright = |value| [(value, lowest), (value, 1.0)];
        chart.line(Ink::Guide, "Advised", &upright(values.advised));
        today.into_iter().for_each(|value| chart.line(Ink::Simple, "Today", &upright(value)));

        let figures = self.curve.iter().step_by(self.curve.len().div_ceil(FIGURES));
        let rows = html! {
            @for point in figures {
                tr { th scope="row" { (money(point.stock_value)) } td { (service(point.service_level)) } }
            }
        };
        let words = html! {
            p { "The share of the average part's units that the forecasts expect to be served at once." }
            (layout::table(&["Stock value", "Service"], rows))
            p.aside { "--budget gives the rules for any stock value." }
        };
        chart.section(
            HEADING,
            words,
            "Service rises with the value of the stock, ever more slowly.",
        )
    }

    pub(super) fn whole_order_share(&self) -> Markup {
        const HEADING: &str = "Whole orders";
        let Some(served) = self.whole_orders else {
            return needs(HEADING, "a --log that is long enough for a track record");
        };
        html! {
            section #orders {
                h2 { (HEADING) }
                p.saving { strong { (service(served)) } " of orders waited for no material in the track record." }
                p.aside { "An order waits if any one of its parts is short, so this can be far below each part's service." }
            }
        }
    }

    pub(super) fn idle_stock(&self) -> Markup {
        const HEADING: &str = "Excess and dead stock";
        let values = self.stock_values();
        if values.today == 0.0 {
            return needs(HEADING, "stock on hand that has a price");
        }
        let mut idle: Vec<_> = self.parts.iter().map(|part| (part.idle_value(), part)).collect();
        idle.retain(|(value, _)| *value > 0.0);
        idle.sort_by(|a, b| b.0.total_cmp(&a.0));
        let words = html! {
            p { strong { (money(values.excess)) } " is excess: it lies above the max, beyond what open jobs need." }
            p { strong { (money(values.dead)) } " is dead: its parts are not used any more." }
        };
        let rows = html! {
            @for (value, part) in idle.iter().take(LISTED) {
                tr {
                    th scope="row" { (part.name()) }
                    td { (money(part.inputs.stock.unwrap_or(0).into())) }
                    td { @if part.stock_values().dead > 0.0 { "dead" } @else { "excess" } }
                    td { (money(*value)) }
                }
            }
        };
        let table = html! {
            @if !idle.is_empty() { (layout::table(&["Part", "On hand", "Kind", "Value"], rows)) }
            (beyond(idle.len(), LISTED))
        };
        layout::section(HEADING, words, table, html! {})
    }
}

/// A section that the tables given cannot fill.
fn needs(heading: &str, wanted: &str) -> Markup {
    html! { section { h2 { (heading) } p.aside { "This needs " (wanted) "." } } }
}

impl PlannedPart {
    /// A part's stock is excess or dead, and never both.
    pub(super) fn idle_value(&self) -> f64 {
        let values = self.stock_values();
        values.excess.max(values.dead)
    }
}
