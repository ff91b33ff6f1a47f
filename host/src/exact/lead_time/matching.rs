use super::phase_type::{PhaseType, check_mean, check_phases};
use crate::{Error, Result};

/// The largest standard deviation that is matched, in means.
const WIDEST_SPREAD: f64 = 100.0;

/// The most phases that match a standard deviation, unless the user says otherwise.
const MATCHING_PHASES: u32 = 50;

/// How far a variance may be off, relatively, and still count as the one asked for.
const ROUNDING: f64 = 1e-9;

/// A distribution that was chosen for its mean and its standard deviation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Matched {
    /// It always has the mean that was asked for.
    pub distribution: PhaseType,
    /// Whether it has the standard deviation too. If not, it is the nearest that the phases allow.
    pub is_exact: bool,
}

impl PhaseType {
    /// A lead time as users describe it. With a deviation it is [`matching`](Self::matching), in at
    /// most `phases` or 50. Without one it is an Erlang, of `phases` or 1.
    ///
    /// # Errors
    ///
    /// As [`matching`](Self::matching).
    pub fn described(
        mean: f64,
        standard_deviation: Option<f64>,
        phases: Option<u32>,
    ) -> Result<Matched> {
        let phases_or = |default| phases.unwrap_or(default) as usize;
        match standard_deviation {
            Some(deviation) => Self::matching(mean, deviation, phases_or(MATCHING_PHASES)),
            None => Ok(Matched { distribution: Self::erlang(mean, phases_or(1))?, is_exact: true }),
        }
    }

    /// The distribution with the fewest phases, up to `most_phases`, that has these two moments.
    ///
    /// A deviation below the mean takes (mean / deviation)² phases in a row, of which the first
    /// may be skipped. One above the mean takes a choice between a fast phase and a slow one,
    /// which each make up half of the mean.
    ///
    /// # Errors
    ///
    /// As [`erlang`](Self::erlang), or if the deviation is not from 0 to 100 times the mean.
    pub fn matching(mean: f64, standard_deviation: f64, most_phases: usize) -> Result<Matched> {
        check_mean(mean)?;
        check_phases(most_phases)?;
        let spread = standard_deviation / mean;
        if !(0.0..=WIDEST_SPREAD).contains(&spread) {
            return Err(Error::Input(format!(
                "the lead time's standard deviation must be from 0 to {WIDEST_SPREAD} times its mean"
            )));
        }
        let variance = spread * spread;
        let is_wide = variance > 1.0 + ROUNDING;
        let phases = if is_wide { 2.0 } else { ((1.0 - ROUNDING) / variance).ceil() };
        let is_exact = phases <= most_phases as f64;
        let distribution = if !is_exact {
            Self::erlang(mean, most_phases)
        } else if is_wide {
            fast_or_slow(mean, variance)
        } else {
            Self::chain(mean, phases as usize, skip_chance(phases, variance))
        }?;
        Ok(Matched { distribution, is_exact })
    }
}

/// The chance p of skipping one of k phases that gives the relative variance (k − p²)/(k − p)².
fn skip_chance(phases: f64, variance: f64) -> f64 {
    if phases * variance <= 1.0 + ROUNDING {
        return 0.0;
    }
    let root = (phases * (1.0 + variance - phases * variance)).sqrt();
    ((phases * variance - root) / (1.0 + variance)).clamp(0.0, 1.0)
}

fn fast_or_slow(mean: f64, variance: f64) -> Result<PhaseType> {
    let slow = 1.0 / (variance + 1.0) / (1.0 + ((variance - 1.0) / (variance + 1.0)).sqrt());
    let initial = vec![1.0 - slow, slow];
    let exits = initial.iter().map(|chance| 2.0 * chance / mean).collect();
    PhaseType::from_parts(initial, vec![Vec::new(); 2], exits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_moments_are_matched() {
        for deviation in (5..400).map(|tenths| f64::from(tenths) / 10.0) {
            let Matched { distribution, is_exact } =
                PhaseType::matching(3.0, deviation, 50).unwrap();
            assert!(is_exact && (distribution.mean() - 3.0).abs() < 1e-12, "{deviation}");
            assert!((distribution.standard_deviation() / deviation - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn the_spread_of_an_erlang_gives_that_erlang() {
        for phases in 1..=20 {
            let matched = PhaseType::matching(5.0, 5.0 / (phases as f64).sqrt(), 20).unwrap();
            assert_eq!(matched.distribution, PhaseType::erlang(5.0, phases).unwrap());
        }
    }

    #[test]
    fn too_few_phases_keep_the_mean() {
        for (deviation, phases) in [(0.0, 20), (0.1, 20), (9.0, 1)] {
            let nearest = PhaseType::erlang(5.0, phases).unwrap();
            let matched = PhaseType::matching(5.0, deviation, phases).unwrap();
            assert_eq!(matched, Matched { distribution: nearest, is_exact: false });
        }
    }
}
