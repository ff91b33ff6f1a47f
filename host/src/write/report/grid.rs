//! The policy as a grid by queue length and stock, for a lead time.

use std::ops::Range;

use maud::{Markup, html};

use crate::advise::workshop::study::Study;
use crate::exact::policy::runs;
use crate::write::numbers::span;

/// Further rows are folded away.
const ROWS_IN_SIGHT: usize = 20;

/// Further columns go into another block below.
const COLUMNS_IN_BLOCK: usize = 24;

/// Neighbouring queue lengths that order alike.
type Row<'a> = (Range<usize>, &'a [u32]);

pub(super) fn section(heading: &str, study: &Study) -> Markup {
    let table = study.advice.policy.to_table();
    let rows = runs(&table.as_table().rows().collect::<Vec<_>>());
    let (first, rest) = rows.split_at(rows.len().min(ROWS_IN_SIGHT));
    let sizes = study.advised_sizes();
    let words = html! {
        p {
            "Look at this grid whenever nothing is on order and a job arrives, a job is finished \
             or a delivery comes. Find the row for the jobs in the shop and the column for \
             the stock in hand. Order that many units. A dash means wait."
        }
        p.aside { "Jobs include the one on the machine, and stock includes the unit that it uses." }
    };
    let grids = html! {
        (grid(first, sizes))
        @if let Some((queues, _)) = rest.first() {
            details { summary { (queues.start) " or more jobs" } (grid(rest, sizes)) }
        }
    };
    if table.as_table().row_len() < COLUMNS_IN_BLOCK / 2 {
        crate::write::page::layout::section(heading, words, grids, html! {})
    } else {
        html! { section { h2 { (heading) } (words) (grids) } }
    }
}

/// The columns up to the first stock at which none of `rows` orders, in blocks that fit a page.
fn grid(rows: &[Row<'_>], sizes: [u32; 2]) -> Markup {
    let ordering = |(_, row): &Row<'_>| row.iter().rposition(|&size| size > 0);
    let enough = rows.iter().filter_map(ordering).max().map_or(0, |highest| highest + 1);
    let stocks = (0..enough).map(|stock| stock..stock + 1);
    let columns: Vec<_> = stocks.chain(std::iter::once(enough..usize::MAX)).collect();
    let width = columns.len().div_ceil(columns.len().div_ceil(COLUMNS_IN_BLOCK));
    html! { @for stocks in columns.chunks(width) { (block(rows, stocks, sizes)) } }
}

fn block(rows: &[Row<'_>], columns: &[Range<usize>], [least, most]: [u32; 2]) -> Markup {
    let spread = f64::from(most - least).max(1.0);
    let shade =
        |size: u32| format!("--depth:{:.2}", 0.12 + 0.43 * f64::from(size - least) / spread);
    html! {
        .scroll tabindex="0" { table.heat {
            thead {
                tr {
                    th rowspan="2" scope="col" { "Jobs" }
                    th colspan=(columns.len()) { "Stock in hand" }
                }
                tr { @for stocks in columns { th scope="col" { (span(stocks)) } } }
            }
            tbody {
                @for (queues, row) in rows {
                    tr {
                        th scope="row" { (span(queues)) }
                        @for stocks in columns {
                            @match row.get(stocks.start) {
                                None | Some(0) => td.wait { "–" },
                                Some(&size) => td style=(shade(size)) { (size) },
                            }
                        }
                    }
                }
            }
        } }
    }
}
