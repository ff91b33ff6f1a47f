//! What can be wrong with a fit.

use std::fmt;

use crate::read::job_log::JobLog;

/// A way in which a log departs from the model. It displays as plain words.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: String,
}

/// What a [`Warning`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// Jobs arrive at least as fast as they can be made.
    Overloaded,
    /// The shop always, or almost always, had work.
    NeverIdle,
    /// Jobs arrive in batches or bursts.
    Bursts,
    /// Jobs arrive more evenly than at random.
    RegularArrivals,
    /// One gap between arrivals takes up much of the log.
    LongGap,
    /// The arrival rate or the service rate drifts.
    Trend,
    /// Jobs are worked on side by side, or out of turn.
    SideBySide,
    /// Production times are far from exponential.
    ProductionTimes,
    /// Jobs stay open while the shop seems to stand idle.
    StrandedJobs,
    /// Times are rounded too coarsely to show the order of events.
    CoarseTimes,
    /// There are too few jobs to check the model.
    FewJobs,
    /// Rows were left out, repeated or incomplete, or may have been misread.
    Reading,
    /// The shop seems to work a shift that was not given.
    WorkingHours,
    /// The advice for the log has a doubt.
    Advice,
}

impl Warning {
    pub(super) fn new(kind: WarningKind, message: String) -> Self {
        Self { kind, message }
    }

    /// The doubts that arose in reading a log.
    pub(crate) fn of_reading(log: &JobLog) -> Vec<Self> {
        log.warnings()
            .iter()
            .map(|message| Self::new(WarningKind::Reading, message.clone()))
            .collect()
    }

    pub(crate) fn of_advice(message: String) -> Self {
        Self::new(WarningKind::Advice, message)
    }

    /// What the warning is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}
