//! A log as events in order of time.

use lotwise_core::controller::Event;

use super::terms::Terms;
use crate::Result;
use crate::advise::own_jobs::completions;
use crate::read::job_log::JobLog;
use crate::simulate::Rerun;

/// At least one arrival and one completion, each in order and counted from the first arrival.
pub(super) struct History {
    arrivals: Vec<f64>,
    pub(super) completions: Vec<f64>,
    pub(super) rerun: Rerun,
}

impl History {
    pub(super) fn new(log: &JobLog, terms: &Terms, notes: &mut Vec<String>) -> Result<Self> {
        let jobs = log.jobs();
        let (completions, note) = completions(log, terms.inputs.service_rate, terms.seed)?;
        notes.extend(note);
        let arrivals: Vec<_> = jobs.iter().map(|job| job.arrival - jobs[0].arrival).collect();
        // Jobs of one unit are alike, so the stock is the same if they leave in turn.
        let finishes = completions.iter().copied().chain(std::iter::repeat(f64::INFINITY));
        let end = arrivals[arrivals.len() - 1].max(completions[completions.len() - 1]);
        let rerun = Rerun::new(arrivals.iter().zip(finishes).map(|(&a, b)| (a, b, 1)), end);
        Ok(Self { arrivals, completions, rerun })
    }

    /// At equal times arrivals come first, so no job leaves before it has come.
    pub(super) fn events(&self) -> Vec<(f64, Event)> {
        let arrivals = self.arrivals.iter().map(|&time| (time, Event::JobArrived));
        let completions = self.completions.iter().map(|&time| (time, Event::JobFinished));
        let mut events: Vec<_> = arrivals.chain(completions).collect();
        // Adding zero turns −0 into 0.
        events.sort_by(|a, b| (a.0 + 0.0).total_cmp(&(b.0 + 0.0)));
        events
    }
}
