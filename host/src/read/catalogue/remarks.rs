//! What the user is told about a catalogue's columns and rows.

use super::columns::{Column, Columns};
use super::heading::Heading;
use super::names::Vocabulary;
use super::role::{Role, Timing};
use crate::read::{Field, Inputs};
use crate::table::time::Period;
use crate::table::vocabulary::list;
use crate::table::{Row, column_flag, key, quoted, words};
use crate::{Error, Result};

/// The most lines or columns that notes name.
const LISTED: usize = 10;

pub(super) const THOUSANDS: &str = "A number such as 1,200 is taken to be over a thousand. If its \
                                    comma is a decimal mark, give --decimal comma.";

pub(super) const OWN_OUTPUT: &str = "The sheet holds lotwise's earlier answers. They are not read, and the \
    new ones take their place. To compare with them, give --column min=current_min --column max=current_max.";

pub(super) fn in_money(column: &Column, selling: Option<&Column>) -> String {
    let header = quoted(&column.header);
    match selling {
        Some(price) => format!(
            "The demand in {header} is money, and was divided by {}.",
            quoted(&price.header)
        ),
        None => format!(
            "The demand in {header} is money, and was divided by the unit cost. If it is at selling \
             prices, that gives too many units; add a column \"Selling price\"."
        ),
    }
}

pub(super) fn left_out(lines: &[u64], foot: Option<u64>) -> impl Iterator<Item = String> {
    let mut listed: Vec<_> = lines.iter().take(LISTED).map(u64::to_string).collect();
    listed.extend((lines.len() > LISTED).then(|| format!("and {} more", lines.len() - LISTED)));
    let within = match lines {
        [] => None,
        [line] => Some(format!("Line {line} is a subtotal or holds no part, and is left out.")),
        _ => Some(format!(
            "Subtotals and other lines that hold no part are left out: {}.",
            listed.join(", ")
        )),
    };
    let foot =
        foot.map(|line| format!("The totals at the foot, from line {line} on, are left out."));
    within.into_iter().chain(foot)
}

/// How the headers that are not the inputs' own names were taken.
pub(super) fn understood(columns: &[Column]) -> Option<String> {
    let taken = |column: &Column| {
        let own = column.heading.as_ref().filter(|own| {
            own.rank > 0 && !matches!(own.role, Role::History | Role::SellingPrice)
        })?;
        let unit = own.period.map(|period| match own.role.timing() {
            Some(Timing::Span) => format!(" in {period}s"),
            _ => format!(" per {period}"),
        });
        Some(format!(
            "{} as {}{}",
            quoted(&column.header),
            own.role.name(),
            unit.unwrap_or_default()
        ))
    };
    let mut readings: Vec<_> = columns.iter().filter_map(taken).collect();
    let mut past: Vec<_> = columns.iter().filter(|own| own.place.is_some()).collect();
    past.sort_by_key(|own| own.place);
    if let (Some(first), Some(last)) = (past.first(), past.last()) {
        let [from, to] = [first, last].map(|column| quoted(&column.header));
        readings.push(format!("{from} to {to} as demand per {}", first.period()?));
    }
    (!readings.is_empty()).then(|| format!("Read {}.", readings.join(", ")))
}

pub(super) fn no_lead_time(line: u64) -> String {
    format!(
        "A part with no lead time, as on line {line}, is taken to arrive at once. Fill it in, or \
         give --lead-time."
    )
}

pub(super) fn shares(column: &Column, unit: Option<Period>) -> String {
    let period = column.period().or(unit.map(|_| Period::YEAR));
    format!(
        "A percentage under {} is taken as that share of the unit cost {}.",
        quoted(&column.header),
        period.map_or("in one unit of time".to_owned(), |period| format!("per {period}"))
    )
}

