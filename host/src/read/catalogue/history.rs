//! Finding the columns that hold the demand of one period each.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::{Range, RangeInclusive};

use jiff::civil::Date;

use super::heading::Heading;
use super::role::Role;
use crate::table::time::{DAY, Grammar, Label, Period, midnight};
use crate::table::vocabulary::list;
use crate::table::{Row, likeness, words};

/// Fewer periods show no spread.
const FEWEST: usize = 3;

/// Fewer headers that only count up may be a part's own row.
const FEWEST_COUNTED: usize = 6;

pub(super) struct History {
    /// The oldest first.
    pub columns: Vec<usize>,
    /// What their headers say besides the period.
    pub caption: Heading,
    /// `None` if the headers only count the periods.
    pub period: Option<Period>,
    /// Each column's days since 1970, if the headers have years.
    pub days: Option<Vec<Range<i64>>>,
}

impl History {
    /// The longest run of periods in `header`. The row `above` may say what they are.
    pub fn find(header: &Row, above: &Row) -> Option<Self> {
        let labels =
            header.cells().zip(0..).filter_map(|(cell, at)| Some((Label::parse(cell)?, at)));
        let mut labels: Vec<_> = labels.collect();
        let kind = |label: &Label| (label.caption.clone(), label.month.is_some());
        labels.sort_by_cached_key(|(label, _)| kind(label));
        let history = |run: &[(Label, usize)]| {
            let (first, words) = (&run[0].0, run[0].0.caption.join(" "));
            let mut caption = Heading::parse(
                &format!("annual {}", if words.is_empty() { "demand" } else { &words }),
                &[],
            )?;
            // SAP's numbered "consumption values" are quantities.
            caption.is_money &= !(list("history.counted").has(&words)
                && first.month.is_none()
                && first.numbers[0] < 100);
            let rank = (!caption.is_money, !words.contains("forecast"));
            (caption.role == Role::Demand).then_some(())?;
            // A year's total may stand among its months.
            let shape = |label: &Label| (label.period, label.numbers.len(), label.numbers[0] > 999);
            let usual = shape(&run[run.len() / 2].0);
            let run =
                run.iter().filter(|(label, _)| label.month.is_some() || shape(label) == usual);
            let (labels, columns): (Vec<_>, _) = run.map(|(label, at)| (label, at)).unzip();
            Some((rank, Self::of(&labels, columns, caption, above)?))
        };
        // Beside "Price 2", "Qty 2" is a price break.
        let has_breaks =
            labels.iter().any(|(label, _)| likeness("unit_cost", &label.caption).is_some());
        let found = labels.chunk_by(|a, b| kind(&a.0) == kind(&b.0)).filter_map(history);
        let found = found.filter(|(_, found)| found.period.is_some() || !has_breaks);
        found
            .max_by_key(|(rank, found)| (*rank, found.columns.len(), Reverse(found.caption.rank)))
            .map(|best| best.1)
    }

    fn of(run: &[&Label], mut columns: Vec<usize>, caption: Heading, above: &Row) -> Option<Self> {
        (run.len() >= FEWEST).then_some(())?;
        let dated = dated(run);
        if let Some((period, days, true)) = &dated {
            let mut sorted: Vec<_> =
                days.iter().map(|&day| period.around(day)).zip(columns).collect();
            sorted.sort_by_key(|(days, _)| days.start);
            sorted.dedup_by_key(|(days, _)| days.start);
            let (days, columns) = sorted.into_iter().unzip();
            return Some(Self { columns, caption, period: Some(*period), days: Some(days) });
        }
        let order = |place: usize| match (&dated, run[place]) {
            (Some((_, days, _)), _) => days[place].day_of_year() as u32,
            (None, label) => label.numbers[label.month.unwrap_or(label.numbers.len() - 1)],
        };
        let mut counts: Vec<_> = (0..run.len()).map(order).collect();
        if 2 * counts.windows(2).filter(|two| two[1] < two[0]).count() >= counts.len() {
            columns.reverse();
            counts.reverse();
        }
        let named =
            run[0].period.or(dated.map(|dated| dated.0)).or(run[0].month.map(|_| Period::MONTH));
        let period = if named.is_some() { named } else { counted(run, &counts, above)? };
        Some(Self { columns, caption, period, days: None })
    }
}

