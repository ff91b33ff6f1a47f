//! The controller: it follows a workshop event by event, and says when and how much to order.

pub mod events;
pub mod following;
pub mod report;
pub mod saved;
pub mod settings;
pub mod starting;
mod tape;

use crate::boundary::{Checked, Object, call, started_mut};
use crate::lease::Leased;
use crate::optimizing::LOTWISE_MAX_POLICY_LEN;
use crate::status::lotwise_status;

/// cbindgen:ignore
type Controller = lotwise_core::controller::Controller<'static, f32, LOTWISE_MAX_POLICY_LEN>;

/// Tracks stock, jobs and open orders, learns the rates and the lead time, and plans for them.
#[repr(C)]
pub struct lotwise_controller {
    opaque: [u64; 296],
}

impl Object for lotwise_controller {
    type Value = Leased<Controller>;
    const KIND: u32 = 0x5d31_43a7;
}

/// Runs the body of an exported function that changes a controller.
#[inline(always)]
unsafe fn change(
    controller: *mut lotwise_controller,
    body: impl FnOnce(&mut Controller) -> Checked<()>,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| body(&mut unsafe { started_mut(controller) }?.value))
}

impl Leased<Controller> {
    /// Drops a plan whose workspace was taken, and returns whether there was one.
    fn drop_spoiled_plan(&mut self) -> bool {
        self.forgo_if_taken() && self.value.abandon_plan()
    }
}
