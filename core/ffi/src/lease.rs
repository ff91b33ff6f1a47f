//! Notices when something else has used a workspace in the middle of a plan.
//!
//! Between calls the workspace's first cell holds the mark of the last object that worked in it,
//! and that object keeps what belongs there. So the check takes no room and next to no time.

use core::ptr;

use crate::boundary::{Checked, floats};
use crate::status::lotwise_status::{LOTWISE_BUSY, LOTWISE_TOO_SHORT, LOTWISE_WORKSPACE_TAKEN};

/// Sets a mark apart from the counts and chances that a cell may hold, and from zero.
const MARK: u32 = 0xe5a1_7c39;

/// A value that works in a workspace which C may have given to others too.
pub struct Leased<T> {
    pub value: T,
    first_cell: *mut u32,
    /// What the mark stands in for, once there has been any work.
    kept: Option<u32>,
}

impl<T> Leased<T> {
    #[inline(always)]
    pub unsafe fn new(
        workspace: *mut f32,
        bytes: usize,
        make: impl FnOnce(&'static mut [f32]) -> Checked<T>,
    ) -> Checked<Self> {
        // SAFETY: the crate's contract.
        let cells = unsafe { floats(workspace, bytes) }?;
        if cells.is_empty() {
            return Err(LOTWISE_TOO_SHORT);
        }
        Ok(Self { value: make(cells)?, first_cell: workspace.cast(), kept: None })
    }

    /// Runs `work` in the workspace as the last call left it.
    pub fn work<R>(&mut self, work: impl FnOnce(&mut T) -> R) -> Checked<R> {
        if self.is_taken() {
            return Err(LOTWISE_WORKSPACE_TAKEN);
        }
        // SAFETY: `new` has checked the cell, and the value uses it only within `work`.
        unsafe {
            self.kept.inspect(|&kept| self.first_cell.write(kept));
            let result = work(&mut self.value);
            self.kept = Some(self.first_cell.replace(self.mark()));
            Ok(result)
        }
    }

    /// Takes `steps` of work that is done in steps. With none to take, the workspace is left alone.
    pub fn advance(&mut self, steps: u32, advance: impl Fn(&mut T, u32) -> bool) -> Checked<()> {
        let is_done =
            advance(&mut self.value, 0) || steps > 0 && self.work(|value| advance(value, steps))?;
        if is_done { Ok(()) } else { Err(LOTWISE_BUSY) }
    }

    /// If the workspace was taken, gives up what was in it and returns true.
    pub fn forgo_if_taken(&mut self) -> bool {
        self.is_taken() && self.kept.take().is_some()
    }

    fn is_taken(&self) -> bool {
        // SAFETY: `new` has checked the cell, and `work` has written it.
        self.kept.is_some() && unsafe { self.first_cell.read() } != self.mark()
    }

    /// An object that has been started never moves, so its address tells it from the others.
    fn mark(&self) -> u32 {
        ptr::from_ref(self).addr() as u32 ^ MARK
    }
}

/// Shows whoever had a plan in `workspace` that it has been used.
pub fn end_any(workspace: &mut [f32]) {
    if let Some(first) = workspace.first_mut() {
        *first = 0.0;
    }
}
