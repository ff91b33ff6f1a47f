//! The weekly calendar, against a list of the week's minutes.

use lotwise_core::{Calendar, Error};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

const WEEK_MINUTES: usize = 7 * 24 * 60;
const MONDAY: u32 = 345_600;
const HOUR: u32 = 3600;

#[test]
fn open_time_is_that_of_the_minutes_counted_one_by_one() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..100 {
        let (mut is_open, mut spans) = ([false; WEEK_MINUTES], Vec::new());
        for _ in 0..random.random_range(1..15) {
            let from = random.random_range(0..WEEK_MINUTES);
            let to = from + random.random_range(1..1500);
            (from..to).for_each(|minute| is_open[minute % WEEK_MINUTES] = true);
            spans.push([from as u16, to as u16]);
        }
        let calendar = Calendar::new(&spans).unwrap();
        assert_eq!(Calendar::new(calendar.spans()), Ok(calendar));

        let mut before = vec![0];
        for minute in 0..4 * WEEK_MINUTES {
            before.push(before[minute] + 60 * u32::from(is_open[minute % WEEK_MINUTES]));
        }
        let len = random.random_range(0..3 * WEEK_MINUTES);
        let counted: Vec<_> = (0..WEEK_MINUTES).map(|at| before[at + len] - before[at]).collect();
        for (minute, &open) in (0..).zip(&counted).step_by(37) {
            assert_eq!(calendar.open_seconds(MONDAY + 60 * minute, 60 * len as u32), open);
        }
        assert_eq!(Some(calendar.busiest(60 * len as u32)), counted.into_iter().max());
    }
}

#[test]
fn shifts_are_read_as_people_write_them() {
    let weekly_hours = [
        ("Mon-Fri 08:00-16:00", 40),
        ("mo-fr 9-5", 40),
        ("Monday, Wednesday 8-12 13-17; Sat 8:30-9:30", 17),
        ("Fri-Mon", 96),
        ("22-06", 56),
        ("sun 0-24", 24),
        ("always", 168),
    ];
    for (text, hours) in weekly_hours {
        let calendar: Calendar = text.parse().unwrap();
        assert_eq!(calendar.open_seconds(1_700_000_000, 168 * HOUR), hours * HOUR, "{text}");
        assert_eq!(calendar.open_share(), hours as f32 / 168.0);
    }
    let night: Calendar = "Sun 22:00-06:00".parse().unwrap();
    assert_eq!(night.open_seconds(MONDAY, 24 * HOUR), 6 * HOUR);
    assert_eq!(Calendar::ALWAYS_OPEN.open_seconds(u32::MAX, u32::MAX), u32::MAX);
}

#[test]
fn other_text_is_refused() {
    for text in ["", "office", "Mon-Fri 8", "Mon 8-25", "M-F", "Mon 8:60-9", "24-3", "Mon- 8-9"] {
        assert_eq!(text.parse::<Calendar>(), Err(Error::BadShift), "{text}");
    }
    assert_eq!("1-2 3-4 5-6".parse::<Calendar>(), Err(Error::TooManyShifts { most: 16 }));
    assert_eq!(Calendar::new(&[[5, 5]]), Err(Error::BadShift));
}
