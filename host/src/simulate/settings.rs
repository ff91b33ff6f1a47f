use crate::exact::lead_time::PhaseType;
use crate::{Error, Result};

/// The longest run, which takes about half a day.
pub const MOST_JOBS: u64 = 1_000_000_000_000;

/// The largest coefficient of variation. Past it, the mean rests on draws too rare to be seen.
pub const MOST_VARIATION: f64 = 20.0;

/// What to simulate, beyond the system and the policy. The default is the solvers' own model.
///
/// A coefficient of variation is a standard deviation divided by its mean. Times are constant if
/// it is 0, exponential if it is 1, and gamma otherwise.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The run ends when this many jobs are finished.
    pub jobs: u64,
    /// The same seed gives the same run.
    pub seed: u64,
    /// The coefficient of variation of the gaps between arrivals. Above 1, jobs come in bursts.
    pub arrival_cv: f64,
    /// The coefficient of variation of production times.
    pub service_cv: f64,
    /// How long an order takes to arrive.
    pub delivery: Delivery,
    /// The cost of delaying one job for one unit of time, beyond what unlimited stock would give.
    pub shortage_cost: f64,
}

/// How long an order takes to arrive.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Delivery {
    /// No time at all.
    Instant,
    /// Always this long.
    Constant(f64),
    /// A random time.
    PhaseType(PhaseType),
}

impl Delivery {
    /// The mean and two standard deviations.
    pub(super) fn slow_time(&self) -> f64 {
        match self {
            Self::Instant => 0.0,
            Self::Constant(time) => *time,
            Self::PhaseType(time) => time.mean() + 2.0 * time.standard_deviation(),
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            jobs: 10_000_000,
            seed: 1,
            arrival_cv: 1.0,
            service_cv: 1.0,
            delivery: Delivery::Instant,
            shortage_cost: 0.0,
        }
    }
}

impl Settings {
    pub(super) fn check(&self) -> Result<()> {
        if self.jobs == 0 {
            return Err(Error::Input(
                "a run of no jobs measures nothing; simulate at least one job".into(),
            ));
        }
        if self.jobs > MOST_JOBS {
            return Err(Error::Limit(format!(
                "a run of {} jobs is past the limit of {MOST_JOBS}; simulate fewer",
                self.jobs
            )));
        }
        for (what, cv) in [("arrivals", self.arrival_cv), ("production times", self.service_cv)] {
            if !(0.0..=MOST_VARIATION).contains(&cv) {
                return Err(Error::Input(format!(
                    "the coefficient of variation of {what} is {cv}; give one from 0 to \
                     {MOST_VARIATION}, where 0 is constant and 1 is exponential"
                )));
            }
        }
        if let Delivery::Constant(time) = self.delivery {
            non_negative("lead time", time)?;
        }
        non_negative("shortage cost", self.shortage_cost)
    }
}

fn non_negative(what: &str, value: f64) -> Result<()> {
    if value.is_finite() && value >= 0.0 {
        return Ok(());
    }
    Err(Error::Input(format!("the {what} must be a finite number, zero or more")))
}
