//! A bin of one part, which needs no machine and no workspace.

pub mod events;
pub mod report;
pub mod settings;

use lotwise_core::Calendar;
use lotwise_core::shelf::{Bin, SAVED_LEN};

use crate::boundary::{Checked, Object, call, list, list_mut, start, started, started_mut};
use crate::calendar::{lotwise_calendar, read_calendar};
use crate::status::lotwise_status::{self, LOTWISE_DAMAGED_STATE, LOTWISE_TOO_SHORT};

/// The bytes of a saved bin.
pub const LOTWISE_BIN_SAVED_BYTES: usize = 256;

// cbindgen cannot see the core's constants.
const _: () = assert!(LOTWISE_BIN_SAVED_BYTES == SAVED_LEN);

/// One part's stock, open orders and rule. It learns its demand and its lead time.
///
/// Its times are Unix seconds in the shop's own zone. Its rates, costs and lead time are in hours,
/// closed ones included. Give every call the same calendar.
#[repr(C)]
pub struct lotwise_bin {
    opaque: [u32; 64],
}

impl Object for lotwise_bin {
    type Value = Bin;
    const KIND: u32 = 0x3e85_b16d;
    const IS_PLAIN: bool = true;
}

/// Runs the body of an exported function that changes a bin.
#[inline(always)]
unsafe fn change(
    bin: *mut lotwise_bin,
    calendar: *const lotwise_calendar,
    body: impl FnOnce(&mut Bin, &Calendar) -> Checked<()>,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe { body(started_mut(bin)?, read_calendar(calendar)?) })
}

/// Writes all that the bin knows as `LOTWISE_BIN_SAVED_BYTES`, with a version and a checksum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_save(
    bin: *const lotwise_bin,
    bytes: *mut u8,
    capacity: usize,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let room = list_mut(bytes, capacity)?.first_chunk_mut().ok_or(LOTWISE_TOO_SHORT)?;
        *room = started(bin)?.save();
        Ok(())
    })
}

/// Starts a bin from saved bytes, settings included. It needs no `lotwise_bin_init`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_restore(
    bin: *mut lotwise_bin,
    bytes: *const u8,
    length: usize,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        start(bin, || {
            Ok(Bin::restore(list(bytes, length)?.first_chunk().ok_or(LOTWISE_DAMAGED_STATE)?)?)
        })
    })
}
