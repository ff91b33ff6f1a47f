//! Several min/max rules on the same jobs, in batches, for as long as the caller likes.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus as Random;
use rayon::prelude::*;

use super::batches::{Batches, Estimate};
use super::crowded::Crowded;
use super::layout::{BATCHES, Layout, RUNS};
use super::leaps::{LeapingFloor, Totals};
use super::run::Run;
use super::tape::STRETCH;
use crate::model::MinMax;
use crate::model::{Shop, Usage};

/// A rule whose queue grows past this many jobs cannot keep up.
const LONGEST_QUEUE: usize = 1 << 19;

/// What a rule did, per real job where nothing else is said.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measures {
    pub cost: Estimate,
    /// The share of jobs that were held up.
    pub held_up: Estimate,
    /// The units in stock, averaged over time.
    pub stock: f64,
    pub orders: f64,
    pub delay: f64,
    pub keeps_up: bool,
}

impl Measures {
    /// Figures that have no doubt. Their cost is left to whoever knows the prices.
    pub fn exact(held_up: f64, stock: f64, orders: f64, delay: f64) -> Self {
        let [cost, held_up] = [0.0, held_up].map(|mean| Estimate { mean, half_width: 0.0 });
        Self { cost, held_up, stock, orders, delay, keeps_up: true }
    }
}

pub(crate) struct Trial<'a> {
    shop: &'a Shop,
    layout: Layout,
    rules: &'a [MinMax],
    runs: Vec<Run<'a>>,
    /// The entries of the tape in a batch.
    batch_len: usize,
    /// The real jobs that come for each entry.
    jobs_per_entry: f64,
    /// The real jobs that the floor counts as one. It counts a crowd's one by one.
    counted_as_one: f64,
    is_warm: bool,
    work: f64,
}

/// What a rule did in one batch, per real job.
#[derive(Clone, Copy)]
struct Figures {
    held_up: f64,
    usage: Usage,
}

impl<'a> Trial<'a> {
    /// Warms up, and runs about `jobs` simulated jobs.
    pub fn new(
        shop: &'a Shop,
        layout: Layout,
        rules: &'a [MinMax],
        seed: u64,
        jobs: usize,
    ) -> Self {
        let crowded = Crowded::new(shop, layout.bundle);
        let bundle = f64::from(layout.bundle);
        let (jobs_per_entry, counted_as_one) =
            crowded.as_ref().map_or((bundle, bundle), |crowded| (crowded.spacing, 1.0));
        let entries = |jobs: usize| (jobs as f64 * bundle / jobs_per_entry).ceil() as usize;
        let warm_up = layout.warm_up(jobs);
        let run = |run| {
            let seed = seed * RUNS + run;
            let source = match &crowded {
                Some(crowded) => Box::new(crowded.source(Random::seed_from_u64(seed))),
                None => shop.jobs(seed, layout.bundle),
            };
            let floors = rules.iter().map(|rule| {
                let open = shop.usual_open_orders(rule.order_size(), warm_up, seed);
                LeapingFloor::new(rule, &shop.supply, seed).awaiting(open)
            });
            Run::new(source, floors, entries(LONGEST_QUEUE).max(STRETCH))
        };
        let runs = (0..RUNS).map(run).collect();
        let batch_len = entries(jobs).div_ceil(RUNS as usize * BATCHES);
        let mut trial = Self {
            shop,
            layout,
            rules,
            runs,
            batch_len,
            jobs_per_entry,
            counted_as_one,
            is_warm: warm_up >= layout.filling,
            work: 0.0,
        };
        trial.runs.par_iter_mut().for_each(|run| {
            run.batch(entries(warm_up));
            run.inputs.clear();
            (0..BATCHES).for_each(|_| run.batch(batch_len));
        });
        trial.work = layout.job_work(shop, rules) * (trial.jobs() + RUNS as usize * warm_up) as f64;
        trial
    }

    /// The simulated jobs so far, for each rule that is still running.
    pub fn jobs(&self) -> usize {
        let batches = self.runs.iter().map(|run| run.inputs.len()).sum::<usize>();
        let real = (batches * self.batch_len) as f64 * self.jobs_per_entry;
        (real / f64::from(self.layout.bundle)) as usize
    }

    /// The effort so far, as [`Layout::job_work`] counts it.
    pub fn work(&self) -> f64 {
        self.work
    }

    /// Runs a third to a half as many jobs again.
    pub fn grow(&mut self) {
        let (before, batch_len) = (self.jobs(), self.batch_len);
        self.runs
            .par_iter_mut()
            .for_each(|run| (0..BATCHES / 2).for_each(|_| run.batch(batch_len)));
        let rules = self.rules.iter().zip(&self.runs[0].rules);
        let running = rules.filter(|(_, entrant)| entrant.is_running).map(|(rule, _)| rule);
        self.work += self.layout.job_work(self.shop, running) * (self.jobs() - before) as f64;
        if self.runs[0].inputs.len() == 2 * BATCHES {
            self.batch_len *= 2;
            self.runs.iter_mut().for_each(Run::merge_batches);
        }
    }

