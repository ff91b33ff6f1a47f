//! Markov chains as dense matrices of rates, solved without subtraction.
//!
//! Each pivot is rebuilt as a sum, in the manner of Grassmann, Taksar and Heyman. So a matrix's
//! diagonal is never read, and small chances keep their digits.

mod inverse;
mod stationary;

pub(crate) use inverse::{Trapped, invert};
pub(crate) use stationary::stationary;

pub(crate) type Matrix = nalgebra::DMatrix<f64>;
pub(crate) type Vector = nalgebra::DVector<f64>;

/// Entries below this count as zero. Its square is still a normal number.
const TINY: f64 = 1e-150;

/// Runs `work` with the widest vectors that this processor has. Only inlined code gains, and a
/// closure is inlined only if it is passed as `FnOnce`.
#[inline(always)]
pub(crate) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

/// Drops the entries that are too small to matter, because subnormals are slow.
pub(crate) fn flush(matrix: &mut Matrix) {
    vectorized(
        #[inline(always)]
        || {
            for entry in matrix.as_mut_slice() {
                *entry = if *entry < TINY { 0.0 } else { *entry };
            }
        },
    );
}

pub(crate) fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let mut product = left * right;
    flush(&mut product);
    product
}

pub(crate) fn row_sums(matrix: &Matrix) -> Vector {
    let mut sums = Vector::zeros(matrix.nrows());
    for column in matrix.as_slice().chunks_exact(matrix.nrows().max(1)) {
        add_multiple(sums.as_mut_slice(), 1.0, column);
    }
    sums
}

#[inline(always)]
pub(crate) fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(to, from)| *to += factor * from);
}
