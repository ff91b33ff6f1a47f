//! Compares rules by simulation, each time on fresh jobs and within an allowance of work.

use super::advice::AdviceOptions;
use super::guess::Guess;
use crate::model::{MinMax, Shop};
use crate::simulate::{Measures, Trial};

/// At the default accuracy: the most jobs in one comparison, and the work for one kind of rule.
const MOST_JOBS: f64 = 3e6;
const MOST_WORK: f64 = 9e7;

/// A comparison starts with no more than this share of that work.
const MOST_WORK_AT_ONCE: f64 = 0.25;

const FEWEST_JOBS: f64 = 8192.0;

/// A grid of rules is first thinned out on this share of the usual jobs.
const THINNING_SHARE: f64 = 0.25;

/// So short a run understates its noise, so its intervals count this many times as wide.
const THINNING_CAUTION: f64 = 2.0;

/// A run must be this many times as long as the shop remembers its state.
const MEMORIES_PER_RUN: f64 = 32.0;

/// Two rules count as equally cheap if a run that is this many times as long as usual, and has at
/// least this many jobs, still cannot say which is cheaper.
const RUNS_FOR_A_TIE: f64 = 24.0;
const JOBS_FOR_A_TIE: f64 = 5e5;

/// Shortages are too rare to simulate if seeing enough takes this many times the most jobs.
const OUT_OF_REACH: f64 = 12.0;

/// The doubt in the share of jobs held up may be this many times the accuracy, relative to the target.
const RELATIVE_PRECISION: f64 = 30.0;

pub(super) struct Judge<'a> {
    pub shop: &'a Shop,
    pub guess: Guess,
    accuracy: f64,
    effort: f64,
    seed: u64,
    work: f64,
}

/// The rule that looks cheapest.
pub(super) struct Winner {
    pub place: usize,
    /// Whether it beats the first rule by more than the noise.
    pub is_clear: bool,
}

impl<'a> Judge<'a> {
    pub fn new(shop: &'a Shop, options: &AdviceOptions) -> Self {
        let (accuracy, effort) = (options.accuracy, options.effort());
        let guess = Guess::new(shop);
        Self { shop, seed: guess.seed(), guess, accuracy, effort, work: 0.0 }
    }

    /// Grants the whole allowance of work again.
    pub fn renew(&mut self) {
        self.work = 0.0;
    }

    pub fn is_spent(&self) -> bool {
        self.work > MOST_WORK * self.effort
    }

    /// Whether a run that it can afford would see enough shortages.
    pub fn can_judge(&self) -> bool {
        self.guess.jobs_to_judge <= OUT_OF_REACH * MOST_JOBS * self.effort
    }

    /// The share of the cost that is not worth another step.
    pub fn tolerance(&self) -> f64 {
        self.accuracy / 4.0
    }

    /// The doubt that may be left in a share of jobs held up.
    pub fn precision(&self, target: f64) -> f64 {
        self.tolerance().min(target * self.accuracy * RELATIVE_PRECISION)
    }

