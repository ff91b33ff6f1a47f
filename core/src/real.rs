use core::fmt::{Debug, Display};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub};

/// The float type that a computation runs in: `f32` or `f64`.
pub trait Real:
    sealed::Float
    + crate::series::Series
    + Copy
    + Debug
    + Display
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + MulAssign
    + DivAssign
    + Send
    + Sync
    + 'static
{
    /// The nearest value of this type.
    fn from_f64(value: f64) -> Self;
    /// The same value in `f64`.
    fn to_f64(self) -> f64;
}

/// A constant in `T`. It is converted as the code compiles, so `f32` code needs no `f64` routine.
#[inline(always)]
pub(crate) fn constant<T: Real>(value: f64) -> T {
    T::from_f64(value)
}

mod sealed {
    /// What the algorithms need of a float. It is not part of the public interface.
    pub trait Float: Sized + 'static {
        const ZERO: Self;
        const HALF: Self;
        const ONE: Self;
        const TWO: Self;
        const PI: Self;
        const EPSILON: Self;
        /// Chances below this count as zero. Its square is still a normal number.
        const TINY: Self;
        /// How far a table may be scaled up and leave room for its rewards.
        const SCALE_LIMIT: Self;
        /// The relative gap that the optimiser aims for by default.
        const TOLERANCE: Self;
        /// 1/(k(k + 1)) and 1/(k(k − 1)) for even k, from the last that a sine and a cosine of up
        /// to π/2 need down to 2.
        const SERIES: &'static [[Self; 2]];

        fn count(value: u32) -> Self;
        fn widened(value: f32) -> Self;
        /// Rounds toward zero and saturates.
        fn whole(self) -> u32;
        /// Keeps an integer below 2^31 in a workspace cell. The result is not a number to use.
        fn from_label(label: u32) -> Self;
        fn label(self) -> u32;
        fn finite(self) -> bool;
        fn magnitude(self) -> Self;
        fn at_least(self, floor: Self) -> Self;
        fn at_most(self, ceiling: Self) -> Self;
        /// The nearest value from `floor` to `ceiling`. NaN gives the floor.
        fn within(self, floor: Self, ceiling: Self) -> Self;
        /// Zero for a value below `TINY`, because subnormals are slow.
        fn flushed(self) -> Self;
        /// The same for a value that is not negative, in fewer steps. It may move a larger value
        /// by half of `TINY`, or by its last bit.
        fn rounded_off(self) -> Self;
        fn root(self) -> Self;
        fn logarithm(self) -> Self;
        fn exponential(self) -> Self;
        fn exponential_minus_one(self) -> Self;
    }
}

// `libm` is called by name, so that no feature of another crate can swap in the platform's.
macro_rules! real {
    ($float:ident, $bits:ty, tiny: $tiny:expr, scale: $scale:expr, tolerance: $tolerance:expr, terms: $terms:expr) => {
        impl Real for $float {
            #[inline]
            fn from_f64(value: f64) -> Self {
                value as Self
            }
            #[inline]
            fn to_f64(self) -> f64 {
                self.into()
            }
        }

        impl sealed::Float for $float {
            const ZERO: Self = 0.0;
            const HALF: Self = 0.5;
            const ONE: Self = 1.0;
            const TWO: Self = 2.0;
            const PI: Self = core::$float::consts::PI;
            const EPSILON: Self = $float::EPSILON;
            const TINY: Self = $tiny;
            const SCALE_LIMIT: Self = $scale;
            const TOLERANCE: Self = $tolerance;
            const SERIES: &'static [[Self; 2]] = &{
                let (mut ratios, mut index) = ([[0.0; 2]; $terms], 0);
                while index < $terms {
                    let k = (2 * ($terms - index)) as Self;
                    ratios[index] = [1.0 / (k * (k + 1.0)), 1.0 / (k * (k - 1.0))];
                    index += 1;
                }
                ratios
            };

            #[inline]
            fn count(value: u32) -> Self {
                value as Self
            }
            #[inline]
            fn widened(value: f32) -> Self {
                value.into()
            }
            #[inline]
            fn whole(self) -> u32 {
                self as u32
            }
            #[inline]
            fn from_label(label: u32) -> Self {
                Self::from_bits(<$bits>::from(label))
            }
            #[inline]
            fn label(self) -> u32 {
                self.to_bits() as u32
            }
            #[inline]
            fn finite(self) -> bool {
                self.is_finite()
            }
            #[inline]
            fn magnitude(self) -> Self {
                self.abs()
            }
            #[inline]
            fn at_least(self, floor: Self) -> Self {
                if self < floor { floor } else { self }
            }
            #[inline]
            fn at_most(self, ceiling: Self) -> Self {
                if self > ceiling { ceiling } else { self }
            }
            #[inline]
            fn within(self, floor: Self, ceiling: Self) -> Self {
                if self > floor { self.at_most(ceiling) } else { floor }
            }
            #[inline]
            fn flushed(self) -> Self {
                if self < Self::TINY { 0.0 } else { self }
            }
            #[inline]
            fn rounded_off(self) -> Self {
                let coarse = Self::TINY / Self::EPSILON;
                (self + coarse) - coarse
            }
            #[inline]
            fn root(self) -> Self {
                libm::Libm::<Self>::sqrt(self)
            }
            fn logarithm(self) -> Self {
                libm::Libm::<Self>::log(self)
            }
            fn exponential(self) -> Self {
                libm::Libm::<Self>::exp(self)
            }
            fn exponential_minus_one(self) -> Self {
                libm::Libm::<Self>::expm1(self)
            }
        }
    };
}

real!(f32, u32, tiny: 2e-19, scale: 1e9, tolerance: 2e-5, terms: 6);
real!(f64, u64, tiny: 1e-150, scale: 1e120, tolerance: 1e-10, terms: 10);
