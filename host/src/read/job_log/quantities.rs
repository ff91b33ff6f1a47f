//! Which columns hold a log's quantities, by their headers and by their values.

use std::collections::{BTreeSet, HashSet};

use super::LogOptions;
use super::units::Units;
use crate::table::time::{DAY, DateOrder, Name, NumberDates, Stamp, midnight};
use crate::table::vocabulary::list;
use crate::table::{Measure, Numbers, Preview, Row, likeness, words};
use crate::{Error, Result};

/// What a column's quantities are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Counts {
    Plain,
    /// Changes of stock, of which those below zero went out.
    Change,
    In,
    /// Its usual sign is this, since some systems write all that went out below zero.
    Out(f64),
    /// The use of the item that its header names.
    Item,
}

pub(super) struct Quantities {
    /// Never empty. What went out comes first.
    pub columns: Vec<(usize, Counts)>,
    pub unit_column: Option<usize>,
    pub units: Units,
}

impl Quantities {
    /// With `weighs_material`, a weight or a length that does not say of what is the material's.
    pub fn choose(
        preview: &Preview,
        options: &LogOptions,
        weighs_material: bool,
        notes: &mut Vec<String>,
    ) -> Result<Option<Self>> {
        let units = unit_columns(preview);
        let given = |role, counts| preview.given(role).into_iter().map(move |at| (at, counts));
        let mut columns: Vec<_> =
            given("item", Counts::Item).chain(given("change", Counts::Change)).collect();
        if let Some(name) = &options.quantity_column {
            columns = Vec::from_iter(
                preview.column_named("quantity_column", name)?.map(|at| (at, Counts::Plain)),
            );
        } else if columns.is_empty() {
            columns = guess(preview, &units, weighs_material, notes)?;
        }
        let Some(&(first, _)) = columns.first() else {
            let cause = "--unit-size needs quantities; name their column with --quantity-column";
            return options.unit_size.map_or(Ok(None), |_| Err(Error::invalid("unit_size", cause)));
        };
        // SAP has several quantities, each followed by its unit.
        let unit_column = units.into_iter().min_by_key(|&at| (at.abs_diff(first), at < first));
        let named = [preview.title(first), preview.header.cell(first)]
            .into_iter()
            .find_map(Measure::of_header);
        let named = named.filter(|&named| named != Measure::PIECE && columns[0].1 != Counts::Item);
        let units =
            Units::new(preview.address(unit_column.unwrap_or(first)), named, options.unit_size);
        Ok(Some(Self { columns, unit_column, units }))
    }

    pub fn has(&self, counts: Counts) -> bool {
        self.columns.iter().any(|column| column.1 == counts)
    }
}

/// Whether a cell holds a quantity other than zero.
pub(super) fn is_quantity(text: &str) -> bool {
    Numbers::is_quantity(text) && text.contains(|c: char| c.is_numeric() && c != '0')
}

fn holds_amounts(preview: &Preview, column: usize) -> bool {
    preview.cells(column).any(is_quantity) && preview.is_mostly(column, Numbers::is_quantity)
}

