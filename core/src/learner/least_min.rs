//! The least min that is short no more often than allowed.

use super::Gamma;
use crate::Real;
use crate::real::constant;
use crate::root::small_root;

/// A smaller allowed share counts as this.
const LEAST_SHARE: f32 = 1e-12;
/// Newton's method usually takes three or four probes. After this many the search halves its
/// range, which ends it in 32 more.
const NEWTON_PROBES: u32 = 12;
/// A share within this many roundings of the allowed one cannot be told from it.
const ROUNDING: u32 = 256;

impl<T: Real> Gamma<T> {
    /// (Λ(min) − Λ(min + size))/size: the share of the time that stock is short, if orders of
    /// `size` keep the position from `min` up. A size of 0 counts as 1.
    pub fn share_short(&self, min: u32, size: u32) -> T {
        self.short_with_slope(T::count(min), T::count(size.max(1))).0
    }

    /// The least min whose [`Gamma::share_short`] is at most `allowed`. The max that goes with it
    /// is min + size − 1. With costs, the best share is holding/(holding + shortage).
    ///
    /// Where one unit hardly moves the share, the min is only as exact as the float type allows.
    /// None is over `u32::MAX`.
    pub fn least_min(&self, size: u32, allowed: T) -> u32 {
        let allowed = allowed.within(T::widened(LEAST_SHARE), T::ONE);
        let units = T::count(size);
        // The first is close for a small order, and the second for a large one.
        let guess = self.rough_quantile(allowed) - T::HALF * units;
        self.least_min_near(size, allowed, guess.at_least(self.mean - allowed * units).whole())
    }

    /// The same, starting at a `hint` such as the last period's min. A close one saves time.
    pub fn least_min_near(&self, size: u32, allowed: T, hint: u32) -> u32 {
        let allowed = allowed.within(T::widened(LEAST_SHARE), T::ONE);
        let size = T::count(size.max(1));
        // Every min below `least` is short too often, and `most` is not.
        let (mut least, mut most, mut probe) = (0, u32::MAX, hint.min(u32::MAX - 1));
        for probes in 1..=NEWTON_PROBES + u32::BITS {
            let level = T::count(probe);
            let (short, slope) = self.short_with_slope(level, size);
            if short <= allowed {
                most = probe
            } else {
                least = probe + 1
            }
            if (short - allowed).magnitude() <= T::count(ROUNDING) * T::EPSILON * allowed {
                return probe + u32::from(short > allowed);
            }
            // Levels that are closer than this are the same number to the float type.
            let grain = (T::TWO * T::EPSILON * level).whole();
            if most - least <= grain {
                break;
            }
            // The share's logarithm is nearly straight.
            let root = level + (short / allowed).logarithm() * short / slope;
            probe = if probes >= NEWTON_PROBES {
                least + (most - least) / 2
            } else if root.finite() {
                (root + T::ONE).whole().max(least + grain).min(most - 1 - grain)
            } else {
                // On the flat, far to one side of the demand.
                let farther = least.saturating_mul(2).max(self.mean.whole());
                farther.max(least).min(least + (most - least) / 2)
            };
        }
        most
    }

    /// The share short, and how fast it falls as the level rises.
    fn short_with_slope(&self, level: T, size: T) -> (T, T) {
        let (low, high) = (self.beyond(level), self.beyond(level + size));
        let fall = (low.chance - high.chance).at_least(T::ZERO);
        // The share is the mean chance between the two levels. Where that hardly changes, the
        // excesses cancel, and the middle is more accurate.
        let change = fall / low.chance;
        let short = if change * change * change < T::count(100) * T::EPSILON {
            high.chance + T::HALF * fall
        } else {
            ((low.excess - high.excess) / size).within(high.chance, low.chance)
        };
        (short, fall / size)
    }

    /// About the level that demand exceeds with this `chance`. It only starts the search.
    fn rough_quantile(&self, chance: T) -> T {
        if self.shape < T::ONE {
            // A fit to the inverse of the exponential integral, which Q/κ tends to.
            let scales = -(-(-chance / self.shape).exponential_minus_one()).logarithm();
            return self.scale * scales * (constant::<T>(0.7) + constant::<T>(0.3) * self.shape);
        }
        // A fit to the normal quantile, and then Wilson and Hilferty's cube.
        let t = small_root(-T::TWO * chance.logarithm());
        let normal = t - constant::<T>(2.5) / (T::ONE + constant::<T>(0.9) * t);
        let variance = T::ONE / (T::count(9) * self.shape);
        let root = T::ONE - variance + normal * small_root(variance);
        self.mean * root * root * root
    }
}
