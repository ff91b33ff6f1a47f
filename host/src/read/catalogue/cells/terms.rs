//! What one row's quantities are counted in, and what its prices are for.

use crate::read::Field;
use crate::read::catalogue::columns::{Column, Columns};
use crate::read::catalogue::role::Role;
use crate::table::{Measure, Row, column_flag, quoted};

/// A row's unit of stock.
pub(super) struct Terms<'a> {
    columns: &'a Columns,
    row: &'a Row,
    /// As its column has it, or empty.
    name: &'a str,
    pub measure: Option<Measure>,
}

impl<'a> Terms<'a> {
    /// With no column of units, stock is in the first measure that the demand or another cell has.
    pub fn of(columns: &'a Columns, row: &'a Row) -> Self {
        let name = columns.cell(row, Role::Unit);
        let stated = |&place: &usize| {
            let column = &columns.list[place];
            let (_, unit) = columns.numbers.read_with_unit(row, column.index).ok()??;
            let own = Some(unit).filter(|unit| !unit.is_empty()).and_then(Measure::named);
            own.or(column.heading.as_ref()?.measure).map(Measure::plain)
        };
        let measure = if name.is_empty() {
            columns.measured.iter().find_map(stated)
        } else {
            Measure::named(name)
        };
        Self { columns, row, name, measure }
    }

    /// The units of stock in one `unit`, which a cell names, or else in its header's measure.
    pub fn size(&self, unit: &str, column: &Column) -> Result<f64, String> {
        let of_header = column.heading.as_ref().and_then(|heading| heading.measure);
        let own = if unit.is_empty() { of_header } else { Measure::named(unit) };
        let stock = self.measure.or(own.map(Measure::plain));
        match own.zip(stock).and_then(|(own, stock)| own.over(stock)) {
            // A roll is counted in pieces too, but it is no kilogram.
            Some(size)
                if self.name.is_empty()
                    || self.measure.is_some()
                    || own.map(Measure::plain) == Some(Measure::PIECE) =>
            {
                Ok(size)
            }
            _ if unit.is_empty() && own.is_none() => Ok(1.0),
            _ if !unit.is_empty() && Measure::are_alike(unit, self.name) => Ok(1.0),
            _ => {
                let unit = if unit.is_empty() { own.map_or("", |own| own.symbol) } else { unit };
                let stock = if self.name.is_empty() {
                    self.measure.unwrap_or(Measure::PIECE).symbol
                } else {
                    self.name
                };
                Err(format!(
                    "the unit {} cannot be converted to the stock's {}; give a plain number, or {}",
                    quoted(unit),
                    quoted(stock),
                    column_flag(&format!("{}:{unit}", column.header), &format!("12 {stock}"))
                ))
            }
        }
    }

    /// The supplier's unit, if it is not the stock's, and the units of stock in it if that is known.
    pub fn order_unit(&self) -> Option<(&'a str, Result<f64, String>)> {
        let (column, unit) =
            (self.columns.find(Role::OrderUnit)?, self.columns.cell(self.row, Role::OrderUnit));
        let factor = self
            .columns
            .find(Role::Conversion)
            .and_then(|own| self.columns.numbers.read(self.row, own.index).ok()?)
            .filter(|&factor| factor > 0.0);
        let size = factor.map_or_else(|| self.size(unit, column), Ok);
        (!unit.is_empty() && size != Ok(1.0)).then_some((unit, size))
    }

    pub fn order_unit_header(&self) -> &str {
        self.columns.find(Role::OrderUnit).map_or("", |column| &column.header)
    }

    pub fn counts_pieces(&self) -> bool {
        self.measure.is_none_or(|measure| measure.kind == Measure::PIECE.kind)
    }

    /// What a price of one unit of stock is, given a cell's `number` and `unit`, as in `4.50/kg`.
    pub fn price(&self, number: f64, unit: &str, column: &Column) -> Result<f64, String> {
        let unit = unit.trim_start_matches(['/', ' ']);
        let unit = ["per ", "pro ", "je ", "par ", "por "]
            .iter()
            .find_map(|per| unit.strip_prefix(per))
            .unwrap_or(unit);
        let is_cost = column.role() == Some(Role::Input(Field::UnitCost));
        let per = self.columns.find(Role::PriceUnit).filter(|_| is_cost && unit.is_empty());
        let Some(per) = per else { return Ok(number / self.size(unit, column)?) };
        let size = match self.columns.numbers.read(self.row, per.index) {
            Ok(count) => {
                count.filter(|&count| count > 0.0).unwrap_or(1.0) * self.size("", column)?
            }
            Err(_) => self.size(self.row.cell(per.index).trim(), per)?,
        };
        Ok(number / size)
    }

    /// The price of one unit of stock in a column, if the row has one there.
    pub fn price_in(&self, column: Option<&Column>) -> Result<Option<f64>, String> {
        let Some(column) = column else { return Ok(None) };
        let read = self
            .columns
            .numbers
            .read_with_unit(self.row, column.index)
            .map_err(|cause| cause.to_string())?;
        read.map(|(number, unit)| self.price(number, unit, column)).transpose()
    }
}
