//! Finds the cycle that daily demand keeps to: a week with closed days, or a spike each month.
//!
//! A weekly learner takes a monthly spike for noise, and holds stock for two in a row.

/// A fortnight, four weeks, a month and a quarter, in days.
const CYCLES: [f64; 4] = [14.0, 28.0, 30.4375, 91.3125];
const WEEK: usize = 7;

/// A cycle has a spike if its busiest quarter has this share of its demand.
const SPIKE_SHARE: f64 = 0.55;

/// That must be so in this share of the cycles, of which there must be some.
const REGULARITY: f64 = 0.75;
const FEWEST_CYCLES: usize = 6;

/// A weekday is closed if it has under this share of an average day's demand.
const CLOSED: f64 = 0.1;

/// With fewer days of demand, a weekday may be empty by chance.
const FEWEST_BUSY_DAYS: usize = 40;

#[derive(Clone, Debug)]
pub(super) struct Rhythm {
    /// Its length in steps of the history.
    pub cycle: f64,
    /// A step at which a cycle starts.
    pub start: f64,
    /// The share of a cycle's demand in each of its equal parts.
    shares: Vec<f64>,
}

impl Rhythm {
    /// Cycles of so many steps, with demand spread evenly, the last of which ends at `end`.
    pub fn even(cycle: usize, end: usize) -> Self {
        Self { cycle: cycle as f64, start: (end % cycle) as f64, shares: vec![1.0] }
    }

    /// Weeks that end at `end`, with the weekdays closed that have no demand among `days`.
    pub fn weekly(days: &[f64], end: usize) -> Self {
        let even = Self::even(WEEK, end);
        if days.iter().filter(|&&units| units > 0.0).count() < FEWEST_BUSY_DAYS {
            return even;
        }
        let shares = even.folded(days, WEEK);
        let is_open = |share: &f64| f64::from(share * WEEK as f64 >= CLOSED);
        Self { shares: normalised(shares.iter().map(is_open).collect()), ..even }
    }

    /// The shortest cycle with a regular spike. It starts in the lull, so that no spike is split.
    pub fn spiked(days: &[f64]) -> Option<Self> {
        CYCLES.into_iter().find_map(|cycle| {
            let (parts, from_zero) =
                (cycle as usize, Self { cycle, start: 0.0, shares: Vec::new() });
            let shares = from_zero.folded(days, parts);
            let quarter = |first: usize| -> f64 {
                (first..first + parts.div_ceil(4)).map(|part| shares[part % parts]).sum()
            };
            let busiest = (0..parts).max_by(|&a, &b| quarter(a).total_cmp(&quarter(b)))?;
            let start = (busiest as f64 / parts as f64 + 5.0 / 8.0).fract() * cycle;
            let mut rhythm = Self { start, ..from_zero };
            rhythm.shares = rhythm.folded(days, parts);
            rhythm.is_regular(days).then_some(rhythm)
        })
    }

    /// Whether most cycles have their spike in the middle.
    pub fn is_regular(&self, days: &[f64]) -> bool {
        let cycles = ((days.len() as f64 - self.start) / self.cycle) as usize;
        let has_spike = |&cycle: &usize| {
            let day = |along: f64| self.start + (cycle as f64 + along) * self.cycle;
            let sum = |from: f64, to: f64| -> f64 {
                days[day(from) as usize..(day(to).ceil() as usize).min(days.len())].iter().sum()
            };
            sum(3.0 / 8.0, 5.0 / 8.0) > SPIKE_SHARE * sum(0.0, 1.0)
        };
        cycles >= FEWEST_CYCLES
            && (0..cycles).filter(has_spike).count() as f64 >= REGULARITY * cycles as f64
    }

    fn folded(&self, days: &[f64], parts: usize) -> Vec<f64> {
        let mut shares = vec![0.0; parts];
        for (day, units) in days.iter().enumerate() {
            let along = ((day as f64 + 0.5 - self.start) / self.cycle).rem_euclid(1.0);
            shares[(along * parts as f64) as usize % parts] += units;
        }
        normalised(shares)
    }

    /// The demand from the start of a cycle until so many `cycles` later, in whole cycles' worth.
    pub fn through(&self, cycles: f64) -> f64 {
        let place = cycles.rem_euclid(1.0) * self.shares.len() as f64;
        let seen = |(part, share): (usize, &f64)| share * (place - part as f64).clamp(0.0, 1.0);
        cycles.floor() + self.shares.iter().enumerate().map(seen).sum::<f64>()
    }

    /// The exposures of the busiest lead time and review together, and of that lead time alone.
    /// A rule is not changed within a cycle, so it must do for the worst moment.
    pub fn busiest(&self, lead_time: f64, review: f64) -> (f64, f64) {
        let ends = (1..=self.shares.len()).map(|part| part as f64 / self.shares.len() as f64);
        let exposures = ends.map(|end| {
            let start = self.through(end - review - lead_time);
            (self.through(end) - start, self.through(end - review) - start)
        });
        // Of equally busy stretches, the worst has its demand last.
        let danger = |(whole, early): &(f64, f64)| 2.0 * whole - early;
        exposures.max_by(|a, b| danger(a).total_cmp(&danger(b))).unwrap_or_default()
    }
}

fn normalised(shares: Vec<f64>) -> Vec<f64> {
    let total = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    shares.into_iter().map(|share| share / total).collect()
}
