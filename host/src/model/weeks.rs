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
#[derive(Clone, Debug)]
pub(crate) struct Weeks {
    pub weeks: Vec<Vec<LoggedJob>>,
    /// Each one's length in weeks. The log's last may be short.
    pub lengths: Vec<f64>,
    /// Whether the jobs' own work and units are known. If not, they are drawn.
    pub has_work: bool,
    pub has_units: bool,
}

impl Weeks {
    pub fn jobs_per_week(&self) -> f64 {
        self.weeks.iter().map(Vec::len).sum::<usize>() as f64 / self.lengths.iter().sum::<f64>()
    }

    /// The same jobs, with their units counted in lots.
    pub fn in_lots(&self, lot: u32) -> Self {
        let job = |job: &LoggedJob| LoggedJob { units: job.units / lot, ..*job };
        let weeks = self.weeks.iter().map(|week| week.iter().map(job).collect()).collect();
        Self { weeks, lengths: self.lengths.clone(), ..*self }
    }

    /// The variance of a week's units over its mean number of jobs, given the moments of a job's.
    pub(super) fn variance_per_job(&self, mean: f64, square: f64) -> f64 {
        let units = |job: &LoggedJob| if self.has_units { f64::from(job.units) } else { mean };
        let jobs = self.jobs_per_week();
        let miss = |(week, length): (&Vec<LoggedJob>, &f64)| {
            (week.iter().map(units).sum::<f64>() - length * jobs * mean).powi(2)
        };
        let variance = self.weeks.iter().zip(&self.lengths).map(miss).sum::<f64>()
            / self.lengths.iter().sum::<f64>();
        variance / jobs + if self.has_units { 0.0 } else { square - mean * mean }
    }
}
