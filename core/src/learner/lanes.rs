//! The smoothers of many parts side by side. A single learner is one lane of the same code.

use super::{Learner, MOST_DEMAND, MOST_SQUARES, SMOOTHERS};
use crate::Real;
use crate::real::constant;
use crate::vector::{at, set, vectorized};

/// The smoothers' gains in per cent, which is exact in either float type.
pub(super) const GAINS: [u32; SMOOTHERS] = [2, 10, 30, 80];
/// The share of its errors that a smoother is still judged by after a period.
pub(super) const MEMORY: f64 = 0.99;
const LEAST_EXPOSURE: f32 = 1e-6;
pub(super) const MOST_EXPOSURE: f32 = 1e6;

/// The learners of `N` parts, laid out for vector instructions. Each has the same bits as a
/// [`Learner`] that was told the same. 8 or 16 lanes fill the widest vectors.
///
/// ```
/// use lotwise_core::learner::Lanes;
///
/// let mut parts = Lanes::<f64, 2>::new();
/// parts.learn(&[4.0, 90.0], &[1.0; 2]);
/// assert_eq!(parts.learner(1).forecast(2.0, 2.0).mean.round(), 180.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lanes<T, const N: usize> {
    pub(super) smoothers: [Smoother<T, N>; SMOOTHERS],
    /// The exposure that the squared errors were made on.
    pub(super) judged: [T; N],
    /// The recent periods that had demand.
    pub(super) with_demand: [T; N],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Smoother<T, const N: usize> {
    /// The demand for an exposure of 1.
    pub level: [T; N],
    /// The exposure that the level rests on.
    pub weight: [T; N],
    /// The sum of its recent squared errors.
    pub squares: [T; N],
}

impl<T: Real, const N: usize> Lanes<T, N> {
    /// Knows nothing of any part.
    pub const fn new() -> Self {
        let zeros = [T::ZERO; N];
        let smoother = Smoother { level: zeros, weight: zeros, squares: zeros };
        Self { smoothers: [smoother; SMOOTHERS], judged: zeros, with_demand: zeros }
    }

    /// Does [`Learner::learn`] in each lane. An exposure of zero leaves a lane as it is.
    pub fn learn(&mut self, demand: &[T; N], exposure: &[T; N]) {
        vectorized(
            #[inline(always)]
            || self.step(demand, exposure),
        );
    }

    /// One part's learner as it is now. It is empty for a lane past the last.
    #[inline]
    pub fn learner(&self, lane: usize) -> Learner<T> {
        let pick = |row: &[T; N]| [at(row, lane)];
        Learner(Lanes {
            smoothers: self.smoothers.each_ref().map(|smoother| Smoother {
                level: pick(&smoother.level),
                weight: pick(&smoother.weight),
                squares: pick(&smoother.squares),
            }),
            judged: pick(&self.judged),
            with_demand: pick(&self.with_demand),
        })
    }

    /// Puts a learner in a lane, unless that is past the last.
    pub fn set_learner(&mut self, lane: usize, learner: &Learner<T>) {
        self.rows().zip(learner.numbers()).for_each(|(row, number)| set(row, lane, number));
    }

    /// Every lane computes everything and then picks, because a branch would not vectorise.
    #[inline(always)]
    pub(super) fn step(&mut self, demand: &[T; N], exposure: &[T; N]) {
        let pick = |condition: bool, new: T, old: T| if condition { new } else { old };
        let memory: T = constant(MEMORY);
        let most_demand = T::widened(MOST_DEMAND);
        // These are zero where a period is skipped. The first one has no prediction to judge.
        let (mut counted, mut judged) = ([T::ZERO; N], [T::ZERO; N]);
        for lane in 0..N {
            let (y, x) = (demand[lane], exposure[lane]);
            let counts = (x >= T::widened(LEAST_EXPOSURE))
                & (x <= T::widened(MOST_EXPOSURE))
                & (y.magnitude() <= most_demand);
            let judges = counts & (self.smoothers[0].weight[lane] > T::ZERO);
            (counted[lane], judged[lane]) = (pick(counts, x, T::ZERO), pick(judges, x, T::ZERO));

            self.judged[lane] = pick(judges, memory * self.judged[lane] + x, self.judged[lane]);
            let periods = memory * self.with_demand[lane] + pick(y > T::ZERO, T::ONE, T::ZERO);
            self.with_demand[lane] = pick(counts, periods.flushed(), self.with_demand[lane]);
        }
        for (smoother, gain) in self.smoothers.iter_mut().zip(GAINS) {
            let kept = T::count(100 - gain) / T::count(100);
            let Smoother { level, weight, squares } = smoother;
            for lane in 0..N {
                let (y, x) = (demand[lane].at_least(T::ZERO), counted[lane]);
                let error = y - level[lane] * x;
                let sum = memory * squares[lane] + error * error;
                let sum = sum.flushed().at_most(T::widened(MOST_SQUARES));
                squares[lane] = pick(judged[lane] > T::ZERO, sum, squares[lane]);

                let heavier = kept * weight[lane] + x;
                let moved = (level[lane] + error / heavier).flushed().at_most(most_demand);
                weight[lane] = pick(x > T::ZERO, heavier, weight[lane]);
                level[lane] = pick(x > T::ZERO, moved, level[lane]);
            }
        }
    }

    /// Each number's lanes, in the order that they are saved in.
    pub(super) fn rows(&mut self) -> impl Iterator<Item = &mut [T; N]> {
        let smoothers = self.smoothers.iter_mut();
        smoothers
            .flat_map(|Smoother { level, weight, squares }| [level, weight, squares])
            .chain([&mut self.judged, &mut self.with_demand])
    }
}

impl<T: Real, const N: usize> Default for Lanes<T, N> {
    fn default() -> Self {
        Self::new()
    }
}
