//! The times of one row, or of one job.

/// When a row or a job took place. What is missing is NaN, which `min` and `max` pass over.
#[derive(Debug, Clone, Copy)]
pub(super) struct Times {
    /// The arrival, the start and the completion, in the unit of the arrivals' column.
    pub(super) events: [f64; 3],
    /// A duration that has no start to count from.
    pub(super) work: f64,
    /// The seconds by which the clock was ahead of UTC at the first event, and at the last.
    pub(super) offsets: [i32; 2],
}

impl Times {
    pub(super) const NONE: Self = Self { events: [f64::NAN; 3], work: f64::NAN, offsets: [0; 2] };

    /// Why the events cannot have happened so.
    pub(super) fn disorder(&self) -> Option<&'static str> {
        match self.events {
            [arrival, _, end] if end < arrival => Some("the job is completed before it arrives"),
            [arrival, start, _] if start < arrival => Some("the job is started before it arrives"),
            [_, start, end] if end < start => Some("the job is completed before it is started"),
            _ => None,
        }
    }
}
