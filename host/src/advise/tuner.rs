//! Polishes a rule by simulation: it shifts all mins and all maxes while that lowers the cost.

use super::advice::{AdviceOptions, PricedRule};
use super::guess::Guess;
use crate::exact::policy::{MinMax, RuleKind};
use crate::read::Shop;
use crate::simulate::Trial;

/// At the default accuracy: the most jobs in one comparison, and the work for one kind of rule.
const MOST_JOBS: f64 = 3e6;
const MOST_WORK: f64 = 9e7;

const FEWEST_JOBS: f64 = 8192.0;

/// Costs differ by too little to matter if neither so many telling runs nor so many jobs tell them apart.
const DECISIVE_RUNS: f64 = 24.0;
const DECISIVE_JOBS: f64 = 5e5;

/// If a run that sees enough shortages takes this many times the most jobs, the guess stands.
const OUT_OF_REACH: f64 = 12.0;

pub(super) const MOST_ROUNDS: usize = 24;

/// A rule that has been found, and perhaps priced exactly.
pub(super) struct Tuned {
    pub rule: MinMax,
    pub price: Option<PricedRule>,
    /// The shortage cost at which a unit more or less of min would change nothing.
    pub shortage_cost: Option<f64>,
}

pub(super) struct Tuner<'a> {
    pub shop: &'a Shop,
    pub guess: Guess,
    pub accuracy: f64,
    effort: f64,
    seed: u64,
    work: f64,
}

/// The shifts of one rule that are allowed.
pub(super) struct Family {
    pub base: MinMax,
    pub least_level: i64,
    pub least_size: i64,
    /// Shifts of the size are multiples of this.
    pub grain: i64,
}

impl Family {
    fn new(shop: &Shop, base: MinMax) -> Self {
        let ([min, max], pack) =
            (base.levels().map(i64::from), i64::from(shop.packing.pack_size()));
        let (least_width, grain) = match base.kind() {
            RuleKind::ByQueue => (1, (pack / 2).max(1)),
            _ => (shop.least_width().into(), pack),
        };
        let least_size = (least_width - (max - min + 1)).min(0) / grain * grain;
        Self { base, least_level: i64::from(shop.least_min()) - min, least_size, grain }
    }

    /// About `units`, as a step of the size.
    pub fn size_step(&self, units: f64) -> i64 {
        ((units / self.grain as f64).round() as i64).max(1) * self.grain
    }
}

impl<'a> Tuner<'a> {
    pub fn new(shop: &'a Shop, options: &AdviceOptions) -> Self {
        let (accuracy, effort) = (options.accuracy, options.effort());
        Self { shop, guess: Guess::new(shop), accuracy, effort, seed: 0, work: 0.0 }
    }

    pub fn tune(&mut self, start: MinMax) -> Tuned {
        let family = Family::new(self.shop, start);
        self.work = 0.0;
        let is_in_reach = self.guess.telling_jobs <= OUT_OF_REACH * MOST_JOBS * self.effort;
        let level = self.shop.service_level.filter(|_| self.shop.model.lead_time > 0.0);
        let target = level.map(|level| 1.0 - level);
        let (mut rule, shortage_cost) = match target {
            _ if !is_in_reach => (family.base.shifted(family.least_level.max(0), 0), None),
            Some(target) => self.meet(&family, target),
            None => (self.descend(&family).0, None),
        };
        if is_in_reach {
            rule = self.fit_to_large_jobs(rule, target);
        }
        // With no machine and one unit a job, this is the cost that a service level implies.
        let odds = self.shop.service_level.map(|level| level / (1.0 - level));
        let holding = self.shop.model.holding_cost * self.shop.model.unit_moments()[0];
        Tuned {
            rule,
            price: None,
            shortage_cost: shortage_cost.or(odds.map(|odds| odds * holding)),
        }
    }

