//! Events go in and orders come out, and plans are made in between.

use lotwise_core::controller::{Deliveries, Event};

use super::{Controller, change, lotwise_controller};
use crate::boundary::{Checked, call, output, read, started_mut};
use crate::status::lotwise_status::{self, *};

/// A job that needs one unit joined the queue.
pub const LOTWISE_JOB_ARRIVED: u32 = 1;
/// A job that needs `count` units joined the queue.
pub const LOTWISE_JOB_ARRIVED_FOR: u32 = 2;
/// The oldest job left, and took the units that it needed.
pub const LOTWISE_JOB_FINISHED: u32 = 3;
/// The oldest job left, and took `count` units, whatever it was thought to need.
pub const LOTWISE_JOB_FINISHED_WITH: u32 = 4;
/// All that an order lacks came.
pub const LOTWISE_DELIVERED: u32 = 5;
/// `count` units came, and 0 cancels the order. With an order number, a shortage cost or a min/max
/// rule, what the order still lacks stays open.
pub const LOTWISE_DELIVERED_UNITS: u32 = 6;
/// `count` units are on their way, in an order that the controller did not ask for.
pub const LOTWISE_ORDERED: u32 = 7;
/// Someone counted `count` units, those on the machine included.
pub const LOTWISE_STOCK_COUNTED: u32 = 8;
/// Someone counted `count` jobs, the one on the machine included.
pub const LOTWISE_QUEUE_COUNTED: u32 = 9;

/// Something that happened in the shop, or at a bin.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lotwise_event {
    /// One of `LOTWISE_JOB_ARRIVED` to `LOTWISE_QUEUE_COUNTED`, or for a bin `LOTWISE_WANTED`.
    pub kind: u32,
    /// The clock's ticks. They may wrap around, and may be up to 2^31 - 1 past the last event's.
    pub now: u32,
    /// The units or jobs, for the kinds that name it. It must be 0 for the others.
    pub count: u32,
    /// The order that a delivery is for, or 0 for the oldest that fits. It is 0 for other kinds.
    pub order_number: u32,
}

impl lotwise_event {
    pub(crate) fn named_order(self) -> Checked<Option<u16>> {
        let number = u16::try_from(self.order_number).map_err(|_| LOTWISE_NOT_ON_ORDER)?;
        Ok((number > 0).then_some(number))
    }

    fn checked(self) -> Checked<Event> {
        let delivery = |units| {
            Ok(self
                .named_order()?
                .map_or(Event::Delivered(units), |number| Event::OrderDelivered { number, units }))
        };
        // A number that the kind has no use for is a mistake, and would be lost in silence.
        match (self.kind, self.count, self.order_number) {
            (LOTWISE_JOB_ARRIVED, 0, 0) => Ok(Event::JobArrived),
            (LOTWISE_JOB_ARRIVED_FOR, units, 0) => Ok(Event::JobArrivedFor(units)),
            (LOTWISE_JOB_FINISHED, 0, 0) => Ok(Event::JobFinished),
            (LOTWISE_JOB_FINISHED_WITH, units, 0) => Ok(Event::JobFinishedWith(units)),
            (LOTWISE_DELIVERED, 0, _) => delivery(None),
            (LOTWISE_DELIVERED_UNITS, units, _) => delivery(Some(units)),
            (LOTWISE_ORDERED, units, 0) => Ok(Event::Ordered(units)),
            (LOTWISE_STOCK_COUNTED, units, 0) => Ok(Event::StockCounted(units)),
            (LOTWISE_QUEUE_COUNTED, jobs, 0) => Ok(Event::QueueCounted(jobs)),
            _ => Err(LOTWISE_BAD_EVENT),
        }
    }
}

/// An order to place now.
#[repr(C)]
pub struct lotwise_order {
    /// The units, or 0 if there is nothing to order.
    pub size: u32,
    /// The number that it is booked under, from 1 to 65,535, or 0 if no delivery is awaited.
    pub number: u32,
}

/// Takes in an event in constant time, and says what to order now.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_handle(
    controller: *mut lotwise_controller,
    event: *const lotwise_event,
    order: *mut lotwise_order,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        change(controller, |controller| {
            let (give, event) = (output(order)?, read(event)?);
            let size = controller.handle(event.checked()?, event.now)?.unwrap_or(0);
            let state = controller.state();
            let is_open = size > 0 && state.settings.deliveries == Deliveries::Reported;
            give(lotwise_order { size, number: if is_open { state.last_order.into() } else { 0 } });
            Ok(())
        })
    }
}

/// Takes at most `steps` steps of planning. Returns `LOTWISE_BUSY` while some is left.
///
/// Call it between events. The old policy or rule holds until the new one is ready.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_plan(
    controller: *mut lotwise_controller,
    steps: u32,
) -> lotwise_status {
    call(|| {
        // SAFETY: the header's contract.
        let controller = unsafe { started_mut(controller) }?;
        if controller.drop_spoiled_plan() {
            return Err(LOTWISE_WORKSPACE_TAKEN);
        }
        controller.advance(steps, Controller::plan)
    })
}
