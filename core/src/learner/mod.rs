//! Learns demand that drifts, has seasons and stops, and finds the min/max rule that covers it.
//!
//! A [`Learner`] is told each period's demand and *exposure*, which is how much demand that period
//! could have had. An ordinary period has 1, a closed one 0, and half a period ½. It runs four
//! exponential smoothers, from slow to fast, and trusts each by how well it has predicted. Its
//! [`Forecast`] knows its own error, and is read as a [`Gamma`].
//!
//! ```
//! use lotwise_core::learner::{Learner, order_size};
//!
//! let mut learner = Learner::<f32>::new();
//! for week in [11.0, 9.0, 12.0, 8.0, 10.0, 13.0, 7.0, 10.0, 9.0, 11.0, 12.0, 8.0] {
//!     learner.learn(week, 1.0);
//! }
//! // Three weeks to cover. An order costs 30, and a unit for a week 1 if held and 19 if owed.
//! let ahead = learner.forecast(3.0, 3.0);
//! let size = order_size(ahead.mean / 3.0, 30.0, 1.0, 0.0);
//! let min = ahead.gamma().least_min(size, 1.0 / (1.0 + 19.0));
//! assert_eq!((min, min + size - 1), (33, 56));
//! ```
//!
//! Every call takes a bounded number of steps, and none returns NaN, whatever it is given.

mod forecast;
mod gamma;
mod incomplete;
mod lanes;
mod least_min;
mod outlook;
mod review;
mod seasonal;

pub use forecast::{Forecast, order_size};
pub use gamma::Gamma;
pub use lanes::Lanes;
pub use outlook::Outlook;
pub use review::Review;
pub use seasonal::{Seasonal, SeasonalOutlook};

use crate::real::constant;
use crate::{Error, Quantity, Real};
use lanes::{GAINS, MEMORY};

/// The numbers that a [`Learner`] keeps.
pub const NUMBERS: usize = 14;

/// The most demand that a period can have. More is taken for a fault, and is not learned.
pub const MOST_DEMAND: f32 = 1e12;

const SMOOTHERS: usize = 4;
/// Sums of squares stop here, which leaves `f32` room to add them up.
const MOST_SQUARES: f32 = 1e30;

/// What is known of one part's demand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Learner<T>(Lanes<T, 1>);

impl<T: Real> Learner<T> {
    /// Knows nothing, and forecasts no demand.
    pub const fn new() -> Self {
        Self(Lanes::new())
    }

    /// Starts as if it had seen `weight` ordinary periods of steady demand, with this mean and
    /// standard deviation in each. A weight of 1 or 2 suits a guess.
    ///
    /// ```
    /// let learner = lotwise_core::learner::Learner::from_guess(6.0_f32, 5.0, 50.0)?;
    /// let next = learner.forecast(1.0, 1.0);
    /// assert!((next.mean - 6.0).abs() < 1e-5 && (next.deviation() - 5.0).abs() < 0.1);
    /// # Ok::<(), lotwise_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// A number is negative, not finite or over [`MOST_DEMAND`], or the weight is zero.
    pub fn from_guess(mean: T, deviation: T, weight: T) -> Result<Self, Error> {
        check(mean, MOST_DEMAND, Quantity::DemandRate)?;
        check(deviation, MOST_DEMAND, Quantity::DemandSd)?;
        check(weight, MOST_DEMAND, Quantity::GuessWeight)?;
        if weight == T::ZERO {
            return Err(Error::NotPositive(Quantity::GuessWeight));
        }
        Ok(Self::guessed(mean, deviation * deviation, weight))
    }

    /// The same from a variance, for numbers that are known to be finite and not negative.
    pub(crate) fn guessed(mean: T, variance: T, weight: T) -> Self {
        let most = T::widened(MOST_DEMAND);
        let (mean, variance) = (mean.at_most(most), variance.at_most(most * most));
        let mut learner = Lanes::new();
        let remembered = weight.at_most(constant(1.0 / (1.0 - MEMORY)));
        let square = mean * mean;
        learner.judged = [remembered];
        // If all periods with demand have the same, this share of the periods has any.
        learner.with_demand = [remembered * (square / (square + variance)).within(T::ZERO, T::ONE)];
        for (smoother, gain) in learner.smoothers.iter_mut().zip(GAINS) {
            let gain = T::count(gain) / T::count(100);
            smoother.level = [mean];
            smoother.weight = [weight.at_most(T::ONE / gain)];
            // On steady demand, a smoother errs the more the faster it is.
            smoother.squares = [remembered * variance / (T::ONE - T::HALF * gain)];
        }
        Self(learner)
    }

    /// Learns from one period. Negative demand counts as none.
    ///
    /// The period is skipped if its demand is not finite or is over [`MOST_DEMAND`], or if its
    /// exposure is not from 1e-6 to 1e6.
    pub fn learn(&mut self, demand: T, exposure: T) {
        self.0.step(&[demand], &[exposure]);
    }

    /// Whether it has neither a guess nor a period to go by.
    pub fn is_empty(&self) -> bool {
        self.weight() == T::ZERO
    }

    /// The periods that the slowest smoother rests on.
    pub(crate) fn weight(&self) -> T {
        self.0.smoothers[0].weight[0]
    }

    /// The demand for an exposure of 1 by each smoother, from the slowest to the fastest. They
    /// remember about 50 periods, 10, 3 and 1.
    pub fn levels(&self) -> [T; 4] {
        self.0.smoothers.map(|smoother| smoother.level[0])
    }

    /// Weighs the smoothers, which is most of a forecast's work, once for any number of horizons.
    pub fn outlook(&self) -> Outlook<T> {
        let [outlook] = outlook::weigh([self]);
        outlook
    }

    /// The demand of the next `periods`, whose exposures add up to `exposure`.
    pub fn forecast(&self, periods: T, exposure: T) -> Forecast<T> {
        self.outlook().forecast(periods, exposure)
    }

    /// All that it knows, for [`Learner::from_numbers`]. Their order and meaning do not change.
    pub fn numbers(&self) -> [T; NUMBERS] {
        let (mut numbers, mut copy) = ([T::ZERO; NUMBERS], self.0);
        numbers.iter_mut().zip(copy.rows()).for_each(|(number, row)| *number = row[0]);
        numbers
    }

    /// The learner that gave these [`Learner::numbers`].
    ///
    /// # Errors
    /// A number is negative, not finite, or larger than a learner keeps.
    pub fn from_numbers(numbers: [T; NUMBERS]) -> Result<Self, Error> {
        let mut learner = Lanes::new();
        for (row, number) in learner.rows().zip(numbers) {
            check(number, MOST_SQUARES, Quantity::SavedNumber)?;
            *row = [number];
        }
        for smoother in &learner.smoothers {
            check(smoother.level[0], MOST_DEMAND, Quantity::SavedNumber)?;
        }
        Ok(Self(learner))
    }
}

impl<T: Real> Default for Learner<T> {
    fn default() -> Self {
        Self::new()
    }
}

fn check<T: Real>(value: T, most: f32, what: Quantity) -> Result<(), Error> {
    if !value.finite() {
        Err(Error::NotFinite(what))
    } else if value < T::ZERO {
        Err(Error::Negative(what))
    } else if value > T::widened(most) {
        Err(Error::OutOfScale(what))
    } else {
        Ok(())
    }
}
