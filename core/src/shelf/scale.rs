//! Finds the units in a bin from noisy readings. All weights here are in units, less the tare.

/// A reading is a step, and not noise, beyond half a unit and so many standard deviations.
const STEP_SDS: f32 = 4.0;

/// The average must be half a unit and so many of its standard errors from the count to move it.
const COUNT_SDS: f32 = 3.5;

/// The average lags a falling weight, so within so many standard errors of nothing a bin is empty.
const EMPTY_SDS: f32 = 1.5;

/// Up to this many readings are averaged for each unit of noise, and this many in all.
const READINGS_PER_SD: f32 = 4.0;
const MOST_READINGS: u8 = 32;

/// How far a reading stands above both its neighbours on average, in standard deviations.
const MEAN_PEAK: f32 = 0.282;

/// A scale starts out as if it had shown no noise in so many readings.
const FIRST_QUIET_READINGS: u8 = 4;

/// With less noise than this, picks show as whole steps and anything slower is drift.
const SHARP_NOISE: f32 = 0.25;
const MOST_DRIFT_PER_SECOND: f32 = 3.0 / 86_400.0;

/// A step waits for the next reading, unless readings are further apart than this.
const WITNESS_SECONDS: u32 = 30 * 60;

/// A fall of so few units never waits.
const SMALL_FALL: f32 = 3.0;

/// Where an empty bin weighs about nothing, it is taken to be lifted for this long.
const LONGEST_LIFT: u32 = 2 * 3600;

/// A refill and its report are one delivery if they are within a long weekend of each other.
const PAIRING_SECONDS: u32 = 72 * 3600;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scale {
    /// The average of the last readings.
    pub level: f32,
    /// The part of the level that is no stock.
    pub drift: f32,
    /// The standard deviation of a reading.
    pub noise: f32,
    /// The last reading, and how far it was above the one before.
    pub last: f32,
    pub last_rise: f32,
    /// When the last reading came, or the bin was lifted.
    pub read_at: u32,
    /// Units reported as delivered and not yet seen, less those seen and not yet reported.
    pub unpaired: i32,
    pub refilled_at: u32,
    /// The open seconds that the bin has been empty for.
    pub empty_for: u32,
    /// The readings in the level. It is 0 until the first.
    pub averaged: u8,
    /// The readings that the noise rests on.
    pub sampled: u8,
    /// The sign of a step that waits for the next reading.
    pub doubt: i8,
    pub is_lifted: bool,
}

impl Scale {
    pub const UNREAD: Self = Self {
        level: 0.0,
        drift: 0.0,
        noise: 0.0,
        last: 0.0,
        last_rise: 0.0,
        read_at: 0,
        unpaired: 0,
        refilled_at: 0,
        empty_for: 0,
        averaged: 0,
        sampled: FIRST_QUIET_READINGS,
        doubt: 0,
        is_lifted: false,
    };

    pub fn is_in_use(&self) -> bool {
        self.averaged > 0
    }

    /// The most that noise moves a reading by.
    pub fn margin(&self) -> f32 {
        0.5 + STEP_SDS * self.noise
    }

    /// A smaller refill might not show as a step.
    pub fn least_refill(&self) -> u32 {
        (2.0 * STEP_SDS * self.noise) as u32
    }

    /// Takes in a reading. Returns whether it is believed.
    pub fn read(&mut self, units: f32, tare: f32, now: u32) -> bool {
        let (waited, margin) = (now.wrapping_sub(self.read_at), self.margin());
        if now.wrapping_sub(self.refilled_at) > PAIRING_SECONDS {
            self.unpaired = 0;
        }
        let gap = units - self.level;
        let was_lifted = self.is_lifted;
        self.is_lifted = if units < -margin {
            units + units < -tare
        } else {
            gap < -margin && units + tare < margin && !(was_lifted && waited >= LONGEST_LIFT)
        };
        if !(self.is_lifted && was_lifted) {
            self.read_at = now;
        }
        if self.is_lifted {
            return false;
        }
        if !self.is_in_use() {
            (self.level, self.last, self.averaged, self.drift) = (units, units, 1, 0.0);
            return true;
        }
        self.learn_noise(units, margin);
        let doubt = core::mem::take(&mut self.doubt);
        if gap.abs() <= margin {
            self.average(gap, waited);
            return true;
        }
        // A hand on the bin, or a bin on its way up or down, is gone by the next reading.
        let sign = if gap > 0.0 { 1 } else { -1 };
        let is_odd = sign > 0 || (gap < -SMALL_FALL && units < -gap);
        if is_odd && doubt != sign && waited <= WITNESS_SECONDS {
            self.doubt = sign;
            return false;
        }
        (self.level, self.averaged) = (units, 1);
        true
    }

    /// The units in the bin, which stay at the `count` until the readings clearly say otherwise.
    pub fn count(&self, count: u32) -> u32 {
        let (units, variance) = (self.level - self.drift, self.noise * self.noise);
        let is_beyond = |gap: f32, squared_sds: f32| {
            let gap = gap - 0.5;
            gap > 0.0 && gap * gap * f32::from(self.averaged) > squared_sds * variance
        };
        if !is_beyond(units, EMPTY_SDS * EMPTY_SDS) {
            0
        } else if is_beyond((units - count as f32).abs(), COUNT_SDS * COUNT_SDS) {
            rounded(units)
        } else {
            count
        }
    }

    /// Picks only lower the weight, and refills stay, so a peak of one reading is noise.
    fn learn_noise(&mut self, units: f32, margin: f32) {
        let rise = units - self.last;
        let is_peak = self.last_rise > 0.0 && rise < 0.0;
        // A far higher peak is a knock.
        let peak = if is_peak { self.last_rise.min(-rise).min(2.0 * margin) } else { 0.0 };
        self.sampled = self.sampled.saturating_add(1);
        self.noise += (peak * (1.0 / MEAN_PEAK) - self.noise) / f32::from(self.sampled);
        (self.last, self.last_rise) = (units, rise);
    }

    fn average(&mut self, gap: f32, seconds: u32) {
        let most = ((READINGS_PER_SD * self.noise) as u8).min(MOST_READINGS - 1);
        self.averaged = self.averaged.min(most) + 1;
        self.level += gap / f32::from(self.averaged);
        if self.noise < SHARP_NOISE {
            let (units, most) = (self.level - self.drift, MOST_DRIFT_PER_SECOND * seconds as f32);
            self.drift += (units - rounded(units) as f32).max(-most).min(most);
        }
    }

    /// Units that were reported as taken are not demand again when the weight falls.
    pub fn expect_fall(&mut self, units: u32) {
        if self.is_in_use() {
            self.level -= units as f32;
        }
    }

    pub fn recount(&mut self, units: u32) {
        if self.is_in_use() {
            (self.drift, self.unpaired) = (self.level - units as f32, self.unpaired.min(0));
            self.empty_for = 0;
        }
    }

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
        let (seen, is_close) = (self.seen(), self.seen().abs_diff(units) <= self.margin() as u32);
        let units = if seen > 0 && is_close { seen } else { units };
        (self.unpaired, self.refilled_at) = (self.unpaired.saturating_add_unsigned(units), now);
        units.saturating_sub(seen)
    }
}

/// The nearest count.
pub(super) fn rounded(units: f32) -> u32 {
    (units + 0.5) as u32
}
