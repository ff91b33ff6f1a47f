use std::ops::{Add, Mul};

/// The sizes that are carried side by side. Fewer would leave the processor waiting for each state.
pub const LANES: usize = 16;

/// A number for each size of a band. It starts on a cache line, since straddling one is slow.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    /// For each lane, a 1 there and 0 in the others.
    pub const ONLY: [Self; LANES] = {
        let (mut units, mut lane) = ([Self([0.0; LANES]); LANES], 0);
        while lane < LANES {
            units[lane].0[lane] = 1.0;
            lane += 1;
        }
        units
    };

    #[inline(always)]
    pub fn all(number: f64) -> Self {
        Self([number; LANES])
    }
}

impl Add for Lanes {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        for lane in 0..LANES {
            self.0[lane] += other.0[lane];
        }
        self
    }
}

impl Mul<f64> for Lanes {
    type Output = Self;

    #[inline(always)]
    fn mul(mut self, factor: f64) -> Self {
        for lane in 0..LANES {
            self.0[lane] *= factor;
        }
        self
    }
}
