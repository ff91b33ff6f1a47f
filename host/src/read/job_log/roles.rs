//! The role of every column: those that the user gave, those that were found, and those in doubt.

use std::collections::HashMap;

use serde::Serialize;

use super::details::Details;
use super::events::Role;
use super::layout::Layout;
use super::quantities::{is_quantity, may_be_quantities, only_receipts};
use super::{LogOptions, RowKind};
use crate::table::time::{Name, Stamp};
use crate::table::vocabulary::list;
use crate::table::{Numbers, Preview, Sheet, likeness, one_line, role_name};
use crate::{Error, Result};

const ROLES: &str = "arrival, start, completion, duration, job, status, quantity, change, in, out, \
                     item, unit, material, product, movement, from, to";

/// So many words or fewer, each used again and again, may be kinds of movement.
const MOST_KINDS: usize = 6;

/// Receipts are at least so many times the size of issues, as a rule.
const LOT_RATIO: f64 = 3.0;

/// A column of the log, and what it was used for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct ColumnRole {
    pub header: String,
    pub role: Option<&'static str>,
}

/// Applies the user's rules for columns. Those with a flag of their own are put in its place.
pub(super) fn heed(sheet: &mut Sheet, options: &mut LogOptions) -> Result<()> {
    let is_role = |role: &str| ROLES.split(", ").any(|own| own == role_name(role));
    sheet.heed(&options.sheet.columns, is_role, ROLES)?;
    for (role, flag) in [
        ("arrival", &mut options.arrival_column),
        ("start", &mut options.start_column),
        ("completion", &mut options.completion_column),
        ("duration", &mut options.duration_column),
        ("job", &mut options.job_column),
        ("status", &mut options.status_column),
        ("quantity", &mut options.quantity_column),
        ("material", &mut options.material_column),
    ] {
        let has_role = |&at: &usize| sheet.role_of(at).is_some_and(|own| role_name(own) == role);
        // A date and its time of day may share a role.
        let given = (0..sheet.header().len()).filter(has_role).map(|at| format!("#{}", at + 1));
        let given: Vec<_> = given.collect();
        if flag.is_none() && !given.is_empty() {
            *flag = Some(given.join("+"));
        }
    }
    Ok(())
}

/// The only column of dates, if no header names the arrivals. Several such columns are refused.
pub(super) fn only_dates(preview: &Preview, details: &Details) -> Result<Option<usize>> {
    let amounts = details.amounts();
    let begins_jobs = |at: usize| {
        let name = Name::parse(preview.title(at));
        let is_time = |cell: &str| Numbers::is_number(cell) || Stamp::parse(cell).is_some();
        let is_named = match name.role() {
            Some(Role::Completion) => details.rows == Some(RowKind::Steps),
            role => role.is_some() || name.dates_a_paper(),
        };
        is_named && !amounts.contains(&at) && preview.cells(at).any(is_time)
    };
    let dated: Vec<_> = preview.open_columns().filter(|&at| preview.has_dates(at)).collect();
    match dated[..] {
        _ if preview.open_columns().any(begins_jobs) => Ok(None),
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(Error::Input(format!(
            "no header says which dates are those of the orders; give --arrival-column one of {}",
            dated.iter().map(|&at| preview.name(at)).collect::<Vec<_>>().join(", ")
        ))),
    }
}

pub(super) fn of_all(preview: &Preview, details: &Details, layout: &Layout) -> Vec<ColumnRole> {
    let used: Vec<_> = layout.roles().chain(details.roles()).collect();
    let column = |(at, header)| {
        let role = used.iter().find(|used| used.0 == at).map(|used| used.1);
        ColumnRole { header: one_line(header), role }
    };
    preview.header.cells().enumerate().map(column).collect()
}

/// Stops at a column with no role that could change the answer.
pub(super) fn check_unused(
    roles: &[ColumnRole],
    preview: &Preview,
    details: &Details,
    options: &LogOptions,
) -> Result<()> {
    let is_unused = |&at: &usize| roles[at].role.is_none();
    let Some(quantities) = &details.quantities else {
        let named =
            preview.named("quantity").into_iter().filter(|&at| preview.cells(at).any(is_quantity));
        let doubtful = named.chain(may_be_quantities(preview)).find(is_unused);
        return doubtful.filter(|_| options.quantity_column.is_none()).map_or(Ok(()), |at| {
            Err(Error::Input(format!(
                "the numbers in {} may be quantities. If they are, give {}. For one unit a row, \
                 give --quantity-column none",
                preview.name(at),
                preview.flag(at, "quantity")
            )))
        });
    };
    if details.moves_stock() {
        return Ok(());
    }
    if let Some(&paper) = preview.named("goods_receipt").first().filter(|_| !details.is_of_orders) {
        return Err(only_receipts(preview, paper, roles[paper].role.unwrap_or("none")));
    }
    let may_be_kinds = |&at: &usize| may_be_kinds(preview, at, quantities.columns[0].0);
    let doubtful = preview.open_columns().filter(is_unused).find(may_be_kinds);
    doubtful.filter(|_| !details.is_of_orders).map_or(Ok(()), |at| {
        Err(Error::Input(format!(
            "the few words in {} may be kinds of stock movement, of which only issues are demand. \
             If they are, give {}. If all rows are demand, give {}",
            preview.name(at),
            preview.flag(at, "movement"),
            preview.flag(at, "none")
        )))
    })
}

/// Whether a column's header, the sizes that go with its words, or a balance suggest kinds of movement.
fn may_be_kinds(preview: &Preview, column: usize, quantity: usize) -> bool {
    let mut sizes = HashMap::<_, Vec<f64>>::new();
    for row in preview.rows.iter().filter(|row| !row.cell(column).trim().is_empty()) {
        sizes
            .entry(row.cell(column).trim())
            .or_default()
            .extend(Numbers::plain(row.cell(quantity)));
    }
    let means = sizes.values().map(|own| own.iter().sum::<f64>() / own.len() as f64);
    let (least, most) =
        means.fold((f64::MAX, 0.0_f64), |(low, high), mean| (low.min(mean), high.max(mean)));
    let is_few = (2..=MOST_KINDS).contains(&sizes.len()) && 2 * sizes.len() <= preview.rows.len();
    match likeness("movement", &preview.words[column]) {
        Some(name) => is_few || !name.is_weak && !sizes.is_empty(),
        None => {
            is_few
                && (most >= LOT_RATIO * least || !preview.named("balance").is_empty())
                && !list("word.other").has_any(&preview.words[column])
                && !preview.is_mostly(column, |cell| {
                    Numbers::is_quantity(cell) || Stamp::parse(cell).is_some()
                })
        }
    }
}
