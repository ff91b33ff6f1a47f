//! One pass through a catalogue, which settles its columns and finds the rows that are no parts.

mod choice;
mod header;

use self::choice::{Contents, choose};
use super::columns::{Column, Columns};
use super::heading::Heading;
use super::history::History;
use super::names::Vocabulary;
use super::role::Role;
use super::timeline::Timeline;
use super::{remarks, units};
use crate::read::{Field, Form, Inputs};
use crate::table::time::Period;
use crate::table::{Row, Sheet, quoted};
use crate::{Error, Result, SheetOptions};

/// Reads the sheet through, and rewinds it. The lines are those of rows that hold no part.
pub(super) fn survey(
    sheet: &mut Sheet,
    options: &SheetOptions,
    vocabulary: Vocabulary,
    defaults: &mut Inputs,
    notes: &mut Vec<String>,
) -> Result<(Columns, Vec<u64>)> {
    header::settle(sheet, options, vocabulary)?;
    let (header, width) = (sheet.header().clone(), sheet.width());
    let history = vocabulary.history(&sheet.meant_header(), sheet.above());
    let mut headings = header::headings(sheet, vocabulary);
    let answers = header::answers(sheet);
    headings
        .iter_mut()
        .zip(&answers)
        .for_each(|(heading, &is_answer)| _ = heading.take_if(|_| is_answer));
    notes.extend(
        (vocabulary.is_wide && answers.contains(&true)).then(|| remarks::OWN_OUTPUT.to_owned()),
    );
    history
        .iter()
        .try_for_each(|history| mark_history(history, &mut headings, &header, defaults))?;
    let is_numeric = |own: &Heading| {
        !matches!(own.role, Role::Unit | Role::OrderUnit | Role::Stocked)
            && own.role.field().is_none_or(|field| field.form() != Form::Text)
    };
    let roles: Vec<_> = headings.iter().map(|heading| Some(heading.as_ref()?.role)).collect();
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
            seen.observe(row, column, roles.get(column).copied().flatten(), &header);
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
    choose(&mut headings, &contents, sheet, defaults)?;
    let column = |index| Column {
        place: places[index],
        ..Column::new(
            index,
            header.cell(index),
            sheet.role_of(index),
            headings.get(index).cloned().flatten(),
        )
    };
    let is_answer = |column: &Column| answers.get(column.index) == Some(&true);
    let is_used = |column: &Column| {
        (!column.header.is_empty() || contents[column.index].is_filled)
            && !(is_wide && is_answer(column))
    };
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
    let in_money = |own: &&Column| {
        own.heading
            .as_ref()
            .is_some_and(|heading| heading.is_money || contents[own.index].has_money)
    };
    let selling = list.iter().find(|own| own.role() == Some(Role::SellingPrice));
    notes.extend(list.iter().find(in_money).map(|column| remarks::in_money(column, selling)));
    let price = price(list.iter().filter(|own| !is_answer(own)), &contents);
    let with_role = |role| list.iter().position(|column| column.role() == Some(role));
    let aside = (0..list.len()).filter(|&at| list[at].role().is_some_and(Role::is_aside)).collect();
    let stock = [Role::Input(Field::Stock), Role::Available].map(with_role);
    let has_stock = stock != [None; 2];
    let [demand, supply] =
        [[Role::Demand, Role::History], [Field::PackSize, Field::MinOrder].map(Role::Input)]
            .map(|roles| roles.map(with_role));
    let measured = [demand, stock, supply].into_iter().flatten().flatten().collect();
    let blank = timeline.map(|timeline| timeline.blank);
    Ok((
        Columns {
            list,
            rows,
            blank,
            required_name: None,
            numbers,
            width,
            unit,
            is_wide,
            price,
            aside,
            measured,
            has_stock,
        },
        skipped,
    ))
}

/// The likeliest column of unit costs, whether the command heeds those or not.
fn price<'a>(list: impl Iterator<Item = &'a Column>, contents: &[Contents]) -> Option<Column> {
    let rank = |column: &'a Column| {
        let heading = column
            .heading
            .clone()
            .or_else(|| Heading::parse(&column.header, &[]).filter(|_| column.given.is_none()))?;
        let is_price = heading.role == Role::Input(Field::UnitCost);
        (is_price && contents[column.index].has_digits)
            .then_some(((column.heading.is_none(), heading.rank), column))
    };
    list.filter_map(rank).min_by_key(|found| found.0).map(|(_, column)| column.clone())
}

/// Gives the columns of the history their role.
fn mark_history(
    history: &History,
    headings: &mut [Option<Heading>],
    header: &Row,
    defaults: &Inputs,
) -> Result<()> {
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
    let past =
        Heading { role: Role::History, rank: 1, period: Some(period), ..history.caption.clone() };
    history.columns.iter().for_each(|&column| headings[column] = Some(past.clone()));
    Ok(())
}
