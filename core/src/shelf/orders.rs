//! A bin's open orders, in a book that is never too full for another.

use core::cell::Cell;

/// The orders that a bin keeps apart. A further one joins the newest.
pub const MAX_OPEN_ORDERS: usize = 4;

/// An order that has not come in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct OpenOrder {
    /// A bin's orders count from 1 to 65,535, and then from 1 again.
    pub number: u16,
    /// The units that are still to come.
    pub outstanding: u32,
    /// When it was placed, or last joined by another.
    pub placed: u32,
    /// Whether its age will tell of the lead time: it is the bin's own, alone, and yet to come.
    pub(super) is_timed: bool,
    /// Whether it was timed, and some of it has come.
    pub(super) is_partial: bool,
}

impl OpenOrder {
    const NONE: Self =
        Self { number: 0, outstanding: 0, placed: 0, is_timed: false, is_partial: false };
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Orders {
    /// Oldest first, and then places with nothing outstanding.
    pub places: [OpenOrder; MAX_OPEN_ORDERS],
    pub last_number: u16,
}

impl Orders {
    pub const NONE: Self = Self { places: [OpenOrder::NONE; MAX_OPEN_ORDERS], last_number: 0 };

    pub fn list(&self) -> &[OpenOrder] {
        let len = self.places.iter().take_while(|order| order.outstanding > 0).count();
        self.places.get(..len).unwrap_or_default()
    }

    pub fn units(&self) -> u32 {
        self.places.iter().fold(0, |units, order| units.saturating_add(order.outstanding))
    }

    /// Returns the number that the units are open under.
    pub fn open(&mut self, units: u32, now: u32, is_timed: bool) -> u16 {
        let Some(free) = self.places.iter_mut().find(|order| order.outstanding == 0) else {
            let [.., newest] = &mut self.places;
            newest.outstanding += units;
            (newest.placed, newest.is_timed, newest.is_partial) = (now, false, false);
            return newest.number;
        };
        let number = self.last_number.checked_add(1).unwrap_or(1);
        *free = OpenOrder { number, outstanding: units, placed: now, is_timed, is_partial: false };
        self.last_number = number;
        number
    }

    pub fn join_oldest_if_full(&mut self) {
        let [oldest, next, .., newest] = &mut self.places;
        if newest.outstanding > 0 {
            oldest.outstanding += core::mem::take(&mut next.outstanding);
            oldest.is_partial = true;
            self.close_ranks();
        }
    }

    pub fn move_clock(&mut self, seconds: i32) {
        for order in self.places.iter_mut().filter(|order| order.outstanding > 0) {
            order.placed = order.placed.wrapping_add_signed(seconds);
        }
    }

    pub fn place_of(&self, number: u16) -> Option<usize> {
        self.list().iter().position(|order| order.number == number)
    }

    /// The oldest order that lacks just these units, or else the oldest.
    pub fn place_for(&self, units: u32) -> usize {
        // Joined orders come in parts of any size, so a delivery does not pass over them.
        let place = self
            .places
            .iter()
            .position(|order| order.outstanding == units || !(order.is_timed || order.is_partial));
        let is_match =
            |&place: &usize| self.places.get(place).is_some_and(|o| o.outstanding == units);
        place.filter(is_match).unwrap_or(0)
    }

    /// Fills the orders in turn from `place` on. Returns when the first timed one was placed, if
    /// at least half of what it lacked has now come.
    pub fn fill(&mut self, place: usize, mut units: u32) -> Option<u32> {
        let mut placed = None;
        for order in self.places.iter_mut().skip(place) {
            let part = units.min(order.outstanding);
            order.is_partial |= order.is_timed && part > 0;
            if order.is_timed && 2 * part >= order.outstanding {
                (placed, order.is_timed) = (placed.or(Some(order.placed)), false);
            }
            order.outstanding -= part;
            units -= part;
        }
        self.close_ranks();
        placed
    }

    pub fn cancel(&mut self, place: usize) {
        if let Some(order) = self.places.get_mut(place) {
            order.outstanding = 0;
        }
        self.close_ranks();
    }

    /// Moves the orders up over those that have ended.
    fn close_ranks(&mut self) {
        let places = Cell::from_mut(&mut self.places[..]).as_slice_of_cells();
        let mut free = places.iter();
        for place in places {
            let order = place.replace(OpenOrder::NONE);
            if order.outstanding > 0
                && let Some(first) = free.next()
            {
                first.set(order);
            }
        }
    }
}
