//! The upper incomplete gamma function Q(a, x), in the four ways that keep it short and accurate.
//!
//! Each is given D = xᵃ·e⁻ˣ/Γ(1 + a), which is also Q(a + 1, x) − Q(a, x).

use crate::Real;
use crate::real::constant;

/// No sum takes more terms. The longest that is needed, in `f64`, has about 60.
const MOST_TERMS: u32 = 100;
/// From this far above the shape, the continued fraction is shorter than the series.
const FRACTION_FROM: f64 = 1.5;

/// Enough to take an error of a fifth to the last digit of `f64`.
const HERON_STEPS: u32 = 4;

/// A gamma with a scale of 1, beyond some level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Beyond<T> {
    /// The chance of more than the level.
    pub chance: T,
    /// The mean of what is over the level.
    pub excess: T,
}

impl<T: Real> Beyond<T> {
    /// From Q and D, at a level that is `over` the shape.
    pub fn new(shape: T, over: T, chance: T, step: T) -> Self {
        Self { chance, excess: shape * step - over * chance }
    }
}

/// Sums stop at terms below this share.
fn negligible<T: Real>() -> T {
    T::EPSILON.at_least(constant(1e-14))
}

pub(super) fn is_in_tail<T: Real>(shape: T, x: T) -> bool {
    x >= shape + constant(FRACTION_FROM)
}

/// For a shape of ½ or more, or any in the tail. Near a large shape it would take too many terms.
pub(super) fn by_sums<T: Real>(shape: T, x: T, step: T) -> Beyond<T> {
    if is_in_tail(shape, x) {
        return by_fraction(shape, x, step);
    }
    // 1 − Q = D·Σ xⁿ/((a + 1)···(a + n)).
    let (mut below, mut term, mut divisor) = (step, step, shape);
    for _ in 0..MOST_TERMS {
        divisor += T::ONE;
        term *= x / divisor;
        below += term;
        if term < T::HALF * T::HALF * negligible() {
            break;
        }
    }
    Beyond::new(shape, x - shape, T::ONE - below, step)
}

/// Legendre's continued fraction: Q = a·D/(x − a + r), where r = 1 + (a − 1)/(x − a + 3 + ···).
/// The excess is Q·r, so nothing cancels far out in the tail.
fn by_fraction<T: Real>(shape: T, x: T, step: T) -> Beyond<T> {
    let over = x - shape;
    // With each divisor scaled to 1 the convergents stay in range, and no step waits to divide.
    let (mut n, mut divisor) = (T::ONE, over + T::count(3));
    let first = (shape - T::ONE) / divisor;
    let (mut top, mut bottom) = ([T::ONE, T::ONE + first], [T::ONE, T::ONE]);
    let mut change = first;
    for _ in 0..MOST_TERMS {
        n += T::ONE;
        let factor = n * (shape - n) / (divisor * (divisor + T::TWO));
        divisor += T::TWO;
        top = [top[1], top[1] + factor * top[0]];
        bottom = [bottom[1], bottom[1] + factor * bottom[0]];
        change *= factor;
        if change.magnitude() <= negligible::<T>() * top[1] * bottom[0] {
            break;
        }
    }
    let rest = top[1] / bottom[1];
    let chance = shape * step / (over + rest);
    Beyond { chance, excess: chance * rest }
}

/// Q for a shape below ½, short of the tail, where 1 less the series would lose a small Q. It is
/// given xᵃ/Γ(1 + a) − 1.
pub(super) fn for_small_shape<T: Real>(shape: T, x: T, power_less_one: T) -> T {
    // Σ (−x)ⁿ/(n!·(a + n)), from n = 1.
    let (mut sum, mut term, mut n) = (T::ZERO, T::ONE, T::ZERO);
    for _ in 0..MOST_TERMS {
        n += T::ONE;
        term *= -x / n;
        sum += term / (shape + n);
        if term.magnitude() < negligible() {
            break;
        }
    }
    -power_less_one - (T::ONE + power_less_one) * shape * sum
}

/// Q near a large shape, by Temme's uniform expansion: a normal tail, and D times a series in η.
/// The level is the share `off` above the shape, the `exponent` is a·η²/2, and `width` is √(2πa)
/// times e to the minus that.
pub(super) fn for_large_shape<T: Real>(shape: T, off: T, exponent: T, width: T, step: T) -> T {
    // η is within a fifth of `off`, so Heron's method finds it sooner than a general root would.
    let (square, mut eta) = (T::TWO * exponent / shape, off);
    for _ in 0..if off == T::ZERO { 0 } else { HERON_STEPS } {
        eta = T::HALF * (eta + square / eta);
    }
    // A normal tail is a gamma's with a shape of ½, which spares a device the error function.
    let half_step = eta.magnitude() * width / T::PI;
    let normal = T::HALF * by_sums(T::HALF, exponent, half_step).chance;
    let normal = if off < T::ZERO { T::ONE - normal } else { normal };

    // The coefficients are βₙ = cₙ + (n + 2)·βₙ₊₂/a, which is stable from the last one down.
    let (mut sum, mut later, inverse) = (T::ZERO, [T::ZERO; 2], T::ONE / shape);
    for (n, &coefficient) in T::TEMME.iter().enumerate().rev() {
        let beta = coefficient + T::count(n as u32 + 2) * inverse * later[1];
        later = [beta, later[0]];
        sum = sum * eta + beta;
    }
    normal + step * sum
}
