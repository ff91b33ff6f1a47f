use super::{Matrix, TINY, Vector, flush, product, row_sums, vectorized};

/// Up to this size, elimination in registers beats halving into matrix products.
const SMALL: usize = 32;

/// There is no inverse, because the chain never leaves once it reaches this state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trapped(pub usize);

/// The expected time in each state before leaving, given the `rates` between states and the rates
/// `exits` of leaving. That is (I − P)⁻¹ for a matrix P whose rows fall short of 1 by `exits`.
pub(crate) fn invert(rates: &Matrix, exits: &Vector) -> Result<Matrix, Trapped> {
    let size = rates.nrows();
    match size {
        0..=8 => return eliminate::<8>(rates, exits),
        9..=16 => return eliminate::<16>(rates, exits),
        17..=SMALL => return eliminate::<SMALL>(rates, exits),
        _ => {}
    }
    let (low, high) = ((size / 2).next_multiple_of(8), size - (size / 2).next_multiple_of(8));
    let block = |row, column, shape| copy_block(rates, (row, column), shape);
    let (outward, inward) = (block(0, low, (low, high)), block(low, 0, (high, low)));
    let low_exits = exits.rows(0, low);

    let mut within_low = invert(&block(0, 0, (low, low)), &(row_sums(&outward) + low_exits))?;
    let (leaving, entering) = (product(&within_low, &outward), product(&inward, &within_low));
    let mut censored = block(low, low, (high, high));
    censored.gemm(1.0, &inward, &leaving, 1.0);
    let within_high = invert(&censored, &(&entering * low_exits + exits.rows(low, high)))
        .map_err(|Trapped(state)| Trapped(low + state))?;

    let (upper, lower) = (product(&leaving, &within_high), product(&within_high, &entering));
    within_low.gemm(1.0, &upper, &entering, 1.0);
    flush(&mut within_low);
    let mut cells = Vec::with_capacity(size * size);
    for (top, bottom) in [(&within_low, &lower), (&upper, &within_high)] {
        for (top, bottom) in top.as_slice().chunks(low).zip(bottom.as_slice().chunks(high)) {
            cells.extend_from_slice(top);
            cells.extend_from_slice(bottom);
        }
    }
    Ok(Matrix::from_vec(size, size, cells))
}

/// Copies whole runs of a column, where nalgebra would go entry by entry.
fn copy_block(matrix: &Matrix, (row, column): (usize, usize), shape: (usize, usize)) -> Matrix {
    let mut cells = Vec::with_capacity(shape.0 * shape.1);
    for whole in matrix.as_slice().chunks(matrix.nrows()).skip(column).take(shape.1) {
        cells.extend_from_slice(&whole[row..row + shape.0]);
    }
    Matrix::from_vec(shape.0, shape.1, cells)
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Column<const LEN: usize>([f64; LEN]);

/// Gauss-Jordan elimination, with columns padded to `LEN`.
fn eliminate<const LEN: usize>(rates: &Matrix, exits: &Vector) -> Result<Matrix, Trapped> {
    let size = rates.nrows();
    // The exits ride along as one more column.
    let mut columns = vec![Column([0.0; LEN]); size + 1];
    let sources = rates.as_slice().chunks(size.max(1)).chain([exits.as_slice()]);
    columns.iter_mut().zip(sources).for_each(|(to, from)| to.0[..size].copy_from_slice(from));
    vectorized(
        #[inline(always)]
        || {
            for state in 0..size.min(LEN) {
                let leaving: f64 = columns[state + 1..].iter().map(|column| column.0[state]).sum();
                if leaving < TINY {
                    return Err(Trapped(state));
                }
                let stay = 1.0 / leaving;
                let mut pivot = columns[state].0;
                for entry in &mut pivot {
                    *entry = if *entry < TINY { 0.0 } else { *entry * stay };
                }
                for Column(column) in &mut columns {
                    let weight = column[state];
                    for lane in 0..LEN {
                        column[lane] += weight * pivot[lane];
                    }
                    column[state] = weight * stay;
                }
                columns[state].0 = pivot;
                columns[state].0[state] = stay;
            }
            Ok(())
        },
    )?;
    let mut cells = Vec::with_capacity(size * size);
    columns[..size].iter().for_each(|column| cells.extend_from_slice(&column.0[..size]));
    let mut inverse = Matrix::from_vec(size, size, cells);
    flush(&mut inverse);
    Ok(inverse)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_product_with_the_generator_is_the_identity() {
        for size in [1, 7, 16, 31, 33, 100] {
            let rate = |i: usize, j: usize| if i == j { 0.0 } else { ((7 * i + j * j) % 5) as f64 };
            let rates = Matrix::from_fn(size, size, rate);
            let exits = Vector::from_fn(size, |i, _| if i % 4 == 0 { 0.5 } else { 0.0 });
            let generator = Matrix::from_diagonal(&(row_sums(&rates) + &exits)) - &rates;
            let residue =
                generator * invert(&rates, &exits).unwrap() - Matrix::identity(size, size);
            assert!(residue.amax() < 1e-12, "size {size}");
        }
    }

    #[test]
    fn a_closed_class_is_found() {
        let rates = Matrix::from_fn(40, 40, |i, j| f64::from(j == if i == 35 { 34 } else { 35 }));
        assert_eq!(invert(&rates, &Vector::zeros(40)), Err(Trapped(35)));
    }
}
