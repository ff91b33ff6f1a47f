//! A part that follows a season only if that predicts it better.

use super::outlook::{blend, weigh};
use super::{Forecast, Learner, Outlook};
use crate::Real;

/// Two learners of one part: one that ignores the season, and one that takes it as exposure.
///
/// ```
/// use lotwise_core::learner::Seasonal;
///
/// let mut part = Seasonal::<f64>::new();
/// for index in [0.5, 0.5, 1.0, 2.0].repeat(3) {
///     part.learn(100.0 * index, 1.0, index);
/// }
/// let outlook = part.outlook();
/// assert!(outlook.seasonal_share() > 0.99);
/// assert_eq!(outlook.forecast(2.0, 2.0, 0.5 + 0.5).mean.round(), 100.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seasonal<T> {
    /// Learns with the periods' own exposures.
    pub plain: Learner<T>,
    /// Learns with those times the season's index.
    pub seasonal: Learner<T>,
}

impl<T: Real> Seasonal<T> {
    /// Knows nothing.
    pub const fn new() -> Self {
        Self { plain: Learner::new(), seasonal: Learner::new() }
    }

    /// Learns from one period, in which the season's `index` is above zero, and 1 on average.
    pub fn learn(&mut self, demand: T, exposure: T, index: T) {
        self.plain.learn(demand, exposure);
        self.seasonal.learn(demand, exposure * index);
    }

    /// Weighs all eight smoothers, once for any number of horizons.
    pub fn outlook(&self) -> SeasonalOutlook<T> {
        let [plain, seasonal] = weigh([&self.plain, &self.seasonal]);
        SeasonalOutlook { plain, seasonal }
    }
}

impl<T: Real> Default for Seasonal<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// The eight smoothers of a [`Seasonal`] part with their weights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SeasonalOutlook<T> {
    plain: Outlook<T>,
    seasonal: Outlook<T>,
}

impl<T: Real> SeasonalOutlook<T> {
    /// The demand of the next `periods`. Their exposures add up to `exposure`, and to
    /// `seasonal_exposure` when each is multiplied by its index.
    pub fn forecast(&self, periods: T, exposure: T, seasonal_exposure: T) -> Forecast<T> {
        blend(periods, [(&self.plain, exposure), (&self.seasonal, seasonal_exposure)])
    }

    /// The weight of the smoothers that follow the season. With no evidence it is 0.27.
    pub fn seasonal_share(&self) -> T {
        crate::vector::sum(&self.seasonal.shares()).at_most(T::ONE)
    }
}
