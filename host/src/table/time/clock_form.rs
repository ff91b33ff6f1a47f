//! Times of day written without a colon, such as `0830`, `08.30` and `0.354`.

use super::calendar::DAY;

/// No time of day is written as a larger number than 24:00:00 is.
const LARGEST_CLOCK: f64 = 240_000.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ClockForm {
    Hhmm,
    Hhmmss,
    /// A point or a comma stands for the colon.
    Dotted,
    DayFraction,
    /// A count since midnight, in a unit of so many seconds.
    Count(f64),
}

impl ClockForm {
    /// The forms that a column can show by itself.
    const EVIDENT: [Self; 4] = [Self::Hhmm, Self::Hhmmss, Self::Dotted, Self::DayFraction];

    /// The seconds since midnight. `value` is the text as a number, if it is one.
    pub fn read(self, text: &str, value: Option<f64>) -> Option<f64> {
        let join = |hour: u32, minute: u32, second: u32| {
            (minute < 60 && second < 60).then(|| f64::from(hour * 3600 + minute * 60 + second))
        };
        let seconds = match self {
            Self::Hhmm => digits(text, 4).and_then(|n| join(n / 100, n % 100, 0)),
            Self::Hhmmss => digits(text, 6).and_then(|n| join(n / 10_000, n / 100 % 100, n % 100)),
            Self::Dotted => {
                let mut parts = text.splitn(3, ['.', ',']);
                // A spreadsheet drops the last zero of 8.30.
                let mut next = |scale| match parts.next() {
                    Some(part) => Some(digits(part, 2)? * if part.len() == 1 { scale } else { 1 }),
                    None => Some(0),
                };
                join(next(1)?, next(10)?, next(1)?)
            }
            Self::DayFraction => value.map(|days| (days * DAY).round()),
            Self::Count(unit) => value.map(|count| count * unit),
        };
        seconds.filter(|seconds| (0.0..=DAY).contains(seconds))
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Hhmm => "hours and minutes, as 0830 is 08:30",
            Self::Hhmmss => "hours, minutes and seconds, as 083015 is 08:30:15",
            Self::Dotted => "hours and minutes, as 8.30 is 08:30",
            Self::DayFraction => "fractions of a day, as 0.5 is noon",
            Self::Count(_) => "the time since midnight",
        }
    }
}

fn digits(text: &str, most: usize) -> Option<u32> {
    let fits = text.len() <= most && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| fits)
}

/// What a column's cells show of their form, if they are times of day at all.
#[derive(Debug, Clone, Default)]
pub struct ClockEvidence {
    cells: usize,
    fits: [usize; 4],
    /// The cells of over two characters, and of over four.
    longer: [usize; 2],
    largest: f64,
    /// Some cell has a leading zero, as quantities do not.
    pub is_padded: bool,
    /// Some cell ends as minutes do, and not as quarters of an hour.
    shows_minutes: bool,
}

impl ClockEvidence {
    /// A cell that is plainly a date needs no `text`.
    pub fn observe(&mut self, text: Option<&str>, value: Option<f64>) {
        self.cells += 1;
        self.largest = self.largest.max(value.unwrap_or(0.0));
        let Some(text) = text.filter(|_| value <= Some(LARGEST_CLOCK)) else { return };
        for (fits, form) in self.fits.iter_mut().zip(ClockForm::EVIDENT) {
            *fits += usize::from(form.read(text, value).is_some());
        }
        self.longer[0] += usize::from(text.len() > 2);
        self.longer[1] += usize::from(text.len() > 4);
        self.is_padded |= matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
        self.shows_minutes |= text
            .split_once(['.', ','])
            .is_some_and(|(_, rest)| rest.len() > 1 && !["00", "25", "50", "75"].contains(&rest));
    }

    /// The form that nine cells in ten fit. A `unit`, in seconds, says that they are counts.
    pub fn form(&self, unit: Option<f64>) -> Option<ClockForm> {
        if let Some(unit) = unit {
            return (self.largest * unit <= DAY).then_some(ClockForm::Count(unit));
        }
        let [hhmm, hhmmss, dotted, fraction] = self.fits.map(|fits| 10 * fits > 9 * self.cells);
        let [over_two, over_four] = self.longer.map(|count| 2 * count > self.cells);
        [
            (ClockForm::Hhmmss, hhmmss && over_four),
            (ClockForm::Hhmm, hhmm && over_two),
            (ClockForm::DayFraction, fraction && over_two),
            (ClockForm::Dotted, dotted && (self.shows_minutes || self.is_padded)),
        ]
        .into_iter()
        .find_map(|(form, is_shown)| is_shown.then_some(form))
    }
}
