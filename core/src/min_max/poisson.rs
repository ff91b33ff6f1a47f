//! A Poisson count's upper tail, summed from the top down.
//!
//! That order is the one that works in `f32`: exp(−mean) underflows, 1 − cdf loses the tail, and
//! the upward recurrence diverges.

use crate::Real;

/// Weights below this share of the mode's count as zero.
const NEGLIGIBLE: f32 = 1e-12;

/// The highest count that matters, and its chance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Top<T> {
    pub mean: T,
    pub count: u32,
    pub chance: T,
}

impl<T: Real> Top<T> {
    /// Walks outward from the mode, some 15 standard deviations in all.
    pub fn new(mean: T) -> Self {
        let (mode, least) = (mean.whole(), T::widened(NEGLIGIBLE));
        let (mut total, mut weight, mut count) = (T::ONE, T::ONE, mode);
        while count > 0 && weight >= least {
            weight *= T::count(count) / mean;
            total += weight;
            count -= 1;
        }
        (weight, count) = (T::ONE, mode);
        loop {
            let next = weight * mean / T::count(count.saturating_add(1));
            if next < least || count == u32::MAX {
                return Self { mean, count, chance: weight / total };
            }
            (weight, count) = (next, count + 1);
            total += weight;
        }
    }

    /// The cells that keep it in a workspace.
    pub fn cells(&self) -> [T; 3] {
        [self.mean, T::from_label(self.count), self.chance]
    }

    pub fn from_cells(&[mean, count, chance]: &[T; 3]) -> Self {
        Self { mean, count: count.label(), chance }
    }
}

/// The sums over the counts from `x` up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tail<T> {
    top: Top<T>,
    load: T,
    x: i32,
    /// P(X = x − 1).
    pub below: T,
    /// P(X ≥ x).
    pub at_least: T,
    /// P(X > x).
    above: T,
    /// E(X − x)⁺.
    pub excess: T,
    /// Σ ρ^(k+1)·P(X > x + k), over k ≥ 1.
    discounted: T,
    /// The same sum with each term times k.
    pub weighted: T,
}

impl<T: Real> Tail<T> {
    /// Starts above the top, where all sums are zero. Only `weighted` uses the `load`.
    pub fn new(top: Top<T>, load: T) -> Self {
        let [at_least, above, excess, discounted, weighted] = [T::ZERO; 5];
        let x = (top.count as i32).saturating_add(1);
        Self { top, load, x, below: top.chance, at_least, above, excess, discounted, weighted }
    }

    /// The sums at `x`, which must not rise from one call to the next.
    #[inline]
    pub fn at(&mut self, x: i32) -> Self {
        if x > self.x {
            return Self { below: T::ZERO, ..*self };
        }
        while self.x > x {
            self.x -= 1;
            self.discounted = (self.load * (self.discounted + self.load * self.above)).flushed();
            self.weighted = self.load * self.weighted + self.discounted;
            self.excess += self.at_least;
            self.above = self.at_least;
            self.at_least += self.below;
            self.below = match self.x {
                1.. => (self.below * T::count(self.x as u32) / self.top.mean).flushed(),
                _ => T::ZERO,
            };
        }
        *self
    }

    /// The cells that keep a walk with no load, whose other sums are never read.
    pub fn cells(&self) -> [T; 4] {
        [T::from_label(self.x as u32), self.below, self.at_least, self.excess]
    }

    pub fn from_cells(top: Top<T>, &[x, below, at_least, excess]: &[T; 4]) -> Self {
        Self { x: x.label() as i32, below, at_least, excess, ..Self::new(top, T::ZERO) }
    }

    /// The count at and below which the sums have closed forms.
    pub fn floor(&self) -> i32 {
        let memory = T::count(40) * self.load / (T::ONE - self.load);
        let spread = T::count(8) * self.top.mean.root() + T::count(8) + memory;
        (self.top.mean.whole() as i32).saturating_sub(spread.whole().min(1 << 30) as i32)
    }

    /// The sums at `x`, far below the mean, with no walk.
    #[inline]
    pub fn deep(&self, x: i32) -> Self {
        let odds = self.load / (T::ONE - self.load);
        Self {
            below: T::ZERO,
            at_least: T::ONE,
            excess: self.top.mean - signed(x),
            weighted: odds * odds,
            ..*self
        }
    }
}

#[inline]
pub(super) fn signed<T: Real>(value: i32) -> T {
    let size = T::count(value.unsigned_abs());
    if value < 0 { -size } else { size }
}
