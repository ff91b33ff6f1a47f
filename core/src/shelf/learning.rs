//! Cuts time into periods of half a lead time, and learns from each.

use super::{Bin, FIRST_LEAD_TIME, Goal, HOUR};
use crate::controller::Spread;
use crate::learner::Learner;
use crate::root::small_root;
use crate::{Calendar, Error, Quantity};

pub(super) const PERIOD_SECONDS: core::ops::RangeInclusive<u32> = 600..=7 * 24 * 3600;

/// After a long silence so many periods are learned one by one, and the rest as one.
const MOST_PERIODS_AT_ONCE: u32 = 64;

/// A guess with no history behind it counts as so many periods.
const GUESS_PERIODS: f32 = 2.0;

/// Guesses of demand in an hour, and of a lead time in hours, stop here.
const MOST_GUESS: f32 = 1e8;
const LONGEST_LEAD_TIME: f32 = 3.0 * 365.0 * 24.0;

/// How far one period's misses move the caution, and its largest rise.
const CAUTION_GAIN: f32 = 0.005;
const CAUTION_RISE: f32 = 0.4;
pub(super) const MOST_CAUTION: f32 = 12.0;

/// What a period's units still weigh in the share served, a period later.
const TALLY_MEMORY: f32 = 0.999;

/// Units put back cancel later demand, but no more than this.
const MOST_CREDIT: i32 = 16;

/// The period that is running.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Period {
    pub start: u32,
    pub seconds: u32,
    /// It is negative if a scale saw more put back than taken.
    pub demand: i32,
    /// The units that were wanted and not in stock.
    pub missed: u32,
    /// The open seconds in which a scale's bin was empty, and so could show no demand.
    pub blind: u32,
}

impl Period {
    pub const FIRST: Self = Self {
        start: 0,
        seconds: (FIRST_LEAD_TIME * HOUR) as u32 / 2,
        demand: 0,
        missed: 0,
        blind: 0,
    };

    pub fn add_demand(&mut self, units: i32) {
        self.demand = self.demand.saturating_add(units);
    }

    pub fn hours(&self) -> f32 {
        self.seconds as f32 / HOUR
    }

