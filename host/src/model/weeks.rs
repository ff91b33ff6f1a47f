//! A log's jobs in whole weeks, which keep its bursts.

/// One job of a log.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoggedJob {
    /// In weeks, from the start of its own.
    pub arrival: f64,
    /// In mean production times.
    pub work: f64,
    pub units: u32,
}

/// At least one job, week by week. Some weeks may be empty.
#[derive(Debug)]
pub(crate) struct Weeks {
    pub weeks: Vec<Vec<LoggedJob>>,
    /// Whether the jobs' own work and units are known. If not, they are drawn.
    pub has_work: bool,
    pub has_units: bool,
}

impl Weeks {
    pub fn jobs_per_week(&self) -> f64 {
        self.weeks.iter().map(Vec::len).sum::<usize>() as f64 / self.weeks.len() as f64
    }

    /// The same jobs, with their units counted in lots.
    pub fn in_lots(&self, lot: u32) -> Self {
        let job = |job: &LoggedJob| LoggedJob { units: job.units / lot, ..*job };
        let weeks = self.weeks.iter().map(|week| week.iter().map(job).collect()).collect();
        Self { weeks, ..*self }
    }

    /// The variance of a week's units over its mean number of jobs, given the moments of a job's.
    pub(super) fn variance_per_job(&self, mean: f64, square: f64) -> f64 {
        let units = |job: &LoggedJob| if self.has_units { f64::from(job.units) } else { mean };
        let jobs = self.jobs_per_week();
        let misses =
            self.weeks.iter().map(|week| week.iter().map(units).sum::<f64>() - jobs * mean);
        let variance = misses.map(|miss| miss * miss).sum::<f64>() / self.weeks.len() as f64;
        variance / jobs + if self.has_units { 0.0 } else { square - mean * mean }
    }
}
