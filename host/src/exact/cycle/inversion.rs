//! From a Laplace-Stieltjes transform back to its distribution function.
//!
//! The function is damped and expanded in a Fourier series of period 2T, whose slowly falling
//! terms are summed by Euler's method. All costs between T/2 and T share the terms.

use std::f64::consts::PI;

use num_complex::Complex64;
use rayon::prelude::*;

use super::lanes::{LANES, Lanes};

/// The next period leaks in with the weight exp(−2 × this), and rounding grows by exp(this).
const DAMPING: f64 = 12.5;

/// The order of Euler's method.
const AVERAGINGS: usize = 12;

const FEWEST_TERMS: usize = 5 * LANES;

/// Terms are added until they change a value by less than this.
const SETTLED: f64 = 2e-10;

/// The states to visit for one octave, counted once for each term. It takes a second or two.
const MOST_WORK: f64 = 4e9;

/// The states that one pass over the model may visit, which leaves room for enough terms.
pub(super) const MOST_PASS_WORK: f64 = MOST_WORK / 128.0;

/// Passes smaller than this are not worth a thread.
const PARALLEL_WORK: f64 = 5e4;

/// A chance, and an estimate of its error.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Inverted {
    pub value: f64,
    pub error: f64,
}

/// The series of several functions, for the costs from 2^(`exponent` − 1) to 2^`exponent`.
#[derive(Debug)]
pub(super) struct Octave {
    top: f64,
    pass_work: f64,
    most_terms: usize,
    /// For each group of terms, the transform of each function over s. Missing ones are zero.
    groups: Vec<Vec<Lanes>>,
}

/// The exponent of the octave that holds `cost`, which is positive.
pub(super) fn exponent(cost: f64) -> i32 {
    cost.log2().ceil() as i32
}

impl Octave {
    pub fn new(exponent: i32, pass_work: f64, most_terms: usize) -> Self {
        let most_terms = most_terms.min((MOST_WORK / pass_work) as usize);
        Self { top: f64::from(exponent).exp2(), pass_work, most_terms, groups: Vec::new() }
    }

    /// Function number `index` at `cost`. `transforms` gives all of them, at any s.
    pub fn invert(
        &mut self,
        index: usize,
        cost: f64,
        transforms: &(impl Fn(Lanes) -> Vec<Lanes> + Sync),
    ) -> Inverted {
        let share = cost / self.top;
        let turn = Complex64::cis(PI * share);
        let scale = (DAMPING * share).exp();
        let (mut sums, mut sum, mut phase) = (Vec::new(), Complex64::ZERO, Complex64::ONE);
        let mut terms = FEWEST_TERMS;
        loop {
            self.extend(terms / LANES, transforms);
            for term in sums.len()..terms {
                let value =
                    self.groups[term / LANES].get(index).map(|group| group.get(term % LANES));
                sum += value.unwrap_or_default() * phase * if term == 0 { 0.5 } else { 1.0 };
                phase *= turn;
                sums.push(sum);
            }
            let (limit, earlier) = (euler(&sums, turn), euler(&sums[..terms * 4 / 5], turn));
            let error = scale * (limit - earlier).norm();
            terms = (terms * 3 / 2).next_multiple_of(LANES);
            if error < SETTLED || terms > self.most_terms {
                return Inverted { value: scale * limit.re, error };
            }
        }
    }

    fn extend(&mut self, groups: usize, transforms: &(impl Fn(Lanes) -> Vec<Lanes> + Sync)) {
        let top = self.top;
        let group = |index: usize| {
            let nodes =
                Lanes::from_fn(|lane| Complex64::new(DAMPING, PI * (index * LANES + lane) as f64));
            let weights = nodes.map(|node| node.inv());
            let values = transforms(nodes.map(|node| node / top));
            values.into_iter().map(|value| value * weights).collect::<Vec<_>>()
        };
        let missing = self.groups.len()..groups;
        if self.pass_work > PARALLEL_WORK && missing.len() > 1 {
            self.groups.par_extend(missing.into_par_iter().map(group));
        } else {
            self.groups.extend(missing.map(group));
        }
    }
}

/// The limit of partial `sums` whose terms rotate by `turn` and otherwise change slowly.
fn euler(sums: &[Complex64], turn: Complex64) -> Complex64 {
    let mut last = [Complex64::ZERO; AVERAGINGS + 1];
    last.copy_from_slice(&sums[sums.len() - AVERAGINGS - 1..]);
    let weight = (1.0 - turn).inv();
    for len in (1..=AVERAGINGS).rev() {
        for index in 0..len {
            last[index] += (last[index + 1] - last[index]) * weight;
        }
    }
    last[0]
}
