//! What to buy from whom, and who delivers late.

use maud::{Markup, html};

use super::{LISTED, beyond};
use crate::advise::shop_plan::{Purchase, RidingAlong, ShopPlan};
use crate::write::numbers::count;
use crate::write::page::layout;
use crate::write::shop_plan::{by_supplier, date, money, supplier_name, value_of};

/// These keep the page small, however long the purchase list is.
const MOST_SUPPLIERS: usize = 100;
const MOST_LINES: usize = 20;

/// A list of up to so many lines is shown open.
const FEW_LINES: usize = 25;

impl ShopPlan {
    pub(super) fn what_to_buy(&self, all: &[Purchase<'_>], riding: Option<RidingAlong>) -> Markup {
        let suppliers = by_supplier(all);
        let order = |lines: &[Purchase<'_>]| order(lines, all.len() <= FEW_LINES);
        let (first, rest) = suppliers.split_at(suppliers.len().min(LISTED));
        html! {
            section #buy {
                h2 { "What to buy" }
                @if all.is_empty() { p { "No part whose stock is known is below its min." } }
                @for lines in first { (order(lines)) }
                @if !rest.is_empty() {
                    details.rest {
                        summary { (count(rest.len() as f64, "smaller order")) }
                        @for lines in rest.iter().take(MOST_SUPPLIERS) { (order(lines)) }
                        (beyond(rest.len(), MOST_SUPPLIERS))
                    }
                }
                @for (name, words) in self.figures(riding) {
                    @if name == "Riding along" { p.aside { (name) " " (words) "." } }
                }
            }
        }
    }

    pub(super) fn supplier_delays(&self) -> Markup {
        let late = self.late_suppliers();
        html! {
            section #suppliers {
                h2 { "Late suppliers" }
                @if self.suppliers.is_empty() {
                    p.aside { "Give the purchase orders as --receipts to see them." }
                } @else if late.is_empty() {
                    p { "None takes longer than the catalogue says." }
                } @else {
                    p { "These take longer than the catalogue says. The rules allow for that." }
                    ul { @for (name, words) in late.iter().take(LISTED) { li { b { (name) } ": " (words) } } }
                    (beyond(late.len(), LISTED))
                }
            }
        }
    }
}

/// One supplier's lines, under their total.
fn order(lines: &[Purchase<'_>], is_open: bool) -> Markup {
    let late = lines.iter().filter(|line| line.is_late).count();
    let rows = html! {
        @for line in lines.iter().take(MOST_LINES) {
            tr {
                th scope="row" { (line.part.name()) " " small { (line.part.description.as_deref().unwrap_or_default()) } }
                td { (money(line.quantity.into())) }
                td { (line.value.map_or("no price".to_owned(), money)) }
                td.danger[line.is_late] { (date(line.needed_by)) }
                td.words { (line.why()) }
            }
        }
    };
    html! {
        details.order open[is_open] {
            summary {
                b { (supplier_name(lines)) } ": " (count(lines.len() as f64, "part")) " for " (money(value_of(lines)))
                @if late > 0 { span.danger { ", " (late) " running out" } }
            }
            (layout::table(&["Part", "Quantity", "Value", "Needed by", "Why"], rows))
            @if lines.len() > MOST_LINES {
                p.aside { "And " (lines.len() - MOST_LINES) " more, which the table of parts shows under \"To buy\"." }
            }
        }
    }
}
