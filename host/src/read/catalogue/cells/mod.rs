//! From one row's cells to a part's inputs.

mod extras;
mod terms;

use self::extras::Extras;
use self::terms::Terms;
use super::columns::{Column, Columns};
use super::heading::Heading;
use super::role::{Role, Timing};
use crate::read::value::hundredth;
use crate::read::{Field, Form, Inputs, Value};
use crate::table::time::Period;
use crate::table::vocabulary::list;
use crate::table::{Measure, NumberError, Numbers, Row, key, likeness, quoted, words};
use crate::{Error, Result};

/// What a cell that is filled may hold.
#[derive(Clone, Copy)]
enum Amount<'a> {
    /// A number, and its unit of measure if it has one.
    Plain(f64, &'a str),
    /// A percentage, as a share.
    Share(f64),
    /// A number of periods, as in "3 weeks".
    Time(f64, Period),
}

/// A row in the course of being read.
struct Reading<'a> {
    row: &'a Row,
    terms: Terms<'a>,
    inputs: Inputs,
    extras: Extras<'a>,
}

impl Columns {
    /// What a row's stock is counted in, if anything says. A unit of the shop's own, such as a sheet, is a piece.
    pub(super) fn stock_measure(&self, row: &Row) -> Option<Measure> {
        Terms::of(self, row)
            .measure
            .or((!self.cell(row, Role::Unit).is_empty()).then_some(Measure::PIECE))
    }

    /// The price of one unit of stock in a column, if the row has one there.
    pub(super) fn price_in(&self, row: &Row, column: &Column) -> Result<Option<f64>, String> {
        Terms::of(self, row).price_in(Some(column))
    }

