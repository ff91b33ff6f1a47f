//! The orders that are on their way.

use core::cell::Cell;

use heapless::{Vec, VecView};

use crate::{Error, Real};

/// The most orders that may be open at once.
pub const MAX_OPEN_ORDERS: usize = 16;

/// An order that has not come in full.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct OpenOrder {
    /// Orders count from 1 to 65,535, and then from 1 again.
    pub number: u16,
    /// The units that were ordered.
    pub size: u32,
    /// Those of them that are still to come.
    pub outstanding: u32,
    /// The ticks from when it was booked to the last event.
    pub age: u32,
    /// Whether the controller asked for it. Only then does its age tell of the lead time.
    pub is_own: bool,
}

/// A delivery that has been checked against the book, and not yet entered.
#[derive(Clone, Copy, Debug)]
pub(super) struct Delivery {
    pub units: u32,
    /// The place in the book of the first order that it fills.
    index: usize,
    /// Whether that order ends, whatever it still lacks.
    closes: bool,
}

/// The open orders, oldest first.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Orders(Vec<OpenOrder, MAX_OPEN_ORDERS>);

impl Orders {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn list(&self) -> &[OpenOrder] {
        &self.0
    }

    pub fn is_full(&self) -> bool {
        self.0.is_full()
    }

    pub fn units(&self) -> u32 {
        self.0.iter().fold(0, |units, order| units.saturating_add(order.outstanding))
    }

    pub fn replace(&mut self, orders: &[OpenOrder]) -> Result<(), Error> {
        if orders.len() > MAX_OPEN_ORDERS {
            return Err(Error::TooManyOrders { most: MAX_OPEN_ORDERS });
        }
        orders.iter().try_fold(0_u32, |units, order| match order.outstanding {
            0 => Err(Error::NotPositive(crate::Quantity::OrderSize)),
            more if more > order.size => Err(Error::NotOrdered { on_order: order.size }),
            more => units.checked_add(more).ok_or(Error::CountTooLarge),
        })?;
        self.clear();
        orders.iter().for_each(|&order| _ = self.0.push(order));
        Ok(())
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn open(&mut self, number: u16, size: u32, is_own: bool) {
        self.0.push(OpenOrder { number, size, outstanding: size, age: 0, is_own }).ok();
    }

    pub fn wait(&mut self, ticks: u32) {
        self.0.iter_mut().for_each(|order| order.age = order.age.saturating_add(ticks));
    }

    /// A delivery under one open order at most: any number of units, which ends that order.
    pub fn closing(&self, units: Option<u32>) -> Result<Delivery, Error> {
        let ordered = self.0.first().map(|order| order.outstanding);
        Ok(Delivery {
            units: units.or(ordered).ok_or(Error::NothingOnOrder)?,
            index: 0,
            closes: true,
        })
    }

    /// A delivery for the order with this number, or else for the oldest that lacks just these
    /// units, or else for the oldest ones in turn. All orders together lack the `total`.
    pub fn matching(
        &self,
        number: Option<u16>,
        units: Option<u32>,
        total: u32,
    ) -> Result<Delivery, Error> {
        let mut orders = self.0.iter();
        let index = match number {
            Some(number) => orders
                .position(|order| order.number == number)
                .ok_or(Error::NoSuchOrder { number })?,
            None => orders.position(|order| Some(order.outstanding) == units).unwrap_or(0),
        };
        let lacking = self.0.get(index).map_or(0, |order| order.outstanding);
        let on_order = if number.is_some() { lacking } else { total };
        match units.unwrap_or(lacking) {
            units if units > on_order || on_order == 0 => Err(Error::NotOrdered { on_order }),
            units => Ok(Delivery { units, index, closes: units == 0 }),
        }
    }

    /// The ticks that `delivery` has taken, and the share of an order that it stands for.
    pub fn lead_time<T: Real>(&self, delivery: Delivery) -> Option<(u32, T)> {
        let order =
            self.0.get(delivery.index).filter(|order| order.is_own && delivery.units > 0)?;
        let units =
            if delivery.closes { order.size } else { delivery.units.min(order.outstanding) };
        let is_whole = units == order.size;
        Some((order.age, if is_whole { T::ONE } else { T::count(units) / T::count(order.size) }))
    }

    /// Returns the units that are no longer on order.
    pub fn enter(&mut self, delivery: Delivery) -> u32 {
        let lacking = self.0.get(delivery.index).map_or(0, |order| order.outstanding);
        let units = if delivery.closes { lacking } else { delivery.units };
        let (mut left, mut ended) = (units, delivery.index);
        for order in self.0.iter_mut().skip(delivery.index) {
            let Some(rest) = left.checked_sub(order.outstanding) else {
                order.outstanding -= left;
                break;
            };
            (left, ended) = (rest, ended + 1);
        }
        remove(&mut self.0, delivery.index, ended);
        units
    }
}

/// Takes out the entries from `start` up to `end`, with no path to a panic.
pub(super) fn remove<E: Copy>(list: &mut VecView<E>, start: usize, end: usize) {
    let count = end.min(list.len()).saturating_sub(start);
    let rest = Cell::from_mut(list.get_mut(start..).unwrap_or_default()).as_slice_of_cells();
    if let Some(kept) = rest.get(count..).filter(|_| count > 0) {
        rest.iter().zip(kept).for_each(|(place, entry)| place.set(entry.get()));
    }
    list.truncate(list.len() - count);
}
