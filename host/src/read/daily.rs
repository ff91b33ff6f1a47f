//! A log's demand for each material, day by day.

use super::job_log::{JobLog, Material};
use crate::model::{History, TimeUnit};

/// A shorter log shows no weeks to learn from.
const FEWEST_DAYS: usize = 28;

/// A longer one has times that are no real ones.
const MOST_DAYS: usize = 36_525;

impl JobLog {
    /// The day of each job, counted from the first, and the number of days. `None` if the log's
    /// times have no unit, or its length is not one to learn from.
    pub(crate) fn days(&self) -> Option<(Vec<u32>, usize)> {
        let unit = self.time_unit()?.over(TimeUnit::Day);
        let midnight = self.first_day().map_or(0.0, |moment| moment.rem_euclid(1.0));
        // A change of the clocks moves a date by an hour, which must not move it to the day before.
        let slack = if self.resolution() * unit >= 1.0 { 0.5 } else { 1e-9 };
        let day = |time: f64| (midnight + (time - self.start()) * unit + slack) as u32;
        let days: Vec<u32> = self.jobs().iter().map(|job| day(job.arrival)).collect();
        let last_job =
            *days.last()? as usize + (self.resolution() * unit).round().max(1.0) as usize;
        let count = self.end().map_or(0, |end| day(end) as usize).max(last_job);
        (FEWEST_DAYS..=MOST_DAYS).contains(&count).then_some((days, count))
    }

    fn start(&self) -> f64 {
        if self.first_day().is_some() { 0.0 } else { self.jobs()[0].arrival }
    }
}

impl Material {
    /// Its units on each of the log's [`JobLog::days`].
    pub(crate) fn history(&self, (days, count): &(Vec<u32>, usize)) -> History {
        let mut units = vec![0.0; *count];
        for &(job, need) in self.needs() {
            units[days[job as usize] as usize] += f64::from(need);
        }
        History::new(TimeUnit::Day, units)
    }
}
