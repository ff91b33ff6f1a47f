//! Columns that hold the demand of one month or week each.

use super::role::Role;
use crate::model::TimeUnit;
use crate::table::time::{self, DAY, Grammar, NumberDates, Period};
use crate::table::vocabulary::list;
use crate::table::{Row, words};

const MONTH: Period = Period::of(TimeUnit::Month);
const WEEK: Period = Period::of(TimeUnit::Week);

/// No period's name is longer, in bytes.
const LONGEST: usize = 60;

/// Fewer periods show no spread.
const FEWEST: usize = 3;

/// Fewer headers that only count up may be a part's own row.
const FEWEST_COUNTED: usize = 6;

pub(super) struct History {
    pub columns: Vec<usize>,
    /// `None` if the headers only count the periods.
    pub period: Option<Period>,
}

/// One header, taken apart.
struct Label {
    column: usize,
    /// The words that must be the same in all of a history's headers.
    caption: Vec<String>,
    period: Option<Period>,
    numbers: Vec<u32>,
    /// The place among those of a month that was written as a word.
    month: Option<usize>,
}

impl Label {
    fn parse(column: usize, header: &str) -> Option<Self> {
        let mut label =
            Self { column, caption: Vec::new(), period: None, numbers: Vec::new(), month: None };
        if header.len() > LONGEST {
            return None;
        }
        // A time of day after the date does not count.
        let date = header.split_once(':').map_or(header, |(timed, _)| {
            timed.rsplit_once([' ', 'T']).map_or(timed, |(date, _)| date)
        });
        for word in words(date) {
            if let Ok(number) = word.parse() {
                label.numbers.push(number);
                continue;
            }
            let period = match word.as_str() {
                "m" | "月" => Some(MONTH),
                "s" => Some(WEEK),
                "q" => Some(Period::QUARTER),
                _ => Period::named(&word).map(|(period, _)| period),
            };
            if period.is_some() {
                label.period = period;
            } else if let Some(month) = time::month(&word) {
                label.month = Some(label.numbers.len());
                label.numbers.push(month as u32);
            } else if !list("period.filler").has(&word) {
                label.caption.push(word);
            }
        }
        (!label.numbers.is_empty() && label.numbers.len() <= 3).then_some(label)
    }

    /// Its day, if the numbers are in this `order` of year, month and day, or count `s`erial days.
    fn day(&self, order: &str) -> Option<i64> {
        let numbers = match (order.len(), &self.numbers[..]) {
            (2, &[packed @ 190_001..210_000]) => vec![packed / 100, packed % 100],
            (3, &[packed @ 19_000_101..21_000_000]) => {
                vec![packed / 10_000, packed / 100 % 100, packed % 100]
            }
            _ => self.numbers.clone(),
        };
        if numbers.len() != order.len() || self.month.is_some() && self.month != order.find('m') {
            return None;
        }
        let part = |letter| order.find(letter).map(|place| numbers[place]);
        if let Some(serial) = part('s') {
            return NumberDates::Serial.read("", Some(serial.into())).and(Some(serial.into()));
        }
        let year = match part('y') {
            // A leap year, so that every day exists.
            None => 2024,
            Some(short @ 10..100) if order.len() > 1 => short,
            Some(year @ 1990..2100) => year,
            Some(_) => return None,
        };
        let [month, day] = ['m', 'd'].map(|letter| i16::try_from(part(letter).unwrap_or(1)).ok());
        Some((time::midnight(time::civil(year as i16, month?, day?)?) / DAY) as i64)
    }
}

