//! A workbook's values as text, much as the sheet shows them.

use std::borrow::Cow;

use calamine::{DataRef, ExcelDateTime};
use jiff::SignedDuration;

use super::marks::Look;

const DAY_MS: f64 = 86_400_000.0;
const LAST_DAY: f64 = 2_958_465.0;

/// No record is from a workbook's first year, so up to here a time has only run past midnight.
const LONGEST_CLOCK: f64 = 367.0;

pub(super) fn text_of<'a>(value: &'a DataRef, look: Option<Look>) -> Cow<'a, str> {
    let number = |number: f64| match look {
        // Moving the point keeps 0.07 from becoming 7.000000000000001.
        Some(Look::Percent) => format!("{}%", format!("{number}e2").parse().unwrap_or(number)),
        _ => number.to_string(),
    };
    match value {
        DataRef::Empty => "".into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) => text.into(),
        DataRef::DurationIso(text) => {
            let span = text.parse::<SignedDuration>().ok().filter(|span| !span.is_negative());
            span.map_or(text.into(), |span| clock_text(span.as_millis_f64().round() as u64).into())
        }
        DataRef::Int(whole) => number(*whole as f64).into(),
        DataRef::Float(value) => number(*value).into(),
        DataRef::Bool(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
        DataRef::Error(error) => error.to_string().into(),
        DataRef::DateTime(moment) => iso_text(moment, look).into(),
    }
}

/// A date cell in ISO 8601, which has no doubt about day and month.
fn iso_text(moment: &ExcelDateTime, look: Option<Look>) -> String {
    let days = moment.as_f64();
    if !(0.0..LAST_DAY).contains(&days) {
        return days.to_string();
    }
    let has_time = look.is_some() || days.fract() != 0.0;
    let is_clock = days < LONGEST_CLOCK && (look == Some(Look::Clock) || days.fract() != 0.0);
    if moment.is_duration() || days < 1.0 || is_clock {
        return clock_text((days * DAY_MS).round() as u64);
    }
    // The date and the time come from one rounding, which may carry into the next day.
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    let seconds = (u64::from(hour) * 60 + u64::from(minute)) * 60 + u64::from(second);
    if has_time {
        format!("{date} {}", clock_text(1000 * seconds + u64::from(milli)))
    } else {
        date
    }
}

fn clock_text(milliseconds: u64) -> String {
    let seconds = milliseconds / 1000;
    let clock = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    match milliseconds % 1000 {
        0 => clock,
        fraction => format!("{clock}.{fraction:03}"),
    }
}
