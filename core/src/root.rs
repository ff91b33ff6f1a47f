//! A square root for the learner and the bin, whose flash counts for more than their time.

use crate::Real;

const FRACTION_BITS: u32 = 23;
const LEADING_ONE: u32 = 1 << FRACTION_BITS;
const BIAS: i32 = 127;

/// The same bits as `libm`'s, for a value that is not negative. In `f32` on a Cortex-M4F it takes
/// a quarter of the flash, and four times as long.
#[inline]
pub(crate) fn small_root<T: Real>(value: T) -> T {
    if cfg!(target_abi = "eabihf") && size_of::<T>() == size_of::<f32>() {
        T::from_label(by_digits(value.label()))
    } else {
        value.root()
    }
}

/// Long-hand, a binary digit at a time, from the bits of an `f32` to those of its root.
#[inline(never)]
fn by_digits(bits: u32) -> u32 {
    if bits == 0 || bits >= f32::INFINITY.to_bits() {
        return bits;
    }
    let field = (bits >> FRACTION_BITS).max(1);
    let (mut rest, mut exponent) =
        (bits - ((field - 1) << FRACTION_BITS), field.cast_signed() + BIAS);
    while rest < LEADING_ONE {
        (rest, exponent) = (rest << 1, exponent - 1);
    }
    rest <<= 1 + (exponent & 1);
    let (mut root, mut digit) = (0, LEADING_ONE << 1);
    while digit > 0 {
        if let Some(less) = rest.checked_sub(2 * root + digit) {
            (rest, root) = (less, root + digit);
        }
        (rest, digit) = (rest << 1, digit >> 1);
    }
    // The root has one digit too many, and is never exactly halfway.
    ((exponent / 2 - 1).cast_unsigned() << FRACTION_BITS) + root.div_ceil(2)
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_has_the_bits_of_libm() {
        for bits in (0..f32::INFINITY.to_bits()).step_by(997).chain([1, 0x7f7f_ffff, 0x7f80_0000]) {
            assert_eq!(
                super::by_digits(bits),
                libm::sqrtf(f32::from_bits(bits)).to_bits(),
                "{bits}"
            );
        }
    }
}
