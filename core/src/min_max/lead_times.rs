//! A lead time that varies, as a few equally likely values.

use super::conditions::Lots;
use crate::Real;

/// The most values.
pub(super) const MOST: usize = 16;

/// The upper half of the normal distribution's quantiles at (j + ½)/16.
const NORMAL: [f32; MOST / 2] =
    [0.078412, 0.237202, 0.402250, 0.579132, 0.776422, 1.00999, 1.318011, 1.862732];

/// Past this variation the formula for the quantiles fails.
const MOST_VARIATION: f32 = 2.0;

impl<T: Real> Lots<T> {
    /// How many values the lead time takes.
    pub(super) fn lead_times(&self) -> usize {
        if self.variation > T::ZERO || self.bursts > T::ZERO { MOST } else { 1 }
    }

    /// One of those values.
    pub(super) fn nth_lead_time(&self, index: usize) -> T {
        self.spread(index, self.variation)
    }

    /// The mean arrivals in it. Bursts vary them just as a lead time that varies does.
    pub(super) fn nth_arrivals(&self, index: usize) -> T {
        if self.bursts == T::ZERO {
            return self.nth_lead_time(index);
        }
        self.spread(index, (self.variation * self.variation + self.bursts * self.bursts).root())
    }

    /// A quantile of the gamma with this variation, scaled to keep the mean.
    fn spread(&self, index: usize, variation: T) -> T {
        if variation == T::ZERO {
            return self.lead_time;
        }
        let total = (0..MOST).fold(T::ZERO, |total, other| total + quantile(other, variation));
        self.lead_time * quantile(index, variation) * T::count(MOST as u32) / total
    }
}

/// By Wilson and Hilferty's rule: a gamma's cube root is close to normal.
fn quantile<T: Real>(index: usize, variation: T) -> T {
    let normal = |place: usize| T::widened(NORMAL.get(place).copied().unwrap_or(0.0));
    let score = index.checked_sub(MOST / 2).map_or_else(|| -normal(MOST / 2 - 1 - index), normal);
    let third = variation.at_most(T::widened(MOST_VARIATION)) / T::count(3);
    let root = (T::ONE - third * third + score * third).at_least(T::ZERO);
    root * root * root
}
