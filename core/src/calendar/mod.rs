//! The hours of the week in which a shop is open.

mod parse;

use crate::Error;

const DAY_MINUTES: u16 = 24 * 60;
const WEEK_MINUTES: u16 = 7 * DAY_MINUTES;
const WEEK_SECONDS: u32 = 60 * WEEK_MINUTES as u32;

/// Unix time starts on a Thursday, this long after a Monday began.
const EPOCH_IN_WEEK: u32 = 3 * 24 * 3600;

/// When a shop is open, the same in every week. Times are Unix seconds in the shop's own zone.
///
/// ```
/// use lotwise_core::Calendar;
///
/// let calendar: Calendar = "Mon-Thu 08:00-12:00 13:00-17:00, Fri 8-12".parse()?;
/// let monday = 345_600;
/// assert_eq!(calendar.open_seconds(monday, 7 * 24 * 3600), 36 * 3600);
/// assert_eq!(calendar.open_seconds(monday, 9 * 3600), 3600);
/// # Ok::<(), lotwise_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Calendar {
    /// In order and apart, and then zeros. All zeros is a shop that never closes.
    spans: [[u16; 2]; Self::MAX_SPANS],
}

impl Calendar {
    /// The most separate spans of open time in a week.
    pub const MAX_SPANS: usize = 16;

    /// A shop that never closes.
    pub const ALWAYS_OPEN: Self = Self { spans: [[0; 2]; Self::MAX_SPANS] };

    /// A shop that is open from the first minute of each span until its second, counted from the
    /// start of Monday. Spans may overlap, and may run on into the next week. With none, the shop
    /// never closes.
    ///
    /// # Errors
    ///
    /// [`Error::BadShift`] for a span that is empty, starts after Sunday or is over a week long,
    /// and [`Error::TooManyShifts`] for more than [`MAX_SPANS`](Self::MAX_SPANS) separate ones.
    pub fn new(spans: &[[u16; 2]]) -> Result<Self, Error> {
        let mut calendar = Self::ALWAYS_OPEN;
        spans.iter().try_for_each(|&[from, to]| calendar.open(from, to))?;
        Ok(calendar)
    }

    /// The spans that [`new`](Self::new) makes this calendar from.
    pub fn spans(&self) -> &[[u16; 2]] {
        let len = self.spans.iter().take_while(|&&[_, to]| to > 0).count();
        self.spans.get(..len).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn has_spans(&self) -> bool {
        self.spans[0][1] > 0
    }

    /// How many of the `seconds` that begin at `start` the shop is open for.
    pub fn open_seconds(&self, start: u32, seconds: u32) -> u32 {
        self.open_within(start % WEEK_SECONDS + EPOCH_IN_WEEK, seconds)
    }

    /// The most open seconds in any stretch of so many `seconds`.
    pub fn busiest(&self, seconds: u32) -> u32 {
        // A stretch loses nothing by starting when the shop opens.
        let starts = self.spans.iter().map(|&[from, _]| 60 * u32::from(from));
        starts.fold(0, |most, start| most.max(self.open_within(start, seconds)))
    }

    /// The share of the week that the shop is open for. It is above zero.
    pub fn open_share(&self) -> f32 {
        self.open_between(0, WEEK_SECONDS) as f32 / WEEK_SECONDS as f32
    }

    /// `start` is in seconds from the start of a Monday.
    fn open_within(&self, start: u32, seconds: u32) -> u32 {
        let start = split_weeks(start).1;
        let (weeks, rest) = split_weeks(seconds);
        let mut open = self.open_between(start, WEEK_SECONDS.min(start + rest));
        if let Some(next_week) = (start + rest).checked_sub(WEEK_SECONDS) {
            open += self.open_between(0, next_week);
        }
        if weeks > 0 { open + weeks * self.open_between(0, WEEK_SECONDS) } else { open }
    }

    /// Both are seconds of one week.
    fn open_between(&self, start: u32, end: u32) -> u32 {
        if !self.has_spans() {
            return end - start;
        }
        let mut open = 0;
        for &[from, to] in &self.spans {
            let (from, to) = (60 * u32::from(from), 60 * u32::from(to));
            if to > start {
                open += to.min(end).saturating_sub(from.max(start));
            }
        }
        open
    }

    fn open(&mut self, from: u16, to: u16) -> Result<(), Error> {
        if from >= WEEK_MINUTES || to <= from || to - from > WEEK_MINUTES {
            return Err(Error::BadShift);
        }
        if to > WEEK_MINUTES {
            self.merge([0, to - WEEK_MINUTES])?;
        }
        self.merge([from, to.min(WEEK_MINUTES)])
    }

    fn merge(&mut self, mut new: [u16; 2]) -> Result<(), Error> {
        let old = core::mem::replace(self, Self::ALWAYS_OPEN);
        let mut places = self.spans.iter_mut();
        let mut put = |span| {
            let place = places.next().ok_or(Error::TooManyShifts { most: Self::MAX_SPANS });
            place.map(|place| *place = span)
        };
        for &[from, to] in old.spans() {
            if to < new[0] {
                put([from, to])?;
            } else if from > new[1] {
                put(core::mem::replace(&mut new, [from, to]))?;
            } else {
                new = [from.min(new[0]), to.max(new[1])];
            }
        }
        put(new)
    }
}

/// The whole weeks in so many `seconds`, and the rest. Small chips divide slowly.
fn split_weeks(seconds: u32) -> (u32, u32) {
    if seconds < WEEK_SECONDS {
        (0, seconds)
    } else {
        (seconds / WEEK_SECONDS, seconds % WEEK_SECONDS)
    }
}
