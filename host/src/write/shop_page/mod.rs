//! A whole shop's plan as one page that needs no other file.

mod buying;
mod parts;
mod stock;

use maud::{Markup, html};

use super::advice::sentences::service;
use super::numbers::count;
use super::page::layout;
use super::shop_plan::{date, money, value_of};
use crate::advise::shop_plan::{Purchase, RidingAlong, ShopPlan};

/// A list shows no more rows than this. The table of parts has them all.
const LISTED: usize = 10;

impl ShopPlan {
    /// The page for this plan, with what [`ShopPlan::purchases`] gave.
    pub fn to_html(&self, purchases: &[Purchase<'_>], riding: Option<RidingAlong>) -> String {
        let sections = [
            self.what_to_buy(purchases, riding),
            self.stock_against_service(),
            self.whole_order_share(),
            self.idle_stock(),
            self.supplier_delays(),
            self.table_of_parts(purchases),
            self.assumptions(),
        ];
        let header = self.header(purchases);
        layout::page_with("The shop's plan", &header, &sections, Some(&parts::SCRIPT)).into_string()
    }

    fn header(&self, purchases: &[Purchase<'_>]) -> Markup {
        let (values, totals) = (self.stock_values(), self.summary.totals.unwrap_or_default());
        let late = self.running_out(purchases).len();
        let is_counted = self.parts.iter().any(|part| part.inputs.stock.is_some());
        let [(_, record), (_, own_record)] = totals.record.lines();
        html! {
            h1 {
                @match purchases.len() {
                    0 => "Buy nothing",
                    lines => { "Buy " (count(lines as f64, "part")) }
                }
                " on " (date(self.today))
            }
            @if self.summary.failed > 0 {
                p.note {
                    "This plan is incomplete: there is no advice for "
                    (count(self.summary.failed as f64, "part")) ". The table of parts says why."
                }
            }
            @for warning in &self.warnings { p.note { (warning) } }
            .cards {
                .card.advice {
                    h2 { "To buy" }
                    p { strong { (money(value_of(purchases))) } }
                    p { "Running out before a delivery can come: " (count(late as f64, "part")) "." }
                }
                .card.simple {
                    h2 { "Stock value" }
                    @if totals.valued == 0 {
                        p { "Unknown without the parts' prices." }
                    } @else {
                        @if is_counted { p { strong { (money(values.today)) } " today" } }
                        p { strong { (money(values.advised)) } " advised, on average" }
                    }
                }
                .card.own {
                    h2 { "Track record" }
                    @if let Some(level) = totals.record.advice.service_level() {
                        p { strong { (service(level)) } }
                    }
                    p { @if totals.record.advice.parts > 0 { "The advice " } @else { "There is " } (record) "." }
                    @if totals.record.compared[1].parts > 0 { p { "Your rule " (own_record) "." } }
                }
            }
        }
    }

    fn assumptions(&self) -> Markup {
        html! {
            @if !self.notes.is_empty() {
                section {
                    h2 { "What was assumed" }
                    ul.aside { @for note in &self.notes { li { (note) } } }
                }
            }
        }
    }
}

/// Says how many of so many `rows` a list has left out.
fn beyond(rows: usize, shown: usize) -> Markup {
    html! { @if rows > shown { p.aside { "And " (rows - shown) " more." } } }
}
