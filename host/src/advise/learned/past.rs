//! One part's history, made fit to learn from.

use std::borrow::Cow;

use super::calendar::Calendar;
use crate::model::History;

/// A step that has this many times the units of the larger usual ones is taken to be mistyped.
const ABSURD: f64 = 1e4;

/// A silence, or a late start, means something if it had less than this chance and lasted so long.
const UNLIKELY: f64 = 1e-3;
const SHORTEST_SILENCE_DAYS: f64 = 90.0;

pub(super) struct Past<'a> {
    /// The units of each step of the history, none of them negative or absurd.
    pub steps: Cow<'a, [f64]>,
    /// The units of each period of the calendar.
    pub periods: Vec<f64>,
    pub warnings: Vec<String>,
}

impl<'a> Past<'a> {
    pub fn new(history: &'a History, calendar: &Calendar) -> Self {
        let (mut steps, mut warnings) = (Cow::Borrowed(&history.units[..]), Vec::new());
        let count = steps.len();
        if let Some(step) = steps.iter().position(|&units| units < 0.0) {
            warnings.push(format!(
                "Period {} of {count} is negative. Returns are taken as no demand.",
                step + 1
            ));
            steps.to_mut().iter_mut().for_each(|units| *units = units.max(0.0));
        }
        if let Some(largest) = largest_sensible(&steps)
            && let Some(step) = steps.iter().position(|&units| units > largest)
        {
            warnings.push(format!(
                "Period {} of {count} has {} units, where no usual one has over {largest}. It is \
                 taken to be mistyped, and counted as {largest}. If it is right, give --steady.",
                step + 1,
                steps[step]
            ));
            steps.to_mut().iter_mut().for_each(|units| *units = units.min(largest));
        }
        let sum = |(range, _): &(std::ops::Range<usize>, f64)| steps[range.clone()].iter().sum();
        Self { periods: calendar.periods.iter().map(sum).collect(), steps, warnings }
    }

    /// Whether, before the period `origin`, it had been silent for far longer than its habit allows.
    pub fn has_stopped(&self, origin: usize, calendar: &Calendar) -> bool {
        let seen = &self.periods[..origin];
        let Some(last) = seen.iter().rposition(|&units| units > 0.0) else { return false };
        // A part that is sold in one season came back after the same silence last year.
        let year_before = (last + 1).checked_sub(calendar.periods_a_year());
        let is_yearly = year_before.is_some_and(|from| {
            let (before, since) = seen.split_at(from);
            before.iter().any(|&units| units > 0.0)
                && since.iter().take(origin - last).skip(1).all(|&units| units == 0.0)
        });
        !is_yearly && is_telling(origin - last - 1, seen, calendar)
    }

    /// Whether its demand began late, and lately.
    pub fn is_new(&self, calendar: &Calendar) -> bool {
        let first = self.periods.iter().position(|&units| units > 0.0).unwrap_or(0);
        let age = self.periods.len() - first;
        age <= first
            && 2 * age <= calendar.periods_a_year()
            && is_telling(first, &self.periods, calendar)
    }
}

/// Whether so many silent periods in a row are no chance, given how often the part is used in
/// `periods` between its first and its last use. That frequency is itself only an estimate.
fn is_telling(silence: usize, periods: &[f64], calendar: &Calendar) -> bool {
    if (silence as f64) * calendar.period_days() < SHORTEST_SILENCE_DAYS {
        return false;
    }
    let uses = || (0..periods.len()).filter(|&period| periods[period] > 0.0);
    let span = uses().next_back().zip(uses().next()).map_or(0, |(last, first)| last - first + 1);
    let gaps = span - uses().count();
    let stays_silent = |earlier: usize| (gaps + earlier + 1) as f64 / (span + earlier + 2) as f64;
    (0..silence).map(stays_silent).product::<f64>() < UNLIKELY
}

/// The most units in a step that is not absurd, if any step is.
fn largest_sensible(steps: &[f64]) -> Option<f64> {
    let used = || steps.iter().copied().filter(|&units| units > 0.0);
    let (least, most) = used().fold((f64::MAX, 0.0), |(least, most): (f64, f64), units| {
        (least.min(units), most.max(units))
    });
    if most <= ABSURD * least {
        return None;
    }
    let mut sorted: Vec<f64> = used().collect();
    sorted.sort_by(f64::total_cmp);
    let limit = ABSURD * sorted[3 * (sorted.len() - 1) / 4];
    sorted.into_iter().rfind(|&units| units <= limit).filter(|_| most > limit)
}
