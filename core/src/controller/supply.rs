//! What a min/max plan needs to know beyond the rates: the lead time and the size of jobs.

use crate::root::small_root;
use crate::{Error, Quantity, Real};

/// The square of anything up to this fits in an `f32`, with room to spare.
const LARGEST: f32 = 1e15;

/// A running mean and variance. Both are plain until the memory is full, and exponentially weighted
/// from then on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Spread<T> {
    /// The mean.
    pub mean: T,
    /// The variance.
    pub variance: T,
    /// The orders or jobs that these stand for. It is 0 while nothing is known.
    pub weight: T,
}

impl<T: Real> Spread<T> {
    /// The standard deviation.
    pub fn sd(&self) -> T {
        small_root(self.variance)
    }

    pub(crate) fn unknown(mean: T) -> Self {
        Self { mean, variance: T::ZERO, weight: T::ZERO }
    }

    /// A guess counts for as much as one order.
    pub(crate) fn guessed_lead_time(mean: T, sd: T) -> Result<Self, Error> {
        let mean = Quantity::LeadTime.non_negative(mean)?;
        let sd = Quantity::LeadTimeSd.non_negative(sd)?;
        if sd > T::ZERO {
            Quantity::LeadTime.positive(mean)?;
        }
        if mean.at_least(sd) > T::widened(LARGEST) {
            return Err(Error::OutOfScale(Quantity::LeadTime));
        }
        Ok(Self { mean, variance: sd * sd, weight: T::ONE })
    }

    pub(crate) fn check(&self, what: Quantity) -> Result<(), Error> {
        let largest = T::TWO * T::widened(LARGEST);
        let fits = |value: T, most: T| value >= T::ZERO && value <= most;
        let usable = fits(self.mean, largest)
            && fits(self.weight, largest)
            && fits(self.variance, largest * largest);
        if usable { Ok(()) } else { Err(Error::OutOfScale(what)) }
    }

    pub(super) fn is_always(&self, value: T) -> bool {
        self.mean == value && self.variance == T::ZERO
    }

    /// The nearest value that may be observed.
    pub(super) fn bounded(value: T) -> T {
        value.at_most(T::widened(LARGEST))
    }

    /// Takes in a value that counts for `weight`, which is above 0 and at most 1.
    pub(crate) fn observe(&mut self, value: T, weight: T, memory: u32) {
        self.weight = (self.weight + weight).at_most(T::count(memory));
        // Most shops have one unit a job, and are spared the arithmetic.
        if self.is_always(value) {
            return;
        }
        let (share, miss) = (weight / self.weight, value - self.mean);
        let step = share * miss;
        self.mean = (self.mean + step).flushed();
        self.variance = ((T::ONE - share) * (self.variance + step * miss)).flushed();
    }
}

/// The estimates beside the rates that a min/max rule was planned for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Supply<T> {
    /// The mean time from order to delivery.
    pub lead_time: T,
    /// Its standard deviation.
    pub lead_time_sd: T,
    /// The mean of the units that a job needs.
    pub mean_units: T,
    /// The mean of their square.
    pub mean_square_units: T,
}

impl<T: Real> Supply<T> {
    pub(crate) fn check(&self) -> Result<(), Error> {
        Quantity::LeadTime.non_negative(self.lead_time)?;
        Quantity::LeadTimeSd.non_negative(self.lead_time_sd)?;
        Quantity::JobUnits.positive(self.mean_units)?;
        Quantity::JobUnits.positive(self.mean_square_units).map(drop)
    }

    /// Whether anything has moved by over a `share`. The lead time's spread is set against its mean.
    pub(super) fn differs(self, then: Self, share: T) -> bool {
        let moved = |now: T, then: T, scale: T| (now - then).magnitude() > share * scale;
        moved(self.lead_time, then.lead_time, then.lead_time)
            || moved(self.lead_time_sd, then.lead_time_sd, then.lead_time)
            || moved(self.mean_units, then.mean_units, then.mean_units)
            || moved(
                self.mean_square_units,
                then.mean_square_units,
                T::TWO * then.mean_square_units,
            )
    }
}