    /// Lengthens a trial until there is a `verdict`. That must come once its first argument is true.
    pub fn compare<T>(
        &mut self,
        rules: &[MinMax],
        verdict: impl FnMut(bool, &mut Trial<'_>) -> Option<T>,
    ) -> T {
        self.compare_from(self.first_jobs(rules), rules, verdict)
    }

    fn compare_from<T>(
        &mut self,
        jobs: f64,
        rules: &[MinMax],
        mut verdict: impl FnMut(bool, &mut Trial<'_>) -> Option<T>,
    ) -> T {
        let (most_jobs, most_work) =
            ((MOST_JOBS * self.effort).max(FEWEST_JOBS), MOST_WORK * self.effort);
        let jobs = jobs.clamp(FEWEST_JOBS, most_jobs) as usize;
        self.seed += 1;
        let mut trial = Trial::new(self.shop, self.guess.layout, rules, self.seed, jobs);
        loop {
            let is_last = trial.jobs() as f64 >= most_jobs || self.work + trial.work() > most_work;
            if let Some(found) = verdict(is_last, &mut trial) {
                self.work += trial.work();
                return found;
            }
            trial.grow();
        }
    }

    /// The jobs before which no verdict on `rules` is trusted.
    fn first_jobs(&self, rules: &[MinMax]) -> f64 {
        let work = MOST_WORK * self.effort * MOST_WORK_AT_ONCE;
        let affordable = self.guess.layout.jobs_within(work, self.shop, rules);
        (self.usual_jobs() * self.effort.sqrt().min(1.0)).min(affordable)
    }

    fn usual_jobs(&self) -> f64 {
        self.guess.jobs_to_judge.max(MEMORIES_PER_RUN * self.guess.layout.memory as f64)
    }

    /// Sets the other rules against the first. There is no winner if none keeps up.
    pub fn cheapest(&mut self, rules: &[MinMax]) -> Option<Winner> {
        let (mut rivals, tolerance): (Vec<usize>, _) =
            ((1..rules.len()).collect(), self.tolerance());
        let tie_jobs = (RUNS_FOR_A_TIE * self.usual_jobs()).max(JOBS_FOR_A_TIE) * self.effort;
        self.compare(rules, |is_last, trial| {
            let is_last = is_last || trial.jobs() as f64 >= tie_jobs;
            let first = trial.measure(0);
            let mut excesses: Vec<_> =
                rivals.iter().map(|&rule| (rule, trial.excess(rule, 0))).collect();
            excesses.sort_by(|a, b| a.1.mean.total_cmp(&b.1.mean));
            let least_saving = tolerance * first.cost.mean;
            // At the end, a likely saving is better than none.
            let caution = if is_last { 0.5 } else { 1.0 };
            let winner = excesses.iter().find(|(_, excess)| {
                excess.mean + caution * excess.half_width < 0.0 && excess.mean < -least_saving / 4.0
            });
            if let Some(&(place, _)) = winner {
                return Some(Some(Winner { place, is_clear: true }));
            }
            for &(rule, _) in excesses.iter().filter(|(_, excess)| excess.low() >= -least_saving) {
                rivals.retain(|&other| other != rule);
                trial.retire(rule);
            }
            let likeliest = excesses.first().filter(|(_, excess)| excess.mean < 0.0);
            let winner = Winner { place: likeliest.map_or(0, |&(rule, _)| rule), is_clear: false };
            (is_last || rivals.is_empty()).then_some(first.keeps_up.then_some(winner))
        })
    }

    /// The place of the cheapest of `rules` that meets the target, if one does.
    pub fn cheapest_within(&mut self, rules: &[MinMax], target: f64) -> Option<usize> {
        let precision = self.precision(target);
        let mut open: Vec<usize> = (0..rules.len()).collect();
        let first_jobs = self.first_jobs(rules);
        self.compare_from(THINNING_SHARE * first_jobs, rules, |is_last, trial| {
            let is_thinning = !is_last && (trial.jobs() as f64) < first_jobs.floor();
            let caution = if is_thinning { THINNING_CAUTION } else { 1.0 };
            let mut found: Vec<_> = open.iter().map(|&rule| (rule, trial.measure(rule))).collect();
            found.iter_mut().for_each(|(_, found)| found.held_up.half_width *= caution);
            found.sort_by(|a, b| a.1.cost.mean.total_cmp(&b.1.cost.mean));
            found.retain(|(_, found)| found.keeps_up && found.held_up.low() <= target);
            if let Some(sure) = found.iter().position(|(_, found)| found.held_up.high() <= target) {
                found.truncate(sure + 1);
            }
            open.iter()
                .filter(|&&rule| found.iter().all(|kept| kept.0 != rule))
                .for_each(|&rule| trial.retire(rule));
            open = found.iter().map(|&(rule, _)| rule).collect();
            let is_clear = |found: &Measures| {
                found.held_up.half_width <= precision || found.held_up.high() <= target
            };
            let winner =
                found.iter().find(|(_, found)| found.held_up.mean <= target).map(|&(rule, _)| rule);
            let is_decided = !is_thinning && found.iter().all(|(_, found)| is_clear(found));
            (is_last || is_decided || found.is_empty()).then_some(winner)
        })
    }
}
