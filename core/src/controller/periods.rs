//! Learns bursts of demand, and how careful a service level must be, period by period.
//!
//! An event only counts time and units. The learning is a step of planning.

use super::State;
use crate::learner::Learner;
use crate::real::constant;
use crate::{Error, Quantity, Real};

/// After a long silence, no more empty periods than this are learned one by one.
const MOST_EMPTY_PERIODS: u32 = 64;

/// The estimate of the rates starts the learner, and counts as so many periods.
const GUESS_PERIODS: u32 = 2;

/// The most that a usual period with no hold-up lowers the caution by. Under a high service level it is
/// less, so that one in which every job is held up raises it by no more than the second figure.
const CAUTION_FALL: f64 = 0.01;
const CAUTION_RISE: f64 = 0.33;
const MOST_CAUTION: u32 = 10;

/// What is learned in periods of half a lead time of open hours.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Periods<T> {
    /// The units that arriving jobs need in a period.
    pub learner: Learner<T>,
    /// The ticks in a period, or 0 before the first.
    pub length: u32,
    /// The open ticks since the period began.
    pub elapsed: u32,
    /// The units that have arrived within it.
    pub units: u32,
    /// Those that have arrived since its end.
    pub later_units: u32,
    /// A plan for a service level multiplies its first guess of the shortage cost by e to this.
    pub caution: T,
    /// The finished jobs that the caution has heard of.
    pub finished: u32,
    /// Those of them that were held up.
    pub held_up: u32,
    /// Whether a period has been learned since the last plan.
    pub has_news: bool,
}

impl<T: Real> Periods<T> {
    /// Before the first period.
    pub const NONE: Self = Self {
        learner: Learner::new(),
        length: 0,
        elapsed: 0,
        units: 0,
        later_units: 0,
        caution: T::ZERO,
        finished: 0,
        held_up: 0,
        has_news: false,
    };

    pub(super) fn check(&self) -> Result<(), Error> {
        let is_usable = self.caution.magnitude() <= T::count(MOST_CAUTION);
        if is_usable { Ok(()) } else { Err(Error::OutOfScale(Quantity::SavedNumber)) }
    }

    pub(super) fn wait(&mut self, ticks: u32) {
        if self.length > 0 {
            self.elapsed = self.elapsed.saturating_add(ticks);
        }
    }

    pub(super) fn arrive(&mut self, units: u32) {
        if self.length > 0 {
            let count = if self.has_ended() { &mut self.later_units } else { &mut self.units };
            *count = count.saturating_add(units);
        }
    }

    fn has_ended(&self) -> bool {
        self.elapsed >= self.length
    }

    /// Learns from the period that has ended, and from any empty ones after it.
    fn learn(&mut self, ended: u32) {
        self.learner.learn(T::count(self.units), T::ONE);
        for _ in 1..ended.min(MOST_EMPTY_PERIODS) {
            self.learner.learn(T::ZERO, T::ONE);
        }
        self.units = core::mem::take(&mut self.later_units);
        self.elapsed -= ended * self.length;
    }
}

impl<T: Real, const MAX_LEN: usize> State<T, MAX_LEN> {
    pub(super) fn has_period_to_learn(&self) -> bool {
        self.settings.has_periods() && self.periods.has_ended()
    }

    /// Out of line, so that its frame never shares the stack with a plan.
    #[inline(never)]
    pub(super) fn learn_period(&mut self) {
        if let Some(ended) = self.periods.elapsed.checked_div(self.periods.length) {
            self.periods.learn(ended);
            self.learn_caution();
        }
        (self.periods.finished, self.periods.held_up) =
            (self.hold_ups.finished, self.hold_ups.held_up);
        self.periods.has_news = true;

        let time = (T::HALF * self.supply().lead_time).at_least(self.services.mean_time);
        let (fitting, length) =
            ((time * self.settings.ticks_per_unit).whole().max(1), self.periods.length);
        if fitting / 2 > length || fitting < length / 2 || length == 0 {
            self.set_period(fitting);
        }
    }

    /// The learner counts in periods, so it starts again from what is known.
    fn set_period(&mut self, length: u32) {
        let periods = &mut self.periods;
        let (mean, variance, weight) = if periods.length == 0 {
            let jobs = T::count(length) / self.settings.ticks_per_unit / self.arrivals.mean_time;
            let units = self.job_units;
            (jobs * units.mean, jobs * (units.mean * units.mean + units.variance), T::ZERO)
        } else {
            let known = periods.learner.forecast(T::ONE, T::ONE);
            let stretch = T::count(length) / T::count(periods.length);
            (known.mean * stretch, known.variance * stretch, periods.learner.weight())
        };
        periods.learner =
            Learner::guessed(mean, variance, weight.at_least(T::count(GUESS_PERIODS)));
        (periods.length, periods.elapsed, periods.units) = (length, 0, 0);
    }

    /// Each job that is held up raises the caution by as much as the jobs that make up for it lower it.
    fn learn_caution(&mut self) {
        let Some(share) = self.settings.service_level.filter(|_| self.adaptive) else { return };
        let periods = &mut self.periods;
        let finished = T::count(self.hold_ups.finished.saturating_sub(periods.finished));
        let held_up = T::count(self.hold_ups.held_up.saturating_sub(periods.held_up));
        let [usual_units, ..] = periods.learner.levels();
        let usual = (usual_units / self.job_units.mean.at_least(T::ONE)).at_least(T::ONE);
        let allowed = T::ONE - share;
        let gain = (constant::<T>(CAUTION_FALL) / allowed).at_most(constant(CAUTION_RISE));
        let step = gain * (held_up - allowed * finished) / usual;
        let most = T::count(MOST_CAUTION);
        periods.caution = (periods.caution + step.at_most(T::ONE)).within(-most, most);
    }
}
