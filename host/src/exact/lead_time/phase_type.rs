use super::sojourn::{Sojourn, weighted};
use crate::{Error, Result};

/// How far a sum of typed numbers may miss its mark, relative to their size.
const TYPING_SLACK: f64 = 1e-9;

/// The time until a Markov chain on a few phases ends, checked once.
///
/// To draw one, choose a phase by [`initial`](Self::initial) and stay there for an exponential
/// time at the [`leave_rate`](Self::leave_rate). Then take one of the [`moves`](Self::moves) or
/// the [`exit_rate`](Self::exit_rate), in proportion to their rates.
#[derive(Clone, Debug, PartialEq)]
pub struct PhaseType {
    initial: Vec<f64>,
    moves: Vec<Vec<(usize, f64)>>,
    exits: Vec<f64>,
    mean: f64,
    standard_deviation: f64,
}

impl PhaseType {
    /// The most phases that a distribution may have.
    pub const MOST_PHASES: usize = 200;

    /// One phase.
    ///
    /// # Errors
    ///
    /// If the mean is not a finite number above zero.
    pub fn exponential(mean: f64) -> Result<Self> {
        Self::erlang(mean, 1)
    }

    /// Equal phases in a row. The standard deviation is `mean` / √`phases`.
    ///
    /// # Errors
    ///
    /// As [`exponential`](Self::exponential), or if there are no phases or too many.
    pub fn erlang(mean: f64, phases: usize) -> Result<Self> {
        Self::chain(mean, phases, 0.0)
    }

    /// Takes the chance of starting in each phase, and the rows of the sub-generator: the rates
    /// between phases, with minus the whole rate of leaving on the diagonal.
    ///
    /// # Errors
    ///
    /// If these are not the chances and rates of a time that ends, or there are too many phases.
    pub fn new(initial: &[f64], sub_generator: &[Vec<f64>]) -> Result<Self> {
        let phases = initial.len();
        check_phases(phases)?;
        if sub_generator.len() != phases || sub_generator.iter().any(|row| row.len() != phases) {
            return Err(invalid(format!(
                "it has {phases} starting chances, so give {phases} rows of {phases} rates"
            )));
        }
        let total: f64 = initial.iter().sum();
        if !(initial.iter().all(|&chance| chance >= 0.0) && (total - 1.0).abs() <= TYPING_SLACK) {
            return Err(invalid("its starting chances must be zero or more, and add up to 1"));
        }
        let rows = sub_generator.iter().enumerate().map(|(phase, row)| split_row(phase, row));
        let (moves, exits) = rows.collect::<Result<_>>()?;
        Self::from_parts(initial.iter().map(|chance| chance / total).collect(), moves, exits)
    }

    /// Equal phases in a row, of which the first is skipped with the chance `skip`.
    pub(super) fn chain(mean: f64, phases: usize, skip: f64) -> Result<Self> {
        check_mean(mean)?;
        check_phases(phases)?;
        let rate = (phases as f64 - skip) / mean;
        let initial = [1.0 - skip, skip].into_iter().chain(std::iter::repeat(0.0)).take(phases);
        let moves = (1..phases).map(|next| vec![(next, rate)]).chain([Vec::new()]);
        let exits = (1..=phases).map(|next| if next == phases { rate } else { 0.0 });
        Self::from_parts(initial.collect(), moves.collect(), exits.collect())
    }

    pub(super) fn from_parts(
        initial: Vec<f64>,
        moves: Vec<Vec<(usize, f64)>>,
        exits: Vec<f64>,
    ) -> Result<Self> {
        let mut checked = Self { initial, moves, exits, mean: 0.0, standard_deviation: 0.0 };
        if let Some(phase) = checked.endless_phase() {
            return Err(invalid(format!(
                "an order in phase {} never arrives; a row that it can reach must add up to less \
                 than zero",
                phase + 1
            )));
        }
        (checked.mean, checked.standard_deviation) = checked.moments().ok_or_else(|| {
            Error::Input("the lead time is too short or too long; use another unit of time".into())
        })?;
        Ok(checked)
    }

    /// The number of phases.
    pub fn phases(&self) -> usize {
        self.initial.len()
    }

    /// The chance of starting in each phase.
    pub fn initial(&self) -> &[f64] {
        &self.initial
    }

    /// The other phases that `phase` leads to, each with its rate.
    pub fn moves(&self, phase: usize) -> &[(usize, f64)] {
        &self.moves[phase]
    }

    /// The rate at which an order in `phase` is delivered.
    pub fn exit_rate(&self, phase: usize) -> f64 {
        self.exits[phase]
    }

    /// The rate of leaving `phase`, by a move or by delivery.
    pub fn leave_rate(&self, phase: usize) -> f64 {
        self.moves[phase].iter().map(|(_, rate)| rate).sum::<f64>() + self.exits[phase]
    }

    /// The mean time.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The time's standard deviation.
    pub fn standard_deviation(&self) -> f64 {
        self.standard_deviation
    }