fn guess(
    preview: &Preview,
    units: &[usize],
    weighs_material: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<(usize, Counts)>> {
    let named = |role| {
        let mut columns = preview.named(role);
        columns.retain(|&at| holds_amounts(preview, at));
        columns
    };
    let (inward, outward) = in_and_out(preview);
    if let (Some(&first), false) = (outward.first(), inward.is_empty()) {
        let sign = if preview.is_mostly(first, |cell| cell.starts_with('-')) { -1.0 } else { 1.0 };
        // The user may give several, as for what was sold and what was used.
        let count = preview.given("out").len().max(1);
        let outward = outward.iter().take(count).map(|&at| (at, Counts::Out(sign)));
        return Ok(outward.chain([(inward[0], Counts::In)]).collect());
    }
    let mut amounts = [preview.given("out"), named("quantity"), outward].concat();
    amounts.extend(named("measure").into_iter().filter(|_| weighs_material));
    let mut seen = HashSet::new();
    amounts.retain(|&at| !inward.contains(&at) && seen.insert(at));
    if let Some(&change) = named("change").first() {
        return Ok(vec![(change, Counts::Change)]);
    }
    let unnamed = may_be_quantities(preview);
    if let Some(items) = items(preview, &amounts, &unnamed).filter(|_| units.is_empty()) {
        notes.push(format!(
            "Each row is a period, so each column of numbers was read as the use of one item. To \
             leave one out, give {}.",
            preview.flag(items[0], "none")
        ));
        return Ok(items.into_iter().map(|at| (at, Counts::Item)).collect());
    }
    if let Some(best) = preview.best(&amounts, "--quantity-column", notes) {
        return Ok(vec![(best, Counts::Plain)]);
    }
    if let Some(&only) = inward.first() {
        return Err(only_receipts(preview, only, "quantity"));
    }

    let is_beside_unit = |at: &&usize| units.contains(&(**at + 1));
    let follows_unit = |at: &&usize| units.iter().any(|unit| unit + 1 == **at);
    if let Some(&at) = unnamed.iter().find(is_beside_unit).or(unnamed.iter().find(follows_unit)) {
        notes.push(format!(
            "{} stands beside a unit, and was read as the quantity.",
            preview.name(at)
        ));
        return Ok(vec![(at, Counts::Plain)]);
    }
    Ok(Vec::new())
}

/// The columns of a history with an item in each. "Gauze (pcs)" is among the `named` for its unit.
fn items(preview: &Preview, named: &[usize], unnamed: &[usize]) -> Option<Vec<usize>> {
    let is_item = |&at: &usize| {
        let name = preview.title(at).split(['(', '[']).next().unwrap_or_default();
        ["quantity", "measure", "out"].iter().all(|role| likeness(role, &words(name)).is_none())
    };
    let all = BTreeSet::from_iter(named.iter().chain(unnamed).copied());
    (all.len() > 1 && named.iter().all(is_item) && has_a_row_a_period(preview))
        .then(|| Vec::from_iter(all))
}

/// Refuses a file whose `column` shows it to list deliveries. It might have had another `role`.
pub(super) fn only_receipts(preview: &Preview, column: usize, role: &str) -> Error {
    Error::Input(format!(
        "{} shows that the log holds only receipts, which are no demand; export the issues or the \
         orders. If these rows are demand after all, give {}",
        preview.name(column),
        preview.flag(column, role)
    ))
}

/// A stock card's columns. Without dates beside them, "Received" and "Done" are times.
fn in_and_out(preview: &Preview) -> (Vec<usize>, Vec<usize>) {
    let is_dated = (0..preview.header.len()).any(|at| preview.has_dates(at));
    let is_date = |cell: &str| {
        NumberDates::ALL.iter().any(|form| form.read(cell, Numbers::plain(cell)).is_some())
    };
    let fits = |&at: &usize| {
        let is_empty =
            preview.cells(at).next().is_none() && !Name::parse(preview.title(at)).says_time;
        let is_counted = list("word.quantity").has_any(&preview.words[at]);
        let has_amounts =
            preview.is_mostly(at, Numbers::is_quantity) && !preview.is_mostly(at, is_date);
        (is_dated || is_counted) && has_amounts || is_empty && is_dated
    };
    let [mut inward, mut outward] = ["in", "out"].map(|role| {
        let given = preview.given(role);
        if given.is_empty() {
            preview.named(role).into_iter().filter(fits).collect()
        } else {
            given
        }
    });
    outward.retain(|&at| preview.cells(at).any(is_quantity));
    if let (Some(&start), Some(&end)) = (inward.first(), outward.first()) {
        let is_clock = |at, row: &Row| row.cell(at).trim().len() > 2;
        let is_visit = |row: &&Row| {
            let [from, to] = [start, end].map(|at| Numbers::plain(row.cell(at)));
            is_clock(start, row) && from > Some(0.0) && from < to
        };
        if preview.given("out").is_empty()
            && 4 * preview.rows.iter().filter(is_visit).count() > 3 * preview.rows.len()
        {
            return (Vec::new(), Vec::new());
        }
    } else {
        inward.retain(|&at| preview.cells(at).any(is_quantity));
    }
    (inward, outward)
}

fn unit_columns(preview: &Preview) -> Vec<usize> {
    let given = preview.given("unit");
    let is_unit = |cell: &str| {
        !Numbers::is_number(cell) && (Measure::named(cell).is_some() || Measure::is_container(cell))
    };
    let holds_units = |&at: &usize| match likeness("unit", &preview.words[at]) {
        Some(name) if name.is_weak => preview.cells(at).any(is_unit),
        Some(_) => preview.is_mostly(at, |cell| !Numbers::is_number(cell)),
        // "500 ml" may be a product's size, and "M", "L" and "no" may be anything.
        None => {
            let is_plain = |cell: &str| is_unit(cell) && !cell.contains(char::is_numeric);
            !list("word.other").has_any(&preview.words[at])
                && preview.cells(at).all(is_unit)
                && preview.cells(at).any(|cell| is_plain(cell) && !list("unit.doubtful").has(cell))
        }
    };
    if given.is_empty() { preview.open_columns().filter(holds_units).collect() } else { given }
}

/// The columns of numbers that neither their header nor their values show to be something else.
pub(super) fn may_be_quantities(preview: &Preview) -> Vec<usize> {
    let may_be = |&at: &usize| {
        let (words, name) = (&preview.words[at], Name::parse(preview.title(at)));
        let is_named = ["measure", "amount"].iter().any(|role| preview.names(role, at));
        let is_other = ["word.other", "word.money", "currency", "quantity.never", "paper"]
            .iter()
            .any(|key| list(key).has_any(words));
        let is_time = name.says_time || name.says_clock || name.may_date_an_event();
        let cells: Vec<_> = preview.cells(at).collect();
        let is_money = |cell: &str| {
            let has_cents = cell.rfind(['.', ',']).is_some_and(|mark| cell.len() - mark == 3);
            Numbers::is_money(cell) || has_cents && words == &["amount"]
        };
        (is_named || !is_other && !is_time && !words.is_empty() && !are_labels(&cells))
            && holds_amounts(preview, at)
            && !preview.is_mostly(at, is_money)
            && cells.iter().any(|&cell| cell != "1")
    };
    preview.open_columns().filter(may_be).collect()
}

/// Whether some numbers count up, or are as long and as even as serial numbers are.
fn are_labels(cells: &[&str]) -> bool {
    const SERIAL_DIGITS: usize = 5;
    let Ok(numbers) = cells.iter().map(|cell| cell.parse()).collect::<Result<Vec<u64>, _>>() else {
        return false;
    };
    let counts_up =
        numbers.len() > 2 && numbers.windows(2).all(|two| two[0].checked_add(1) == Some(two[1]));
    let is_even =
        cells.iter().all(|cell| cell.len() == cells[0].len() && cell.len() >= SERIAL_DIGITS);
    counts_up || is_even || cells.iter().any(|cell| cell.len() > 1 && cell.starts_with('0'))
}

/// Whether the one column of dates goes in even steps, and no other names a job or a material.
fn has_a_row_a_period(preview: &Preview) -> bool {
    const MONTH_DAYS: f64 = 28.0;
    let dated: Vec<_> = (0..preview.header.len()).filter(|&at| preview.has_dates(at)).collect();
    let is_even = |order| {
        let day = |cell| Some(midnight(Stamp::parse(cell)?.day?.in_order(order)?) / DAY);
        let days: Vec<_> = preview.cells(dated[0]).filter_map(day).collect();
        let gaps: Vec<_> =
            days.windows(2).map(|two| (two[1] - two[0]).abs().min(MONTH_DAYS)).collect();
        let least = gaps.iter().copied().fold(f64::MAX, f64::min);
        least > 0.0 && 2 * gaps.iter().filter(|&&gap| gap == least).count() > preview.rows.len()
    };
    dated.len() == 1
        && ["material", "product", "order"].iter().all(|role| preview.named(role).is_empty())
        && [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().any(is_even)
}
