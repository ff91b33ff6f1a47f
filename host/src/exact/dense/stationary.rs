use super::{Matrix, TINY, Vector, add_multiple};

/// The long-run distribution of a chain with these rates and one closed class of states.
pub(crate) fn stationary(mut rates: Matrix) -> Vector {
    let size = rates.nrows();
    let mut leaving = vec![0.0; size];
    // The states before `first` are transient.
    let mut first = 0;
    for last in (1..size).rev() {
        leaving[last] = rates.view((last, 0), (1, last)).sum();
        if leaving[last] < TINY {
            first = last;
            break;
        }
        let (earlier, entering) = rates.as_mut_slice().split_at_mut(last * size);
        for column in earlier.chunks_exact_mut(size) {
            let chance = column[last] / leaving[last];
            if chance > TINY {
                add_multiple(&mut column[..last], chance, entering);
            }
        }
    }
    let mut chances = Vector::zeros(size);
    chances[first] = 1.0;
    for state in first + 1..size {
        let chance =
            chances.rows(0, state).dot(&rates.view((0, state), (state, 1))) / leaving[state];
        chances[state] = chance;
        if chance > 1.0 {
            chances /= chance;
        }
    }
    let total = chances.sum();
    chances / total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transient_states_get_nothing() {
        let rates = [[0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 3.0, 0.0], [0.0, 1.0, 0.0, 0.0], [2.0; 4]];
        let chances = stationary(Matrix::from_fn(4, 4, |i, j| rates[i][j]));
        assert_eq!(chances.as_slice(), [0.0, 0.25, 0.75, 0.0]);
    }
}
