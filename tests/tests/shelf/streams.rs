//! Five kinds of demand, each of about 0.6 units an hour.

use lotwise_core::Calendar;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, Geometric};

use crate::{HOUR, MONDAY};

pub const HOURS: u32 = 20_000;

/// Costs and service count from here on.
pub const SETTLED: u32 = MONDAY + 2000 * HOUR;
pub const END: u32 = MONDAY + HOURS * HOUR;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stream {
    Steady,
    Batches,
    Spells,
    Shifts,
    Steps,
}

impl Stream {
    pub const ALL: [Self; 5] =
        [Self::Steady, Self::Batches, Self::Spells, Self::Shifts, Self::Steps];

    pub fn calendar(self) -> Calendar {
        if self == Self::Shifts {
            "Mon-Fri 08:00-16:00".parse().unwrap()
        } else {
            Calendar::ALWAYS_OPEN
        }
    }

    /// The time and the units of each request.
    pub fn draw(self, seed: u64) -> Vec<(u32, u32)> {
        const FASTEST: f64 = 2.52;
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (mut requests, mut hour) = (Vec::new(), 0.0);
        let (mut is_busy, mut spell_ends) = (true, 0.0);
        // Draws at the fastest rate, and keeps the share that the rate of the moment calls for.
        loop {
            hour += random.sample::<f64, _>(Exp1) / FASTEST;
            if hour >= HOURS.into() {
                return requests;
            }
            while spell_ends < hour {
                is_busy = !is_busy;
                spell_ends += random.sample::<f64, _>(Exp1) * if is_busy { 30.0 } else { 90.0 };
            }
            let is_open = hour % 168.0 < 120.0 && (8.0..16.0).contains(&(hour % 24.0));
            let rate = match self {
                Self::Steady => 0.6,
                Self::Batches => 0.15,
                Self::Spells => [0.2, 1.8][usize::from(is_busy)],
                Self::Shifts => [0.0, FASTEST][usize::from(is_open)],
                Self::Steps => [0.2, 0.6, 1.5, 0.4][hour as usize / 2500 % 4],
            };
            if random.random_bool(rate / FASTEST) {
                let more = random.sample(Geometric::new(0.25).unwrap()) as u32;
                let units = if self == Self::Batches { 1 + more } else { 1 };
                requests.push((MONDAY + (hour * f64::from(HOUR)) as u32, units));
            }
        }
    }
}