    /// Its units, with those that an empty bin would have been asked for at this `pace`.
    pub fn tally(&self, pace: f32) -> Tally {
        let unseen = self.blind as f32 * pace;
        Tally { wanted: self.demand.max(0) as f32 + unseen, missed: self.missed as f32 + unseen }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tally {
    pub wanted: f32,
    pub missed: f32,
}

impl Bin {
    /// Starts the demand's estimate again from `rate` units an hour, closed hours included.
    ///
    /// `sd` is the standard deviation of an hour's demand, and by default that of single units
    /// wanted at random. The guess counts for as much as the `hours` of history behind it, and at
    /// least for a lead time.
    ///
    /// # Errors
    ///
    /// If a number is negative or not finite, or the rate or its deviation is over 10⁸.
    pub fn guess_demand(
        &mut self,
        rate: f32,
        sd: Option<f32>,
        hours: f32,
        calendar: &Calendar,
    ) -> Result<(), Error> {
        let rate = at_most(rate, MOST_GUESS, Quantity::DemandRate)?;
        let sd = at_most(sd.unwrap_or(small_root(rate)), MOST_GUESS, Quantity::DemandSd)?;
        let (hours, period) = (Quantity::GuessWeight.non_negative(hours)?, self.period.hours());
        self.seed(rate * period, sd * sd * period, hours / period);
        self.replan(calendar);
        Ok(())
    }

    /// Starts the lead time's estimate again from this mean and standard deviation, in hours.
    /// They count for as much as one delivery.
    ///
    /// # Errors
    ///
    /// If either is negative, not finite or over three years.
    pub fn guess_lead_time(
        &mut self,
        mean: f32,
        sd: f32,
        calendar: &Calendar,
    ) -> Result<(), Error> {
        let mean = at_most(mean, LONGEST_LEAD_TIME, Quantity::LeadTime)?;
        let sd = at_most(sd, LONGEST_LEAD_TIME, Quantity::LeadTimeSd)?;
        self.lead_time = Spread { mean, variance: sd * sd, weight: 1.0 };
        self.set_period(self.fitting_period());
        self.replan(calendar);
        Ok(())
    }

    /// Learns from the periods that have ended by `now`, and if any has, plans a new rule. No later
    /// event may be before `now`.
    pub fn plan(&mut self, now: u32, calendar: &Calendar) {
        // What was taken since a scale's last reading is not known yet.
        let is_known = !self.scale.is_in_use() && self.seconds_until(now) > 0;
        let until = if is_known { now } else { self.clock };
        let mut periods = 0;
        while until.wrapping_sub(self.period.start) >= self.period.seconds {
            periods += 1;
            let passed = self.clock.wrapping_sub(self.period.start);
            let end = self.period.start.wrapping_add(passed.max(self.period.seconds));
            self.pass_time(if periods < MOST_PERIODS_AT_ONCE { end } else { until }, calendar);
            self.end_period(calendar);
        }
        if periods > 0 {
            let (fitting, seconds) = (self.fitting_period(), self.period.seconds);
            if fitting > 2 * seconds || 2 * fitting < seconds {
                self.set_period(fitting);
            }
            self.replan(calendar);
        }
    }

    pub(super) fn pass_time(&mut self, now: u32, calendar: &Calendar) {
        if !self.has_begun {
            (self.period.start, self.has_begun) = (now, true);
        } else if self.scale.is_in_use() && self.net <= 0 {
            let open = calendar.open_seconds(self.clock, now.wrapping_sub(self.clock));
            self.period.blind = self.period.blind.saturating_add(open);
            self.scale.empty_for = self.scale.empty_for.saturating_add(open);
        }
        self.clock = now;
    }

    fn end_period(&mut self, calendar: &Calendar) {
        let Period { start, seconds, demand, blind, .. } = self.period;
        let open = calendar.open_seconds(start, self.clock.wrapping_sub(start));
        let seen = open.saturating_sub(blind);
        // Demand in closed hours waits for a period that has some open ones.
        if seen == 0 && blind == 0 {
            self.period.start = self.clock;
            return;
        }
        let exposure = seen as f32 / (seconds as f32 * calendar.open_share());
        self.learner.learn(demand as f32, exposure);

        let Tally { wanted, missed } = self.period.tally(self.pace);
        self.tally.wanted = TALLY_MEMORY * self.tally.wanted + wanted;
        self.tally.missed = TALLY_MEMORY * self.tally.missed + missed;
        let [usual, ..] = self.learner.levels();
        if let Goal::ServiceLevel(share) = self.settings.goal
            && usual > 0.0
        {
            let step = CAUTION_GAIN * (missed / (1.0 - share) - wanted) / usual;
            self.caution =
                (self.caution + step.clamp(-MOST_CAUTION, CAUTION_RISE)).clamp(0.0, MOST_CAUTION);
        }
        let demand = demand.clamp(-MOST_CREDIT, 0);
        self.period = Period { start: self.clock, seconds, demand, missed: 0, blind: 0 };
    }

    #[inline(never)]
    fn fitting_period(&self) -> u32 {
        let half = (self.lead_time.mean * (HOUR / 2.0)) as u32;
        half.clamp(*PERIOD_SECONDS.start(), *PERIOD_SECONDS.end())
    }

    /// The learner counts in periods, so it starts again from what it knows.
    fn set_period(&mut self, seconds: u32) {
        if seconds != self.period.seconds {
            let (known, stretch) =
                (self.learner.forecast(1.0, 1.0), seconds as f32 / self.period.seconds as f32);
            self.period.seconds = seconds;
            if !self.learner.is_empty() {
                self.seed(known.mean * stretch, known.variance * stretch, self.learner.weight());
            }
        }
    }

    /// Starts again from the mean and the variance of a period.
    fn seed(&mut self, mean: f32, variance: f32, periods: f32) {
        self.learner = Learner::guessed(mean, variance, periods.clamp(GUESS_PERIODS, MOST_GUESS));
    }
}

#[inline(never)]
fn at_most(value: f32, most: f32, what: Quantity) -> Result<f32, Error> {
    if what.non_negative(value)? > most { Err(Error::OutOfScale(what)) } else { Ok(value.abs()) }
}
