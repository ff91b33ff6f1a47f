//! One part's history, made fit to learn from.

use std::borrow::Cow;

use super::calendar::Calendar;
use crate::model::{History, Sizes, slip_ceiling};

/// A part has stopped after a silence that had less than this chance. Real demand comes in spells,
/// so the silence must also be long in itself, and beside the part's longest earlier one.
const UNLIKELY_STOP: f64 = 1e-3;
const SHORTEST_STOP_DAYS: f64 = 180.0;
const GAPS_IN_A_STOP: usize = 3;

/// A part that was used in under this share of its periods often comes back, so it takes more.
const REGULAR: f64 = 0.85;
const UNLIKELY_STOP_IN_SPELLS: f64 = 1e-6;

/// A part is new if its first use came after a wait that was this unlikely and this long.
const UNLIKELY_START: f64 = 1e-2;
const SHORTEST_WAIT_DAYS: f64 = 90.0;

/// With fewer uses, a new part cannot be told from a rare one.
const FEWEST_NEW_USES: usize = 3;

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
        if let Some(largest) = slip_ceiling(steps.iter().copied())
            && let Some(step) = steps.iter().position(|&units| units > largest)
        {
            warnings.push(format!(
                "Period {} of {count} has {} units, where no other has over {largest}. It is \
                 taken to be mistyped, and counted as {largest}. If it is right, give --steady.",
                step + 1,
                steps[step]
            ));
            steps.to_mut().iter_mut().for_each(|units| *units = units.min(largest));
        }
        let sum = |(range, _): &(std::ops::Range<usize>, f64)| steps[range.clone()].iter().sum();
        Self { periods: calendar.periods.iter().map(sum).collect(), steps, warnings }
    }

    /// The mean of all `sizes` over that of the jobs before a step, if they are a log's own in order.
    /// A shortage cost is per job, and earlier advice must not know the sizes of later ones.
    pub fn job_size_ratio(&self, sizes: &Sizes, step: usize) -> f64 {
        let total = sizes.mean * sizes.each.len() as f64;
        if sizes.each.len() == 1 || (total - self.steps.iter().sum::<f64>()).abs() > 0.5 {
            return 1.0;
        }
        let (units, mut seen) = (self.steps[..step].iter().sum::<f64>(), 0.0);
        let is_earlier = |&&size: &&u32| {
            seen += f64::from(size);
            seen <= units
        };
        let jobs = sizes.each.iter().take_while(is_earlier).count();
        if jobs > 0 { sizes.mean * jobs as f64 / units } else { 1.0 }
    }

    /// Whether, before the period `origin`, it had been silent for far longer than its habit allows.
    pub fn has_stopped(&self, origin: usize, calendar: &Calendar) -> bool {
        let seen = &self.periods[..origin];
        let last = seen.iter().rposition(|&units| units > 0.0);
        let Some(last) = last.filter(|last| last + 1 < origin) else { return false };
        // A part that is sold in one season came back after the same silence last year.
        let year_before = (last + 1).checked_sub(calendar.periods_a_year());
        let is_yearly = year_before.is_some_and(|from| {
            let (before, since) = seen.split_at(from);
            before.iter().any(|&units| units > 0.0)
                && since.iter().take(origin - last).skip(1).all(|&units| units == 0.0)
        });
        let first = seen.iter().position(|&units| units > 0.0).unwrap_or(last);
        let (silence, active) = (origin - last - 1, &seen[first..=last]);
        let longest_gap = active.split(|&units| units > 0.0).map(<[f64]>::len).max().unwrap_or(0);
        let is_long = silence as f64 * calendar.period_days() >= SHORTEST_STOP_DAYS
            && silence > GAPS_IN_A_STOP * longest_gap;
        let is_regular = uses(active) as f64 >= REGULAR * active.len() as f64;
        let unlikely = if is_regular { UNLIKELY_STOP } else { UNLIKELY_STOP_IN_SPELLS };
        is_long && !is_yearly && silence_chance(silence, active) < unlikely
    }

    /// The period of its first use if, seen from `origin`, it began late and has been used since.
    pub fn late_start(&self, origin: usize, calendar: &Calendar) -> Option<usize> {
        let first = self.periods[..origin].iter().position(|&units| units > 0.0)?;
        let since = &self.periods[first..origin];
        let is_recent = since.len() <= first.min(calendar.periods_a_year())
            && first as f64 * calendar.period_days() >= SHORTEST_WAIT_DAYS;
        let is_new = is_recent
            && uses(since) >= FEWEST_NEW_USES
            && silence_chance(first, since) < UNLIKELY_START;
        is_new.then_some(first)
    }
}

fn uses(periods: &[f64]) -> usize {
    periods.iter().filter(|&&units| units > 0.0).count()
}

/// The chance of so many silent periods in a row, given how often the part is used in its `active`
/// ones. That frequency is itself only an estimate.
fn silence_chance(silence: usize, active: &[f64]) -> f64 {
    let gaps = active.len() - uses(active);
    let stays_silent =
        |earlier: usize| (gaps + earlier + 1) as f64 / (active.len() + earlier + 2) as f64;
    (0..silence).map(stays_silent).product()
}
