//! Estimates the arrival and service rates from a log, and says where the model fits it badly.
//!
//! ```
//! use lotwise::read::fit::{Fit, FitOptions};
//! use lotwise::read::job_log::{JobLog, LogOptions};
//!
//! let log = JobLog::from_bytes(b"arrival,completion\n0,1\n2,2.5\n4,\n", &LogOptions::default())?;
//! let fit = Fit::new(&log, &FitOptions::default())?;
//! assert_eq!(fit.arrival_rate, 2.0 / 4.0);
//! assert_eq!(fit.service_rate, 2.0 / 1.5);
//! # Ok::<(), lotwise::Error>(())
//! ```

mod checks;
mod demand;
mod statistics;
mod warning;
mod work;

use crate::read::job_log::JobLog;
pub(crate) use crate::read::job_log::figure;
use crate::{Error, Result};
use statistics::rate_interval;
pub use warning::{Warning, WarningKind};
use work::Work;

/// Between this and its inverse, no ratio of rates overflows.
const LARGEST_RATE: f64 = 1e100;

/// What is known apart from the log.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct FitOptions {
    /// A service rate, in the unit of a [`Fit`], to use in place of an estimate.
    pub service_rate: Option<f64>,
}

/// The rates of an M/M/1 queue that best explain a log, per the log's time unit.
///
/// With a shift they are per working hour, unless the log's options name a unit. A day or more is
/// then the calendar's, and a shorter one is working time.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The number of gaps between arrivals, over `span`.
    pub arrival_rate: f64,
    /// The ends of its 95% confidence interval.
    pub arrival_rate_interval: [f64; 2],
    /// `completions` over `busy_time`, unless a rate was given.
    pub service_rate: f64,
    /// The ends of its 95% confidence interval, unless it was given.
    pub service_rate_interval: Option<[f64; 2]>,
    /// The time from the first arrival to the last.
    pub span: f64,
    /// The number of finished jobs.
    pub completions: usize,
    /// The time during which at least one of the finished jobs was in hand.
    pub busy_time: f64,
    /// The ways in which the log departs from the model.
    pub warnings: Vec<Warning>,
}

impl Fit {
    /// Fits the rates. An overloaded shop gets its rates too, with a warning.
    ///
    /// # Errors
    ///
    /// If all jobs arrive at one time, or if no service rate is given and the log shows none.
    pub fn new(log: &JobLog, options: &FitOptions) -> Result<Self> {
        let jobs = log.working.as_ref().map_or(log.jobs(), |working| &working.jobs);
        let step = log.working.as_ref().map_or(log.resolution(), |working| working.resolution);
        let gaps = jobs.len() - 1;
        let span = jobs[gaps].arrival - jobs[0].arrival;
        let arrival_rate = rate(gaps, span).ok_or_else(|| {
            let cause = "a rate needs arrivals at two or more different times";
            let count = log.skipped().len();
            let left_out = log.skipped().first().map_or(String::new(), |row| {
                format!(" (rows left out: {count}; on line {}, {})", row.line, row.reason)
            });
            Error::Input(format!("{cause}; export a longer period{left_out}"))
        })?;
        let work = Work::new(jobs);
        let (service_rate, service_rate_interval) = match options.service_rate {
            Some(given) => (checked_rate("service", given)?, None),
            None => {
                let rate = rate(work.completions, work.busy_time)
                    .ok_or_else(|| no_service_rate(log, &work, arrival_rate))?;
                (rate, Some(rate_interval(work.completions, work.busy_time)))
            }
        };
        let mut fit = Self {
            arrival_rate,
            arrival_rate_interval: rate_interval(gaps, span),
            service_rate,
            service_rate_interval,
            span,
            completions: work.completions,
            busy_time: work.busy_time,
            warnings: Warning::of_reading(log),
        };
        fit.warnings.extend(checks::run(jobs, step, &work, fit.load(), log.suggested.as_ref()));
        Ok(fit)
    }

    /// What the log shows of the service rate, if another was given.
    pub(crate) fn given_service_rate_note(&self, log: &JobLog) -> Option<String> {
        given_rate_note(log, "service", self.service_rate, self.completions as f64 / self.busy_time)
    }

    /// The arrival rate over the service rate. The queue is stable only below 1.
    pub fn load(&self) -> f64 {
        self.arrival_rate / self.service_rate
    }
}

/// The busy time that each job took, in the log's order, if any job took some. Open jobs have none.
pub(crate) fn work_of_each(log: &JobLog) -> Option<Vec<Option<f64>>> {
    let (jobs, work) = (log.jobs(), Work::new(log.jobs()));
    rate(work.completions, work.busy_time)?;
    let mut finished: Vec<_> =
        (0..jobs.len()).filter_map(|place| Some((jobs[place].completion?, place))).collect();
    finished.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut each = vec![None; jobs.len()];
    finished
        .iter()
        .zip(work.production_times)
        .for_each(|(&(_, place), time)| each[place] = Some(time));
    Some(each)
}

/// Says what the log shows of a rate that was given in its place. `name` is "arrival" or "service".
pub(crate) fn given_rate_note(log: &JobLog, name: &str, given: f64, shown: f64) -> Option<String> {
    let (given, unit) = (figure(given), log.rate_unit_name());
    (shown.is_normal() && figure(shown) != given).then(|| {
        let shown = figure(shown);
        format!("The given {name} rate of {given} was used. The log shows {shown} per {unit}.")
    })
}

/// A rate that the user gave in place of an estimate. `name` is "arrival" or "service".
pub(crate) fn checked_rate(name: &str, rate: f64) -> Result<f64> {
    if (1.0 / LARGEST_RATE..=LARGEST_RATE).contains(&rate) {
        return Ok(rate);
    }
    let (least, most) = (1.0 / LARGEST_RATE, LARGEST_RATE);
    Err(Error::Input(format!(
        "--{name}-rate must be positive, from {least:e} to {most:e}, and is {rate:?}"
    )))
}

/// Events over time, unless there is too little of either to compute with.
fn rate(events: usize, time: f64) -> Option<f64> {
    (events > 0 && time > 1.0 / LARGEST_RATE).then(|| events as f64 / time)
}

fn no_service_rate(log: &JobLog, work: &Work, arrival_rate: f64) -> Error {
    let cause = match work.completions {
        0 => format!(
            "the log has no completions, so it shows no service rate; {}",
            log.completion_cure()
        ),
        _ if log.working.is_some() => "no work falls within the shift; check --shift".to_owned(),
        _ => "every finished job took no time, so the log shows no service rate; export times of \
              day as well as dates"
            .to_owned(),
    };
    let per = log.time_unit().map_or("unit of time".to_owned(), |_| log.rate_unit_name());
    // A doubt in the reading may be the cause.
    let doubts: String = log.warnings().iter().map(|doubt| format!("\n  {doubt}")).collect();
    let advice = "\n`lotwise advise --log` needs no service rate: it then plans with no machine.";
    let doubts = doubts + if work.completions == 0 { advice } else { "" };
    Error::Input(format!(
        "{cause}, or give --service-rate in jobs per {per} ({arrival_rate:.6} arrive per \
         {per}){doubts}"
    ))
}

#[cfg(test)]
mod tests;
