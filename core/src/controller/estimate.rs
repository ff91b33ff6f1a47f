//! Rates, estimated from the time between events.

use crate::{Error, Quantity, Real};

/// The first guess counts for as much as this many jobs.
const GUESS_WEIGHT: u32 = 4;

/// Events with equal timestamps are taken to be this many ticks apart, so no rate is infinite.
const INSTANT: f32 = 1.0 / 1024.0;

/// How fast jobs come and go. Unlike in a [`System`](crate::System), the load may be 1 or more.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Rates<T> {
    /// Jobs arriving per unit of time.
    pub arrival_rate: T,
    /// Jobs finished per unit of busy time.
    pub service_rate: T,
}

impl<T: Real> Rates<T> {
    /// The estimates of arrivals and of services that start from these rates.
    pub(super) fn estimates(self) -> Result<(Estimate<T>, Estimate<T>), Error> {
        let arrivals = Estimate::guessed(self.arrival_rate, Quantity::ArrivalRate)?;
        Ok((arrivals, Estimate::guessed(self.service_rate, Quantity::ServiceRate)?))
    }

    /// Whether either rate is further from its value in `other` than a `share` of that.
    pub(super) fn differ(self, other: Self, share: T) -> bool {
        let moved = |now: T, then: T| (now - then).magnitude() > share * then;
        moved(self.arrival_rate, other.arrival_rate) || moved(self.service_rate, other.service_rate)
    }
}

/// A running mean of the time that one job takes to arrive, or to be made.
///
/// It is a plain mean until the memory is full, and an exponentially weighted one from then on.
/// Nothing in it grows with age, so `f32` is as exact after a year as after a day.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Estimate<T> {
    /// The mean, in units of time.
    pub mean_time: T,
    /// The jobs that the mean stands for.
    pub weight: u32,
    /// The ticks that have gone toward the next job.
    pub pending_ticks: u32,
}

impl<T: Real> Estimate<T> {
    fn guessed(rate: T, what: Quantity) -> Result<Self, Error> {
        let mean_time = T::ONE / what.positive(rate)?;
        let estimate = Self { mean_time, weight: GUESS_WEIGHT, pending_ticks: 0 };
        estimate.check(what).map(|()| estimate)
    }

    pub(super) fn check(&self, what: Quantity) -> Result<(), Error> {
        let usable = self.mean_time > T::ZERO && self.mean_time.finite() && self.rate().finite();
        if usable && self.weight > 0 { Ok(()) } else { Err(Error::OutOfScale(what)) }
    }

    pub(super) fn rate(&self) -> T {
        T::ONE / self.mean_time
    }

    pub(super) fn wait(&mut self, ticks: u32) {
        self.pending_ticks = self.pending_ticks.saturating_add(ticks);
    }

    /// Counts a job that took the pending ticks.
    pub(super) fn observe(&mut self, memory: u32, ticks_per_unit: T) {
        let ticks = T::count(core::mem::take(&mut self.pending_ticks));
        let time = ticks.at_least(T::widened(INSTANT)) / ticks_per_unit;
        self.weight = self.weight.saturating_add(1).min(memory);
        self.mean_time += (time - self.mean_time) / T::count(self.weight);
    }
}
