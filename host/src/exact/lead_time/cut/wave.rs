//! The step from one [front](crate::exact::lead_time::grid) to the next, in either direction.

use std::ops::Range;

use super::workshop::Stage;
use crate::exact::lead_time::grid::{LANES, Shape};
use crate::exact::lead_time::sojourn::Step;

/// The sizes that cross the fronts together, and so share what they read.
pub const SIZES_TOGETHER: usize = 16;

/// A number for each phase and each stock on the latest front of a pass.
pub struct Wave<'a> {
    stage: &'a Stage,
    pub shape: Shape,
    /// A row for each phase. Each has spare places on both sides.
    now: Vec<f64>,
    before: Vec<f64>,
    width: usize,
}

impl<'a> Wave<'a> {
    pub fn new(stage: &'a Stage, shape: Shape) -> Self {
        let width = shape.stocks + LANES + 2;
        let now = vec![0.0; stage.phases() * width];
        Self { stage, shape, before: now.clone(), now, width }
    }

    /// The row of `phase`, indexed by stock.
    #[inline(always)]
    pub fn row(&mut self, phase: usize) -> &mut [f64] {
        &mut self.now[phase * self.width + 1..]
    }

    /// Finds the values on the next front up. `cost` gives the cost rate at a queue length and a
    /// stock, apart from `holding`. That and the values after delivery are indexed by stock.
    #[inline(always)]
    pub fn values(
        &mut self,
        front: usize,
        cost: impl Fn(usize, usize) -> f64,
        [holding, delivered]: [&[f64]; 2],
    ) {
        std::mem::swap(&mut self.now, &mut self.before);
        let (inner, edges) = self.parts(front);
        self.values_at::<LANES>(inner, (1, 1), cost(1, 1), [holding, delivered]);
        for (queue, stock) in edges.into_iter().flatten() {
            let cost = cost(queue, stock);
            self.values_at::<1>(stock..stock + 1, (queue, stock), cost, [holding, delivered]);
        }
    }

    /// Finds the times spent on the next front down, given the flow `entering` at each stock.
    #[inline(always)]
    pub fn times(&mut self, front: usize, entering: &[f64]) {
        std::mem::swap(&mut self.now, &mut self.before);
        let (inner, edges) = self.parts(front);
        self.times_at::<LANES>(inner, (1, 1), entering);
        for (queue, stock) in edges.into_iter().flatten() {
            self.times_at::<1>(stock..stock + 1, (queue, stock), entering);
        }
    }

    /// The stocks of a front at which jobs both arrive and are finished, rounded up to whole
    /// lanes, and the states at its two ends if they are not among those.
    #[inline(always)]
    fn parts(&self, front: usize) -> (Range<usize>, [Option<(usize, usize)>; 2]) {
        let Range { start, end } = self.shape.stocks_on(front);
        let [low, high] = [start, end - 1];
        let (low, high) =
            ((self.shape.queue(front, low), low), (self.shape.queue(front, high), high));
        let (is_still, is_full) = (low.0 == 0 || low.1 == 0, high.0 == self.shape.cut);
        let first = start + usize::from(is_still);
        let inner = first..first + (end - first).next_multiple_of(LANES);
        (inner, [is_still.then_some(low), is_full.then_some(high)])
    }

    /// All of `stocks` have the rates of the state `like`.
    #[inline(always)]
    fn values_at<const N: usize>(
        &mut self,
        stocks: Range<usize>,
        like: (usize, usize),
        cost: f64,
        [holding, delivered]: [&[f64]; 2],
    ) {
        let rates = self.stage.rates(self.shape.cut, like);
        for (phase, (&scale, &exit)) in
            rates.sojourn.scales.iter().zip(&self.stage.exits).enumerate()
        {
            let at = phase * self.width + stocks.start + 1;
            let terms = [
                (scale, &holding[stocks.start..]),
                (scale * exit, &delivered[stocks.start..]),
                (scale * rates.arrival, &self.before[at..]),
                (scale * rates.service, &self.before[at - 1..]),
            ];
            combine::<N, _>(&mut self.now[at..][..stocks.len()], scale * cost, terms);
        }
        self.mix_phases::<N>(stocks, &rates.sojourn.earning_steps);
    }

    #[inline(always)]
    fn times_at<const N: usize>(
        &mut self,
        stocks: Range<usize>,
        like: (usize, usize),
        entering: &[f64],
    ) {
        let (stage, cut) = (self.stage, self.shape.cut);
        let (sojourn, busy) = (&stage.rates(cut, like).sojourn, stage.rates(cut, (1, 1)));
        let arrival = if like.0 > 0 { busy.arrival } else { 0.0 };
        let service = if like.0 < cut { busy.service } else { 0.0 };
        for (phase, (&scale, &chance)) in sojourn.scales.iter().zip(&stage.initial).enumerate() {
            let at = phase * self.width + stocks.start + 1;
            let terms = [
                (scale * chance, &entering[stocks.start..]),
                (scale * arrival, &self.before[at..]),
                (scale * service, &self.before[at + 1..]),
            ];
            combine::<N, _>(&mut self.now[at..][..stocks.len()], 0.0, terms);
            // Nothing comes from above the highest stock, whatever the spare lanes have found.
            self.now[phase * self.width + self.shape.stocks + 1] = 0.0;
        }
        self.mix_phases::<N>(stocks, &sojourn.time_steps);
    }

    #[inline(always)]
    fn mix_phases<const N: usize>(&mut self, stocks: Range<usize>, steps: &[Step]) {
        for &Step { target, source, factor } in steps {
            for stock in (stocks.start + 1..stocks.end + 1).step_by(N) {
                let [to, from] = [target * self.width + stock, source * self.width + stock];
                let added: [f64; N] = *self.now[from..].first_chunk().expect("rows have room");
                for (entry, added) in self.now[to..][..N].iter_mut().zip(added) {
                    *entry += factor * added;
                }
                keep_lanes();
            }
        }
    }
}

/// Sets `target` to `constant` plus a weighted sum of rows, `N` entries at a time.
#[inline(always)]
fn combine<const N: usize, const K: usize>(
    target: &mut [f64],
    constant: f64,
    mut terms: [(f64, &[f64]); K],
) {
    for (_, row) in &mut terms {
        *row = &row[..target.len()];
    }
    for (index, target) in target.as_chunks_mut::<N>().0.iter_mut().enumerate() {
        let mut sum = [constant; N];
        for (weight, row) in terms {
            let row = &row.as_chunks::<N>().0[index];
            for lane in 0..N {
                sum[lane] += weight * row[lane];
            }
        }
        *target = sum;
        keep_lanes();
    }
}

/// Stops the compiler from vectorising across the steps of a loop whose steps are vectors already.
/// That shuffles every number, and is several times slower.
#[inline(always)]
fn keep_lanes() {
    std::hint::black_box(());
}
