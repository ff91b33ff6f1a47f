use super::PhaseType;

/// The time that an order spends in each phase, until it is delivered or something else happens.
///
/// That is the matrix (rI − T)⁻¹, for the sub-generator T and the rate r of all else. It is kept as
/// the steps of an elimination without subtraction, so phases in a row cost one step each.
#[derive(Clone, Debug)]
pub(super) struct Sojourn {
    /// The inverse of each pivot. Either solution multiplies by these, and then takes its steps.
    pub scales: Vec<f64>,
    pub earning_steps: Vec<Step>,
    pub time_steps: Vec<Step>,
}

/// Adds a multiple of one phase's number to another's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub target: usize,
    pub source: usize,
    pub factor: f64,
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
        let moves: Vec<_> = moves.map(|(from, to)| (from, to, rates[from][to])).collect();
        let step =
            |target, source, rate: f64| Step { target, source, factor: rate * scales[target] };
        let earning_steps = moves.iter().map(|&(from, to, rate)| step(from, to, rate)).collect();
        let time_steps = moves.iter().rev().map(|&(from, to, rate)| step(to, from, rate)).collect();
        Self { scales, earning_steps, time_steps }
    }

    /// One phase, of this mean length.
    pub fn of_length(stay: f64) -> Self {
        Self { scales: vec![stay], earning_steps: Vec::new(), time_steps: Vec::new() }
    }

    /// The work of one solution, in phases of an Erlang distribution.
    pub fn weight(&self) -> usize {
        (self.scales.len() + self.time_steps.len()).div_ceil(2)
    }

    /// Turns the rate of earning in each phase into what is earned from that phase on.
    pub fn earnings(&self, phases: &mut [f64]) {
        self.solve(phases, &self.earning_steps);
    }

    /// Turns the flow into each phase into the time that is spent there.
    pub fn times(&self, phases: &mut [f64]) {
        self.solve(phases, &self.time_steps);
    }

    fn solve(&self, phases: &mut [f64], steps: &[Step]) {
        phases.iter_mut().zip(&self.scales).for_each(|(amount, scale)| *amount *= scale);
        steps.iter().for_each(|step| phases[step.target] += phases[step.source] * step.factor);
    }
}

/// The sum of `amounts`, each times its weight.
pub(super) fn weighted(amounts: &[f64], weights: &[f64]) -> f64 {
    amounts.iter().zip(weights).map(|(amount, weight)| amount * weight).sum()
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
