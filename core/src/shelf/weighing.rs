//! Reads the changes in a scale's count as picks, returns and refills.

use super::scale::rounded;
use super::{Bin, HOUR, MOST_UNITS, OpenOrder};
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

/// People are taken to gather at an empty bin this much faster than usual, since a bin that falls
/// behind them never sees a delivery again.
const HASTE: f32 = 1.5;

impl Bin {
    /// The units that people may be waiting for at an empty bin. They could take a whole delivery
    /// before the scale sees it, so it orders for them too, but not without end.
    pub(super) fn unseen(&self) -> u32 {
        if self.scale.empty_for == 0 || self.net > 0 {
            return 0;
        }
        ((HASTE * self.pace * self.scale.empty_for as f32) as u32).min(2 * self.max)
    }
    /// The units that a reading stands for. They are negative below the tare.
    pub(super) fn units_in(&self, weight: f32) -> Result<f32, Error> {
        let weight = Quantity::Weight.non_negative(weight)?;
        if self.settings.unit_weight == 0.0 {
            return Err(Error::NoUnitWeight);
        }
        let most = MOST_WEIGHED.min(MOST_OVERFILL * self.settings.capacity);
        let units = (weight - self.settings.tare) / self.settings.unit_weight;
        if units > most as f32 {
            return Err(Error::AbsurdWeight { most });
        }
        Ok(units.max(-(MOST_WEIGHED as f32)))
    }

    pub(super) fn weigh(&mut self, units: f32) {
        let (was_in_use, level) = (self.scale.is_in_use(), self.scale.level);
        let tare = self.settings.tare / self.settings.unit_weight;
        if !self.scale.read(units, tare, self.clock) {
            return;
        }
        if !was_in_use {
            self.count(rounded(units));
            (self.scale.drift, self.scale.empty_for) = (0.0, 0);
            return;
        }
        let old = self.counted();
        let mut new = self.scale.count(old).min(MOST_UNITS);
        if new == old {
            return;
        }
        let mut demand = old.cast_signed() - new.cast_signed();
        let margin = (self.scale.margin() as u32).min(MOST_WEIGHED);
        if new > old && self.is_refill(new - old, margin) {
            // The count lags the weight by the picks that were too few to be sure of.
            let before = rounded(level - self.scale.drift).min(old);
            demand += self.refill(new - before, margin).cast_signed();
            // What vanishes from an empty bin's refill was wanted while the scale was blind.
            demand = if old > 0 { demand } else { 0 };
            // An error in the unit weight passes for drift, and must not add up over refills.
            self.scale.drift = 0.0;
            new = rounded(self.scale.level).min(MOST_UNITS);
        }
        self.net = new.cast_signed();
        self.period.add_demand(demand);
    }

    fn is_refill(&self, rise: u32, margin: u32) -> bool {
        let expected = match self.scale.announced() {
            0 => self.orders.places[0].outstanding,
            announced => announced,
        };
        let is_awaited =
            self.net <= 0 && self.open_orders().first().is_some_and(|o| self.is_due(o));
        rise > margin + SMALL_RISE || is_awaited || (expected > 0 && 2 * rise >= expected)
    }

    fn is_due(&self, order: &OpenOrder) -> bool {
        self.clock.wrapping_sub(order.placed) >= (self.lead_time.mean * (DUE_SHARE * HOUR)) as u32
    }

    /// Books a `rise` as a delivery. Returns the units that came, with any just picked from them.
    fn refill(&mut self, rise: u32, margin: u32) -> u32 {
        let leeway = margin + rise / REFILL_TOLERANCE;
        // Those who found the bin empty may have taken their units before the next reading.
        let waiting = if self.net <= 0 { 2 * self.unseen() + self.max / 2 } else { 0 };
        let is_about = |units: u32| rise <= units + leeway && units <= rise + leeway + waiting;

        let announced = self.scale.announced();
        let (mut all, mut whole, mut came) = (announced, announced, None);
        if announced > 0 && is_about(announced) {
            came = Some(announced);
        }
        for order in self.open_orders() {
            // A rest that a later order overtakes was picked as it came.
            let is_due = self.is_due(order);
            let is_rest = order.is_partial || (is_due && !order.is_timed);
            all += order.outstanding;
            whole += if is_rest { 0 } else { order.outstanding };
            let fits = is_about(all) || (whole > 0 && is_about(whole));
            if fits && (came.is_none() || is_due) {
                came = Some(all);
            }
        }
        let came = came.unwrap_or(rise);
        self.book_delivery(None, came.saturating_sub(announced));
        let unpaired = self.scale.unpaired.saturating_sub_unsigned(came);
        self.scale.unpaired = unpaired.max(-MOST_UNITS.cast_signed());
        self.scale.refilled_at = self.clock;
        came.min(rise + rise / 2 + leeway)
    }
}