/// Notes the columns that look like inputs and are not used.
pub(super) fn unused(
    columns: &Columns,
    vocabulary: Vocabulary,
    defaults: &Inputs,
    notes: &mut Vec<String>,
) -> Result<()> {
    let mut remarks = Vec::new();
    for Column { header, .. } in
        columns.list.iter().filter(|own| own.heading.is_none() && own.given.is_none())
    {
        let shown = quoted(header);
        if ["leadinitial", "leadrates"].contains(&&*key(header)) {
            return Err(Error::Input(format!(
                "the column {shown} is not supported; give --lead-initial and --lead-rates as \
                 flags, or use the columns lead_time and lead_time_sd"
            )));
        }
        if let Some(name) = unread_spread(header, columns).filter(|_| vocabulary.is_wide) {
            remarks.push(format!(
                "The column {shown} is passed through and not used, so safety stock may be too low. \
                 To count a spread, give its standard deviation as {name}."
            ));
            continue;
        }
        let Some(field) = vocabulary.hinted(header) else { continue };
        let is_rival = |own: Heading| vocabulary.is_wide && own.role.field() == Some(field);
        let cure = match field.name() {
            name if !vocabulary.fields.contains(&field) => {
                format!("This command has no {name}; `lotwise advise --parts` heeds it.")
            }
            name if columns.has(field) && vocabulary.heading(header).is_some_and(is_rival) => {
                format!("Another column gives {name}.")
            }
            _ if columns.has(field) || vocabulary.is_wide && field == Field::MaxOrder => continue,
            name => format!(
                "If it is in the same units as the rest, name it {name} or give {}.",
                column_flag(header, name)
            ),
        };
        remarks.push(format!("The column {shown} is passed through and not used. {cure}"));
    }
    notes.extend(remarks.into_iter().take(LISTED));

    let has = |field| columns.has(field) || defaults.has(field);
    let is_bare = |own: &Column| own.role() == Some(Role::Demand) && own.period().is_none();
    let dates = columns.list.iter().find(|own| Period::named(&key(&own.header)).is_some());
    if let Some(column) = dates.filter(|_| columns.list.iter().any(is_bare)) {
        notes.push(format!(
            "Each row is taken as a part of its own. If a part has a row for each {}, pivot the \
             sheet to give each a column.",
            quoted(&column.header)
        ));
    }
    let has_size = columns.has_role(Role::CurrentSize);
    if has(Field::CurrentMin) != (has(Field::CurrentMax) || has_size) {
        let note = "A current rule needs both a min and a max, so no saving is worked out.";
        notes.push(note.to_owned());
    }
    Ok(())
}

/// The name of the missing column of spreads that a header seems to stand for.
fn unread_spread(header: &str, columns: &Columns) -> Option<&'static str> {
    let words = words(header);
    let has = |key| list(key).has_any(&words);
    if !has("word.spread") {
        None
    } else if has("hint.arrival_rate") {
        let is_unread = !columns.has_role(Role::DemandSpread) && !columns.has_role(Role::History);
        is_unread.then_some("\"Demand SD\"")
    } else {
        let is_unread = columns.has(Field::LeadTime) && !columns.has(Field::LeadTimeSd);
        (has("hint.lead_time") && is_unread).then_some("\"Lead time SD\"")
    }
}

/// Refuses a catalogue that has neither a column nor a default for one of the `required`.
pub(super) fn missing(
    columns: &Columns,
    required: &[Field],
    defaults: &Inputs,
    header: &Row,
) -> Result<()> {
    let has = |field| columns.has(field) || defaults.has(field);
    let (has_price, has_rate) =
        (has(Field::UnitCost) || columns.has_price_breaks(), has(Field::HoldingRate));
    let lack = |&field: &Field| match field {
        _ if has(field) => None,
        Field::HoldingCost if has_price && has_rate => None,
        Field::HoldingCost if has_price => Some((
            "holding_cost",
            "--holding-rate (such as 25%, or else --holding-cost)".to_owned(),
        )),
        Field::HoldingCost if has_rate => Some((Field::UnitCost.name(), Field::UnitCost.flag())),
        Field::ArrivalRate if columns.is_wide => Some((
            "arrival_rate (or \"Annual demand\", or one for each of three or more months)",
            field.flag(),
        )),
        _ => Some((field.name(), field.flag())),
    };
    let (names, flags): (Vec<_>, Vec<_>) = required.iter().filter_map(lack).unzip();
    if names.is_empty() {
        return Ok(());
    }
    let is_demand = |cell| Heading::parse(cell, &[]).is_some_and(|own| own.role == Role::Demand);
    let pointer = match !columns.is_wide && header.cells().any(is_demand) {
        true => ". `lotwise advise --parts` reads such columns",
        false => "",
    };
    Err(Error::Input(format!(
        "the catalogue has no column {}; add one, name one with --column HEADER=ROLE, or give for all parts {}. Line {} has \
         {}{pointer}",
        names.join(", no "),
        flags.join(", "),
        header.line(),
        header.listed()
    )))
}
