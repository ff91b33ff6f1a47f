//! Starting a controller, and starting its estimates or its clock again.

use lotwise_core::controller::{Rates, workspace_len};

use super::settings::lotwise_settings;
use super::{Controller, change, lotwise_controller};
use crate::boundary::{call, read, start, started_mut};
use crate::lease::Leased;
use crate::optimizing::LOTWISE_MAX_POLICY_LEN;
use crate::status::lotwise_status;

/// Starts with an empty shop, and a guess of the two rates, which may be overloaded.
///
/// The workspace is `LOTWISE_CONTROLLER_FLOATS(m)`. m bounds the orders of a plan with no lead
/// time, as for the optimiser. A min/max rule may order any size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_init(
    controller: *mut lotwise_controller,
    settings: *const lotwise_settings,
    arrival_rate: f32,
    service_rate: f32,
    workspace: *mut f32,
    workspace_bytes: usize,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        start(controller, || {
            let (settings, guess) = (read(settings)?.into(), Rates { arrival_rate, service_rate });
            Leased::new(workspace, workspace_bytes, |workspace| {
                // The core would settle for constant orders, and so hide the mistake.
                if workspace.len() < workspace_len(1, LOTWISE_MAX_POLICY_LEN) {
                    return Err(lotwise_status::LOTWISE_TOO_SHORT);
                }
                Ok(Controller::new(settings, guess, workspace)?)
            })
        })
    })
}

/// Forgets what was learnt about the rates, and starts again from these.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_guess(
    controller: *mut lotwise_controller,
    arrival_rate: f32,
    service_rate: f32,
) -> lotwise_status {
    let guess = Rates { arrival_rate, service_rate };
    // SAFETY: the header's contract.
    unsafe { change(controller, |controller| Ok(controller.guess(guess)?)) }
}

/// Forgets what was learnt about the lead time, and starts again from this mean and standard
/// deviation. Plans allow for it once the settings have a shortage cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_guess_lead_time(
    controller: *mut lotwise_controller,
    mean: f32,
    sd: f32,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe { change(controller, |controller| Ok(controller.guess_lead_time(mean, sd)?)) }
}

/// Sets the clock and counts no time as having passed, as after a restart or a holiday.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_set_clock(
    controller: *mut lotwise_controller,
    now: u32,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe { started_mut(controller) }.map(|controller| controller.value.set_clock(now)))
}
