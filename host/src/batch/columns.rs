//! What each column of a catalogue is for, and its name in the output.

use std::collections::HashSet;

use super::field::Field;
use super::{Defaults, to_csv, units};
use crate::sheet::{Numbers, Row, Sheet, key, one_line, quoted};
use crate::{Error, Result};

pub(super) struct Column {
    pub(super) index: usize,
    /// No other column of the output has this name.
    pub(super) name: String,
    /// `None` for a column that is only passed through.
    pub(super) field: Option<Field>,
}

pub(super) struct Columns {
    pub(super) list: Vec<Column>,
    pub(super) numbers: Numbers,
    /// The number of parts, which are the first rows below the header.
    pub(super) rows: u64,
    /// The number of cells past which a row has slipped out of its columns.
    pub(super) width: Option<usize>,
    /// Whether any part can have a lead time.
    pub(super) has_lead_times: bool,
}

/// The columns that the row names, or none if it is no header.
pub(super) fn named(row: &Row) -> Vec<usize> {
    // A near miss counts, so that the message can say what to mend, but not in a part's own row.
    let reading =
        if row.cells().any(Numbers::is_number) { Field::named } else { Field::resembling };
    (0..row.len()).filter(|&column| reading(row.cell(column)).is_some()).collect()
}

impl Columns {
    /// Reads the sheet through, and rewinds it.
    pub(super) fn survey(
        sheet: &mut Sheet,
        defaults: &Defaults,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let (header, width) = (sheet.header().clone(), sheet.width());
        let fields = fields(&header);
        units::check(&header, &fields, notes)?;
        check_header(&header, &fields, defaults, notes)?;

        let mut is_used: Vec<_> = header.cells().map(|name| !name.trim().is_empty()).collect();
        let numeric: Vec<_> = (0..fields.len()).filter(|&index| fields[index].is_some()).collect();
        let numbers = sheet.numbers(&numeric, |row| {
            is_used.resize(width.unwrap_or(is_used.len().max(row.len())), false);
            for (is_used, cell) in is_used.iter_mut().zip(row.cells()) {
                *is_used = *is_used || !cell.trim().is_empty();
            }
        })?;
        let rows = sheet.foot().rows_above;
        if let Some(line) = sheet.foot().line {
            notes.push(format!("The totals at the foot, from line {line} on, are left out."));
        }
        if rows == 0 {
            let message = "the catalogue has no rows below its header; export it again";
            return Err(Error::Input(message.to_owned()));
        }

        let has_lead_times = fields.contains(&Some(Field::LeadTime))
            || defaults.lead_time.is_some_and(|mean| mean != 0.0)
            || defaults.lead_distribution.is_some();
        let mut taken: HashSet<_> =
            to_csv::answer_names(has_lead_times).map(str::to_owned).collect();
        taken.extend(["best_constant", "best_fixed"].map(str::to_owned));
        let column = |index| {
            let field = fields.get(index).copied().flatten();
            let given = header.cell(index);
            let name = field.map_or(given.into(), |field| units::labelled(field, given));
            Column { index, name: unique_name(&name, index, &mut taken), field }
        };
        let list = (0..is_used.len()).filter(|&index| is_used[index]).map(column).collect();
        Ok(Self { list, numbers, rows, width, has_lead_times })
    }
}

/// Each column's field. A name with a unit gives way to the same name without one.
fn fields(header: &Row) -> Vec<Option<Field>> {
    let exact: Vec<_> = header.cells().map(Field::named).collect();
    let with_unit = |name| units::parse(name).map(|(field, _)| field);
    let field = |(name, &own): (_, &Option<Field>)| {
        own.or_else(|| with_unit(name).filter(|&field| !exact.contains(&Some(field))))
    };
    header.cells().zip(&exact).map(field).collect()
}

fn check_header(
    header: &Row,
    fields: &[Option<Field>],
    defaults: &Defaults,
    notes: &mut Vec<String>,
) -> Result<()> {
    let is_absent = |field: &Field| !fields.contains(&Some(*field));
    for (index, name) in header.cells().enumerate() {
        let shown = quoted(name);
        if let Some(field) = fields[index] {
            if fields[..index].contains(&Some(field)) {
                return Err(Error::Input(format!("two columns are named {shown}; rename one")));
            }
        } else if ["leadinitial", "leadrates"].contains(&&*key(name)) {
            return Err(Error::Input(format!(
                "the column {shown} is not supported; give --lead-initial and --lead-rates as \
                 flags, or use the columns lead_time and lead_time_sd"
            )));
        } else if let Some(field) = Field::hinted(name).filter(is_absent) {
            notes.push(format!(
                "The column {shown} is passed through and not used. To use it, name it {} and \
                 give it in the same units as the rest.",
                field.name()
            ));
        }
    }
    let required = defaults.required();
    match required.iter().find(|(field, default)| default.is_none() && is_absent(field)) {
        None => Ok(()),
        Some((field, _)) => Err(Error::Input(format!(
            "the catalogue has no column {}; add or rename one, or give {} for all parts. Line {} \
             has {}",
            field.name(),
            field.flag(),
            header.line(),
            header.listed()
        ))),
    }
}

/// The header on one line, with the column's number added if it is empty or already taken.
fn unique_name(header: &str, index: usize, taken: &mut HashSet<String>) -> String {
    let mut name = one_line(header);
    if name.is_empty() {
        name = format!("column_{}", index + 1);
    }
    while !taken.insert(name.clone()) {
        name += &format!("_{}", index + 1);
    }
    name
}
