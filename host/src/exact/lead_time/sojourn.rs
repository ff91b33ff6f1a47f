use std::ops::{Add, Mul};

use super::PhaseType;

/// What a phase holds: a number, or several that are solved side by side.
pub(super) trait Amount:
    Copy + Default + Add<Output = Self> + Mul<f64, Output = Self>
{
}

impl<T: Copy + Default + Add<Output = T> + Mul<f64, Output = T>> Amount for T {}

/// The time that an order spends in each phase, until it is delivered or something else happens.
///
/// That is the matrix (rI − T)⁻¹, for the sub-generator T and the rate r of all else. It is kept as
/// the steps of an elimination without subtraction, so phases in a row cost one step each.
#[derive(Clone, Debug)]
pub(super) struct Sojourn {
    /// The inverse of each pivot.
    scales: Vec<f64>,
    /// A phase, another that it draws on, and the factor.
    steps: Vec<(usize, usize, f64)>,
}

impl Sojourn {
    pub fn new(lead: &PhaseType, other_rate: f64) -> Self {
        let phases = lead.phases();
        let mut ending: Vec<_> =
            (0..phases).map(|from| other_rate + lead.exit_rate(from)).collect();
        let mut rates = vec![vec![0.0; phases]; phases];
        for (from, row) in rates.iter_mut().enumerate() {
            lead.moves(from).iter().for_each(|&(to, rate)| row[to] = rate);
        }
        let mut scales = Vec::with_capacity(phases);
        for pivot in 0..phases {
            let scale = 1.0 / (ending[pivot] + rates[pivot][pivot + 1..].iter().sum::<f64>());
            scales.push(scale);
            for from in pivot + 1..phases {
                let share = rates[from][pivot] * scale;
                if share > 0.0 {
                    ending[from] += share * ending[pivot];
                    (pivot + 1..phases).for_each(|to| rates[from][to] += share * rates[pivot][to]);
                }
            }
        }
        let lower = (0..phases).flat_map(|from| (0..from).map(move |to| (from, to)));
        let upper = (0..phases).rev().flat_map(|from| (from + 1..phases).map(move |to| (from, to)));
        let moves = lower.chain(upper).filter(|&(from, to)| rates[from][to] > 0.0);
        let steps = moves.map(|(from, to)| (from, to, rates[from][to] * scales[from])).collect();
        Self { scales, steps }
    }

    /// The work of one solution, in phases of an Erlang distribution.
    pub fn weight(&self) -> usize {
        (self.scales.len() + self.steps.len()).div_ceil(2)
    }

    /// Turns the rate of earning in each phase into what is earned from that phase on.
    #[inline(always)]
    pub fn earnings(&self, phases: &mut [impl Amount]) {
        self.scale(phases);
        for &(from, to, factor) in &self.steps {
            phases[from] = phases[from] + phases[to] * factor;
        }
    }

    /// Turns the flow into each phase into the time that is spent there.
    #[inline(always)]
    pub fn times(&self, phases: &mut [impl Amount]) {
        for &(from, to, factor) in self.steps.iter().rev() {
            phases[to] = phases[to] + phases[from] * factor;
        }
        self.scale(phases);
    }

    #[inline(always)]
    fn scale(&self, phases: &mut [impl Amount]) {
        for (amount, &scale) in phases.iter_mut().zip(&self.scales) {
            *amount = *amount * scale;
        }
    }
}

/// The sum of `amounts`, each times its weight.
#[inline(always)]
pub(super) fn weighted<T: Amount>(amounts: &[T], weights: &[f64]) -> T {
    let mut sum = T::default();
    for (&amount, &weight) in amounts.iter().zip(weights) {
        sum = sum + amount * weight;
    }
    sum
}

#[cfg(test)]
mod tests {
    use nalgebra::Matrix3;

    use super::*;

    #[test]
    fn both_directions_equal_the_inverse() {
        let rates = [[-3.0, 1.0, 1.5], [2.0, -2.5, 0.5], [0.25, 0.5, -1.0]];
        let lead = PhaseType::new(&[1.0, 0.0, 0.0], &rates.map(Vec::from)).unwrap();
        let outflow = Matrix3::identity() * 0.3 - Matrix3::from_fn(|from, to| rates[from][to]);
        let inverse = outflow.try_inverse().unwrap();
        let (mut earnings, mut times) = (Matrix3::<f64>::identity(), Matrix3::<f64>::identity());
        let sojourn = Sojourn::new(&lead, 0.3);
        earnings.as_mut_slice().chunks_mut(3).for_each(|column| sojourn.earnings(column));
        times.as_mut_slice().chunks_mut(3).for_each(|column| sojourn.times(column));
        assert!((earnings - inverse).amax() < 1e-14);
        assert!((times - inverse.transpose()).amax() < 1e-14);
    }
}
