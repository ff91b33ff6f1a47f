//! Demand as a gamma distribution.

use super::Forecast;
use super::incomplete::{self, Beyond};
use crate::Real;
use crate::real::constant;
use crate::root::small_root;
use crate::vector::polynomial;

/// The shape is kept within this factor of 1, and a mean below its inverse is no demand.
const SHAPE_RANGE: f32 = 1e12;
/// Shapes from here use Stirling's series, and from there Temme's expansion.
const STIRLING_FROM: u32 = 10;
const TEMME_FROM: u32 = 30;
/// A level within this share of the mean is near it.
const NEAR: f64 = 0.4;

/// A gamma distribution of demand, from [`Forecast::gamma`].
///
/// With scale θ = variance/mean, shape κ = mean/θ and Q the upper regularised incomplete gamma
/// function, its excess over y is Λ(y) = mean·Q(κ + 1, y/θ) − y·Q(κ, y/θ).
///
/// For means from 1e-3 to 1e7 and shapes from 1e-6 to 1e7, wherever demand exceeds the level with
/// a chance of 1e-9 or more, the excess and that chance have a relative error below 1e-4 in `f32`
/// and 1e-10 in `f64`.
///
/// ```
/// // A variance of the mean's square makes it exponential.
/// let demand = lotwise_core::learner::Forecast::new(10.0, 100.0).gamma();
/// assert!((demand.excess(20.0) - 10.0 * f64::exp(-2.0)).abs() < 1e-12);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gamma<T> {
    pub(super) mean: T,
    pub(super) shape: T,
    pub(super) scale: T,
    /// 1/Γ(1 + κ), times (κ/e)^κ where Stirling's series is used.
    factor: T,
    /// For a shape below ½, that factor less 1, with all its digits.
    factor_less_one: T,
    /// √(2πκ).
    width: T,
}

impl<T: Real> Gamma<T> {
    pub(super) fn new(Forecast { mean, variance }: Forecast<T>) -> Self {
        let (least, most) = (T::widened(1.0 / SHAPE_RANGE), T::widened(SHAPE_RANGE));
        let mean = if mean < least { T::ZERO } else { mean };
        let shape = (mean * mean / variance).within(least, most);
        let width = small_root(T::TWO * T::PI * shape);
        let (mut factor, mut factor_less_one) = (T::ONE, T::ZERO);
        if shape < T::count(STIRLING_FROM) {
            let whole = (shape + T::HALF).whole();
            let mut rest = shape - T::count(whole);
            factor_less_one = rest * polynomial(T::RECIPROCAL_GAMMA, rest);
            factor += factor_less_one;
            for _ in 0..whole {
                rest += T::ONE;
                factor /= rest;
            }
        } else {
            let correction = polynomial(T::STIRLING, T::ONE / (shape * shape)) / shape;
            factor = (-correction).exponential() / width;
        }
        Self { mean, shape, scale: mean / shape, factor, factor_less_one, width }
    }

    /// The mean demand.
    pub fn mean(&self) -> T {
        self.mean
    }

    /// Λ(level): the mean of the demand that is over `level`.
    pub fn excess(&self, level: T) -> T {
        self.beyond(level).excess
    }

    /// The chance that demand is over `level`.
    pub fn chance_above(&self, level: T) -> T {
        self.beyond(level).chance
    }

    /// Both, in units of demand. A level of NaN counts as zero.
    pub(super) fn beyond(&self, level: T) -> Beyond<T> {
        let level = if level.magnitude() > T::ZERO { level } else { T::ZERO };
        let x = level / self.scale;
        if self.mean > T::ZERO && x > T::TINY && x < T::ONE / T::TINY {
            let Beyond { chance, excess } = self.scaled(x, (level - self.mean) / self.mean);
            let excess = (excess * self.scale).within(T::ZERO, self.mean);
            return Beyond { chance: chance.within(T::ZERO, T::ONE), excess };
        }
        let chance = if level < self.mean { T::ONE } else { T::ZERO };
        Beyond { chance, excess: (self.mean - level).at_least(T::ZERO) }
    }

    /// At `x` scales, which is the share `off` above the mean. That keeps the digits which x − κ
    /// would lose.
    fn scaled(&self, x: T, off: T) -> Beyond<T> {
        let (shape, over) = (self.shape, self.shape * off);
        let is_near = off.magnitude() < constant(NEAR);
        if shape < T::HALF && !incomplete::is_in_tail(shape, x) {
            let exponent = shape * x.logarithm();
            let power = exponent.exponential();
            // Kahan's way to keep the digits of a small difference, which spares a device `expm1`.
            let ratio = if power == T::ONE { power } else { (power - T::ONE) / power.logarithm() };
            let less_one = ratio * exponent * self.factor + self.factor_less_one;
            let step = power * self.factor * (-x).exponential();
            return Beyond::new(shape, over, incomplete::for_small_shape(shape, x, less_one), step);
        }
        let exponent = if shape < T::count(STIRLING_FROM) {
            x - shape * x.logarithm()
        } else if is_near {
            // off − ln(1 + off), by ln(1 + off) = 2·artanh t.
            let t = off / (T::TWO + off);
            shape * t * (off - T::TWO * t * t * polynomial(T::ARTANH, t * t))
        } else {
            shape * (off - (x / shape).logarithm())
        };
        let decay = (-exponent).exponential().flushed();
        let step = self.factor * decay;
        if decay == T::ZERO {
            Beyond::new(shape, over, if off < T::ZERO { T::ONE } else { T::ZERO }, step)
        } else if is_near && shape >= T::count(TEMME_FROM) {
            let chance =
                incomplete::for_large_shape(shape, off, exponent, self.width * decay, step);
            Beyond::new(shape, over, chance, step)
        } else {
            incomplete::by_sums(shape, x, step)
        }
    }
}
