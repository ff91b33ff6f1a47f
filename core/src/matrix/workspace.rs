use nalgebra::{ArrayStorage, SMatrix};

use super::Square;
use crate::vector::{ALIGNMENT_SLACK, aligned, capacity, padded, take};
use crate::{Error, Policy, Real};

const VECTORS: usize = 6;

/// Room for `COUNT` matrices and six vectors, for order sizes up to `MAX_ORDER`.
///
/// [`g_related`](crate::g_related) needs two matrices, [`moments`](crate::cycle::moments) five and
/// [`transform`](crate::cycle::transform) six. The policy's length does not matter.
///
/// ```
/// use lotwise_core::MatrixWorkspace;
///
/// static WORKSPACE: MatrixWorkspace<f32, 16> = MatrixWorkspace::new();
/// assert_eq!(size_of_val(&WORKSPACE), 4 * (2 * 16 * 16 + 6 * 16));
/// ```
#[derive(Clone, Debug)]
pub struct MatrixWorkspace<T: Real, const MAX_ORDER: usize, const COUNT: usize = 2> {
    matrices: [SMatrix<T, MAX_ORDER, MAX_ORDER>; COUNT],
    vectors: SMatrix<T, MAX_ORDER, VECTORS>,
}

impl<T: Real, const MAX_ORDER: usize, const COUNT: usize> MatrixWorkspace<T, MAX_ORDER, COUNT> {
    /// A workspace of zeros, so a `static` one takes no flash.
    pub const fn new() -> Self {
        let column = [T::ZERO; MAX_ORDER];
        Self {
            matrices: [SMatrix::from_array_storage(ArrayStorage([column; MAX_ORDER])); COUNT],
            vectors: SMatrix::from_array_storage(ArrayStorage([column; VECTORS])),
        }
    }

    /// Lends the memory to an algorithm. Asking for more matrices than there are fails the build.
    pub fn lend<const NEEDED: usize>(&mut self) -> Matrices<'_, T, NEEDED> {
        const { assert!(NEEDED <= COUNT, "the workspace has too few matrices for this algorithm") };
        let mut matrices = self.matrices.iter_mut().map(SMatrix::as_mut_slice);
        Matrices {
            capacity: MAX_ORDER,
            matrices: core::array::from_fn(|_| matrices.next().unwrap_or_default()),
            vectors: self.vectors.as_mut_slice(),
        }
    }
}

impl<T: Real, const MAX_ORDER: usize, const COUNT: usize> Default
    for MatrixWorkspace<T, MAX_ORDER, COUNT>
{
    fn default() -> Self {
        Self::new()
    }
}

/// Borrowed room for `COUNT` matrices. The capacity is not in the type, so it multiplies no code.
#[derive(Debug)]
pub struct Matrices<'a, T, const COUNT: usize> {
    capacity: usize,
    matrices: [&'a mut [T]; COUNT],
    vectors: &'a mut [T],
}

/// Six vectors, each as long as the policy's largest order.
pub(crate) type Vectors<'a, T> = [&'a mut [T]; VECTORS];

impl<'a, T: Real, const COUNT: usize> Matrices<'a, T, COUNT> {
    /// The numbers that [`Matrices::from_slice`] needs for order sizes up to `max_order`.
    pub const fn slice_len(max_order: u32) -> usize {
        let side = padded(max_order as usize);
        let columns = side.saturating_mul(COUNT).saturating_add(VECTORS);
        side.saturating_mul(columns).saturating_add(ALIGNMENT_SLACK)
    }

    /// Lends any memory, such as a vector on the heap.
    pub fn from_slice(cells: &'a mut [T]) -> Self {
        let capacity = capacity(cells.len(), u32::MAX, Self::slice_len) as usize;
        let mut cells = aligned(cells);
        let matrices = core::array::from_fn(|_| take(&mut cells, capacity * capacity));
        Self { capacity, matrices, vectors: cells }
    }

    /// Matrices and vectors of zeros, sized for `policy`.
    pub(crate) fn shape(
        mut self,
        policy: Policy<'_>,
    ) -> Result<([Square<'a, T>; COUNT], Vectors<'a, T>), Error> {
        let needed = policy.largest_size();
        let size = needed as usize;
        if size > self.capacity {
            return Err(Error::WorkspaceTooSmall { needed, capacity: self.capacity as u32 });
        }
        let mut vectors = take(&mut self.vectors, VECTORS * size);
        vectors.fill(T::ZERO);
        Ok((
            self.matrices.map(|cells| Square::zeros(cells, self.capacity, size)),
            core::array::from_fn(|_| take(&mut vectors, size)),
        ))
    }
}
