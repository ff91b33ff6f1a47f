//! The generalised minimal residual method, for linear systems that are known only by their action.

use crate::exact::dense::{add_multiple, vectorized};
use crate::{Error, Result};

/// The most vectors that are kept before a restart, and the most numbers in them all.
const MOST_VECTORS: usize = 200;
const MOST_NUMBERS: usize = 60_000_000;

const MOST_RESTARTS: usize = 20;

/// One restart can cut the residual by no more than this, because of rounding.
const DEEPEST_REDUCTION: f64 = 1e-13;

/// Nor by much more than this if the effects are rough.
const ROUGH_REDUCTION: f64 = 5e-4;

/// Rough effects are given up if a restart leaves more than this share of the residual.
const TOO_ROUGH: f64 = 0.1;

/// A residual that rounding keeps from falling further is accepted up to this many targets.
const STALLED: f64 = 1000.0;

/// Equations that are solved by correcting a guess.
pub trait Equations {
    /// What the present guess leaves unexplained.
    fn residual(&mut self) -> Vec<f64>;

    /// How much of the residual a correction by `step` would take away, or roughly so.
    fn effect(&mut self, step: &[f64]) -> Vec<f64>;

    /// Whether effects are only roughly right.
    fn is_rough(&self) -> bool;

    /// Makes them exact.
    fn be_exact(&mut self);

    fn correct(&mut self, step: &[f64]);
}

/// Corrects the guess until the residual's length is at most `target`, or `reduction` times the
/// lesser of 1 and what it was. Returns whether it is as small as the target or rounding allows.
pub fn solve(equations: &mut impl Equations, target: f64, reduction: f64) -> Result<bool> {
    let mut residual = equations.residual();
    let mut length = norm(&residual);
    let enough = target.max(reduction * length.min(1.0));
    let mut restarts = 0;
    while length > enough && length.is_finite() && restarts < MOST_RESTARTS {
        let is_rough = equations.is_rough();
        let deepest = if is_rough { ROUGH_REDUCTION } else { DEEPEST_REDUCTION };
        let step = least_residual_step(equations, residual, (enough / 2.0).max(deepest * length));
        equations.correct(&step);
        residual = equations.residual();
        let before = std::mem::replace(&mut length, norm(&residual));
        if !is_rough {
            if length <= STALLED * target && length > before / 2.0 {
                return Ok(true);
            }
            restarts += 1;
        } else if length > TOO_ROUGH * before {
            equations.be_exact();
        }
    }
    if length <= enough {
        return Ok(length <= target);
    }
    Err(Error::Limit(
        "the queue is too close to growing without end to be solved with this lead time; \
         leave more spare capacity, or try a policy with `lotwise simulate`"
            .into(),
    ))
}

fn least_residual_step(
    equations: &mut impl Equations,
    residual: Vec<f64>,
    enough: f64,
) -> Vec<f64> {
    let mut next = residual;
    let mut next_length = norm(&next);
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let mut fit = LeastSquares::new(next_length);
    let most_vectors = MOST_VECTORS.min(MOST_NUMBERS / next.len());
    while basis.len() < most_vectors && fit.residual() > enough {
        next.iter_mut().for_each(|entry| *entry /= next_length);
        let effect = equations.effect(&next);
        basis.push(std::mem::replace(&mut next, effect));
        let column = orthogonalise(&mut next, &basis);
        next_length = norm(&next);
        fit.add_column(column, next_length);
    }
    next.fill(0.0);
    for (vector, weight) in basis.iter().zip(fit.solution()) {
        add_multiple(&mut next, weight, vector);
    }
    next
}

/// Takes each part along `basis` out of `vector`, and returns their sizes.
fn orthogonalise(vector: &mut [f64], basis: &[Vec<f64>]) -> Vec<f64> {
    let mut parts = vec![0.0; basis.len()];
    vectorized(
        #[inline(always)]
        || {
            for (part, direction) in parts.iter_mut().zip(basis) {
                *part = dot(vector, direction);
                add_multiple(vector, -*part, direction);
            }
        },
    );
    parts
}

/// Sums side by side, which the compiler may not do unasked.
#[inline(always)]
fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) =
        (left.as_chunks::<16>(), right.as_chunks::<16>());
    let mut sums = [0.0; 16];
    for (left, right) in left.iter().zip(right) {
        for lane in 0..sums.len() {
            sums[lane] += left[lane] * right[lane];
        }
    }
    left_rest.iter().zip(right_rest).map(|(a, b)| a * b).chain(sums).sum()
}

pub fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

/// The best mix of the basis so far, kept triangular by plane rotations.
struct LeastSquares {
    columns: Vec<Vec<f64>>,
    /// Each as its cosine and its sine.
    rotations: Vec<(f64, f64)>,
    /// Its last entry is what no mix explains.
    wanted: Vec<f64>,
}

impl LeastSquares {
    fn new(length: f64) -> Self {
        Self { columns: Vec::new(), rotations: Vec::new(), wanted: vec![length] }
    }

    fn residual(&self) -> f64 {
        self.wanted[self.columns.len()].abs()
    }

    fn add_column(&mut self, mut column: Vec<f64>, below: f64) {
        for (row, &(cos, sin)) in self.rotations.iter().enumerate() {
            let (upper, lower) = (column[row], column[row + 1]);
            (column[row], column[row + 1]) = (cos * upper + sin * lower, cos * lower - sin * upper);
        }
        let last = self.columns.len();
        let length = column[last].hypot(below);
        let (cos, sin) = (column[last] / length, below / length);
        column[last] = length;
        self.wanted.push(-sin * self.wanted[last]);
        self.wanted[last] *= cos;
        self.rotations.push((cos, sin));
        self.columns.push(column);
    }

    fn solution(mut self) -> Vec<f64> {
        self.wanted.pop();
        for (row, column) in self.columns.iter().enumerate().rev() {
            let weight = self.wanted[row] / column[row];
            add_multiple(&mut self.wanted[..row], -weight, column);
            self.wanted[row] = weight;
        }
        self.wanted
    }
}