/// The step between the labels' days, those days, and whether their years are known.
fn dated(run: &[&Label]) -> Option<(Period, Vec<Date>, bool)> {
    let named = run[0].period;
    let spaced = |order: &str| {
        let days = run.iter().map(|label| label.day(order)).collect::<Option<Vec<_>>>()?;
        let period = spacing(&days).filter(|&period| named.is_none_or(|named| named == period))?;
        Some((period, days, order.contains(['y', 's'])))
    };
    // 01/02 and 01/03 are likelier a month apart than a day. Of equals, the last is taken.
    let orders = ["md", "dm", "s", "y", "my", "ym", "mdy", "dmy", "ymd"].into_iter();
    let longest = orders.filter_map(spaced).max_by(|a, b| a.0.over(b.0).total_cmp(&1.0));
    let numbered = if named == Some(Period::QUARTER) { ["yq", "qy"] } else { ["yw", "wy"] };
    longest.or_else(|| numbered.into_iter().find_map(spaced))
}

/// The period of labels that only count up, or `None` within if nothing shows it.
fn counted(run: &[&Label], counts: &[u32], above: &Row) -> Option<Option<Period>> {
    let counts_up = run.iter().all(|label| label.numbers.len() == 1)
        && counts
            .windows(2)
            .all(|two| two[1] == two[0].saturating_add(1) || two[1] == 1 && two[0] >= 12);
    let noun = |word: String| {
        Period::named(&word).filter(|&(_, grammar)| grammar != Grammar::Per || word.len() > 2)
    };
    let mut stated = above.cells().flat_map(words).filter_map(noun).map(|(period, _)| period);
    let stated = stated.find(|&period| period != Period::YEAR);
    match counts.iter().max()? {
        _ if !counts_up => None,
        _ if run.len() < FEWEST_COUNTED && stated.is_none() && run[0].caption.is_empty() => None,
        12 => Some(stated.or(Some(Period::MONTH))),
        52 | 53 => Some(stated.or(Some(Period::WEEK))),
        _ => Some(stated),
    }
}

/// The usual step between these days, if most steps are about that long.
fn spacing(dates: &[Date]) -> Option<Period> {
    let mut days: Vec<_> = dates.iter().map(|&day| (midnight(day) / DAY) as i64).collect();
    days.sort_unstable();
    days.dedup();
    let gaps: Vec<_> = days.windows(2).map(|two| two[1] - two[0]).collect();
    // Where only working days have a column, each stands for its share of the week.
    let worked = dates.iter().map(|day| day.weekday()).collect::<HashSet<_>>().len();
    let has_weekend = gaps.iter().any(|&gap| gap > 1) && gaps.len() + 1 > worked;
    let working_day = match has_weekend {
        true => Period { count: 7.0 / worked as f64, ..Period::DAY },
        false if gaps.contains(&3) => Period::WORKING_DAY,
        false => Period::DAY,
    };
    let steps = [
        (365..=366, Period::YEAR),
        (89..=92, Period::QUARTER),
        (28..=28, Period { count: 4.0, ..Period::WEEK }),
        (28..=31, Period::MONTH),
        (14..=14, Period { count: 2.0, ..Period::WEEK }),
        (7..=7, Period::WEEK),
        (1..=if has_weekend { 5 } else { 1 }, working_day),
    ];
    // With one period missing from a few, only half of the steps are usual.
    let is_usual = |step: &RangeInclusive<i64>| {
        let usual = gaps.iter().filter(|gap| step.contains(gap)).count();
        let is_gapped = *step.start() != *step.end() && 2 * usual == gaps.len() && usual > 0;
        2 * usual > gaps.len() || is_gapped
    };
    steps.into_iter().find(|(step, _)| is_usual(step)).map(|(_, period)| period)
}
