//! Events go in and orders come out.

use lotwise_core::Calendar;
use lotwise_core::shelf::{Bin, Event, Order};

use super::{change, lotwise_bin};
use crate::boundary::{Checked, call, output, read, started_mut};
use crate::calendar::lotwise_calendar;
use crate::controller::events::{
    LOTWISE_DELIVERED, LOTWISE_DELIVERED_UNITS, LOTWISE_ORDERED, LOTWISE_STOCK_COUNTED,
    lotwise_event, lotwise_order,
};
use crate::status::lotwise_status::{self, LOTWISE_BAD_EVENT};

/// `count` units were asked of a bin. What stock cannot cover is owed. With 0, time has passed.
pub const LOTWISE_WANTED: u32 = 10;

impl lotwise_event {
    #[inline(always)]
    fn at_bin(self) -> Checked<Event> {
        let delivery = |units| {
            Ok(self
                .named_order()?
                .map_or(Event::Delivered(units), |number| Event::OrderDelivered { number, units }))
        };
        match (self.kind, self.count, self.order_number) {
            (LOTWISE_WANTED, units, 0) => Ok(Event::Wanted(units)),
            (LOTWISE_DELIVERED, 0, _) => delivery(None),
            (LOTWISE_DELIVERED_UNITS, units, _) => delivery(Some(units)),
            (LOTWISE_ORDERED, units, 0) => Ok(Event::Ordered(units)),
            (LOTWISE_STOCK_COUNTED, units, 0) => Ok(Event::Counted(units)),
            _ => Err(LOTWISE_BAD_EVENT),
        }
    }
}

/// Runs the body of an exported function that answers with an order.
#[inline(always)]
unsafe fn answer(
    bin: *mut lotwise_bin,
    calendar: *const lotwise_calendar,
    order: *mut lotwise_order,
    body: impl FnOnce(&mut Bin, &Calendar) -> Checked<Option<Order>>,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        change(bin, calendar, |bin, calendar| {
            let (give, order) = (output(order)?, body(bin, calendar)?);
            let (size, number) = order.map_or((0, 0), |order| (order.units, order.number.into()));
            give(lotwise_order { size, number });
            Ok(())
        })
    }
}

/// Does any planning that is due, takes in an event, and says what to order now.
///
/// The kind is `LOTWISE_WANTED`, or one from `LOTWISE_DELIVERED` to `LOTWISE_STOCK_COUNTED`.
/// Delivered units that nobody ordered are stock all the same.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_handle(
    bin: *mut lotwise_bin,
    event: *const lotwise_event,
    calendar: *const lotwise_calendar,
    order: *mut lotwise_order,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        answer(bin, calendar, order, |bin, calendar| {
            let event = read(event)?;
            Ok(bin.handle(event.at_bin()?, event.now, calendar)?)
        })
    }
}

/// The same for a scale's reading, with the tare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_handle_weight(
    bin: *mut lotwise_bin,
    weight: f32,
    now: u32,
    calendar: *const lotwise_calendar,
    order: *mut lotwise_order,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        answer(bin, calendar, order, |bin, calendar| {
            Ok(bin.handle(Event::Weighed(weight), now, calendar)?)
        })
    }
}

/// As `lotwise_bin_handle` with no planning, so that it is always quick. Call `lotwise_bin_plan`
/// when there is time, or the rule will never change.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_record(
    bin: *mut lotwise_bin,
    event: *const lotwise_event,
    calendar: *const lotwise_calendar,
    order: *mut lotwise_order,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        answer(bin, calendar, order, |bin, calendar| {
            let event = read(event)?;
            Ok(bin.record(event.at_bin()?, event.now, calendar)?)
        })
    }
}

/// The same for a scale's reading.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_record_weight(
    bin: *mut lotwise_bin,
    weight: f32,
    now: u32,
    calendar: *const lotwise_calendar,
    order: *mut lotwise_order,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        answer(bin, calendar, order, |bin, calendar| {
            Ok(bin.record(Event::Weighed(weight), now, calendar)?)
        })
    }
}

/// Learns from the periods that have ended by `now`, and if any has, plans a new rule. No later
/// event may be before `now`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_plan(
    bin: *mut lotwise_bin,
    now: u32,
    calendar: *const lotwise_calendar,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        change(bin, calendar, |bin, calendar| {
            bin.plan(now, calendar);
            Ok(())
        })
    }
}

/// Plans a new rule at once. Call it when the calendar has changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_replan(
    bin: *mut lotwise_bin,
    calendar: *const lotwise_calendar,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        change(bin, calendar, |bin, calendar| {
            bin.replan(calendar);
            Ok(())
        })
    }
}

/// Follows a clock that was set forward or back by so many seconds, with no time passing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_move_clock(
    bin: *mut lotwise_bin,
    seconds: i32,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe { started_mut(bin) }.map(|bin| bin.move_clock(seconds)))
}
