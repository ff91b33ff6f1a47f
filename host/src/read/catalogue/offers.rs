//! A catalogue's rows as offers: a part, in a warehouse, from a supplier, at one or more prices.

use std::hash::BuildHasher;

use super::Parts;
use super::columns::{Column, Columns};
use super::names::part_name_rank;
use crate::read::{Inputs, Value};
use crate::table::{Measure, Row, Spellings, key, likeness, quoted, words};
use crate::{Error, Result};

/// One row.
pub(crate) struct Offer {
    pub row: Row,
    pub code: String,
    pub description: Option<String>,
    pub supplier: Option<String>,
    pub warehouse: Option<String>,
    pub unit: Option<Measure>,
    pub currency: Option<String>,
    /// A bare quantity, which is the least order only where a part has several prices.
    pub quantity: Option<u32>,
    pub is_preferred: bool,
    pub inputs: Result<Inputs>,
    /// Each least order with the price of all its units, where the row has price breaks.
    pub breaks: Vec<(u32, f64)>,
}

/// A column of prices that hold from some quantity on.
struct Break {
    price: usize,
    /// The number in its header. That is the quantity, unless a column of quantities has it too.
    number: u32,
    quantity: Option<usize>,
}

impl Columns {
    /// The sheet's column, among those passed through, that best names a role of the vocabulary.
    fn named(&self, role: &str) -> Option<usize> {
        let free = self.list.iter().filter(|column| column.heading.is_none());
        let rank = |column: &Column| match &column.given {
            Some(given) => (given == role).then_some((None, column.index)),
            None => Some((Some(likeness(role, &words(&column.header))?), column.index)),
        };
        free.filter_map(rank).min().map(|(_, index)| index)
    }

    /// Columns such as "Price 100+", or pairs such as "Qty 2" and "Price 2".
    fn breaks(&self) -> Vec<Break> {
        let numbered = |role: &'static str| {
            self.list.iter().filter(|column| column.heading.is_none()).filter_map(move |column| {
                let header = column.header.replace(",000", "000");
                let (numbers, rest): (Vec<_>, Vec<_>) =
                    words(&header).into_iter().partition(|word| word.parse::<u32>().is_ok());
                let has_sign = header.contains(['+', '≥', '>']);
                let is_named = likeness(role, &rest).is_some()
                    || rest.is_empty() && has_sign && role == "break_price";
                let number: u32 = numbers.first()?.parse().ok()?;
                let is_year = (1990..2100).contains(&number) && number != 2000 && !has_sign;
                (is_named && !is_year).then_some((number, column.index))
            })
        };
        let quantities: Vec<_> =
            numbered("break_quantity").chain(numbered("row_quantity")).collect();
        let quantity = |number| quantities.iter().find(|own| own.0 == number).map(|own| own.1);
        let all: Vec<_> = numbered("break_price")
            .map(|(number, price)| Break { price, number, quantity: quantity(number) })
            .collect();
        // "Price 1" and "Price 2" with no quantities are two price lists.
        let only_counts =
            all.iter().all(|own| own.quantity.is_none() && own.number as usize <= all.len() + 1);
        if only_counts { Vec::new() } else { all }
    }

    pub(super) fn has_price_breaks(&self) -> bool {
        !self.breaks().is_empty() || self.named("break_only_price").is_some()
    }

    fn prices(
        &self,
        row: &Row,
        breaks: &[Break],
        least: Option<usize>,
        inputs: &mut Inputs,
    ) -> Result<Vec<(u32, f64)>> {
        let number = |column: usize| match self.numbers.read(row, column) {
            Ok(Some(number)) if number < 0.0 => {
                Err(Error::Input(format!("{} is below zero", quoted(row.cell(column)))))
            }
            read => read.map_err(|cause| Error::Input(format!("in a price break, {cause}"))),
        };
        if let Some(least) = least.map(number).transpose()?.flatten() {
            inputs.min_order = inputs.min_order.max(Some(least.ceil().max(1.0) as u32));
        }
        let mut prices = Vec::new();
        for own in breaks {
            let quantity = own.quantity.map_or(Ok(Some(own.number.into())), number)?;
            // A break is for as many units as the plain price is.
            let like_plain = self.price.clone().map(|plain| Column { index: own.price, ..plain });
            let price = match like_plain {
                Some(column) => self.price_in(row, &column).map_err(Error::Input)?,
                None => number(own.price)?,
            };
            let price = price.filter(|&price| price > 0.0);
            prices.extend(quantity.map(|quantity: f64| quantity.ceil() as u32).zip(price));
        }
        Ok(prices)
    }
}

