//! What a controller knows.

use lotwise_core::controller::{MAX_OPEN_ORDERS, MAX_ROWS, OpenOrder};

use super::lotwise_controller;
use crate::boundary::{call, list_mut, output, started};
use crate::optimizing::lotwise_policy;
use crate::planning::{lotwise_row, lotwise_rule};
use crate::status::lotwise_status::{self, LOTWISE_TOO_SHORT};

/// The most rows in a controller's rule.
pub const LOTWISE_MAX_ROWS: usize = 26;

/// The most orders that may be open at once.
pub const LOTWISE_MAX_OPEN_ORDERS: usize = 16;

// cbindgen cannot see the core's constants.
const _: () = assert!(LOTWISE_MAX_ROWS == MAX_ROWS && LOTWISE_MAX_OPEN_ORDERS == MAX_OPEN_ORDERS);

/// The shop, the estimates, and what needs attention.
#[repr(C)]
pub struct lotwise_report {
    /// The jobs, the one on the machine included.
    pub queue: u32,
    /// The units that they need.
    pub need: u32,
    /// The units in hand.
    pub stock: u32,
    /// The units that open orders still lack.
    pub on_order: u32,
    /// Jobs arriving per unit of time.
    pub arrival_rate: f32,
    /// Jobs finished per unit of busy time.
    pub service_rate: f32,
    /// The mean time from order to delivery.
    pub lead_time: f32,
    /// Its standard deviation.
    pub lead_time_sd: f32,
    /// The mean of the units that a job needs.
    pub mean_units: f32,
    /// The share of the finished jobs that were held up for lack of material.
    pub held_up_share: f32,
    /// The number of an order that is overdue, or 0.
    pub overdue_order: u32,
    /// Whether it plans for itself, and follows nothing that it was given.
    pub is_adaptive: bool,
    /// Whether `lotwise_controller_plan` has work to do.
    pub is_planning: bool,
    /// Whether jobs seem to arrive at least as fast as the machine finishes them.
    pub is_overloaded: bool,
    /// Whether an order must wait for a delivery, because `LOTWISE_MAX_OPEN_ORDERS` are open.
    pub is_order_waiting: bool,
}

/// Reports on the shop. `now` tells whether an order is overdue, and does not move the clock.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_report(
    controller: *const lotwise_controller,
    now: u32,
    report: *mut lotwise_report,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let controller = &started(controller)?.value;
        let (state, rates) = (controller.state(), controller.rates());
        output(report)?(lotwise_report {
            queue: state.shop.queue,
            need: state.need(),
            stock: state.shop.stock,
            on_order: state.shop.on_order,
            arrival_rate: rates.arrival_rate,
            service_rate: rates.service_rate,
            lead_time: state.lead_time.mean,
            lead_time_sd: state.lead_time.sd(),
            mean_units: state.job_units.mean,
            held_up_share: controller.held_up_share(),
            overdue_order: controller.overdue(now).map_or(0, |order| order.number.into()),
            is_adaptive: state.adaptive && controller.table().is_none(),
            is_planning: controller.is_planning(),
            is_overloaded: controller.is_overloaded(),
            is_order_waiting: controller.is_order_waiting(),
        });
        Ok(())
    })
}

/// An order that has not come in full.
#[repr(C)]
pub struct lotwise_open_order {
    /// The number that it is booked under.
    pub number: u32,
    /// The units that were ordered.
    pub size: u32,
    /// Those of them that are still to come.
    pub outstanding: u32,
    /// The ticks from when it was booked to the last event.
    pub age: u32,
}

/// The orders that are on their way.
#[repr(C)]
pub struct lotwise_open_orders {
    /// The oldest comes first.
    pub orders: [lotwise_open_order; LOTWISE_MAX_OPEN_ORDERS],
    /// How many there are.
    pub count: usize,
}

/// Gives the open orders.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_open_orders(
    controller: *const lotwise_controller,
    orders: *mut lotwise_open_orders,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let (open, give) = (started(controller)?.value.state().open_orders(), output(orders)?);
        let orders = core::array::from_fn(|index| {
            let OpenOrder { number, size, outstanding, age, .. } =
                open.get(index).copied().unwrap_or_default();
            lotwise_open_order { number: number.into(), size, outstanding, age }
        });
        give(lotwise_open_orders { orders, count: open.len() });
        Ok(())
    })
}

/// Gives the policy, which is in force unless a rule or a table is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_policy(
    controller: *const lotwise_controller,
    policy: *mut lotwise_policy,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        output(policy)?(started(controller)?.value.policy().into());
        Ok(())
    })
}

/// Copies the rows of the min/max rule in force, and points `rule` at them.
///
/// `rows` holds `LOTWISE_MAX_ROWS`. The rule's `row_count` is 0 if none is in force.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_rule(
    controller: *const lotwise_controller,
    rows: *mut lotwise_row,
    row_capacity: usize,
    rule: *mut lotwise_rule,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let (state, give) = (started(controller)?.value.state(), output(rule)?);
        let room = list_mut(rows, row_capacity)?.get_mut(..MAX_ROWS).ok_or(LOTWISE_TOO_SHORT)?;
        let in_force = state.rule().map_or(&[][..], |rule| rule.rows());
        for (row, &[need, min, max]) in room.iter_mut().zip(in_force) {
            *row = lotwise_row { need, min, max };
        }
        let (min_order, pack_size) = (state.settings.min_order, state.settings.rules.pack_size);
        give(lotwise_rule { rows, row_count: in_force.len(), min_order, pack_size });
        Ok(())
    })
}
