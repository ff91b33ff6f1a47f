//! Finds the units in a bin from noisy readings.
//!
//! Weights here are less the tare, and in whole 1,024ths of a unit, because floats would make a
//! reading twice as slow on a small chip.

/// The weight of one unit.
pub(super) const UNIT: i32 = 1024;
const HALF: i32 = UNIT / 2;

/// The noise is a slow average, so it has this many more bits.
const NOISE_BITS: u32 = 8;
pub(super) const MOST_NOISE: i32 = (4096 * UNIT) << NOISE_BITS;

/// A reading is a step, and not noise, beyond half a unit and so many standard deviations.
const STEP_SDS: i32 = 4;

/// The average must be half a unit and so many tenths of its standard error from the count to move
/// it.
const COUNT_TENTHS: i32 = 35;

/// The average lags a falling weight, so a bin is empty within so many tenths of nothing.
const EMPTY_TENTHS: i32 = 20;

/// Up to this many readings are averaged for each unit of noise, and this many in all.
const READINGS_PER_SD: i32 = 3;
const MOST_READINGS: i32 = 32;

/// The root of each number of readings, in tenths.
const ROOT_TENTHS: [u8; MOST_READINGS as usize + 1] = {
    let (mut roots, mut readings) = ([0; _], 0);
    while readings < roots.len() {
        roots[readings] = (100 * readings).isqrt() as u8;
        readings += 1;
    }
    roots
};

/// On average a reading stands above both its neighbours by 0.282 standard deviations.
const NOISE_PER_PEAK: i32 = ((1 << NOISE_BITS) as f32 / 0.282) as i32;

/// A scale starts out as if it had shown no noise in so many readings.
const FIRST_QUIET_READINGS: u8 = 4;

/// With less noise than this, picks show as whole steps and anything slower is drift.
const SHARP_NOISE: i32 = UNIT / 4;

/// Drift takes at least this long for a 1,024th of a unit, so it is 2.6 units a day at most.
const DRIFT_SECONDS: u32 = 32;

/// A step waits for the next reading, unless readings are further apart than this.
const WITNESS_SECONDS: u32 = 30 * 60;

/// A fall of so few units never waits.
const SMALL_FALL: i32 = 3 * UNIT;

