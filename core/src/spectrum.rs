//! The eigenvalues of the tail's G, from arithmetic and square roots alone.
//!
//! A passage from one queue length to the next shorter finishes a number of jobs whose generating
//! function φ(z) is the smaller root of ρφ² − (1 + ρ)φ + z = 0. With orders of n, the eigenvalues
//! are its values at the n-th roots of unity.

use crate::{Real, System};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Complex<T> {
    pub re: T,
    pub im: T,
}

/// 1 − ω, for the root of unity ω that is `turn`/`size` of the way round, and at most half way.
pub(crate) fn chord<T: Real>(turn: usize, size: usize) -> Complex<T> {
    if 2 * turn == size {
        return Complex { re: T::TWO, im: T::ZERO };
    }
    let half_angle = T::PI * T::count(turn as u32) / T::count(size as u32);
    let square = half_angle * half_angle;
    let (mut sine, mut cosine) = (T::ONE, T::ONE);
    for &[sine_ratio, cosine_ratio] in T::SERIES {
        sine = T::ONE - square * sine_ratio * sine;
        cosine = T::ONE - square * cosine_ratio * cosine;
    }
    let length = T::TWO * half_angle * sine;
    Complex { re: length * half_angle * sine, im: -length * cosine }
}

/// φ(ω), given the `chord` 1 − ω ≠ 0.
pub(crate) fn eigenvalue<T: Real>(system: &System<T>, chord: Complex<T>) -> Complex<T> {
    // y = 1 − φ solves ρy² + (1 − ρ)y = 1 − ω, which does not cancel under heavy load.
    let (load, slack) = (system.load(), system.slack());
    let (re, im) = (slack * slack + T::count(4) * load * chord.re, T::count(4) * load * chord.im);
    // The discriminant's real part is positive, so its root does not cancel either.
    let root_re = root((root(re * re + im * im) + re) * T::HALF);
    let (sum_re, sum_im) = (slack + root_re, im * T::HALF / root_re);
    let factor = T::TWO / (sum_re * sum_re + sum_im * sum_im);
    Complex {
        re: T::ONE - (chord.re * sum_re + chord.im * sum_im) * factor,
        im: (chord.re * sum_im - chord.im * sum_re) * factor,
    }
}

/// The square root of a positive, normal number, to its last bit or so.
///
/// Safe Rust cannot reach a Cortex-M's instruction for it, and in `f32` Heron's method takes a fifth
/// of the instructions and flash of `libm`'s.
fn root<T: Real>(value: T) -> T {
    /// Added to half of an `f32`'s bits, this gives its root to 4%.
    const HALF_BIAS: u32 = 0x1fbb_4f2e;
    if size_of::<T>() > size_of::<f32>() {
        return value.root();
    }
    let guess = T::widened(f32::from_bits((value.to_f64() as f32).to_bits() / 2 + HALF_BIAS));
    let improved = |root: T| (root + value / root) * T::HALF;
    improved(improved(improved(guess)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chords_match_the_sine_and_cosine() {
        for turn in 0..=50 {
            let (sine, cosine) = libm::sincos(core::f64::consts::TAU * turn as f64 / 100.0);
            let (wide, narrow) = (chord::<f64>(turn, 100), chord::<f32>(turn, 100));
            assert!((wide.re - 1.0 + cosine).abs() + (wide.im + sine).abs() < 2e-15);
            assert!(
                (narrow.re.to_f64() - wide.re).abs() + (narrow.im.to_f64() - wide.im).abs() < 1e-6
            );
        }
    }

    #[test]
    fn narrow_roots_are_right_to_their_last_bit_or_so() {
        for bits in (f32::MIN_POSITIVE.to_bits()..f32::MAX.to_bits()).step_by(9973) {
            let value = f32::from_bits(bits);
            assert!(root(value).to_bits().abs_diff(libm::sqrtf(value).to_bits()) <= 1, "{value}");
        }
    }

    #[test]
    fn eigenvalues_are_the_smaller_root_at_any_load() {
        for load in [1e-30, 0.3, 0.999, 1.0 - 1e-15] {
            for (turn, size) in [(1, 2), (1, 3), (7, 24), (1, 4_000_000_000)] {
                let chord = chord::<f64>(turn, size);
                let Complex { re, im } =
                    eigenvalue(&System::new(load, 1.0, 1.0, 1.0).unwrap(), chord);
                let real = load * (re * re - im * im) - (1.0 + load) * re + 1.0 - chord.re;
                let imaginary = (2.0 * load * re - 1.0 - load) * im - chord.im;
                assert!(real.abs() + imaginary.abs() < 2e-15 && re * re + im * im <= 1.0 + 1e-15);
            }
        }
    }
}
