//! What a bin is told, and the order that may follow.

use super::{Bin, HOUR, MOST_UNITS};
use crate::{Calendar, Error, Quantity};

/// A delivery's weight in the lead time falls by a factor of e over this many later ones.
const LEAD_MEMORY: u32 = 20;

/// Something that happened at a bin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event {
    /// These units were asked for. What stock cannot cover is owed. With 0, time has just passed.
    Wanted(u32),
    /// These units came, or else all of the oldest order. They go to the oldest order that lacks
    /// just so many, or else to the oldest in turn. Any that nobody ordered are stock all the same.
    /// A delivery of 0 cancels the oldest order.
    Delivered(Option<u32>),
    /// The same for one order.
    OrderDelivered {
        /// The order's number.
        number: u16,
        /// The units that came, or `None` for all that it lacks.
        units: Option<u32>,
    },
    /// An order that the bin did not ask for is on its way.
    Ordered(u32),
    /// A recount. Nothing stays owed beside a stock above zero.
    Counted(u32),
    /// The scale read this, with the tare.
    Weighed(f32),
}

/// An order to place now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Order {
    /// The units to order.
    pub units: u32,
    /// The number that they are open under, which is the newest order's if they joined that.
    pub number: u16,
}

impl Bin {
    /// Does any [planning](Self::plan) that is due, takes in `event`, and says what to order.
    ///
    /// # Errors
    ///
    /// If `now` is before the last event, a count would pass [`MOST_UNITS`], a delivery means an
    /// order that is not open, or a reading is negative, absurd or has no unit weight.
    #[inline(always)]
    pub fn handle(
        &mut self,
        event: Event,
        now: u32,
        calendar: &Calendar,
    ) -> Result<Option<Order>, Error> {
        self.take_in(event, now, calendar, true)
    }

    /// The same with no planning, so that it is always quick. Call [`plan`](Self::plan) when there
    /// is time, or the rule will never change.
    ///
    /// # Errors
    ///
    /// As for [`handle`](Self::handle).
    #[inline(always)]
    pub fn record(
        &mut self,
        event: Event,
        now: u32,
        calendar: &Calendar,
    ) -> Result<Option<Order>, Error> {
        self.take_in(event, now, calendar, false)
    }

    /// Inlined, so that a program which never weighs links none of the scale's code.
    #[inline(always)]
    fn take_in(
        &mut self,
        event: Event,
        now: u32,
        calendar: &Calendar,
        plans: bool,
    ) -> Result<Option<Order>, Error> {
        let passed = self.seconds_until(now);
        if passed < 0 {
            return Err(Error::TimeRanBackward { ticks: passed.unsigned_abs() });
        }
        let mut gone = 0;
        if let Event::Weighed(weight) = event {
            let weight = self.net_weight(weight)?;
            self.move_on(now, calendar, plans);
            self.weigh(weight);
            gone = self.gone_unseen();
        } else {
            let checked = self.check(event)?;
            self.move_on(now, calendar, plans);
            self.enter(checked);
        }
        let units = self.order_size(gone);
        if units == 0 {
            return Ok(None);
        }
        self.make_room();
        Ok(Some(Order { units, number: self.orders.open(units, now, true) }))
    }

    fn move_on(&mut self, now: u32, calendar: &Calendar, plans: bool) {
        if plans {
            self.plan(now, calendar);
        }
        self.pass_time(now, calendar);
    }

    fn enter(&mut self, checked: Checked) {
        match checked {
            Checked::Wanted(units) => self.take(units),
            Checked::Delivered { place, units } => self.take_report(place, units),
            Checked::Ordered(units) => _ = self.orders.open(units, self.clock, false),
            Checked::Counted(units) => self.count(units),
        }
    }

    /// A reading reports no units.
    fn check(&self, event: Event) -> Result<Checked, Error> {
        let (checked, units, before) = match event {
            Event::Wanted(units) => (Checked::Wanted(units), units, self.owed()),
            Event::Ordered(0) => return Err(Error::NotPositive(Quantity::OrderSize)),
            Event::Ordered(units) => (Checked::Ordered(units), units, self.on_order()),
            Event::Counted(units) => (Checked::Counted(units), units, 0),
            Event::Weighed(_) => return Ok(Checked::Wanted(0)),
            Event::Delivered(units) => return self.check_delivery(None, units),
            Event::OrderDelivered { number, units } => {
                return self.check_delivery(Some(number), units);
            }
        };
        fits(units, before).and(Ok(checked))
    }

    fn check_delivery(&self, number: Option<u16>, units: Option<u32>) -> Result<Checked, Error> {
        let place = number.map_or(Some(0), |number| self.orders.place_of(number));
        let order = place.and_then(|place| self.open_orders().get(place));
        // The scale may have seen this delivery, and closed its order.
        let seen = self.scale.seen();
        let lacking = match (order, number) {
            (Some(order), _) if number.is_some() || seen == 0 => order.outstanding,
            (None, Some(number)) if seen == 0 => return Err(Error::NoSuchOrder { number }),
            _ => seen,
        };
        let units = units.unwrap_or(lacking);
        if units == 0 && order.is_none() {
            return Err(Error::NothingOnOrder);
        }
        fits(units.saturating_sub(self.owed()), self.stock())?;
        Ok(Checked::Delivered { place: place.filter(|_| number.is_some()), units })
    }

    fn take(&mut self, units: u32) {
        let served = units.min(self.counted());
        self.period.add_demand(units.cast_signed());
        self.period.missed = self.period.missed.saturating_add(units - served);
        self.net -= units.cast_signed();
        self.scale.expect_fall(served);
    }

    fn take_report(&mut self, place: Option<usize>, units: u32) {
        if units == 0 {
            self.orders.cancel(place.unwrap_or(0));
        } else if self.scale.is_in_use() {
            let news = self.scale.hear_of(units, self.clock);
            self.book_delivery(place, news);
        } else {
            self.net += units.cast_signed();
            self.book_delivery(place, units);
        }
    }

    /// Takes `units` off the open orders, and learns the lead time from them.
    pub(super) fn book_delivery(&mut self, place: Option<usize>, units: u32) {
        let named = place.and_then(|place| self.open_orders().get(place));
        let units = named.map_or(units, |order| units.min(order.outstanding));
        let place = place.unwrap_or_else(|| self.orders.place_for(units));
        if let Some(placed) = self.orders.fill(place, units) {
            let hours = self.clock.wrapping_sub(placed) as f32 * (1.0 / HOUR);
            self.lead_time.observe(hours, 1.0, LEAD_MEMORY);
        }
    }

    pub(super) fn count(&mut self, units: u32) {
        self.net = if units > 0 { units.cast_signed() } else { self.net.min(0) };
        self.scale.recount(units);
    }
}

/// An event that can be taken in.
#[derive(Clone, Copy)]
enum Checked {
    Wanted(u32),
    Delivered { place: Option<usize>, units: u32 },
    Ordered(u32),
    Counted(u32),
}

fn fits(units: u32, before: u32) -> Result<(), Error> {
    let fits = units.saturating_add(before) <= MOST_UNITS;
    if fits { Ok(()) } else { Err(Error::TooManyUnits { most: MOST_UNITS }) }
}
