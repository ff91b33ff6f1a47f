//! How a trial is laid out, and the work that it takes.

use crate::model::{MinMax, Shop};

/// Independent runs, which threads can share. Their number is fixed so that the answer is.
pub(super) const RUNS: u64 = 2;

/// Each run keeps from this many batches to twice as many, and merges them as it grows.
pub(super) const BATCHES: usize = 8;

/// A run's warm-up may take this many times the trial's jobs, since its first stock spoils all figures.
const LONGEST_WARM_UP: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    /// The real jobs that each simulated one stands for.
    pub bundle: u32,
    /// The simulated jobs after which the run's first stock and orders are gone.
    pub filling: usize,
    /// The simulated jobs after which the shop has mostly forgotten its state.
    pub memory: usize,
}

impl Layout {
    /// The jobs that a trial can count within so much `work`, which must pay for its warm-up too.
    pub fn jobs_within(self, work: f64, shop: &Shop, rules: &[MinMax]) -> f64 {
        let all = work / self.job_work(shop, rules);
        (all - (RUNS as usize * self.full_warm_up()) as f64).max(all / 2.0)
    }

    /// The jobs of each run that are not counted, before a trial of so many `jobs`.
    pub(super) fn warm_up(self, jobs: usize) -> usize {
        let least = self.filling.min(LONGEST_WARM_UP * jobs);
        self.full_warm_up().min(jobs / RUNS as usize).max(least)
    }

    fn full_warm_up(self) -> usize {
        3 * self.memory
    }

    /// The most work of drawing one simulated job and doing it under each of `rules`. Drawing a
    /// plain job counts 1, and the other weights follow profiles.
    pub(super) fn job_work<'r>(
        self,
        shop: &Shop,
        rules: impl IntoIterator<Item = &'r MinMax>,
    ) -> f64 {
        let (bundle, units) = (f64::from(self.bundle), shop.demand.sizes.mean);
        let drawing = match &shop.demand.weeks {
            Some(_) => 1.0 + bundle / 2.0,
            None if self.bundle == 1 => 1.0,
            None => 6.0 + if units == 1.0 { 0.0 } else { bundle.min(32.0) / 3.0 },
        };
        // Under a long queue many jobs are late, and each of those is visited.
        let doing = if shop.load() > 0.98 { 3.0 } else { 1.0 };
        let ordering = |rule: &MinMax| {
            let size = f64::from(rule.order_size());
            let open = shop.demand.rate() * shop.supply.lead_time_sd / size;
            // Lead times that vary are drawn, and their orders sorted.
            let each = if open > 0.0 { 14.0 + 1.5 * open.max(1.0).log2() } else { 5.0 };
            each * (bundle * units / size).min(1.0)
        };
        drawing + rules.into_iter().map(|rule| doing + ordering(rule)).sum::<f64>()
    }
}
