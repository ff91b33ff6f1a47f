//! The hours of the week in which a shop is open.

use core::ffi::c_char;

use lotwise_core::Calendar;

use crate::boundary::{Checked, Object, call, list, read, start, started};
use crate::status::lotwise_status::{self, LOTWISE_BAD_SHIFT};

/// Text that has not ended by here is taken to lack its zero.
const LONGEST_TEXT: usize = 1024;

/// When a shop is open, the same in every week. Wherever one is asked for, NULL is always open.
#[repr(C)]
pub struct lotwise_calendar {
    opaque: [u32; 17],
}

impl Object for lotwise_calendar {
    type Value = Calendar;
    const KIND: u32 = 0x7a13_c4e9;
    const IS_PLAIN: bool = true;
}

/// A stretch of open time, in minutes from the start of Monday.
#[repr(C)]
pub struct lotwise_span {
    /// When the shop opens.
    pub from: u16,
    /// When it closes, which may be in the next week.
    pub to: u16,
}

#[inline(never)]
pub(crate) unsafe fn read_calendar<'a>(calendar: *const lotwise_calendar) -> Checked<&'a Calendar> {
    // SAFETY: the header's contract.
    if calendar.is_null() { Ok(&Calendar::ALWAYS_OPEN) } else { unsafe { started(calendar) } }
}

/// Makes a calendar from spans, which may overlap. It takes less flash than the next function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_calendar_init(
    calendar: *mut lotwise_calendar,
    spans: *const lotwise_span,
    span_count: usize,
) -> lotwise_status {
    // SAFETY: the header's contract. A span is two `u16` in either language.
    call(|| unsafe { start(calendar, || Ok(Calendar::new(list(spans.cast(), span_count)?)?)) })
}

/// Makes a calendar from a string such as "Mon-Thu 08:00-12:00 13:00-17:00, Fri 8-12".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_calendar_parse(
    calendar: *mut lotwise_calendar,
    text: *const c_char,
) -> lotwise_status {
    // SAFETY: the header's contract. No byte past the string's zero is read.
    call(|| unsafe {
        start(calendar, || {
            let (text, mut len) = (text.cast::<u8>(), 0);
            while read(text.wrapping_add(len))? != 0 {
                len += 1;
                if len > LONGEST_TEXT {
                    return Err(LOTWISE_BAD_SHIFT);
                }
            }
            let text = str::from_utf8(list(text, len)?).map_err(|_| LOTWISE_BAD_SHIFT)?;
            Ok(text.parse()?)
        })
    })
}
