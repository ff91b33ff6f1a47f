//! From one row's cells to a part's inputs.

use super::columns::{Column, Columns};
use super::heading::Heading;
use super::role::{Role, Timing};
use crate::model::{History, TimeUnit};
use crate::read::value::hundredth;
use crate::read::{Field, Form, Inputs, Value};
use crate::table::time::Period;
use crate::table::vocabulary::list;
use crate::table::{NumberError, Row, key, quoted, words};
use crate::{Error, Result};

/// What a cell that is filled may hold.
#[derive(Clone, Copy)]
enum Amount {
    Plain(f64),
    /// A percentage, as a share.
    Share(f64),
    /// A number of periods, as in "3 weeks".
    Time(f64, Period),
}

/// What a row says that is no input as it stands.
#[derive(Default)]
struct Extras {
    demand: Option<f64>,
    history: Option<History>,
    current_size: Option<f64>,
    /// Stock below zero is owed to jobs.
    owed: u32,
}

impl Columns {
    /// A value for each column, even if the row is at fault, and the inputs that they make.
    pub fn read<'a>(&self, row: &'a Row, defaults: &Inputs) -> (Vec<Value<'a>>, Result<Inputs>) {
        let mut fault = row.misalignment(self.width).map(Error::Input);
        let (mut inputs, mut extras) =
            (defaults.clone(), Extras { history: self.blank.clone(), ..Extras::default() });
        let cell = |column: &Column| {
            let mut shown = Value::Text(row.cell(column.index).trim());
            let Some(heading) = &column.heading else { return shown };
            if let Err(cause) =
                self.take(row, (column, heading), &mut shown, &mut inputs, &mut extras)
            {
                fault.get_or_insert(cause);
            }
            shown
        };
        let cells: Vec<_> = self.list.iter().map(cell).collect();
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
        if self.is_wide {
            extras.apply(&mut inputs, own(Field::ArrivalRate));
        }
        (cells, fault.map_or(Ok(inputs), Err))
    }

    /// Takes one cell into the inputs or the extras, and makes `shown` its value where it has one.
    fn take(
        &self,
        row: &Row,
        (column, heading): (&Column, &Heading),
        shown: &mut Value<'_>,
        inputs: &mut Inputs,
        extras: &mut Extras,
    ) -> Result<()> {
        let (text, role) = (row.cell(column.index).trim(), heading.role);
        if let Some(field) = role.field().filter(|field| field.form() != Form::Number) {
            let switch = Value::switch(text).filter(|_| field.form() == Form::Switch);
            *shown = if text.is_empty() { Value::Empty } else { switch.unwrap_or(*shown) };
            return inputs.set_value(field, *shown);
        }
        let blame = |cause: String| {
            let field = role.field().map(Field::name);
            Error::Invalid { field, row: None, cause: format!("in {}, {cause}", column.name) }
        };
        let amount = self.amount(row, column.index).map_err(|cause| blame(cause.to_string()))?;
        let number = match (amount, role) {
            (None, _) => {
                *shown = Value::Empty;
                return Ok(());
            }
            (Some(Amount::Plain(number)), _) => {
                *shown = Value::Number(number);
                let scale = if role == Role::History { 1.0 } else { column.scale };
                scale * if is_in_percent(heading, number) { hundredth(number) } else { number }
            }
            (Some(Amount::Time(count, period)), _) if role.timing() == Some(Timing::Span) => {
                count * period.over(self.unit.unwrap_or(Period::DAY))
            }
            (Some(Amount::Share(share)), Role::Input(Field::HoldingCost)) => {
                let periods =
                    self.unit.map_or(1.0, |unit| unit.over(heading.period.unwrap_or(Period::YEAR)));
                let price = self.unit_cost(row).map_err(|cause| blame(cause.to_string()))?;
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
            Role::Input(field) if self.is_wide && column.header != field.name() => {
                inputs.set_value(field, tidied(field, number, extras))?;
            }
            Role::Input(field) => inputs.set_value(field, Value::Number(number))?,
        }
        Ok(())
    }

    fn unit_cost(&self, row: &Row) -> Result<Option<f64>, NumberError> {
        self.price.map_or(Ok(None), |column| self.numbers.read(row, column))
    }

    fn amount(&self, row: &Row, column: usize) -> Result<Option<Amount>, NumberError> {
        let text = row.cell(column).trim();
        let refusal = || NumberError::Invalid(quoted(text));
        let (number, unit) = match self.numbers.read_with_unit(row, column) {
            Ok(Some((number, ""))) => return Ok(Some(Amount::Plain(number))),
            Ok(Some(read)) => read,
            Err(NumberError::Invalid(_)) if self.is_wide && is_filler(text) => return Ok(None),
            other => return other.map(|_| None),
        };
        let unit = words(unit);
        Ok(Some(match &unit.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["%"] => Amount::Share(hundredth(number)),
            _ if !self.is_wide => return Err(refusal()),
            [word] | ["/" | "per", word] if list("word.count").has(word) => Amount::Plain(number),
            [word, "days"] if list("period.working").has(word) => {
                Amount::Time(number, Period::WORKING_DAY)
            }
            [word] => Amount::Time(number, Period::named(word).ok_or_else(refusal)?.0),
            _ => return Err(refusal()),
        }))
    }
}