    /// What is earned from each phase until delivery, at the `rate` of the phase that it is in.
    pub(super) fn earnings(&self, rate: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut phases: Vec<_> = (0..self.phases()).map(rate).collect();
        Sojourn::new(self, 0.0).earnings(&mut phases);
        phases
    }

    pub(super) fn exit_rates(&self) -> &[f64] {
        &self.exits
    }

    /// A phase from which no delivery can be reached.
    fn endless_phase(&self) -> Option<usize> {
        let mut ends: Vec<bool> = self.exits.iter().map(|&rate| rate > 0.0).collect();
        for _ in 0..self.phases() {
            for phase in (0..self.phases()).rev() {
                ends[phase] = ends[phase] || self.moves[phase].iter().any(|&(to, _)| ends[to]);
            }
        }
        ends.iter().position(|ends| !ends)
    }

    /// The mean and the standard deviation, if `f64` can hold them.
    fn moments(&self) -> Option<(f64, f64)> {
        let mean = weighted(&self.earnings(|_| 1.0), &self.initial);
        // In units of the mean, so that no square overflows.
        let remaining = self.earnings(|_| 1.0 / mean);
        let second = 2.0 * weighted(&self.earnings(|phase| remaining[phase] / mean), &self.initial);
        let deviation = mean * (second - 1.0).sqrt();
        (mean.is_normal() && deviation.is_normal()).then_some((mean, deviation))
    }
}

/// A row of a sub-generator, as its moves and its exit rate.
fn split_row(phase: usize, row: &[f64]) -> Result<(Vec<(usize, f64)>, f64)> {
    let others = row.iter().copied().enumerate().filter(|&(to, rate)| to != phase && rate != 0.0);
    let moves: Vec<_> = others.collect();
    let (leave, onward) = (-row[phase], moves.iter().map(|(_, rate)| rate).sum::<f64>());
    let fault = if !row.iter().all(|rate| rate.is_finite()) {
        "must hold finite numbers"
    } else if leave <= 0.0 {
        "must have a negative number on the diagonal"
    } else if moves.iter().any(|&(_, rate)| rate < 0.0) {
        "must have no negative rate off the diagonal"
    } else if onward > leave * (1.0 + TYPING_SLACK) {
        "must add up to zero or less"
    } else {
        // Decimals such as -0.8, 0.1 and 0.7 leave a trace that is no way out.
        let is_trace = leave - onward <= leave * f64::EPSILON * moves.len() as f64;
        return Ok((moves, if is_trace { 0.0 } else { leave - onward }));
    };
    Err(invalid(format!("row {} of its rates {fault}", phase + 1)))
}

fn invalid(fault: impl std::fmt::Display) -> Error {
    Error::Input(format!("the lead time is not a valid phase-type distribution: {fault}"))
}

pub(super) fn check_mean(mean: f64) -> Result<()> {
    if mean.is_finite() && mean > 0.0 {
        return Ok(());
    }
    Err(Error::Input("the mean lead time must be a finite number above zero".into()))
}

pub(super) fn check_phases(phases: usize) -> Result<()> {
    match phases {
        0 => Err(Error::Input("a lead time needs at least one phase; give 1 or more".into())),
        1..=PhaseType::MOST_PHASES => Ok(()),
        _ => Err(Error::Limit(format!(
            "a lead time of {phases} phases is past the limit of {}; use fewer",
            PhaseType::MOST_PHASES
        ))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_erlang_is_its_matrix() {
        let rates = [vec![-0.5, 0.5], vec![0.0, -0.5]];
        let erlang = PhaseType::erlang(4.0, 2).unwrap();
        assert_eq!(erlang, PhaseType::new(&[1.0, 0.0], &rates).unwrap());
        assert_eq!(erlang.mean(), 4.0);
        assert!((erlang.standard_deviation() - 8.0_f64.sqrt()).abs() < 1e-14);
    }

    #[test]
    fn each_fault_is_named() {
        let faults = [
            ([0.5, 0.4], [[-1.0, 0.0], [0.0, -1.0]], "add up to 1"),
            ([1.5, -0.5], [[-1.0, 0.0], [0.0, -1.0]], "zero or more"),
            ([1.0, 0.0], [[-1.0, 2.0], [0.0, -1.0]], "row 1 of its rates must add up"),
            ([1.0, 0.0], [[-1.0, 0.0], [0.0, 1.0]], "row 2 of its rates must have a negative"),
            ([1.0, 0.0], [[-1.0, -1.0], [0.0, -1.0]], "no negative rate"),
            ([1.0, 0.0], [[-1.0, f64::NAN], [0.0, -1.0]], "finite"),
            ([1.0, 0.0], [[-1.0, 1.0], [1.0, -1.0]], "never arrives"),
        ];
        for (initial, rates, fault) in faults {
            let message = PhaseType::new(&initial, &rates.map(Vec::from)).unwrap_err().to_string();
            assert!(message.contains(fault), "{message}");
        }
        assert!(PhaseType::new(&[1.0], &[vec![-1.0, 1.0]]).is_err());
        assert!(PhaseType::exponential(5e-324).is_err());
        assert!(matches!(PhaseType::erlang(1.0, usize::MAX), Err(Error::Limit(_))));
    }
}