    /// Stops a rule. It cannot be measured once the trial has grown further.
    pub fn retire(&mut self, rule: usize) {
        self.runs.iter_mut().for_each(|run| run.rules[rule].is_running = false);
    }

    pub fn measure(&self, rule: usize) -> Measures {
        let (batches, figures) = (self.batches(), self.figures(rule));
        let keeps_up = self.runs.iter().all(|run| run.rules[rule].keeps_up);
        let estimate = |part: &dyn Fn(&Figures) -> f64| {
            batches.estimate(&figures.iter().map(part).collect::<Vec<_>>(), keeps_up)
        };
        let mean = |part: fn(&Usage) -> f64| estimate(&|batch| part(&batch.usage)).mean.max(0.0);
        let usage = Usage {
            orders: mean(|usage| usage.orders),
            stock_time: mean(|usage| usage.stock_time),
            delay: mean(|usage| usage.delay),
        };
        let held_up = estimate(&|batch| batch.held_up);
        let (mean, noise) =
            (self.cost(usage), estimate(&|batch| self.cost(batch.usage)).half_width);
        // Batches cannot show an error that they all share.
        let half_width = if self.is_warm { noise } else { noise.max(mean) };
        Measures {
            cost: Estimate { mean, half_width },
            held_up: Estimate { mean: held_up.mean.clamp(0.0, 1.0), ..held_up },
            stock: usage.stock_time * self.shop.demand.arrival_rate,
            orders: usage.orders,
            delay: usage.delay,
            keeps_up,
        }
    }

    /// How much more `rule` costs than `other`. Most of their noise is shared, and cancels.
    pub fn excess(&self, rule: usize, other: usize) -> Estimate {
        let keeps_up = |rule: usize| self.runs.iter().all(|run| run.rules[rule].keeps_up);
        match (keeps_up(rule), keeps_up(other)) {
            (false, _) => return Estimate { mean: f64::INFINITY, half_width: 0.0 },
            (_, false) => return Estimate { mean: f64::NEG_INFINITY, half_width: 0.0 },
            _ => {}
        }
        let pairs = self.figures(rule).into_iter().zip(self.figures(other));
        let differences: Vec<f64> =
            pairs.map(|(a, b)| self.cost(a.usage) - self.cost(b.usage)).collect();
        self.batches().estimate(&differences, true)
    }

    fn cost(&self, usage: Usage) -> f64 {
        self.shop.costs.of(usage).total
    }

    /// Whether the twin is an M/M/1 queue, whose mean length is known.
    fn is_markov(&self) -> bool {
        self.shop.demand.weeks.is_none()
            && self.layout.bundle == 1
            && self.shop.service_rate.is_some()
    }

    /// How far each batch's demand, and the twin's queue, strayed from their known means.
    fn batches(&self) -> Batches {
        let (shop, inputs) = (self.shop, || self.runs.iter().flat_map(|run| &run.inputs));
        let (jobs, rate) = (self.batch_len as f64 * self.jobs_per_entry, shop.demand.rate());
        let stay = shop.mean_queue() / shop.demand.arrival_rate;
        let mut controls = vec![inputs().map(|batch| batch.units - rate * batch.time).collect()];
        if self.is_markov() {
            controls.push(inputs().map(|batch| batch.twin_stays - stay * jobs).collect());
        }
        // Among a crowd, even the number of jobs in a batch is a matter of luck.
        if self.jobs_per_entry > self.counted_as_one {
            let usual = jobs / shop.demand.arrival_rate;
            controls.push(inputs().map(|batch| batch.time - usual).collect());
        }
        Batches::new(controls)
    }

    fn figures(&self, rule: usize) -> Vec<Figures> {
        let of_run = |run: &Run<'_>| {
            let entrant = &run.rules[rule];
            let whole = entrant.marks[entrant.marks.len() - 1];
            let orders_per_unit = match whole.orders {
                0 => f64::from(self.rules[rule].order_size()).recip(),
                orders => orders as f64 / whole.units_ordered as f64,
            };
            let batch = |marks: &[Totals]| {
                let batch = marks[1].since(&marks[0]);
                // Count the part of an order that the batch used, or long cycles would blur it.
                let surplus = batch.units_ordered as f64 - batch.units_used as f64;
                let orders = batch.orders as f64 - surplus * orders_per_unit;
                // E[q] = (ρ + E[q; stalled])/(1 − ρ), which leaves out the noise of catching up.
                let delay = match self.is_markov() && entrant.keeps_up {
                    true => batch.stalled_queue_time / (1.0 - self.shop.load()),
                    false => batch.delay,
                };
                let jobs = batch.entries.max(1) as f64 * self.jobs_per_entry;
                let (stock_time, counted) = (batch.stock_time / jobs, jobs / self.counted_as_one);
                let usage = Usage { orders: orders / jobs, stock_time, delay: delay / counted };
                Figures { held_up: batch.held_up as f64 / counted, usage }
            };
            entrant.marks.windows(2).map(batch).collect::<Vec<_>>()
        };
        let mut figures: Vec<_> = self.runs.iter().flat_map(of_run).collect();
        if figures.is_empty() {
            figures.push(Figures { held_up: 1.0, usage: Usage::default() });
        }
        figures
    }
}