/// Where an empty bin weighs about nothing, it is taken to be lifted for this long.
const LONGEST_LIFT: u32 = 2 * 3600;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scale {
    /// The average of the last readings.
    pub level: i32,
    /// The part of the level that is no stock.
    pub drift: i32,
    /// The standard deviation of a reading, with its further bits.
    pub noise: i32,
    /// The last reading, and how far it was above the one before.
    pub last: i32,
    pub last_rise: i32,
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
        level: 0,
        drift: 0,
        noise: 0,
        last: 0,
        last_rise: 0,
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
    fn margin(&self) -> i32 {
        HALF + STEP_SDS * self.sd()
    }

    /// The same in whole units.
    pub fn margin_units(&self) -> u32 {
        (self.margin() / UNIT).unsigned_abs()
    }

    /// A smaller refill might not show as a step.
    pub fn least_refill(&self) -> u32 {
        (2 * STEP_SDS * self.sd() / UNIT).unsigned_abs()
    }

    /// The weight of the stock, as far as the readings so far show it.
    pub fn stock_weight(&self) -> i32 {
        self.level.saturating_sub(self.drift)
    }

    /// Takes in a reading. Returns whether it is believed.
    pub fn read(&mut self, weight: i32, tare: impl FnOnce() -> i32, now: u32) -> bool {
        let (waited, margin) = (now.wrapping_sub(self.read_at), self.margin());
        self.forget_unpaired(now);
        let gap = weight.saturating_sub(self.level);
        let was_lifted = self.is_lifted;
        self.is_lifted = if weight < -margin {
            weight < tare() / -2
        } else {
            let may_be_lifted = gap < -margin && !(was_lifted && waited >= LONGEST_LIFT);
            may_be_lifted && weight.saturating_add(tare()) < margin
        };
        if !(self.is_lifted && was_lifted) {
            self.read_at = now;
        }
        if self.is_lifted {
            return false;
        }
        if !self.is_in_use() {
            (self.level, self.last, self.averaged) = (weight, weight, 1);
            return true;
        }
        self.learn_noise(weight, margin);
        let doubt = core::mem::take(&mut self.doubt);
        if (-margin..=margin).contains(&gap) {
            self.average(gap, waited);
            return true;
        }
        // A hand on the bin, or a bin on its way up or down, is gone by the next reading.
        let sign = if gap > 0 { 1 } else { -1 };
        let is_odd = sign > 0 || (gap < -SMALL_FALL && weight < self.level / 2);
        if is_odd && doubt != sign && waited <= WITNESS_SECONDS {
            self.doubt = sign;
            return false;
        }
        (self.level, self.averaged) = (weight, 1);
        true
    }

    /// The units in the bin, which stay at the `count` until the readings clearly say otherwise.
    pub fn count(&self, count: u32) -> u32 {
        let (weight, sd) = (self.stock_weight(), self.sd());
        let root = ROOT_TENTHS.get(usize::from(self.averaged)).map_or(1, |&root| root.into());
        let is_beyond =
            |gap: i32, tenths: i32| (gap.max(0).min(self.margin() + 1) - HALF) * root > tenths * sd;
        if !is_beyond(weight, EMPTY_TENTHS) {
            0
        } else if is_beyond((weight - weight_of(count)).abs(), COUNT_TENTHS) {
            rounded(weight)
        } else {
            count
        }
    }

    fn sd(&self) -> i32 {
        self.noise >> NOISE_BITS
    }

    /// Picks only lower the weight, and refills stay, so a peak of one reading is noise.
    fn learn_noise(&mut self, weight: i32, margin: i32) {
        let rise = weight.saturating_sub(self.last);
        // A far higher peak is a knock.
        let peak = self.last_rise.min(rise.saturating_neg()).min(2 * margin).max(0);
        let sample = peak.saturating_mul(NOISE_PER_PEAK).min(MOST_NOISE);
        self.sampled = self.sampled.saturating_add(1);
        self.noise += share(sample - self.noise, self.sampled);
        (self.last, self.last_rise) = (weight, rise);
    }

    fn average(&mut self, gap: i32, seconds: u32) {
        let most = (READINGS_PER_SD * self.sd() / UNIT).min(MOST_READINGS - 1);
        self.averaged = self.averaged.min(most as u8) + 1;
        self.level += share(gap, self.averaged);
        if self.sd() < SHARP_NOISE {
            let began = self.read_at.wrapping_sub(seconds) % DRIFT_SECONDS;
            let most = (seconds.saturating_add(began) / DRIFT_SECONDS).cast_signed();
            let weight = self.stock_weight();
            let rest = weight.saturating_sub(weight_of(rounded(weight)));
            self.drift = self.drift.saturating_add(rest.max(-most).min(most));
        }
    }

    /// Units that were reported as taken are not demand again when the weight falls.
    pub fn expect_fall(&mut self, units: u32) {
        if self.is_in_use() {
            self.level = self.level.saturating_sub(weight_of(units));
        }
    }

    pub fn recount(&mut self, units: u32) {
        if self.is_in_use() {
            self.drift = self.level.saturating_sub(weight_of(units));
            (self.unpaired, self.empty_for) = (self.unpaired.min(0), 0);
        }
    }
}

/// The nearest count.
pub(super) fn rounded(weight: i32) -> u32 {
    (weight.max(0).unsigned_abs() + HALF as u32) / UNIT as u32
}

fn weight_of(units: u32) -> i32 {
    units.min((i32::MAX / UNIT) as u32).cast_signed() * UNIT
}

/// One of so many `parts` of a `weight`.
fn share(weight: i32, parts: u8) -> i32 {
    weight / i32::from(parts.max(1))
}