    /// Starts a comparison on jobs that no earlier one has seen, and grows it until it `is_decided`
    /// or has had its share of the work. Its first argument says whether that is so.
    pub fn compare<T>(
        &mut self,
        rules: &[MinMax],
        mut verdict: impl FnMut(bool, &mut Trial<'_>) -> Option<T>,
    ) -> T {
        let most = (MOST_JOBS * self.effort).max(FEWEST_JOBS);
        self.seed += 1;
        let affordable =
            MOST_WORK * self.effort / 4.0 / self.guess.layout.job_work(&self.shop.model, rules);
        let jobs = (self.telling_jobs() * self.effort.sqrt().min(1.0)).min(affordable);
        let jobs = jobs.clamp(FEWEST_JOBS, most) as usize;
        let mut trial = Trial::new(&self.shop.model, self.guess.layout, rules, self.seed, jobs);
        loop {
            let is_last = trial.jobs() as f64 >= most || self.is_spent(trial.work());
            if let Some(found) = verdict(is_last, &mut trial) {
                self.work += trial.work();
                return found;
            }
            trial.grow();
        }
    }

    fn telling_jobs(&self) -> f64 {
        self.guess.telling_jobs.max(32.0 * self.guess.layout.memory as f64)
    }

    /// Whether the work for this kind is used up, with `more` besides.
    pub fn is_spent(&self, more: f64) -> bool {
        self.work + more > MOST_WORK * self.effort
    }

    /// The share of the cost that is not worth another step.
    pub fn tolerance(&self) -> f64 {
        self.accuracy / 4.0
    }

    /// The cheapest rule near the family's base, and its shifts of level and of size.
    pub fn descend(&mut self, family: &Family) -> (MinMax, [i64; 2]) {
        let (mut at, mut last_move) = ([family.least_level.max(0), 0], [0; 2]);
        let mut stride = 1;
        for _ in 0..MOST_ROUNDS {
            let size = self.guess.size + at[1] as f64;
            let steps = [
                stride * self.guess.level_step,
                family.size_step(stride.min(3) as f64 * size / 10.0),
            ];
            let mut shifts = vec![at];
            for [level, size] in
                [-1, 0, 1].into_iter().flat_map(|size| [-1, 0, 1].map(|level| [level, size]))
            {
                let size = (at[1] + size * steps[1]).max(family.least_size);
                let along_ridge = (self.guess.ridge * (size - at[1]) as f64).round() as i64;
                let shift =
                    [(at[0] + along_ridge + level * steps[0]).max(family.least_level), size];
                if !shifts.contains(&shift) {
                    shifts.push(shift);
                }
            }
            let rules: Vec<_> =
                shifts.iter().map(|&[level, size]| family.base.shifted(level, size)).collect();
            let (next, is_clear) = match self.challenger(&rules) {
                Some((winner, is_clear)) => (shifts[winner], is_clear),
                // No rule here keeps up, so only more stock can help.
                None => ([at[0] + 2 * steps[0] + at[0].abs() / 2, at[1]], true),
            };
            let direction = [0, 1].map(|part| (next[part] - at[part]).signum());
            let is_over = !is_clear && stride == 1;
            stride = if !is_clear || direction[0] * last_move[0] < 0 {
                (stride / 2).max(1)
            } else if direction[0] * last_move[0] > 0 {
                2 * stride
            } else {
                stride
            };
            (at, last_move) = (next, direction);
            if is_over || self.is_spent(0.0) {
                break;
            }
        }
        (family.base.shifted(at[0], at[1]), at)
    }

    /// Jobs that are large beside the stock make costs jagged, so that slopes mislead. This tries a
    /// whole grid of mins and maxes around the rule, and then finer ones.
    fn fit_to_large_jobs(&mut self, mut rule: MinMax, target: Option<f64>) -> MinMax {
        let [mean, square] = self.shop.model.unit_moments();
        let (job, stock) = (square / mean, self.guess.size + 2.0 * self.guess.deviation);
        let (mut step, finest) = (job / 3.0, (4.0 * self.tolerance() * stock).max(0.9));
        // A service level hangs on single steps, where a shortage cost blurs all but the largest.
        if job < 1.5 || step < finest / 2.0 || target.is_none() && job < stock / 6.0 {
            return rule;
        }
        for _ in 0..MOST_ROUNDS / 2 {
            let (family, units) = (Family::new(self.shop, rule), step.round().max(1.0) as i64);
            let mut rules = Vec::new();
            for (min, max) in [0, -1, 1, -2, 2]
                .into_iter()
                .flat_map(|min| [0, -1, 1, -2, 2, -4, 4].map(|max| (min, max)))
            {
                let level = (min * units).max(family.least_level);
                let size = (max * units - level) / family.grain * family.grain;
                let shifted = family.base.shifted(level, size.max(family.least_size));
                if !rules.contains(&shifted) {
                    rules.push(shifted);
                }
            }
            let best = match target {
                Some(target) => self.cheapest_within(&rules, target),
                None => self.challenger(&rules).map(|(best, _)| best),
            };
            rule = best
                .map_or_else(|| family.base.shifted(3 * units, 0), |best| rules.swap_remove(best));
            let moves = [0, 1].map(|part| rule.levels()[part].abs_diff(family.base.levels()[part]));
            if i64::from(moves[0]) < 2 * units && i64::from(moves[1]) < 4 * units {
                step /= 3.0;
            }
            if step < finest / 2.0 || self.is_spent(0.0) {
                break;
            }
        }
        rule
    }

    /// The place of the rule that looks best, and whether it clearly beats the first. `None` if
    /// no rule keeps up.
    fn challenger(&mut self, rules: &[MinMax]) -> Option<(usize, bool)> {
        let (mut open, tolerance): (Vec<usize>, _) = ((1..rules.len()).collect(), self.tolerance());
        let enough = (DECISIVE_RUNS * self.telling_jobs()).max(DECISIVE_JOBS) * self.effort;
        self.compare(rules, |is_last, trial| {
            let is_last = is_last || trial.jobs() as f64 >= enough;
            let holder = trial.measure(0);
            let mut excesses: Vec<_> =
                open.iter().map(|&rule| (rule, trial.excess(rule, 0))).collect();
            excesses.sort_by(|a, b| a.1.mean.total_cmp(&b.1.mean));
            let worth = tolerance * holder.cost.mean;
            let doubt = if is_last { 0.5 } else { 1.0 };
            let winner = excesses.iter().find(|(_, excess)| {
                excess.mean + doubt * excess.half_width < 0.0 && excess.mean < -worth / 4.0
            });
            if let Some(&(winner, _)) = winner {
                return Some(Some((winner, true)));
            }
            for &(rule, _) in excesses.iter().filter(|(_, excess)| excess.low() >= -worth) {
                open.retain(|&other| other != rule);
                trial.retire(rule);
            }
            let likeliest = excesses.first().filter(|(_, excess)| excess.mean < 0.0);
            let verdict = (likeliest.map_or(0, |&(rule, _)| rule), false);
            (is_last || open.is_empty()).then_some(holder.keeps_up.then_some(verdict))
        })
    }
}