impl Parts {
    /// Whether it has price breaks, or a part on several rows with their suppliers or quantities.
    pub fn has_choices(&mut self) -> Result<bool> {
        let (columns, hasher) = (&self.columns, foldhash::fast::FixedState::default());
        let may_repeat = columns.named("supplier").or(columns.named("break_quantity")).is_some()
            || columns.has(crate::read::Field::MinOrder);
        let Some(code) = columns.code().filter(|_| may_repeat) else {
            return Ok(columns.has_price_breaks());
        };
        let (warehouse, mut keys) = (columns.named("warehouse"), Vec::new());
        self.blocks.each(|row, _| {
            let place = warehouse.map(|column| row.cell(column).trim());
            keys.push(hasher.hash_one((Spellings::folded(row.cell(code)), place)));
        })?;
        keys.sort_unstable();
        Ok(keys.windows(2).any(|two| two[0] == two[1]) || columns.has_price_breaks())
    }

    /// Every row at once.
    pub fn offers(&mut self) -> Result<Vec<Offer>> {
        let (columns, mut offers) = (&self.columns, Vec::new());
        let cause = "the catalogue has no column for each part's code; add one such as part or sku";
        let code = columns.code().ok_or_else(|| Error::Input(cause.to_owned()))?;
        let [description, supplier, warehouse, preferred, least] =
            ["description", "supplier", "warehouse", "preferred", "break_quantity"]
                .map(|role| columns.named(role));
        let [currency, quantity, break_price] =
            ["currency", "row_quantity", "break_only_price"].map(|role| columns.named(role));
        let mut breaks = columns.breaks();
        // Beside a price of its own, a break's quantity is not the row's least order.
        breaks.extend(break_price.zip(least).map(|(price, _)| Break {
            price,
            number: 0,
            quantity: least,
        }));
        let least = least.filter(|_| break_price.is_none());
        self.blocks.each(|row, _| {
            let text = |column: Option<usize>| {
                Some(row.cell(column?).trim()).filter(|text| !text.is_empty())
            };
            let mut prices = Vec::new();
            let inputs = columns.read(row, &self.defaults).1.and_then(|mut inputs| {
                prices = columns.prices(row, &breaks, least, &mut inputs)?;
                Ok(inputs)
            });
            let is_yes = |text| Value::switch(text) == Some(Value::Switch(true));
            offers.push(Offer {
                row: row.clone(),
                code: row.cell(code).trim().to_owned(),
                description: text(description.filter(|&column| column != code)).map(str::to_owned),
                supplier: text(supplier).map(str::to_owned),
                warehouse: text(warehouse).map(str::to_owned),
                unit: columns.stock_measure(row),
                currency: text(currency).map(str::to_uppercase),
                quantity: quantity
                    .and_then(|column| columns.numbers.read(row, column).ok()?)
                    .map(|units| units.ceil() as u32),
                is_preferred: text(preferred)
                    .is_some_and(|mark| is_yes(mark) || Some(mark) == text(supplier)),
                inputs,
                breaks: prices,
            });
        })?;
        Ok(offers)
    }
}

impl Columns {
    /// A bare "ID" beside a code is the ERP's own key, which the other tables do not use.
    fn code(&self) -> Option<usize> {
        let best = &self.list[self.part_name()?];
        let is =
            |column: &Column, name: &str| column.given.is_none() && key(&column.header) == name;
        let others = self.list.iter().filter(|column| {
            column.heading.is_none()
                && column.given.is_none()
                && !is(column, "id")
                && !is(column, "name")
        });
        let other =
            others.filter_map(|column| Some((part_name_rank(&column.header)?, column.index))).min();
        Some(other.filter(|_| is(best, "id")).map_or(best.index, |(_, index)| index))
    }
}
