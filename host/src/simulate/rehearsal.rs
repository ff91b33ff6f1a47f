//! Rules on a history of periods, with no machine.
//!
//! In each step: order if it is time to look and the position is below min, receive what is due,
//! and meet the demand or owe it. Where the lead time and the review are no whole periods, each
//! period is cut into steps, and its units are dealt out among them in lumps.

use std::ops::Range;

use lotwise_core::min_max::Packing;
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};
use rand_distr::Gamma;

use super::draws::Times;
use crate::model::{Supply, fixed_order};

/// The steps that the lead time and the review should take together, and the most in a period.
const STEPS_WANTED: f64 = 12.0;
const MOST_STEPS: f64 = 32.0;

/// A time this near to whole periods counts as that.
const NEARLY_WHOLE: f64 = 0.05;

/// With fewer lumps in a step, the draws for all steps of a period could be zero.
const FEWEST_LUMPS: f64 = 0.02;

/// Real demand in stretches, each of which may have its own rule.
pub(crate) struct Rehearsal {
    units: Vec<f64>,
    stretches: Vec<Range<usize>>,
    steps_a_period: usize,
    /// These count in steps.
    lead_time: f64,
    lead_times: Times,
    review: usize,
    packing: Packing,
    has_fixed_orders: bool,
}

/// Sums over a stretch. The first lead time of a run is not counted.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stretch {
    pub steps: f64,
    pub units: f64,
    pub missed: f64,
    pub stock: f64,
    pub orders: f64,
}

impl Rehearsal {
    /// Takes each stretch's periods with the variance of their units over the mean, and the length
    /// of a `period` in the supplier's unit of time.
    pub fn new<'a>(
        stretches: impl Iterator<Item = (&'a [f64], f64)>,
        supply: &Supply,
        period: f64,
    ) -> Self {
        let (lead_time, review) = (supply.lead_time / period, supply.review / period);
        let is_whole = |time: f64| (time - time.round()).abs() <= NEARLY_WHOLE;
        let steps = match is_whole(lead_time) && is_whole(review) && review > 0.5 {
            true => 1.0,
            false => (STEPS_WANTED / (lead_time + review)).ceil().min(MOST_STEPS),
        };
        let review_steps = (review * steps).round().max(1.0);
        // What rounding adds to the wait for a review comes off the lead time.
        let mut lead_steps = (lead_time * steps + (review * steps - review_steps) / 2.0).round();
        lead_steps = lead_steps.max(0.0);

        let (mut random, mut units) = (Random::seed_from_u64(1), Vec::new());
        let stretches = stretches.map(|(periods, dispersion)| {
            let start = units.len();
            for &total in periods {
                deal(total, steps as usize, dispersion, &mut random, &mut units);
            }
            start..units.len()
        });
        let stretches = stretches.collect();
        let variation = if lead_steps > 0.0 { supply.lead_time_sd / supply.lead_time } else { 0.0 };
        Self {
            units,
            stretches,
            steps_a_period: steps as usize,
            lead_time: lead_steps,
            lead_times: Times::new(lead_steps, variation, &mut random),
            review: if lead_time + review > 0.0 { review_steps as usize } else { 0 },
            packing: supply.packing,
            has_fixed_orders: supply.has_fixed_orders,
        }
    }

    /// The periods that it covers.
    pub fn history_steps(&self) -> usize {
        self.units.len() / self.steps_a_period
    }

    /// Runs the stretches from the `first` on, each under its `[min, max]`, from a stock of max.
    pub fn run(&self, first: usize, levels: impl Fn(usize) -> [u32; 2]) -> Vec<Stretch> {
        self.run_watched(first, levels, |_, _| ())
    }

    /// The share of each period's units that a run from the start misses.
    pub fn shares_missed(&self, levels: impl Fn(usize) -> [u32; 2]) -> Vec<f32> {
        let mut missed = vec![0.0; self.history_steps()];
        self.run_watched(0, levels, |step, units| missed[step / self.steps_a_period] += units);
        let periods = self.units.chunks(self.steps_a_period).map(|steps| steps.iter().sum::<f64>());
        missed
            .into_iter()
            .zip(periods)
            .map(|(missed, units)| (missed / units.max(1e-9)) as f32)
            .collect()
    }

    /// `watch` hears each step and the units that it missed.
    fn run_watched(
        &self,
        first: usize,
        levels: impl Fn(usize) -> [u32; 2],
        mut watch: impl FnMut(usize, f64),
    ) -> Vec<Stretch> {
        let Some(start) = self.stretches.get(first).map(|steps| steps.start) else {
            return Vec::new();
        };
        let (mut due, mut lead_times) = (vec![0.0; self.units.len()], self.lead_times.clone());
        let mut position = f64::from(levels(first)[1]);
        let (mut net_stock, mut next_look) = (position, start);
        let run = |stretch: usize| {
            let ([min, max], mut sums) = (levels(stretch).map(f64::from), Stretch::default());
            for step in self.stretches[stretch].clone() {
                let units = self.units[step];
                // Stock that is always watched, and comes at once, serves the very job that wants it.
                let foreseen = if self.review == 0 { units } else { 0.0 };
                if step >= next_look {
                    next_look = step + self.review;
                    if position - foreseen < min {
                        let order = self.order([min, max], position - foreseen);
                        let arrival = due.get_mut(step + (lead_times.draw() + 0.5) as usize);
                        arrival.into_iter().for_each(|due| *due += order);
                        (position, sums.orders) = (position + order, sums.orders + 1.0);
                    }
                }
                let missed = (units - (net_stock + due[step]).max(0.0)).max(0.0);
                (net_stock, position) = (net_stock + due[step] - units, position - units);
                watch(step, missed);
                if (step - start) as f64 >= self.lead_time {
                    (sums.steps, sums.units) = (sums.steps + 1.0, sums.units + units);
                    (sums.missed, sums.stock) =
                        (sums.missed + missed, sums.stock + net_stock.max(0.0));
                }
            }
            sums
        };
        (first..self.stretches.len()).map(run).collect()
    }

    /// The units ordered at a `position` below the min.
    fn order(&self, [min, max]: [f64; 2], position: f64) -> f64 {
        let up_to = |level: f64| (level - position).ceil() as u32;
        f64::from(match self.has_fixed_orders {
            true => fixed_order(self.packing, (max - min + 1.0) as u32, up_to(min)),
            false => self.packing.raised(up_to(max)),
        })
    }
}

/// Adds so many `steps` to `units`, which share a period's `total` as random lumps would.
fn deal(total: f64, steps: usize, dispersion: f64, random: &mut Random, units: &mut Vec<f64>) {
    if steps == 1 || total == 0.0 {
        return units.extend(std::iter::repeat_n(total, steps));
    }
    let lumps = (total / dispersion / steps as f64).clamp(FEWEST_LUMPS, 1e9);
    let (shares, start) = (Gamma::new(lumps, 1.0).expect("the shape is positive"), units.len());
    units.extend((0..steps).map(|_| random.sample(shares) + f64::MIN_POSITIVE));
    let sum: f64 = units[start..].iter().sum();
    let (mut due, mut dealt) = (0.0, 0.0);
    for step in &mut units[start..] {
        due += total * (*step / sum);
        *step = due.round() - dealt;
        dealt += *step;
    }
}
