//! What each column of a catalogue is for, and its name in the output.

use std::collections::HashSet;

use super::names::Vocabulary;
use super::units;
use crate::read::sheet::{Numbers, Row, Sheet, key, one_line, quoted};
use crate::read::{Field, Form, Inputs, Value};
use crate::{Error, Result};

/// Headers of the column that names a part, the likeliest first.
const PART_NAMES: [&str; 12] = [
    "productid",
    "defaultcode",
    "internalreference",
    "sku",
    "itemcode",
    "partnumber",
    "partno",
    "id",
    "part",
    "item",
    "product",
    "material",
];

#[derive(Clone)]
pub(crate) struct Column {
    index: usize,
    pub name: String,
    /// `None` for a column that is only passed through.
    pub field: Option<Field>,
}

#[derive(Clone)]
pub(crate) struct Columns {
    pub list: Vec<Column>,
    numbers: Numbers,
    /// The number of parts, which are the first rows below the header.
    pub rows: u64,
    /// The number of cells past which a row has slipped out of its columns.
    width: Option<usize>,
}

impl Columns {
    /// Reads the sheet through, and rewinds it. It must have a column for each of `required`.
    pub(super) fn survey(
        sheet: &mut Sheet,
        vocabulary: Vocabulary,
        required: &[Field],
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let (header, width) = (sheet.header().clone(), sheet.width());
        let fields = fields(vocabulary, &header);
        units::check(vocabulary, &header, &fields, notes)?;
        check_header(vocabulary, &header, &fields, required, notes)?;

        let mut is_used: Vec<_> = header.cells().map(|name| !name.trim().is_empty()).collect();
        let is_numeric =
            |&index: &usize| fields[index].is_some_and(|field| field.form() != Form::Text);
        let numeric: Vec<_> = (0..fields.len()).filter(is_numeric).collect();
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

        let column = |index| {
            let (field, given) = (fields.get(index).copied().flatten(), header.cell(index));
            let name =
                field.map_or(given.into(), |field| units::labelled(vocabulary, field, given));
            Column { index, name: one_line(&name), field }
        };
        let list = (0..is_used.len()).filter(|&index| is_used[index]).map(column).collect();
        Ok(Self { list, numbers, rows, width })
    }

    pub fn has(&self, field: Field) -> bool {
        self.list.iter().any(|column| column.field == Some(field))
    }

    /// The place among the cells of the part's name: a known header, or else the first free column.
    pub fn part_name(&self) -> Option<usize> {
        let free = || (0..self.list.len()).filter(|&place| self.list[place].field.is_none());
        let known = PART_NAMES
            .iter()
            .find_map(|&name| free().find(|&place| key(&self.list[place].name) == name));
        known.or_else(|| free().next())
    }

    /// Adds its number to each name that is empty, repeated, or among those `taken`.
    pub fn make_unique<'a>(&mut self, taken: impl Iterator<Item = &'a str>) {
        let mut taken: HashSet<_> = taken.map(str::to_owned).collect();
        for Column { index, name, .. } in &mut self.list {
            if name.is_empty() {
                *name = format!("column_{}", *index + 1);
            }
            while !taken.insert(name.clone()) {
                *name += &format!("_{}", *index + 1);
            }
        }
    }

    /// A value for each column, even if the row is at fault, and the inputs that they make.
    pub fn read<'a>(&self, row: &'a Row, defaults: &Inputs) -> (Vec<Value<'a>>, Result<Inputs>) {
        let mut fault = row.misalignment(self.width).map(Error::Input);
        let mut inputs = defaults.clone();
        let cell = |column: &Column| {
            let text = Value::Text(row.cell(column.index).trim());
            let Some(field) = column.field else { return text };
            let value = self.value(row, column, field);
            let shown = *value.as_ref().unwrap_or(&text);
            if let Err(cause) = value.and_then(|value| inputs.set_value(field, value)) {
                fault.get_or_insert(cause);
            }
            shown
        };
        let cells: Vec<_> = self.list.iter().map(cell).collect();
        // A spread that is meant for the parts with a lead time does not fault those with none.
        let own = |field| {
            self.list
                .iter()
                .zip(&cells)
                .any(|(column, cell)| column.field == Some(field) && *cell != Value::Empty)
        };
        if inputs.lead_time.unwrap_or(0.0) == 0.0 && !own(Field::LeadTimeSd) {
            inputs.lead_time_sd = None;
        }
        (cells, fault.map_or(Ok(inputs), Err))
    }

    fn value<'a>(&self, row: &'a Row, column: &Column, field: Field) -> Result<Value<'a>> {
        let text = row.cell(column.index).trim();
        Ok(match field.form() {
            _ if text.is_empty() => Value::Empty,
            Form::Switch => Value::switch(text).unwrap_or(Value::Text(text)),
            Form::Number if !text.ends_with('%') => {
                let number = self.numbers.read(row, column.index);
                let number =
                    number.map_err(|cause| field.fault(format!("in {}, {cause}", column.name)))?;
                number.map_or(Value::Empty, Value::Number)
            }
            _ => Value::Text(text),
        })
    }
}

/// Each column's field. A name with a unit gives way to the same name without one.
fn fields(vocabulary: Vocabulary, header: &Row) -> Vec<Option<Field>> {
    let exact: Vec<_> = header.cells().map(|name| vocabulary.named(name)).collect();
    let with_unit = |name| units::parse(vocabulary, name).map(|(field, _)| field);
    let field = |(name, &own): (_, &Option<Field>)| {
        own.or_else(|| with_unit(name).filter(|&field| !exact.contains(&Some(field))))
    };
    header.cells().zip(&exact).map(field).collect()
}

fn check_header(
    vocabulary: Vocabulary,
    header: &Row,
    fields: &[Option<Field>],
    required: &[Field],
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
        } else if let Some(field) = vocabulary.hinted(name).filter(is_absent) {
            notes.push(format!(
                "The column {shown} is passed through and not used. To use it, name it {} and \
                 give it in the same units as the rest.",
                field.name()
            ));
        }
    }
    match required.iter().copied().find(is_absent) {
        None => Ok(()),
        Some(field) => Err(Error::Input(format!(
            "the catalogue has no column {}; add or rename one, or give {} for all parts. Line {} \
             has {}",
            field.name(),
            field.flag(),
            header.line(),
            header.listed()
        ))),
    }
}
