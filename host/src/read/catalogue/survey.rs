//! One pass through a catalogue, which settles its columns and finds the rows that are no parts.

use super::columns::{Column, Columns};
use super::heading::{Heading, is_unit};
use super::history::History;
use super::names::Vocabulary;
use super::role::Role;
use super::timeline::Timeline;
use super::{remarks, units};
use crate::read::{Field, Form, Inputs};
use crate::table::time::Period;
use crate::table::{Row, Sheet, quoted};
use crate::{Error, Result, SheetOptions};

/// What one column's cells hold.
#[derive(Clone, Copy, Default)]
struct Contents {
    is_filled: bool,
    has_digits: bool,
    has_shares: bool,
    /// The first line on which it has no number.
    gap: Option<u64>,
}

impl Contents {
    fn observe(&mut self, cell: &str, line: u64) {
        let has_digits = cell.contains(char::is_numeric);
        self.is_filled |= !cell.is_empty();
        self.has_digits |= has_digits;
        self.has_shares |= cell.ends_with('%');
        self.gap = self.gap.or((!has_digits).then_some(line));
    }
}

/// Reads the sheet through, and rewinds it. The lines are those of rows that hold no part.
pub(super) fn survey(
    sheet: &mut Sheet,
    options: &SheetOptions,
    vocabulary: Vocabulary,
    defaults: &mut Inputs,
    notes: &mut Vec<String>,
) -> Result<(Columns, Vec<u64>)> {
    let named = vocabulary.named_columns(sheet.header());
    sheet.take_units(|row| holds_units(row, &named))?;
    let (header, width) = (sheet.header().clone(), sheet.width());
    let history = vocabulary.history(&header, sheet.above());
    let mut headings = headings(&header, history.as_ref(), vocabulary, defaults)?;
    let is_numeric =
        |heading: &Heading| heading.role.field().is_none_or(|field| field.form() != Form::Text);
    let numeric: Vec<_> = (0..headings.len())
        .filter(|&index| headings[index].as_ref().is_some_and(is_numeric))
        .collect();

    let mut contents = vec![Contents::default(); header.len()];
    let mut skipped = Vec::new();
    sheet.totals.seeks_subtotals = true;
    let mut numbers = sheet.numbers(&numeric, |row, is_subtotal| {
        let is_ruler = !row.cells().any(|cell| cell.contains(char::is_alphanumeric));
        if is_ruler || row.repeats(&header) || is_subtotal {
            return skipped.push(row.line());
        }
        contents.resize(width.unwrap_or(contents.len().max(row.len())), Contents::default());
        for (column, seen) in contents.iter_mut().enumerate() {
            seen.observe(row.cell(column).trim(), row.line());
        }
    })?;
    let (totals, is_wide) = (&sheet.totals, vocabulary.is_wide);
    notes.extend((is_wide && numbers.assume_thousands()).then(|| remarks::THOUSANDS.to_owned()));
    let is_above_foot = |line: &u64| totals.foot.is_none_or(|foot| *line < foot);
    skipped.retain(is_above_foot);
    notes.extend(remarks::left_out(&skipped, totals.foot));
    let rows = totals.rows_above - skipped.len() as u64;
    if rows == 0 {
        let message = "the catalogue has no rows below its header; export it again";
        return Err(Error::Input(message.to_owned()));
    }

    let mut timeline = None;
    if let Some(history) = &history {
        let period =
            headings[history.columns[0]].as_ref().and_then(|own| own.period).unwrap_or(Period::DAY);
        timeline =
            Timeline::new(history, period, &header, |at| contents[at].is_filled, options, notes)?;
    } else if options.from.is_some() || options.until.is_some() {
        notes.push("The catalogue has no history for --from or --until to choose from.".to_owned());
    }
    let mut places = vec![None; contents.len()];
    timeline.iter().flat_map(|own| &own.places).for_each(|&(at, place)| places[at] = Some(place));
    for (heading, place) in headings.iter_mut().zip(&places) {
        heading.take_if(|own| own.role == Role::History && place.is_none());
    }
    choose(&mut headings, &contents, &header)?;
    let column = |index| Column {
        place: places[index],
        ..Column::new(index, header.cell(index), headings.get(index).cloned().flatten())
    };
    let is_used = |column: &Column| !column.header.is_empty() || contents[column.index].is_filled;
    let mut list: Vec<_> = (0..contents.len()).map(column).filter(is_used).collect();
    units::check_agreement(&list, |heading| heading.currency.clone())?;
    notes.extend(remarks::understood(&list));
    let unit = match is_wide {
        true => units::convert(&mut list, defaults, notes),
        false => units::unconverted(&list, notes)?,
    };
    let find = |field| {
        let column = list.iter().find(|column| column.role() == Some(Role::Input(field)))?;
        Some((column, contents[column.index]))
    };
    let shares = find(Field::HoldingCost).filter(|(_, seen)| seen.has_shares);
    notes.extend(shares.map(|(column, _)| remarks::shares(column, unit)));
    if is_wide && defaults.lead_time.is_none() {
        let gap = find(Field::LeadTime).and_then(|(_, seen)| seen.gap);
        notes.extend(gap.filter(is_above_foot).map(remarks::no_lead_time));
    }
    let price = price(&list, &contents);
    let blank = timeline.map(|timeline| timeline.blank);
    Ok((
        Columns { list, rows, blank, required_name: None, numbers, width, unit, is_wide, price },
        skipped,
    ))
}

