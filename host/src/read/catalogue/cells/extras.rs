//! What a row says that is no input as it stands, and the inputs that follow from it.

use super::terms::Terms;
use crate::model::{History, TimeUnit};
use crate::read::catalogue::columns::{Column, Columns};
use crate::read::catalogue::role::Role;
use crate::read::{Field, Inputs, Value};
use crate::table::{Measure, column_flag, quoted};
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Extras<'a> {
    pub demand: Option<f64>,
    pub history: Option<History>,
    /// A column whose demand is in money.
    pub in_money: Option<&'a Column>,
    pub current_size: Option<f64>,
    pub available: Option<f64>,
    /// A minimum order's column and number, and its unit if the cell or the header names one.
    pub min_order: Option<(&'a Column, f64, &'a str)>,
    pack: Option<f64>,
    /// Stock below zero is owed to jobs.
    owed: u32,
}

impl Extras<'_> {
    /// A value as an ERP exports it: with 0 for "none", and with fractions of a unit.
    pub fn tidied(&mut self, field: Field, number: f64) -> Value<'static> {
        // Converting units leaves dust in the last digits, which twelve of them do not show.
        let dusted = || format!("{number:.11e}").parse().unwrap_or(number);
        let whole = if number.fract() == 0.0 { number } else { dusted() };
        match field {
            Field::MinOrder | Field::PackSize | Field::Capacity if number == 0.0 => Value::Empty,
            Field::PackSize if number > 0.0 => {
                self.pack = Some(whole);
                if whole.fract() == 0.0 { Value::Number(whole) } else { Value::Empty }
            }
            Field::Stock if number < 0.0 => {
                self.owed = (-whole).ceil() as u32;
                Value::Number(0.0)
            }
            Field::Stock | Field::OnOrder | Field::Capacity => Value::Number(whole.floor()),
            Field::MinOrder | Field::Need | Field::CurrentMin | Field::CurrentMax
                if number > 0.0 =>
            {
                Value::Number(whole.ceil())
            }
            _ => Value::Number(number),
        }
    }

    pub fn apply(
        mut self,
        inputs: &mut Inputs,
        terms: &Terms,
        columns: &Columns,
        has_own_rate: bool,
    ) -> Result<()> {
        self.demand(inputs, terms, columns, has_own_rate)?;
        self.supply(inputs, terms)?;
        self.stock(inputs, columns.has_stock)?;
        let size = self.current_size.filter(|&size| size >= 1.0);
        let max =
            inputs.current_min.zip(size).map(|(min, size)| min.saturating_add(size as u32 - 1));
        // An ERP has a max of 0 where it has no rule.
        let max = inputs.current_max.filter(|&max| max > 0).or(max);
        (inputs.current_min, inputs.current_max) = inputs.current_min.zip(max).unzip();
        Ok(())
    }

    fn demand(
        &mut self,
        inputs: &mut Inputs,
        terms: &Terms,
        columns: &Columns,
        has_own_rate: bool,
    ) -> Result<()> {
        if let Some(column) = self.in_money {
            let selling = terms.price_in(columns.find(Role::SellingPrice)).map_err(Error::Input)?;
            let price = selling.or(inputs.unit_cost).filter(|&price| price > 0.0).ok_or_else(|| {
                let header = quoted(&column.header);
                Field::ArrivalRate.fault(format!("{header} is in money, and the row has no price; add one, or give the demand in units"))
            })?;
            let amounts = self
                .history
                .iter_mut()
                .filter(|_| column.place.is_some())
                .flat_map(|own| &mut own.units);
            amounts
                .chain(self.demand.iter_mut().filter(|_| column.place.is_none()))
                .for_each(|amount| *amount /= price);
        }
        if self.history.is_some() && !has_own_rate {
            inputs.arrival_rate = None;
        }
        inputs.history = self.history.take();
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
        Ok(())
    }

    fn supply(&mut self, inputs: &mut Inputs, terms: &Terms) -> Result<()> {
        let order_unit = terms.order_unit();
        // What is sold by the box of 12 comes in twelves.
        if let (None, Some(&(_, Ok(size)))) = (self.pack, order_unit.as_ref())
            && size > 1.0
            && terms.counts_pieces()
        {
            inputs.set_value(Field::PackSize, self.tidied(Field::PackSize, size))?;
        }
        if let Some((column, number, unit)) = self.min_order.filter(|own| own.1 != 0.0) {
            let is_bare =
                unit.is_empty() && column.heading.as_ref().is_some_and(|own| own.measure.is_none());
            let theirs = order_unit.filter(|_| is_bare);
            let (unit, size) = theirs.clone().unwrap_or_else(|| (unit, terms.size(unit, column)));
            let in_packs = self.pack.filter(|_| Measure::is_container(unit));
            let blame = |cause| Field::MinOrder.fault(format!("in {}, {cause}", column.name));
            let units = number * size.or_else(|cause| in_packs.ok_or(cause)).map_err(blame)?;
            inputs.set_value(Field::MinOrder, self.tidied(Field::MinOrder, units))?;
            inputs.remarks.extend(theirs.map(|_| {
                format!(
                    "The minimum order is taken in the supplier's unit {}, and the price in the stock's. \
                     If both are in the stock's, give {}.",
                    quoted(unit),
                    column_flag(terms.order_unit_header(), "none")
                )
            }));
        }
        if let Some(pack) = self.pack.filter(|pack| pack.fract() != 0.0) {
            (inputs.pack_size, inputs.fractional_pack) = (None, Some(pack));
            inputs.min_order = inputs.min_order.max(Some(pack.ceil() as u32));
        }
        Ok(())
    }

    fn stock(&mut self, inputs: &mut Inputs, has_stock: bool) -> Result<()> {
        match (self.available, inputs.stock, inputs.need) {
            (Some(available), None, need) => {
                let stock = self.tidied(Field::Stock, available + f64::from(need.unwrap_or(0)));
                inputs.set_value(Field::Stock, stock)?;
            }
            // Some systems count what is on order as available, and then nothing is reserved.
            (Some(available), Some(stock), None) if self.owed == 0 => {
                inputs.need = Some((f64::from(stock) - available).ceil() as u32);
            }
            _ => {}
        }
        if self.owed > 0 {
            inputs.need = Some(inputs.need.unwrap_or(0).saturating_add(self.owed));
        }
        if inputs.stock.is_none() && (has_stock || inputs.on_order.or(inputs.need).is_some()) {
            (inputs.on_order, inputs.need) = (None, None);
            inputs
                .remarks
                .push("The stock is unknown, so no order is worked out. Fill it in.".to_owned());
        }
        Ok(())
    }
}
