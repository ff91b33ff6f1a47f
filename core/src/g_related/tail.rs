//! The tail's G, equation (35), in closed form.
//!
//! G = φ(D), where φ generates the number of jobs in a passage. D cycles through the stocks 1..=n,
//! so there G is circulant, and follows from its eigenvalues.

use crate::matrix::Square;
use crate::spectrum::{chord, eigenvalue};
use crate::vector::{add_multiple, at, copy, part, part_mut, scale, set, split, sum};
use crate::{Real, System};

/// Writes G for tail size `order_size` over `matrix`, in O(n² + (m − n)·m²).
pub(crate) fn first_passage<T: Real>(
    system: &System<T>,
    order_size: u32,
    matrix: &mut Square<'_, T>,
    [sines, cosines, jobs]: [&mut [T]; 3],
) {
    let size = order_size as usize;
    let jobs = part_mut(jobs, 0, size);
    jobs_modulo(system, jobs, part_mut(sines, 0, size), part_mut(cosines, 0, size));

    matrix.clear();
    // From stock n, a passage of k jobs ends at stock n − k, modulo n.
    jobs.reverse();
    for (index, row) in matrix.rows_mut().take(size).enumerate() {
        let (low, high) = split(row, index + 1);
        copy(low, part(jobs, size - index - 1, size));
        copy(high, part(jobs, 0, size - index - 1));
    }

    // Stock n + 1 and stock 1 both become n, so their rows are equal. For the higher rows,
    // G = sD + pG² and G = DN give G(i + 1) = s·D(i + 1) + p·Σ G(i, k)·G(k + 1), with k < i.
    let next_event = system.next_event();
    for index in size..matrix.size() {
        let (lower, row) = matrix.row_after(index);
        if index == size {
            copy(row, lower.row(0));
            continue;
        }
        set(row, index - 1, next_event.finish);
        for stock in 0..index - 1 {
            add_multiple(
                row,
                next_event.arrival * lower.get(index - 1, stock),
                lower.row(stock + 1),
            );
        }
    }
}

/// The chances that a passage finishes k jobs, modulo n, by an inverse Fourier transform.
fn jobs_modulo<T: Real>(system: &System<T>, jobs: &mut [T], sines: &mut [T], cosines: &mut [T]) {
    let size = jobs.len();
    for turn in 0..size / 2 + 1 {
        let chord = chord::<T>(turn, size);
        for (index, sine) in [(size - turn, chord.im), (turn, -chord.im)] {
            set(sines, index, sine);
            set(cosines, index, T::ONE - chord.re);
        }
    }
    jobs.fill(T::ONE);
    for turn in 1..size / 2 + 1 {
        let root = eigenvalue(system, chord(turn, size));
        // Each frequency stands for its conjugate too, unless it is its own.
        let share = if 2 * turn == size { T::ONE } else { T::TWO };
        let mut phase = 0;
        for chance in jobs.iter_mut() {
            *chance += share * (root.re * at(cosines, phase) + root.im * at(sines, phase));
            phase = if phase + turn >= size { phase + turn - size } else { phase + turn };
        }
    }
    // This also turns rounding errors below zero into zero.
    scale(jobs, T::ONE);
    scale(jobs, T::ONE / sum(jobs));
}
