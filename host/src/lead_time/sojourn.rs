use super::PhaseType;

/// The time that an order spends in each phase, until it is delivered or something else happens.
///
/// That is the matrix (rI − T)⁻¹, for the sub-generator T and the rate r of all else. It is kept as
/// the steps of an elimination without subtraction, so phases in a row cost one step each. A phase
/// holds `N` numbers, which are solved side by side.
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
    pub fn earnings<const N: usize>(&self, phases: &mut [[f64; N]]) {
        self.scale(phases);
        for &(from, to, factor) in &self.steps {
            phases[from] = plus(phases[from], factor, phases[to]);
        }
    }

    /// Turns the flow into each phase into the time that is spent there.
    #[inline(always)]
    pub fn times<const N: usize>(&self, phases: &mut [[f64; N]]) {
        for &(from, to, factor) in self.steps.iter().rev() {
            phases[to] = plus(phases[to], factor, phases[from]);
        }
        self.scale(phases);
    }

    #[inline(always)]
    fn scale<const N: usize>(&self, phases: &mut [[f64; N]]) {
        for (numbers, &scale) in phases.iter_mut().zip(&self.scales) {
            *numbers = scaled(scale, *numbers);
        }
    }
}

#[inline(always)]
pub(super) fn scaled<const N: usize>(factor: f64, mut numbers: [f64; N]) -> [f64; N] {
    for number in &mut numbers {
        *number *= factor;
    }
    numbers
}

/// `sum` + `factor` · `term`.
#[inline(always)]
pub(super) fn plus<const N: usize>(mut sum: [f64; N], factor: f64, term: [f64; N]) -> [f64; N] {
    for lane in 0..N {
        sum[lane] += factor * term[lane];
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
        let identity: [[f64; 3]; 3] = Matrix3::identity().into();
        let (mut earnings, mut times) = (identity, identity);
        Sojourn::new(&lead, 0.3).earnings(&mut earnings);
        Sojourn::new(&lead, 0.3).times(&mut times);
        assert!((Matrix3::from(earnings).transpose() - inverse).amax() < 1e-14);
        assert!((Matrix3::from(times) - inverse).amax() < 1e-14);
    }
}
