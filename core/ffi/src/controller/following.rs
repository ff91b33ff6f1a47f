//! What a controller orders by: its own plan, or what it is given.

use lotwise_core::min_max::Row;
use lotwise_core::{Policy, Table};

use super::{change, lotwise_controller};
use crate::boundary::{call, list, output, started_mut};
use crate::planning::{lotwise_row, lotwise_rule, read_rule};
use crate::pricing::lotwise_evaluation;
use crate::status::lotwise_status;

/// Follows a copy of a policy from the next event on, and plans no more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_follow_policy(
    controller: *mut lotwise_controller,
    sizes: *const u32,
    size_count: usize,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        change(controller, |controller| {
            let policy = Policy::new(list(sizes, size_count)?)?;
            // It can only be too long, and the core's word for that would blame a buffer.
            controller.follow_policy(policy).map_err(|_| lotwise_status::LOTWISE_BAD_POLICY)
        })
    }
}

/// Follows a copy of a min/max rule from the next event on, and plans no more.
///
/// If the rule has a minimum order or packs, they replace those of the settings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_follow_rule(
    controller: *mut lotwise_controller,
    rule: *const lotwise_rule,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe { change(controller, |controller| Ok(controller.follow_rule(read_rule(rule)?)?)) }
}

/// Adds rows to the end of the rule that was given, for a rule that comes in parts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_extend_rule(
    controller: *mut lotwise_controller,
    rows: *const lotwise_row,
    row_count: usize,
) -> lotwise_status {
    // SAFETY: the header's contract. Both kinds of row are three `u32` in the same order.
    unsafe {
        change(controller, |controller| {
            Ok(controller.extend_rule(list(rows.cast::<Row>(), row_count)?)?)
        })
    }
}

/// Follows a table of sizes, with a row for each queue length and a column for each stock.
///
/// The table is not copied or saved. Keep it unchanged while it is followed, and give it again
/// after `lotwise_controller_restore`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_follow_table(
    controller: *mut lotwise_controller,
    sizes: *const u32,
    size_count: usize,
    row_len: usize,
) -> lotwise_status {
    // SAFETY: the header's contract, and the promise above.
    unsafe {
        change(controller, |controller| {
            controller.follow_table(Table::new(list(sizes, size_count)?, row_len)?);
            Ok(())
        })
    }
}

/// Goes back to planning for itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_adapt(
    controller: *mut lotwise_controller,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe { change(controller, |controller| Ok(controller.adapt()?)) }
}

/// Prices a policy at the current estimates, with no lead time. It sets back a plan in progress.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_price(
    controller: *mut lotwise_controller,
    sizes: *const u32,
    size_count: usize,
    evaluation: *mut lotwise_evaluation,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let (controller, give) = (started_mut(controller)?, output(evaluation)?);
        let policy = Policy::new(list(sizes, size_count)?)?;
        controller.drop_spoiled_plan();
        give(controller.work(|controller| controller.price(policy))??.into());
        Ok(())
    })
}
