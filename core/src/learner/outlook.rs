//! Weighs the smoothers by their errors, and blends their forecasts.

use super::lanes::MOST_EXPOSURE;
use super::{Forecast, Learner, MOST_SQUARES, SMOOTHERS};
use crate::Real;
use crate::real::constant;

/// Sums of squared errors below this count as equal.
const LEAST_SQUARES: f64 = 1e-9;
/// How much a period with demand says about which smoother is best.
const EVIDENCE: f64 = 1.5;
/// What each step to a faster smoother takes off the logarithm of its weight.
const SPEED_HANDICAP: u32 = 2;
/// How many times the smoothers' disagreement counts in the variance.
const DISAGREEMENT: u32 = 4;

/// A learner's smoothers with their weights, ready to forecast any horizon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outlook<T>([Weighted<T>; SMOOTHERS]);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Weighted<T> {
    share: T,
    level: T,
    /// The squared error for an exposure of 1.
    noise: T,
    /// The share of an error that the level follows.
    gain: T,
}

impl<T: Real> Outlook<T> {
    /// The demand of the next `periods`, whose exposures add up to `exposure`. Each is taken to be
    /// from 0 to 1e6.
    pub fn forecast(&self, periods: T, exposure: T) -> Forecast<T> {
        blend(periods, [(self, exposure)])
    }

    /// The mean demand for an exposure of 1.
    pub fn rate(&self) -> T {
        self.0.iter().fold(T::ZERO, |sum, smoother| sum + smoother.share * smoother.level)
    }

    /// The weight of each smoother, from the slowest to the fastest.
    pub fn shares(&self) -> [T; 4] {
        self.0.map(|smoother| smoother.share)
    }
}

/// Shares a weight of 1 among all smoothers of learners that saw the same demand. Each learner
/// after the first has 1 more taken off the logarithm of its weights.
pub(super) fn weigh<T: Real, const N: usize>(learners: [&Learner<T>; N]) -> [Outlook<T>; N] {
    let floored = |squares: [T; 1]| squares[0].at_least(constant(LEAST_SQUARES));
    let (mut least, mut periods) = (T::widened(MOST_SQUARES), T::ZERO);
    for Learner(learner) in learners {
        // Counting only periods with demand keeps a rare part on the slow smoother.
        periods = periods.at_least(learner.with_demand[0]);
        for smoother in &learner.smoothers {
            least = least.at_most(floored(smoother.squares));
        }
    }
    let blank = Weighted { share: T::ZERO, level: T::ZERO, noise: T::ZERO, gain: T::ZERO };
    let (mut outlooks, mut total) = ([Outlook([blank; SMOOTHERS]); N], T::ZERO);
    for (rank, (outlook, Learner(learner))) in outlooks.iter_mut().zip(learners).enumerate() {
        let (mut handicap, [judged]) = (T::count(rank as u32), learner.judged);
        for (weighted, smoother) in outlook.0.iter_mut().zip(&learner.smoothers) {
            let squares = floored(smoother.squares);
            let ratio = (squares / least).at_most(T::widened(MOST_SQUARES));
            let evidence = constant::<T>(EVIDENCE) * periods * ratio.logarithm();
            let noise = if judged > T::ZERO { squares / judged } else { T::ZERO };
            *weighted = Weighted {
                share: (-evidence - handicap).exponential().flushed(),
                level: smoother.level[0],
                noise: noise.at_most(T::widened(MOST_SQUARES)),
                gain: T::ONE / smoother.weight[0].at_least(T::ONE),
            };
            total += weighted.share;
            handicap += T::count(SPEED_HANDICAP);
        }
    }
    for outlook in &mut outlooks {
        outlook.0.iter_mut().for_each(|weighted| weighted.share /= total);
    }
    outlooks
}

/// The forecast of outlooks that were weighed together, each with its own exposure.
pub(super) fn blend<T: Real, const N: usize>(
    periods: T,
    outlooks: [(&Outlook<T>, T); N],
) -> Forecast<T> {
    let bounded = |value: T| value.within(T::ZERO, T::widened(MOST_EXPOSURE));
    let (mut mean, mut variance) = (T::ZERO, T::ZERO);
    for (outlook, exposure) in outlooks {
        mean += outlook.rate() * bounded(exposure);
    }
    let later = bounded(periods - T::ONE);
    let drift = later * (T::TWO * later + T::ONE) / T::count(6);
    for (outlook, exposure) in outlooks {
        let exposure = bounded(exposure);
        for &Weighted { share, level, noise, gain } in &outlook.0 {
            // An error moves the level, and so counts again in each later period.
            let own = noise * exposure * (T::ONE + gain * later + gain * gain * drift);
            let apart = level * exposure - mean;
            let spread = own + T::count(DISAGREEMENT) * apart * apart;
            variance += share * spread.at_most(T::widened(MOST_SQUARES));
        }
    }
    Forecast::new(mean, variance.at_least(mean))
}
