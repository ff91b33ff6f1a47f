//! The order of events: their ids, and their times.

use super::Refusal;

/// A longer gap between events is taken for a slip, because it would ruin the estimates.
pub const LONGEST_GAP: i32 = 366 * 24 * 3600;

/// How far `count` is ahead of `other`, on a counter that wraps around.
pub fn lead(count: u32, other: u32) -> i32 {
    count.wrapping_sub(other).cast_signed()
}

/// Whether an event has been counted already, going by the `last` id and whether its event
/// `is_same`.
pub fn is_repeat(id: u32, last: u32, is_same: bool) -> Result<bool, Refusal> {
    match lead(id, last) {
        0 if is_same => Ok(true),
        ..=0 => Err(Refusal::StaleId { last }),
        _ => Ok(false),
    }
}

/// Refuses a `time` that is too long after the `clock`.
pub fn check_gap(time: Option<u32>, clock: Option<u32>) -> Result<(), Refusal> {
    let is_jump = time.zip(clock).is_some_and(|(time, clock)| lead(time, clock) > LONGEST_GAP);
    if is_jump { Err(Refusal::TimeJump) } else { Ok(()) }
}
