//! Logarithmic reduction, after Latouche and Ramaswami (1993).

use super::Level;
use crate::exact::dense::{self, Matrix, product, row_sums};

/// Each round doubles the levels covered, so this is past any queue that a float can describe.
const MOST_ROUNDS: usize = 64;

/// G: the phase in which the level below is first reached. `None` if it may never be.
pub(super) fn first_passage(level: &Level) -> Option<Matrix> {
    let phases = level.within.rows();
    let moving = level.up.row_sums() + level.down.row_sums();
    let sojourns =
        dense::invert(&level.within.added_to(Matrix::zeros(phases, phases)), &moving).ok()?;
    let (mut up, mut down) = (level.up.after(&sojourns), level.down.after(&sojourns));
    let (mut passage, mut upward) = (down.clone(), up.clone());
    for _ in 0..MOST_ROUNDS {
        // Watch the walk every second step: it returns, or moves by two.
        let mut returns = &up * &down;
        returns.gemm(1.0, &down, &up, 1.0);
        let (two_up, two_down) = (product(&up, &up), product(&down, &down));
        let visits = dense::invert(&returns, &(row_sums(&two_up) + row_sums(&two_down))).ok()?;
        (up, down) = (product(&visits, &two_up), product(&visits, &two_down));
        passage.gemm(1.0, &upward, &down, 1.0);
        if (&upward * row_sums(&up)).max() < f64::EPSILON / 4.0 {
            return Some(passage);
        }
        upward = product(&upward, &up);
    }
    None
}
