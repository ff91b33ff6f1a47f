//! The stationary distribution of a level-dependent quasi-birth-and-death process.
//!
//! A state is a level and a phase, and a move changes the level by at most one. From some level on
//! the moves repeat. The chances of level q are those of level q − 1 times a matrix R_q, and each
//! R_q follows from the one above, starting from the R of the repeating levels.

mod block;
mod reduction;

pub(crate) use block::Block;

use crate::exact::dense::{self, Matrix, Trapped, Vector};
use crate::{Error, Result};

/// The rates out of one level. Rates from a state to itself are ignored.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    /// To the level below. It has no entries at level 0.
    pub down: Block,
    pub within: Block,
    pub up: Block,
}

/// Solves the process whose levels from `repeating` ≥ 1 on all have the moves `level(repeating)`.
///
/// It must have one closed class. Rates should be near 1 in the caller's unit of time. For p phases,
/// a level takes 2p³ operations and 8p² bytes.
pub(crate) fn solve(repeating: usize, level: impl Fn(usize) -> Level) -> Result<Solution> {
    let tail = level(repeating);
    let returns = tail.up.times(&reduction::first_passage(&tail).ok_or_else(unstable)?);
    let sojourns = dense::invert(&tail.within.added_to(returns), &tail.down.row_sums());
    let sojourns = sojourns.map_err(|_| unstable())?;
    let tail_ratio = tail.up.times(&sojourns);

    let (mut ratios, mut sojourns, mut down) = (Vec::new(), sojourns, tail.down);
    let mut index = repeating;
    let lowest = loop {
        index -= 1;
        let current = level(index);
        let ratio = current.up.times(&sojourns);
        let mut censored = current.within.added_to(down.after(&ratio));
        ratios.push(ratio);
        if index == 0 {
            break dense::stationary(censored);
        }
        let exits = current.down.row_sums();
        match dense::invert(&censored, &exits) {
            Ok(inverse) => (sojourns, down) = (inverse, current.down),
            // The lower levels are left for good, so they count for nothing.
            Err(Trapped(phase)) => {
                censored.column_mut(phase).axpy(1.0, &exits, 1.0);
                break dense::stationary(censored);
            }
        }
    };

    let mut levels: Vec<_> =
        (0..index).map(|below| Vector::zeros(level(below).within.rows())).collect();
    let mut chances = lowest;
    for ratio in ratios.iter().rev() {
        let next = ratio.tr_mul(&chances);
        levels.push(std::mem::replace(&mut chances, next));
    }
    Solution::new(levels, &chances, &tail_ratio)
}

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// The chance of each phase, for each level before the first that repeats.
    pub levels: Vec<Vector>,
    /// The chance of each phase, summed over the repeating levels.
    pub beyond: Vector,
    pub mean_level: f64,
}

impl Solution {
    /// Sums the geometric tail that starts with the weights `first`, and normalises.
    fn new(mut levels: Vec<Vector>, first: &Vector, ratio: &Matrix) -> Result<Self> {
        let shortfall = dense::row_sums(ratio).map(|sum| 1.0 - sum);
        let powers = dense::invert(ratio, &shortfall).map_err(|_| unstable())?;
        let beyond = powers.tr_mul(first);
        let mut total = beyond.sum();
        let mut moment = levels.len() as f64 * total + powers.tr_mul(&ratio.tr_mul(&beyond)).sum();
        for (index, chances) in levels.iter().enumerate() {
            total += chances.sum();
            moment += index as f64 * chances.sum();
        }
        if !moment.is_finite() {
            return Err(unstable());
        }
        levels.iter_mut().for_each(|chances| *chances /= total);
        Ok(Self { levels, beyond: beyond / total, mean_level: moment / total })
    }
}

fn unstable() -> Error {
    Error::Limit(
        "the queue is too close to growing without end to be solved; lower the load".into(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn single(rate: f64) -> Block {
        let mut block = Block::new(1, 1);
        block.add(0, 0, rate);
        block
    }

    fn queue(arrivals: f64, services: impl Fn(usize) -> f64) -> impl Fn(usize) -> Level {
        move |jobs| Level {
            down: single(services(jobs)),
            within: single(0.0),
            up: single(arrivals),
        }
    }

    #[test]
    fn two_servers_match_their_closed_form() {
        let solution = solve(2, queue(1.5, |jobs| jobs.min(2) as f64)).unwrap();
        assert!((solution.levels[0][0] - 1.0 / 7.0).abs() < 1e-15);
        assert!((solution.mean_level - 24.0 / 7.0).abs() < 1e-14);
    }

    #[test]
    fn levels_that_are_left_for_good_count_for_nothing() {
        let solution = solve(3, queue(0.5, |jobs| f64::from(jobs >= 3))).unwrap();
        assert!((solution.mean_level - 3.0).abs() < 1e-14);
        assert_eq!(solution.levels[1][0], 0.0);
    }

    #[test]
    fn an_overloaded_queue_is_refused() {
        assert!(solve(1, queue(1.5, |jobs| f64::from(jobs > 0))).is_err());
    }
}