/// Whether a cell stands for no value, as `-`, `n/a` and `$ -` do.
fn is_filler(text: &str) -> bool {
    let key = key(text);
    !text.starts_with(['#', '?']) && (key.is_empty() || key == "na" || list("currency").has(&key))
}

/// A yearly holding rate of 0.25 is a share whatever its header says, and one of 25 is not.
fn is_in_percent(heading: &Heading, number: f64) -> bool {
    let is_yearly = heading.period.is_none_or(|period| period == Period::YEAR);
    heading.role == Role::Input(Field::HoldingRate)
        && (number > 1.0 || heading.is_percent && (number == 1.0 || !is_yearly))
}

/// A value as an ERP exports it: with 0 for "none", and with fractions of a unit.
fn tidied(field: Field, number: f64, extras: &mut Extras) -> Value<'static> {
    match field {
        Field::MinOrder | Field::PackSize if number == 0.0 => Value::Empty,
        Field::Stock if number < 0.0 => {
            extras.owed = (-number).ceil() as u32;
            Value::Number(0.0)
        }
        Field::Stock | Field::OnOrder => Value::Number(number.floor()),
        Field::MinOrder | Field::Need | Field::CurrentMin | Field::CurrentMax if number > 0.0 => {
            Value::Number(number.ceil())
        }
        _ => Value::Number(number),
    }
}

impl Extras {
    fn apply(self, inputs: &mut Inputs, has_own_rate: bool) {
        if self.history.is_some() && !has_own_rate {
            inputs.arrival_rate = None;
        }
        inputs.history = self.history;
        let sizes = inputs.job_units.as_deref().unwrap_or(&[1]);
        let units = sizes.iter().copied().map(f64::from).sum::<f64>() / sizes.len() as f64;
        let unit = inputs.time_unit.unwrap_or(TimeUnit::Day);
        let is_summary =
            |demand: &f64| inputs.history.as_ref().is_some_and(|past| past.has_rate(*demand, unit));
        if let Some(demand) =
            self.demand.filter(|demand| inputs.steady == Some(true) || !is_summary(demand))
        {
            inputs.arrival_rate = Some(if units > 0.0 { demand / units } else { demand });
        }

        if self.owed > 0 {
            inputs.need = Some(inputs.need.unwrap_or(0).saturating_add(self.owed));
        }
        let size = self.current_size.filter(|&size| size >= 1.0);
        let max =
            inputs.current_min.zip(size).map(|(min, size)| min.saturating_add(size as u32 - 1));
        // An ERP has a max of 0 where it has no rule.
        let max = inputs.current_max.filter(|&max| max > 0).or(max);
        (inputs.current_min, inputs.current_max) = inputs.current_min.zip(max).unzip();
    }
}
