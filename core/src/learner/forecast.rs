//! The demand ahead, and the size to order it in.

use super::{Gamma, MOST_SQUARES};
use crate::Real;
use crate::root::small_root;

/// Means stop here, so that their squares fit in `f32`.
pub(super) const MOST_MEAN: f32 = 1e15;

/// The demand of a stretch of time to come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Forecast<T> {
    /// The units that are expected.
    pub mean: T,
    /// Their variance, with the forecast's own error. A learner's is at least the mean.
    pub variance: T,
}

impl<T: Real> Forecast<T> {
    /// Keeps the mean from 0 to 1e15 and the variance from 0 to 1e30. NaN counts as zero.
    pub fn new(mean: T, variance: T) -> Self {
        Self {
            mean: mean.within(T::ZERO, T::widened(MOST_MEAN)),
            variance: variance.within(T::ZERO, T::widened(MOST_SQUARES)),
        }
    }

    /// The standard deviation.
    pub fn deviation(&self) -> T {
        small_root(self.variance.at_least(T::ZERO))
    }

    /// Allows for a lead time that varies, by adding (rate·deviation)² to the variance. The `rate`
    /// is the demand in the unit of time that the deviation is in.
    #[must_use]
    pub fn with_lead_time_spread(self, rate: T, lead_time_sd: T) -> Self {
        let spread = (rate * lead_time_sd).within(T::ZERO, T::widened(MOST_MEAN));
        Self::new(self.mean, self.variance + spread * spread)
    }

    /// The gamma distribution with this mean and variance, prepared for many questions.
    pub fn gamma(&self) -> Gamma<T> {
        Gamma::new(Self::new(self.mean, self.variance))
    }
}

/// The economic order √(2·rate·order_cost/holding_cost) plus `extra` units, rounded, and at
/// least 1. The rate and the holding cost have the same unit of time.
///
/// ```
/// assert_eq!(lotwise_core::learner::order_size(0.6, 30.0, 1.0, 0.0), 6);
/// ```
pub fn order_size<T: Real>(rate: T, order_cost: T, holding_cost: T, extra: T) -> u32 {
    let square = T::TWO * rate * order_cost / holding_cost;
    (small_root(square.within(T::ZERO, T::widened(MOST_SQUARES))) + extra + T::HALF).whole().max(1)
}
