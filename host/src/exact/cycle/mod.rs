//! The cost of a busy cycle, which tells how bad a rush can get.
//!
//! A cycle runs from one moment when the workshop empties to the next. Its starting stock is drawn
//! from the long-run distribution. [`lotwise_core::cycle`] has the results for each starting stock.
//!
//! ```
//! use lotwise::exact::cycle::{self, Distribution};
//! use lotwise::{Policy, Precision, System};
//!
//! let system = System::new(0.3, 1.0, 30.0, 1.0)?;
//! let policy = Policy::new(&[0, 4, 5, 6, 7, 8, 8, 9, 8, 7, 7, 8])?;
//! assert!((cycle::moments(&system, policy, Precision::F64)?.mean - 19.175156).abs() < 1e-6);
//!
//! let mut distribution = Distribution::new(&system, policy)?;
//! assert!((distribution.cdf(&[45.0])?[0].chance - 0.939226).abs() < 1e-6);
//! assert!(distribution.quantiles(&[0.95])?[0].cost > 45.0);
//! # Ok::<(), lotwise::Error>(())
//! ```
//!
//! # Methods
//!
//! The core's `cycle::moments` and `cycle::transform` also give results by starting stock, and show a
//! callback each level's matrix: the paper's Theorem 4, or Φ\*_q(s). They need five and six m × m
//! matrices for sizes up to m. Up to size 64 and load 0.999, `f32` is within a relative 5e-5 of `f64`.
//!
//! The density jumps at each multiple of the order cost K, which spoils a plain inversion of the
//! transform. Each point is found in one of three ways.
//!
//! | Method | Used for | Error |
//! | --- | --- | --- |
//! | Split by the number of orders: F(x) = Σ H_k(x − kK). One forward pass over stock and queue gives the transforms of all H_k. Each is smooth, and is inverted by Euler summation. | Cycles of up to some 20,000 jobs | 1e-8 as a rule |
//! | Invert the whole transform, from a sweep at complex s. Its work does not grow with the load. | Long cycles, with sizes up to about 250 | 1e-8, plus what is left of the ripple of single orders |
//! | Extend the tail from a lower point, by its heavy-load shape. | Long cycles with larger sizes | At most the chance beyond that point |
//!
//! - Errors are estimates. The tests compare with uniformisation, on both sides of the multiples of K.
//! - Costs within a factor of two share their work. The chances of one list never fall as the cost rises.
//! - With free holding the distribution is a staircase, whose quantiles are multiples of K. A cost within
//!   rounding of a multiple counts as that multiple, so three orders at 0.1 cost 0.3.
//! - A quantile's accuracy is that of the chance at it. Levels stop 1e-9 short of 0 and 1, with a warning.

mod by_orders;
mod distribution;
mod inversion;
mod lanes;
mod model;
mod quantile;
mod tail;
mod whole;

pub use distribution::{Distribution, PROMISED_ACCURACY, Point};
pub use lotwise_core::cycle::Moments;
use lotwise_core::{Matrices, Policy, Real, System};

use crate::exact::precision::narrowed;
use crate::{Error, Precision, Result};

/// The limit on (L + 50)·m³, for L entries and sizes up to m. It stands for about ten seconds.
const MOST_WORK: f64 = 5e10;

/// The mean and variance of a cycle's cost.
///
/// # Errors
///
/// If the policy is past the limit on sizes, or a number is out of the range of `precision`.
pub fn moments(
    system: &System<f64>,
    policy: Policy<'_>,
    precision: Precision,
) -> Result<Moments<f64>> {
    fn in_core<T: Real>(system: &System<T>, policy: Policy<'_>) -> Result<Moments<f64>> {
        let mut cells = workspace::<T, 5>(policy)?;
        let room = Matrices::from_slice(&mut cells);
        Ok(lotwise_core::cycle::moments(system, policy, room, &mut |_| ())?.stationary().widened())
    }
    match precision {
        Precision::F64 => in_core(system, policy.shortest()),
        Precision::F32 => in_core(&narrowed(system)?, policy.shortest()),
    }
}

/// The Laplace-Stieltjes transform: the mean of exp(−s·cost), for `s` ≥ 0.
///
/// # Errors
///
/// As [`moments`], or if `s` is negative or not a number.
pub fn transform(
    system: &System<f64>,
    policy: Policy<'_>,
    s: f64,
    precision: Precision,
) -> Result<f64> {
    fn in_core<T: Real>(system: &System<T>, policy: Policy<'_>, s: f64) -> Result<f64> {
        let mut cells = workspace::<T, 6>(policy)?;
        let (s, room) = (T::from_f64(s), Matrices::from_slice(&mut cells));
        let found = lotwise_core::cycle::transform(system, policy, s, room, &mut |_| ())?;
        Ok(found.stationary().to_f64())
    }
    match precision {
        Precision::F64 => in_core(system, policy.shortest(), s),
        Precision::F32 => in_core(&narrowed(system)?, policy.shortest(), s),
    }
}

/// The work that `policy` takes, as a share of the limit.
pub(crate) fn share_of_limit(policy: Policy<'_>) -> f64 {
    let len = policy.shortest().sizes().len() as f64;
    (len + 50.0) * f64::from(policy.largest_size()).powi(3) / MOST_WORK
}

/// Memory for `COUNT` matrices, unless the policy is past the limit.
fn workspace<T: Real, const COUNT: usize>(policy: Policy<'_>) -> Result<Vec<T>> {
    if share_of_limit(policy) > 1.0 {
        return Err(Error::Limit(format!(
            "a policy of L = {} entries with sizes up to m = {} is past the limit for busy \
             cycles, (L + 50)·m³ ≤ {MOST_WORK:e}; shorten it, or count in larger units",
            policy.sizes().len(),
            policy.largest_size()
        )));
    }
    Ok(vec![T::from_f64(0.0); Matrices::<T, COUNT>::slice_len(policy.largest_size())])
}
