//! Cuts a history's steps into the periods that are learned, and picks the past dates to advise at.

use std::ops::Range;

use super::rhythm::Rhythm;
use super::season;
use crate::model::History;

const YEAR_DAYS: f64 = 365.25;

/// Steps of a day or a working day are learned as weeks, once there are so many weeks of them.
const FEWEST_WEEKS: f64 = 4.0;

/// Advice is taken to be renewed about this often.
const RENEWAL_DAYS: f64 = 28.0;

/// No advice is judged that rests on fewer periods.
const FEWEST_PERIODS: usize = 6;

/// Before this share of a cycle's demand is due, its spike may or may not have come.
const NEARLY_WHOLE: f64 = 0.9;

#[derive(Clone, Debug)]
pub(super) struct Calendar {
    pub step_days: f64,
    pub rhythm: Rhythm,
    pub has_spike: bool,
    /// The steps of each period, and its share of a whole period's demand.
    pub periods: Vec<(Range<usize>, f64)>,
}

impl Calendar {
    /// For at least one history. All have the same steps.
    pub fn new(histories: &[&History]) -> Self {
        let (steps, step_days) = (histories[0].units.len(), histories[0].period_days);
        let steps_a_week = (7.0 / step_days).round();
        let is_daily = steps_a_week > 2.0 && steps as f64 >= FEWEST_WEEKS * steps_a_week;
        let mut spiked = None;
        let rhythm = if is_daily && step_days == 1.0 {
            let days = season::totals(histories.iter().map(|history| &history.units[..]), steps);
            // The track record must not learn a rhythm from the days that it is judged on.
            let earlier = &days[..steps - (steps / 3).min(YEAR_DAYS as usize)];
            spiked = Rhythm::spiked(earlier).filter(|rhythm| rhythm.is_regular(&days));
            spiked.clone().unwrap_or_else(|| Rhythm::weekly(earlier, steps))
        } else {
            Rhythm::even(if is_daily { steps_a_week as usize } else { 1 }, steps)
        };

        let step =
            |cycle: f64| (rhythm.start + cycle * rhythm.cycle).round().clamp(0.0, steps as f64);
        let due = |step: f64| rhythm.through((step - rhythm.start) / rhythm.cycle);
        let cycles = (-1..=(steps as f64 / rhythm.cycle) as i64).map(|cycle| cycle as f64);
        let period = |cycle: f64| {
            let (from, to) = (step(cycle), step(cycle + 1.0));
            let is_whole = to - from >= rhythm.cycle.floor();
            (from as usize..to as usize, if is_whole { 1.0 } else { due(to) - due(from) })
        };
        let least_exposure = if spiked.is_some() { NEARLY_WHOLE } else { f64::EPSILON };
        let periods = cycles.map(period).filter(|period| period.1 >= least_exposure).collect();
        Self { step_days, rhythm, has_spike: spiked.is_some(), periods }
    }

    pub fn period_days(&self) -> f64 {
        self.step_days * self.rhythm.cycle
    }

    pub fn periods_a_year(&self) -> usize {
        (YEAR_DAYS / self.period_days()).round() as usize
    }

    /// The periods for which one advice is followed.
    pub fn renewal(&self) -> usize {
        (RENEWAL_DAYS / self.period_days()).round().max(1.0) as usize
    }

    /// The first step of a period, which may be the one after the last.
    pub fn first_step(&self, period: usize) -> usize {
        let end = self.periods.last().map_or(0, |(steps, _)| steps.end);
        self.periods.get(period).map_or(end, |(steps, _)| steps.start)
    }

    /// The first period of the trial that sets the safety at `period`: the last two thirds of the
    /// history, and at most 52 weeks or 24 months.
    pub fn trial_start(&self, period: usize) -> usize {
        period.saturating_sub(self.longest_trial()).max(period / 3).max(FEWEST_PERIODS)
    }

    /// The first period of the track record: the last third, and at most half as long as a trial.
    pub fn record_start(&self) -> usize {
        let count = self.periods.len();
        (count - (count / 3).min(self.longest_trial() / 2)).max(FEWEST_PERIODS)
    }

    fn longest_trial(&self) -> usize {
        if self.renewal() > 1 { self.periods_a_year() } else { 24 }
    }

    /// The periods before which advice is worked out, in order. The last is the one to come.
    pub fn origins(&self) -> Vec<usize> {
        let (today, first) = (self.periods.len(), self.trial_start(self.record_start()));
        let mut origins: Vec<_> =
            (first.min(today)..=today).rev().step_by(self.renewal()).collect();
        origins.reverse();
        origins
    }
}
