//! The regenerative method.
//!
//! When a job arrives at an empty shop with nothing on order, the future depends on the stock
//! alone. So the stretches between two such arrivals with the same stock are independent and
//! alike, and need no warm-up. Several stocks are followed, and the one that recurs best is used.

use super::batches::student_quantile;
use super::floor::Watcher;
use super::tally::{Prices, Tally};

const STOCKS_FOLLOWED: usize = 64;

/// With fewer cycles of equal length than this, their spread says too little.
const FEWEST_CYCLES: f64 = 4.0;

/// A run with no randomness in its cost still has this relative error.
const ROUNDING: f64 = 1e-12;

pub(super) struct Cycles {
    prices: Prices,
    /// The cost of a bad shortage. One is added to the spread, because a run may see none.
    unseen: f64,
    /// A place goes to the first stock that is seen with its remainder.
    series: [Option<Series>; STOCKS_FOLLOWED],
}

/// The cycles that start with one stock.
#[derive(Clone, Copy, Default)]
struct Series {
    stock: u64,
    first: Tally,
    last: Tally,
    cycles: u64,
    cost_squares: f64,
    job_squares: f64,
    products: f64,
    /// The squares and fourth powers of each cycle's surprise, against the mean until then.
    surprises: [f64; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Estimate {
    /// The totals over whole cycles.
    pub tally: Tally,
    /// Half the width of the cost's 95% interval.
    pub margin: f64,
    pub cycles: u64,
    /// How many cycles of equal length would tell as much.
    pub equal_cycles: f64,
    /// How many cycles in effect make up the variance. It is few if rare ones are very dear.
    pub telling_cycles: f64,
}

impl Cycles {
    pub fn new(prices: Prices, unseen: f64) -> Self {
        Self { prices, unseen, series: [None; STOCKS_FOLLOWED] }
    }

    pub fn estimate(&self) -> Option<Estimate> {
        let usable = self.series.iter().flatten().filter(|series| series.cycles > 0);
        let best = usable.max_by(|a, b| a.equal_cycles().total_cmp(&b.equal_cycles()))?;
        let equal_cycles = Some(best.equal_cycles()).filter(|&count| count >= FEWEST_CYCLES)?;
        let tally = best.last.since(&best.first);
        let jobs = tally.jobs as f64;
        let cost = self.prices.of(&tally).total / jobs;
        let residuals =
            best.cost_squares - 2.0 * cost * best.products + cost * cost * best.job_squares;
        let [squares, fourths] = best.surprises;
        let unseen = self.unseen * self.unseen;
        // With no surprise at all, there is no doubt either.
        let telling_cycles =
            ((squares + unseen).powi(2) / (fourths + unseen * unseen)).min(f64::MAX);
        // Under heavy load a few long cycles hold most of the jobs, and only those count.
        let variance = residuals.max(0.0) * equal_cycles / (equal_cycles - 1.0) + unseen;
        // Satterthwaite's degrees of freedom for a sum of squares.
        let freedom = (equal_cycles - 1.0).min(2.0 * telling_cycles);
        let margin = student_quantile(freedom) * variance.sqrt() / jobs + ROUNDING * cost;
        Some(Estimate { tally, margin, cycles: best.cycles, equal_cycles, telling_cycles })
    }
}

impl Watcher for Cycles {
    #[inline]
    fn restarts(&mut self, stock: u64, tally: &Tally) {
        match &mut self.series[stock as usize % STOCKS_FOLLOWED] {
            Some(series) if series.stock == stock => series.add(tally, &self.prices),
            Some(_) => {}
            vacant => {
                *vacant = Some(Series { stock, first: *tally, last: *tally, ..Series::default() })
            }
        }
    }
}

impl Series {
    #[inline]
    fn add(&mut self, tally: &Tally, prices: &Prices) {
        let cycle = tally.since(&self.last);
        let (cost, jobs) = (prices.of(&cycle).total, cycle.jobs as f64);
        self.cost_squares += cost * cost;
        self.job_squares += jobs * jobs;
        self.products += cost * jobs;
        let surprise = (cost - jobs * prices.of(tally).total / tally.jobs as f64).powi(2);
        self.surprises = [self.surprises[0] + surprise, self.surprises[1] + surprise * surprise];
        self.cycles += 1;
        self.last = *tally;
    }

    fn equal_cycles(&self) -> f64 {
        ((self.last.jobs - self.first.jobs) as f64).powi(2) / self.job_squares
    }
}
