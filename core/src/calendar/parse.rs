//! A calendar from text such as `Mon-Fri 08:00-16:00`.

use core::str::FromStr;

use super::{Calendar, DAY_MINUTES};
use crate::Error;

const DAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

impl Calendar {
    /// Opens from and to these minutes of the day, on each day whose bit is set.
    fn open_on(&mut self, days: u8, [from, to]: [u16; 2]) -> Result<(), Error> {
        let mut midnights = (0..7).filter(|day| days >> day & 1 == 1).map(|day| day * DAY_MINUTES);
        midnights.try_for_each(|midnight| self.open(midnight + from, midnight + to))
    }
}

/// Reads days and then their hours, in either case, as often as needed, or the word `always`.
///
/// Days with no hours are open whole, and hours with no days hold on every day. Hours that end
/// before they begin run into the next day.
impl FromStr for Calendar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        const EVERY_DAY: u8 = 0x7f;
        let mut calendar = Self::ALWAYS_OPEN;
        if text.trim_ascii().eq_ignore_ascii_case("always") {
            return Ok(calendar);
        }
        let (mut days, mut have_hours) = (EVERY_DAY, true);
        let words = text.as_bytes().split(|byte| b" \t,;".contains(byte));
        for word in words.filter(|word| !word.is_empty()) {
            let mut ends = word.splitn(2, |&byte| byte == b'-');
            let first = ends.next().unwrap_or(word);
            let last = ends.next();
            if let Some(more) = day_range(first, last.unwrap_or(first)) {
                (days, have_hours) = (if have_hours { more } else { days | more }, false);
            } else {
                let hours = last.and_then(|last| hour_range(first, last));
                calendar.open_on(days, hours.ok_or(Error::BadShift)?)?;
                have_hours = true;
            }
        }
        if !have_hours {
            calendar.open_on(days, [0, DAY_MINUTES])?;
        }
        if calendar == Self::ALWAYS_OPEN { Err(Error::BadShift) } else { Ok(calendar) }
    }
}

/// A bit for each day, from Monday up.
fn day_range(first: &[u8], last: &[u8]) -> Option<u8> {
    let day = |name: &[u8]| {
        let mut starts = DAYS.iter().map(|day| day.as_bytes().get(..name.len().max(2)));
        // `eq_ignore_ascii_case` would leave a path to a panic in a build for size.
        let lower = || name.iter().map(u8::to_ascii_lowercase);
        starts.position(|start| start.is_some_and(|start| lower().eq(start.iter().copied())))
    };
    let (first, last) = (day(first)?, day(last)?);
    Some((first..=first + (last + 7 - first) % 7).fold(0, |days, day| days | 1 << (day % 7)))
}

fn hour_range(first: &[u8], last: &[u8]) -> Option<[u16; 2]> {
    let (from, to) = (minute(first).filter(|&from| from < DAY_MINUTES)?, minute(last)?);
    // Nobody means the night by 9-5.
    let is_afternoon = to < from && from < DAY_MINUTES / 2 && last.len() == 1;
    let later = if is_afternoon { DAY_MINUTES / 2 } else { DAY_MINUTES * u16::from(to <= from) };
    Some([from, to + later])
}

/// The minute of the day for `8`, `08` or `08:30`.
fn minute(text: &[u8]) -> Option<u16> {
    let number = |digits: &[u8]| {
        let is_number = matches!(digits.len(), 1 | 2) && digits.iter().all(u8::is_ascii_digit);
        is_number.then(|| digits.iter().fold(0, |sum, digit| 10 * sum + u16::from(digit - b'0')))
    };
    let (hours, minutes) = match text {
        [hours @ .., b':', tens, ones] => (number(hours)?, number(&[*tens, *ones])?),
        hours => (number(hours)?, 0),
    };
    Some(60 * hours + minutes).filter(|&minute| minutes < 60 && minute <= DAY_MINUTES)
}
