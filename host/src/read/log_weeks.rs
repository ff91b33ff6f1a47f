//! A log's jobs in weeks, for a simulation to draw.

use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

use super::job_log::{Job, JobLog};
use crate::model::{LoggedJob, TimeUnit, Weeks};

/// With fewer weeks or jobs than these, the log's own weeks say less than a Poisson stream does.
const FEWEST_WEEKS: usize = 4;
const FEWEST_JOBS: usize = 30;

/// A log's jobs week by week, each with its place in the log.
pub(super) struct LogWeeks {
    weeks: Vec<Vec<(LoggedJob, usize)>>,
    /// The length of a week, in the log's unit.
    pub length: f64,
    /// The share of a week that the last one covers.
    last_length: f64,
    has_work: bool,
}

impl LogWeeks {
    /// Places each job at its `event`, or fails with the reason why there are too few. `pace` is the
    /// rate of which work is a multiple, if that is not the work's own.
    pub fn new(
        log: &JobLog,
        event: fn(&Job) -> Option<f64>,
        work: Option<&[Option<f64>]>,
        pace: Option<f64>,
    ) -> Result<Self, String> {
        let unit = log
            .time_unit()
            .ok_or("The log's times have no unit (--number-unit gives one) and show no weeks")?;
        let length = TimeUnit::Week.seconds() / unit.seconds();
        let events =
            || log.jobs().iter().enumerate().filter_map(|(place, job)| Some((place, event(job)?)));
        let (jobs, first, last) = events()
            .fold((0, f64::MAX, f64::MIN), |(jobs, first, last), (_, time)| {
                (jobs + 1, time.min(first), time.max(last))
            });
        let span = last - first + log.resolution();
        let count = (span / length + 1e-9) as usize;
        if count < FEWEST_WEEKS || jobs < FEWEST_JOBS || count > 100 * jobs {
            return Err(format!(
                "The log is too short to draw whole weeks from (that takes {FEWEST_WEEKS} weeks \
                 and {FEWEST_JOBS} jobs)"
            ));
        }
        // What is left over is a short week, or the newest jobs would not count.
        let count = (span / length - 1e-9).ceil() as usize;
        let last_length = span / length - (count - 1) as f64;
        let known: Vec<f64> = work.into_iter().flatten().flatten().copied().collect();
        let (mut weeks, mut random) = (vec![Vec::new(); count], Random::seed_from_u64(1));
        for (place, time) in events() {
            // A date stands for its whole day, or a delivery would always be just in time for it.
            let time = (time - first + log.resolution() * random.random::<f64>()) / length;
            let work = work.map_or(0.0, |work| {
                work[place].unwrap_or_else(|| known[random.random_range(0..known.len())])
            });
            let week = (time as usize).min(count - 1);
            weeks[week].push((LoggedJob { arrival: time - week as f64, work, units: 1 }, place));
        }
        let kept = weeks.iter().map(Vec::len).sum::<usize>() as f64;
        let total: f64 = weeks.iter().flatten().map(|job| job.0.work).sum();
        // Nights must not fill the week, or the drawn queue would never clear.
        let pace = pace.filter(|pace| pace.is_normal() && total < 0.95 * span);
        let pace = pace.unwrap_or(kept / total.max(f64::MIN_POSITIVE));
        for week in &mut weeks {
            week.sort_by(|a, b| a.0.arrival.total_cmp(&b.0.arrival));
            week.iter_mut().for_each(|job| job.0.work *= pace);
        }
        Ok(Self { weeks, length, last_length, has_work: total > 0.0 })
    }

    /// The weeks of the jobs whose `units` make them count.
    pub fn of(
        &self,
        units: &[u32],
        counts: impl Fn(u32) -> bool,
        has_units: bool,
    ) -> Result<Weeks, String> {
        let job = |&(job, place): &(LoggedJob, usize)| {
            counts(units[place]).then_some(LoggedJob { units: units[place], ..job })
        };
        let weeks: Vec<Vec<_>> =
            self.weeks.iter().map(|week| week.iter().filter_map(job).collect()).collect();
        if weeks.iter().flatten().all(|job| job.units == 0) {
            return Err("No week of the log needs this material".to_owned());
        }
        let mut lengths = vec![1.0; weeks.len() - 1];
        lengths.push(self.last_length);
        Ok(Weeks { weeks, lengths, has_work: self.has_work, has_units })
    }
}
