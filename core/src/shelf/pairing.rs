//! Pairs the refills that a scale sees with the deliveries that are reported, so each counts once.

use super::MOST_UNITS;
use super::scale::Scale;

/// A refill and its report are one delivery if they are within a long weekend of each other.
const PAIRING_SECONDS: u32 = 72 * 3600;

impl Scale {
    /// Units reported as delivered that have not shown on the scale yet.
    pub fn announced(&self) -> u32 {
        self.unpaired.max(0).unsigned_abs()
    }

    /// Units that have shown on the scale, and that nobody has reported yet.
    pub fn seen(&self) -> u32 {
        self.unpaired.min(0).unsigned_abs()
    }

    /// Pairs a reported delivery with what was seen. Returns the units that are news.
    pub fn hear_of(&mut self, units: u32, now: u32) -> u32 {
        let (seen, is_close) = (self.seen(), self.seen().abs_diff(units) <= self.margin_units());
        let units = if seen > 0 && is_close { seen } else { units };
        (self.unpaired, self.refilled_at) = (self.unpaired.saturating_add_unsigned(units), now);
        units.saturating_sub(seen)
    }

    /// Takes a refill off what was announced, or keeps it for its report.
    pub fn see(&mut self, units: u32, now: u32) {
        self.unpaired = self.unpaired.saturating_sub_unsigned(units).max(-MOST_UNITS.cast_signed());
        self.refilled_at = now;
    }

    pub fn forget_unpaired(&mut self, now: u32) {
        if now.wrapping_sub(self.refilled_at) > PAIRING_SECONDS {
            self.unpaired = 0;
        }
    }
}