impl History {
    /// The longest run of periods in `header`. The row `above` may say what they are.
    pub fn find(header: &Row, above: &Row) -> Option<Self> {
        let mut labels: Vec<_> = header
            .cells()
            .enumerate()
            .filter_map(|(column, cell)| Label::parse(column, cell))
            .collect();
        labels
            .sort_by(|a, b| (&a.caption, a.month.is_some()).cmp(&(&b.caption, b.month.is_some())));
        let runs = labels
            .chunk_by(|a, b| a.caption == b.caption && a.month.is_some() == b.month.is_some());
        let history = |run: &[Label]| {
            let caption = &run[0].caption;
            let rank = match Role::named(caption) {
                Some((Role::Demand, found)) => found.rank + 1,
                _ if caption.is_empty() => 0,
                _ => return None,
            };
            // A year's total may stand among its months.
            let shape = |label: &Label| (label.period, label.numbers.len(), label.numbers[0] > 999);
            let usual = shape(&run[run.len() / 2]);
            let run: Vec<_> =
                run.iter().filter(|label| label.month.is_some() || shape(label) == usual).collect();
            let period = if run.len() < FEWEST { return None } else { period(&run, above)? };
            Some((rank, Self { columns: run.iter().map(|label| label.column).collect(), period }))
        };
        let found = runs.filter_map(history);
        found
            .max_by_key(|(rank, found)| (found.columns.len(), usize::MAX - rank))
            .map(|(_, found)| found)
    }
}

/// The time from each label to the next, or `None` within if they only count.
fn period(run: &[&Label], above: &Row) -> Option<Option<Period>> {
    if let Some(named) = run[0].period {
        return Some(Some(named));
    }
    let spaced = |order: &str| {
        spacing(&run.iter().map(|label| label.day(order)).collect::<Option<Vec<_>>>()?)
    };
    // 01/02 and 01/03 are likelier a month apart than a day.
    let orders = ["ymd", "dmy", "mdy", "ym", "my", "dm", "md", "y", "s"].into_iter();
    let longest = orders.filter_map(spaced).max_by(|a, b| a.over(*b).total_cmp(&1.0));
    if longest.is_some() || run[0].month.is_some() {
        return Some(longest.or(Some(MONTH)));
    }
    // Weeks such as 2025-14 or 202514, or a plain count.
    let count = |label: &Label| match label.numbers[..] {
        [1990..2100, week @ 1..=53] | [week @ 1..=53, 1990..2100] => Some((week, true)),
        [packed @ 199_001..210_000] => Some((packed % 100, true)),
        [number] => Some((number, false)),
        _ => None,
    };
    let counts = run.iter().map(|label| count(label)).collect::<Option<Vec<_>>>()?;
    let counts_up =
        counts.windows(2).all(|two| two[1].0 == two[0].0 + 1 || two[1].0 == 1 && two[0].0 >= 12);
    let last = counts.iter().map(|&(number, _)| number).max()?;
    let noun = |word: &String| {
        Period::named(word).filter(|&(_, grammar)| grammar != Grammar::Per || word.len() > 2)
    };
    let stated = above
        .cells()
        .flat_map(words)
        .filter_map(|word| noun(&word))
        .map(|(period, _)| period)
        .find(|&period| period != Period::YEAR);
    match (counts[0].1, last) {
        _ if !counts_up => None,
        (true, _) => Some(Some(WEEK)),
        _ if run.len() < FEWEST_COUNTED && stated.is_none() && run[0].caption.is_empty() => None,
        (_, 12) => Some(stated.or(Some(MONTH))),
        (_, 52 | 53) => Some(stated.or(Some(WEEK))),
        _ => Some(stated),
    }
}

/// The usual step between these days, if most steps are about that long.
fn spacing(days: &[i64]) -> Option<Period> {
    let gaps: Vec<_> = days.windows(2).map(|two| (two[1] - two[0]).abs()).collect();
    let skips_weekends = gaps.contains(&3);
    let steps = [
        (365..=366, Period::YEAR),
        (89..=92, Period::QUARTER),
        (28..=28, Period { count: 4.0, ..WEEK }),
        (28..=31, MONTH),
        (14..=14, Period { count: 2.0, ..WEEK }),
        (7..=7, WEEK),
        (1..=1, if skips_weekends { Period::WORKING_DAY } else { Period::DAY }),
    ];
    let is_usual = |step: &std::ops::RangeInclusive<i64>| {
        2 * gaps.iter().filter(|gap| step.contains(gap)).count() > gaps.len()
    };
    steps.into_iter().find(|(step, _)| is_usual(step)).map(|(_, period)| period)
}
