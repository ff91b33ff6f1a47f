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
        if self.variation > T::ZERO { MOST } else { 1 }
    }

    /// One of those values. They are the gamma's quantiles, scaled to keep the mean.
    pub(super) fn nth_lead_time(&self, index: usize) -> T {
        if self.lead_times() == 1 {
            return self.lead_time;
        }
        let total = (0..MOST).fold(T::ZERO, |total, other| total + self.quantile(other));
        self.lead_time * self.quantile(index) * T::count(MOST as u32) / total
    }

    /// By Wilson and Hilferty's rule: a gamma's cube root is close to normal.
    fn quantile(&self, index: usize) -> T {
        let normal = |place: usize| T::widened(NORMAL.get(place).copied().unwrap_or(0.0));
        let score =
            index.checked_sub(MOST / 2).map_or_else(|| -normal(MOST / 2 - 1 - index), normal);
        let third = self.variation.at_most(T::widened(MOST_VARIATION)) / T::count(3);
        let root = (T::ONE - third * third + score * third).at_least(T::ZERO);
        root * root * root
    }
}
