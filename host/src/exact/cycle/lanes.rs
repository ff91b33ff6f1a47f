//! Complex numbers side by side, so that one pass serves several arguments of a transform.

use std::array::from_fn;
use std::ops::{Add, Mul};

use num_complex::Complex64;

use crate::exact::dense::vectorized;

pub(super) const LANES: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lanes {
    re: [f64; LANES],
    im: [f64; LANES],
}

impl Lanes {
    pub fn from_fn(value: impl FnMut(usize) -> Complex64) -> Self {
        let values: [Complex64; LANES] = from_fn(value);
        Self { re: values.map(|value| value.re), im: values.map(|value| value.im) }
    }

    pub const fn real(value: f64) -> Self {
        Self { re: [value; LANES], im: [0.0; LANES] }
    }

    pub fn get(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    pub fn map(&self, change: impl Fn(Complex64) -> Complex64) -> Self {
        Self::from_fn(|lane| change(self.get(lane)))
    }

    /// At least the largest modulus.
    #[inline(always)]
    pub fn size(&self) -> f64 {
        self.re.iter().zip(&self.im).map(|(re, im)| re.abs() + im.abs()).sum()
    }
}

pub(super) fn add_multiple(target: &mut [Lanes], weight: Lanes, source: &[Lanes]) {
    vectorized(
        #[inline(always)]
        || {
            for (entry, &added) in target.iter_mut().zip(source) {
                *entry = *entry + weight * added;
            }
        },
    );
}

impl Add for Lanes {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        for lane in 0..LANES {
            self.re[lane] += other.re[lane];
            self.im[lane] += other.im[lane];
        }
        self
    }
}

impl Mul for Lanes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let mut product = self;
        for lane in 0..LANES {
            product.re[lane] = self.re[lane] * other.re[lane] - self.im[lane] * other.im[lane];
            product.im[lane] = self.re[lane] * other.im[lane] + self.im[lane] * other.re[lane];
        }
        product
    }
}