fn holds_units(row: &Row, named: &[usize]) -> bool {
    let cells = || named.iter().map(|&column| row.cell(column));
    cells().any(is_unit) && cells().all(|cell| is_unit(cell) || !cell.contains(char::is_numeric))
}

/// The likeliest column of unit costs, whether the command heeds those or not.
fn price(list: &[Column], contents: &[Contents]) -> Option<usize> {
    let rank = |column: &Column| {
        let heading = column.heading.clone().or_else(|| Heading::parse(&column.header, &[]))?;
        let is_price = heading.role == Role::Input(Field::UnitCost);
        (is_price && contents[column.index].has_digits).then_some((heading.rank, column.index))
    };
    list.iter().filter_map(rank).min().map(|(_, index)| index)
}

/// What each header may stand for.
fn headings(
    header: &Row,
    history: Option<&History>,
    vocabulary: Vocabulary,
    defaults: &Inputs,
) -> Result<Vec<Option<Heading>>> {
    let mut headings: Vec<_> = header.cells().map(|name| vocabulary.heading(name)).collect();
    let Some(history) = history else { return Ok(headings) };
    let period = history.period.or(defaults.time_unit.map(Period::of)).ok_or_else(|| {
        Error::Input(format!(
            "the columns from {} on do not say how long a period is; head them as in \"Week 1\" or \
             \"Month 1\", or give --time-unit",
            quoted(header.cell(history.columns[0]))
        ))
    })?;
    // Beside a history, a demand with no period is its sum or its mean.
    let is_summary = |own: &mut Heading| {
        matches!(own.role, Role::Demand | Role::DemandSpread) && own.period.is_none()
    };
    headings.iter_mut().for_each(|heading| _ = heading.take_if(is_summary));
    let past = Heading {
        role: Role::History,
        rank: 1,
        period: Some(period),
        currency: None,
        is_percent: false,
    };
    history.columns.iter().for_each(|&column| headings[column] = Some(past.clone()));
    Ok(headings)
}

/// Keeps one column for each input: the one with the likeliest name.
fn choose(headings: &mut [Option<Heading>], contents: &[Contents], header: &Row) -> Result<()> {
    for (heading, seen) in headings.iter_mut().zip(contents) {
        // A "Pack" of "box" and "bag" is no pack size.
        let is_text = seen.is_filled && !seen.has_digits;
        heading.take_if(|own| match own.role {
            Role::History => false,
            Role::Input(field) if field.form() == Form::Switch => false,
            _ => own.rank > 0 && is_text,
        });
    }
    let claim = |(index, heading): (usize, &Option<Heading>)| {
        let own = heading.as_ref().filter(|own| own.role != Role::History)?;
        let input = own.role.field().map_or(own.role.name(), Field::name);
        let has_unit = header.cell(index).contains(['(', '[']);
        let is_vague = own.rank > 0 && own.period.is_none();
        Some((
            input,
            (own.rank > 0 && !contents[index].is_filled, is_vague, own.rank, has_unit),
            index,
        ))
    };
    let mut claims: Vec<_> = headings.iter().enumerate().filter_map(claim).collect();
    claims.sort_unstable();
    for rivals in claims.chunk_by(|a, b| a.0 == b.0) {
        for &(_, merit @ (_, _, rank, _), index) in &rivals[1..] {
            if merit == rivals[0].1 && rank == 0 {
                let shown = quoted(header.cell(index));
                return Err(Error::Input(format!("two columns are named {shown}; rename one")));
            }
            headings[index] = None;
        }
    }
    Ok(())
}
