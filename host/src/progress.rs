//! How a long call reports, and how it is stopped.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Error, Result};

/// How far a long call has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The parts or materials that are done.
    pub done: u64,
    /// Those that there are.
    pub total: u64,
}

/// Hears of progress, from any thread. To break makes the call fail with [`Error::Cancelled`].
pub type OnProgress<'a> = &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync);

/// Hears nothing, and never cancels.
pub const QUIET: OnProgress<'static> = &|_| ControlFlow::Continue(());

/// Counts what is done, for an [`OnProgress`].
pub(crate) struct Counter<'a> {
    listener: OnProgress<'a>,
    done: AtomicU64,
    total: u64,
}

impl<'a> Counter<'a> {
    pub fn new(listener: OnProgress<'a>, total: u64) -> Self {
        Self { listener, done: AtomicU64::new(0), total }
    }

    pub fn count_one(&self) -> Result<()> {
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        (self.listener)(Progress { done, total: self.total })
            .continue_value()
            .ok_or(Error::Cancelled)
    }
}

/// For the calls whose `tick` hears nothing and cannot cancel.
pub(crate) fn ticking(tick: &(dyn Fn() + Sync)) -> impl Fn(Progress) -> ControlFlow<()> + Sync {
    move |_| {
        tick();
        ControlFlow::Continue(())
    }
}