    /// A value for each column, even if the row is at fault, and the inputs that they make.
    pub fn read<'a>(&self, row: &'a Row, defaults: &Inputs) -> (Vec<Value<'a>>, Result<Inputs>) {
        let mut fault = row.misalignment(self.width).map(Error::Input);
        let mut extras = Extras::default();
        extras.history.clone_from(&self.blank);
        let mut reading =
            Reading { row, terms: Terms::of(self, row), inputs: defaults.clone(), extras };
        let mut cells = Vec::with_capacity(self.list.len());
        for column in &self.list {
            let mut shown = Value::Text(row.cell(column.index).trim());
            if let Some(heading) = &column.heading
                && let Err(cause) = self.take((column, heading), &mut shown, &mut reading)
            {
                fault.get_or_insert(cause);
            }
            cells.push(shown);
        }
        let Reading { terms, mut inputs, extras, .. } = reading;
        if self.required_name.is_some_and(|place| cells[place] == Value::Text("")) {
            fault.get_or_insert(Error::Input(
                "the part has no name, which the ERP needs; fill it in".into(),
            ));
        }
        let own = |field| {
            let mut all = self.list.iter().zip(&cells);
            all.any(|(column, cell)| {
                column.role() == Some(Role::Input(field)) && *cell != Value::Empty
            })
        };
        // A spread that is meant for the parts with a lead time does not fault those with none.
        if inputs.lead_time.unwrap_or(0.0) == 0.0 && !own(Field::LeadTimeSd) {
            inputs.lead_time_sd = None;
        }
        match [Field::HoldingCost, Field::HoldingRate].map(own) {
            [true, false] => inputs.holding_rate = None,
            [false, true] => inputs.holding_cost = None,
            _ => {}
        }
        if self.is_wide && fault.is_none() {
            fault = extras.apply(&mut inputs, &terms, self, own(Field::ArrivalRate)).err();
        }
        (cells, fault.map_or(Ok(inputs), Err))
    }

    /// Takes one cell into the inputs or the extras, and makes `shown` its value where it has one.
    fn take<'a>(
        &self,
        (column, heading): (&'a Column, &Heading),
        shown: &mut Value<'_>,
        Reading { row, terms, inputs, extras }: &mut Reading<'a>,
    ) -> Result<()> {
        let (text, role) = (row.cell(column.index).trim(), heading.role);
        if role.is_aside() {
            if role == Role::Stocked && is_unstocked(text, &column.header) {
                inputs.not_stocked = Some(true);
            }
            return Ok(());
        }
        if let Some(field) = role.field().filter(|field| field.form() != Form::Number) {
            let switch = Value::switch(text).filter(|_| field.form() == Form::Switch);
            *shown = if text.is_empty() { Value::Empty } else { switch.unwrap_or(*shown) };
            return inputs.set_value(field, *shown);
        }
        let blame = |cause: String| {
            let field = role.field().map(Field::name);
            Error::Invalid { field, row: None, cause: format!("in {}, {cause}", column.name) }
        };
        let amount =
            self.amount(row, column.index, role).map_err(|cause| blame(cause.to_string()))?;
        let number = match (amount, role) {
            (None, _) => {
                *shown = Value::Empty;
                return Ok(());
            }
            (Some(Amount::Plain(number, unit)), _)
                if unit.is_empty() || role.is_quantity() || role.is_price() =>
            {
                let is_demand = matches!(role, Role::Demand | Role::History);
                let has_sign = is_demand
                    && !text.bytes().all(|byte| byte.is_ascii_digit())
                    && Numbers::is_money(text);
                if unit.is_empty() && !has_sign {
                    *shown = Value::Number(number);
                }
                if has_sign || heading.is_money {
                    extras.in_money = Some(column);
                }
                let scale = if role == Role::History { 1.0 } else { column.scale };
                scale
                    * match role {
                        Role::Input(Field::MinOrder)
                            if self.is_wide
                                && (column.header != "min_order" || !unit.is_empty()) =>
                        {
                            extras.min_order = Some((column, number, unit));
                            return Ok(());
                        }
                        _ if role.is_price() => terms.price(number, unit, column).map_err(blame)?,
                        _ if is_in_percent(heading, number) => hundredth(number),
                        _ if unit.is_empty() && heading.measure.is_none() => number,
                        _ => number * terms.size(unit, column).map_err(blame)?,
                    }
            }
            (Some(Amount::Time(count, period)), _) if role.timing() == Some(Timing::Span) => {
                count * period.over(self.unit.unwrap_or(Period::DAY))
            }
            (Some(Amount::Share(share)), Role::Input(Field::HoldingCost)) => {
                let periods =
                    self.unit.map_or(1.0, |unit| unit.over(heading.period.unwrap_or(Period::YEAR)));
                let price = terms.price_in(self.price.as_ref()).map_err(blame)?;
                share * periods * price.or(inputs.unit_cost).ok_or_else(|| {
                    blame(format!("{} is a share, and the row has no unit cost; add one, or give the cost of holding a unit", quoted(text)))
                })?
            }
            (
                Some(Amount::Share(share)),
                Role::Input(Field::HoldingRate | Field::Tolerance | Field::DemandCv),
            ) => share * column.scale,
            (Some(Amount::Share(share)), Role::Input(Field::ServiceLevel)) => share,
            _ => {
                return Err(blame(format!(
                    "{} has a unit that does not fit; give a plain number",
                    quoted(text)
                )));
            }
        };
        let is_share = role == Role::Input(Field::HoldingRate)
            || role == Role::Input(Field::ServiceLevel) && text.ends_with('%');
        match role {
            Role::Demand => extras.demand = Some(number),
            Role::DemandSpread => inputs.demand_sd = Some(number / column.scale.sqrt()),
            Role::Available => extras.available = Some(number),
            Role::CurrentSize => extras.current_size = Some(number),
            Role::History => {
                if let Some((history, place)) = extras.history.as_mut().zip(column.place) {
                    history.units[place] += number;
                }
            }
            // As an input, a share above 1 counts as per cent.
            Role::Input(field) if is_share && number > 1.0 => {
                inputs.set_value(field, Value::Number(100.0 * number))?
            }
            Role::Input(field)
                if self.is_wide && (column.header != field.name() || field == Field::PackSize) =>
            {
                inputs.set_value(field, extras.tidied(field, number))?;
            }
            Role::Input(field) => inputs.set_value(field, Value::Number(number))?,
            _ => {}
        }
        Ok(())
    }

    fn amount<'a>(
        &self,
        row: &'a Row,
        column: usize,
        role: Role,
    ) -> Result<Option<Amount<'a>>, NumberError> {
        let text = || row.cell(column).trim();
        let refusal = || NumberError::Invalid(quoted(text()));
        let (number, unit) = match self.numbers.read_with_unit(row, column) {
            Ok(Some((number, ""))) => return Ok(Some(Amount::Plain(number, ""))),
            Ok(Some(read)) => read,
            Err(NumberError::Invalid(_)) if self.is_wide && is_filler(text()) => return Ok(None),
            Err(NumberError::Invalid(_))
                if role.is_quantity()
                    && text().contains(char::is_numeric)
                    && Measure::named(text()).is_some() =>
            {
                (1.0, text())
            }
            other => return other.map(|_| None),
        };
        let mut parts = words(unit);
        // The currency of "4.50 EUR/kg" says nothing of its unit.
        let priced = unit.split_once('/').filter(|(sign, _)| list("currency").has(sign.trim()));
        parts.retain(|word| !list("word.per").has(word));
        Ok(Some(match &parts.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["%"] => Amount::Share(hundredth(number)),
            _ if !self.is_wide => return Err(refusal()),
            [word, "days"] if list("period.working").has(word) => {
                Amount::Time(number, Period::WORKING_DAY)
            }
            [word] if role.timing() == Some(Timing::Span) => {
                Amount::Time(number, Period::named(word).ok_or_else(refusal)?.0)
            }
            _ => Amount::Plain(number, priced.map_or(unit, |(_, unit)| unit)),
        }))
    }
}

/// Whether a cell says that its part is not kept in stock.
pub(super) fn is_unstocked(text: &str, header: &str) -> bool {
    // Under "Type" or "Class", an N may mean anything.
    let is_asked = || likeness("stocked", &words(header)).is_none_or(|name| !name.is_weak);
    list("unstocked").has(text) || Value::switch(text) == Some(Value::Switch(false)) && is_asked()
}

/// Whether a cell stands for no value, as `-`, `n/a` and `$ -` do.
fn is_filler(text: &str) -> bool {
    let key = key(text);
    !text.starts_with(['#', '?'])
        && (key.is_empty() || list("filler").has(&key) || list("currency").has(&key))
}

/// A yearly holding rate of 0.25 is a share whatever its header says, and one of 25 is not.
fn is_in_percent(heading: &Heading, number: f64) -> bool {
    let is_yearly = heading.period.is_none_or(|period| period == Period::YEAR);
    heading.role == Role::Input(Field::HoldingRate)
        && (number > 1.0 || heading.is_percent && (number == 1.0 || !is_yearly))
}
