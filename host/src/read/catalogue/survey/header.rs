//! A catalogue's whole header: its several rows, the user's roles, and lotwise's own answers.

use crate::read::Field;
use crate::read::catalogue::heading::{Heading, is_unit};
use crate::read::catalogue::names::{PART, Vocabulary, part_name_rank};
use crate::read::catalogue::role::{OF_OFFERS, OTHERS, Role};
use crate::table::time::Label;
use crate::table::vocabulary::list;
use crate::table::{Row, Sheet, role_name};
use crate::{Result, SheetOptions};

/// Joins the rows above and below to the header, and applies the user's rules.
pub(super) fn settle(
    sheet: &mut Sheet,
    options: &SheetOptions,
    vocabulary: Vocabulary,
) -> Result<()> {
    let is_period = |cell: &str| {
        vocabulary.is_wide && Label::parse(cell).is_some_and(|own| own.caption.is_empty())
    };
    let periods = (0..sheet.header().len()).filter(|&at| is_period(sheet.header().cell(at)));
    let mut captions: Vec<_> = periods.map(|at| sheet.above().cell(at).trim().to_owned()).collect();
    captions
        .retain(|caption| caption.contains(char::is_alphabetic) && Label::parse(caption).is_none());
    captions.dedup();
    let continues = |above: &str, cell: &str| match vocabulary.heading(above) {
        // One caption over all the periods matters only if it says money, or the year.
        own if is_period(cell) => {
            let is_year =
                |own: Label| matches!(own.numbers[..], [1990..2100]) && own.period.is_none();
            captions.len() > 1 && captions.iter().any(|caption| caption == above)
                || own
                    .or_else(|| vocabulary.heading(&format!("annual {above}")))
                    .is_some_and(|own| own.is_money)
                || Label::parse(above).is_some_and(|own| own.caption.is_empty() && is_year(own))
                    && Label::parse(cell).is_some_and(|own| own.numbers.len() == 1)
        }
        own if cell.is_empty() => own.is_some() || part_name_rank(above).is_some(),
        _ => vocabulary.heading(&format!("{above} {cell}")).is_some_and(|own| !own.role.is_aside()),
    };
    sheet.extend_header(continues, is_period);
    let named = vocabulary.named_columns(sheet.header());
    sheet.take_units(|row| holds_units(row, &named))?;

    let inputs = vocabulary.fields.iter().map(|field| field.name());
    let others = OTHERS
        .iter()
        .map(|other| other.1)
        .chain(["price_unit"])
        .chain(OF_OFFERS)
        .filter(|_| vocabulary.is_wide);
    let roles: Vec<_> = [PART].into_iter().chain(others).chain(inputs).collect();
    let is_role = |role: &str| {
        role_name(role) == PART
            || OF_OFFERS.contains(&&*role_name(role))
            || vocabulary.heading(role).is_some()
            || is_period(role)
    };
    sheet.heed(&options.columns, is_role, &roles.join(", "))
}

fn holds_units(row: &Row, named: &[usize]) -> bool {
    let cells = || named.iter().map(|&column| row.cell(column));
    cells().any(is_unit) && cells().all(|cell| is_unit(cell) || !cell.contains(char::is_numeric))
}

/// What each column stands for. One that the user gave a role keeps the unit in its brackets.
pub(super) fn headings(sheet: &Sheet, vocabulary: Vocabulary) -> Vec<Option<Heading>> {
    let heading = |(column, header): (usize, &str)| {
        let Some(role) = sheet.role_of(column) else { return vocabulary.heading(header) };
        let unit = header.find(['(', '[']).map_or("", |bracket| &header[bracket..]);
        let with_unit =
            vocabulary.heading(&format!("{role} {unit}")).filter(|own| own.role != Role::Stocked);
        with_unit.or_else(|| vocabulary.heading(role))
    };
    sheet.header().cells().enumerate().map(heading).collect()
}

/// Which columns hold the answers of an earlier run, whatever a later release calls them.
///
/// They run from `recommended` to `error`, and on through every name in lower case with underscores
/// that is no input's. The best-known names count wherever they have been moved.
pub(super) fn answers(sheet: &Sheet) -> Vec<bool> {
    let (header, names) = (sheet.header(), list("answer"));
    let place = |name| header.cells().position(|cell| cell == name);
    let is_known = |cell: &str| names.iter().any(|name| name == cell);
    let is_output = header.cells().filter(|cell| is_known(cell)).count() > 2
        && ["recommended", "order_now"].into_iter().any(|name| place(name).is_some())
        || place("cost_per_product").is_some();
    let (first, last) = (place("recommended").unwrap_or(usize::MAX), place("error").unwrap_or(0));
    let is_ours = |cell: &str| {
        cell.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
            && Field::ALL.iter().all(|field| field.name() != cell)
    };
    let is_answer = |(at, cell): (usize, &str)| {
        let is_added = is_known(cell) || at >= first && (at <= last || is_ours(cell));
        is_output && is_added && sheet.role_of(at).is_none()
    };
    header.cells().enumerate().map(is_answer).collect()
}
