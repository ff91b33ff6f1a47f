//! Reads the changes in a scale's count as picks, returns and refills.

use super::scale::{UNIT, rounded};
use super::{Bin, HOUR, MOST_UNITS, OpenOrder, Settings};
use crate::{Error, Quantity};

/// No scale tells a million units apart.
const MOST_WEIGHED: u32 = 1_000_000;

/// A bin may be overfilled, to so many times its capacity.
const MOST_OVERFILL: u32 = 4;

/// A rise of so few units beyond the noise is something put back, unless it is a good part of
/// what is expected.
const SMALL_RISE: u32 = 3;

/// A refill may miss its order by the noise and one part in so many, and still be all of it.
const REFILL_TOLERANCE: u32 = 16;

/// From this share of the lead time on, an order may have come unseen.
const DUE_SHARE: f32 = 0.95;

/// From this share on, an order that an empty bin has not seen takes up none of its capacity.
const GONE_SHARE: f32 = 1.25;

/// People are taken to gather at an empty bin at so many times the usual pace, since a bin that
/// falls behind them never sees a delivery again.
const HASTE: u32 = 2;

impl Bin {
    /// The units that people may be waiting for at an empty bin. They could take a whole delivery
    /// before the scale sees it, so it orders for them too, for as long as it stays empty.
    pub(super) fn unseen(&self) -> u32 {
        if self.scale.empty_for == 0 || self.net > 0 {
            return 0;
        }
        HASTE * ((self.pace * self.scale.empty_for as f32) as u32).min(MOST_UNITS)
    }

    /// A reading as the scale takes it. It is negative below the tare.
    pub(super) fn net_weight(&self, reading: f32) -> Result<i32, Error> {
        let reading = Quantity::Weight.non_negative(reading)?;
        if !self.settings.has_scale() {
            return Err(Error::NoUnitWeight);
        }
        let most = MOST_WEIGHED.min(MOST_OVERFILL * self.settings.capacity);
        let weight = scaled(reading - self.settings.tare, &self.settings);
        if weight > most.cast_signed() * UNIT {
            Err(Error::AbsurdWeight { most })
        } else {
            Ok(weight)
        }
    }

    pub(super) fn weigh(&mut self, weight: i32) {
        let (was_in_use, old_weight) = (self.scale.is_in_use(), self.scale.stock_weight());
        if !self.scale.read(weight, || scaled(self.settings.tare, &self.settings), self.clock) {
            return;
        }
        if !was_in_use {
            self.count(rounded(weight));
            self.scale.drift = 0;
            return;
        }
        let old = self.counted();
        let mut new = self.scale.count(old);
        if new == old {
            return;
        }
        let mut demand = old.cast_signed() - new.cast_signed();
        let margin = self.scale.margin_units();
        let due = if new > old { self.due_orders() } else { 0 };
        if new > old && self.is_refill(new - old, margin, due) {
            // The count lags the weight by the picks that were too few to be sure of.
            let before = rounded(old_weight).min(old);
            demand += self.refill(new - before, margin, due).cast_signed();
            // What vanishes from an empty bin's refill was wanted while the scale was blind.
            demand = if old > 0 { demand } else { 0 };
            // An error in the unit weight passes for drift, and must not add up over refills.
            self.scale.drift = 0;
            new = rounded(self.scale.level);
        } else if new == 0 {
            // On average, the pick that empties a bin lacks as many units as it got, less one.
            let lacked = old.saturating_sub(1 + margin);
            self.period.missed = self.period.missed.saturating_add(lacked);
        }
        self.net = new.cast_signed();
        self.period.add_demand(demand);
    }

    fn is_refill(&self, rise: u32, margin: u32, due: usize) -> bool {
        let expected = match self.scale.announced() {
            0 => self.orders.places[0].outstanding,
            announced => announced,
        };
        let is_awaited = self.net <= 0 && due > 0;
        rise > margin + SMALL_RISE || is_awaited || (expected > 0 && 2 * rise >= expected)
    }

    /// Keeps the orders that may have come unseen as one, so that later ones stay apart from them.
    pub(super) fn make_room(&mut self) {
        if self.scale.empty_for > 0 && self.due_orders() > 1 {
            self.orders.join_oldest_if_full();
        }
    }

    /// How many of the oldest orders could have come by now.
    fn due_orders(&self) -> usize {
        self.orders_older_than(DUE_SHARE * HOUR).count()
    }

    /// The units on order that an empty bin takes to have come and gone unseen. They would fill
    /// its capacity for ever.
    pub(super) fn gone_unseen(&self) -> u32 {
        if self.net > 0 || self.settings.capacity == MOST_UNITS {
            return 0;
        }
        self.orders_older_than(GONE_SHARE * HOUR).map(|order| order.outstanding).sum()
    }

    /// The orders that have been open for so many `seconds` for each hour of the lead time.
    fn orders_older_than(&self, seconds: f32) -> impl Iterator<Item = &OpenOrder> {
        let least = (self.lead_time.mean * seconds) as u32;
        let is_older = move |order: &&OpenOrder| self.clock.wrapping_sub(order.placed) >= least;
        self.open_orders().iter().take_while(is_older)
    }

    /// Books a `rise` as a delivery. Returns the units that came, with any just picked from them.
    fn refill(&mut self, rise: u32, margin: u32, due: usize) -> u32 {
        let leeway = margin + rise / REFILL_TOLERANCE;
        // Those who found the bin empty may have taken their units before the next reading.
        let waiting = if self.net <= 0 { self.unseen() + self.max / 2 } else { 0 };
        let is_about =
            |units: u32, taken: u32| rise <= units + leeway && units <= rise + leeway + taken;

        let announced = self.scale.announced();
        let (mut all, mut whole, mut came) = (announced, announced, None);
        if announced > 0 && is_about(announced, waiting) {
            came = Some(announced);
        }
        for (place, order) in self.open_orders().iter().enumerate() {
            // A rest that a later order overtakes was picked as it came.
            let is_due = place < due;
            let is_rest = order.is_partial || (is_due && !order.is_timed);
            all += order.outstanding;
            whole += if is_rest { 0 } else { order.outstanding };
            let taken = if is_due || place == 0 && order.is_timed { waiting } else { 0 };
            let fits = is_about(all, taken) || (whole > 0 && is_about(whole, taken));
            if fits && (came.is_none() || is_due) {
                came = Some(all);
            }
        }
        // Part of an order says nothing of how much more went to those who were waiting.
        if came.is_some() || due == 0 {
            self.scale.empty_for = 0;
        }
        let came = came.unwrap_or(rise);
        self.book_delivery(None, came.saturating_sub(announced));
        self.scale.see(came, self.clock);
        came.min(rise + rise / 2 + leeway)
    }
}

fn scaled(weight: f32, settings: &Settings) -> i32 {
    (weight / settings.unit_weight * UNIT as f32) as i32
}
