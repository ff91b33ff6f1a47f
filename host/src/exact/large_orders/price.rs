//! The queue length from one order to the next, by repeated squaring of the step for one job.

use lotwise_core::{Evaluation, Policy, System, WhenEmpty};

use super::{event_chances, queue_lengths};
use crate::Result;
use crate::exact::dense::{self, Matrix, Vector};

/// The chain of the queue lengths at which stock runs out.
pub(crate) struct OrderChain {
    system: System<f64>,
    /// The order that follows each of them.
    sizes: Vec<u32>,
    waits: bool,
    /// The long-run chance of each.
    chances: Vector,
    /// The stock left to idle spells by the order that follows each.
    idle: Vector,
}

impl OrderChain {
    /// The side of the matrices. Time grows as its cube, and with the logarithm of the sizes.
    pub fn side(system: &System<f64>, policy: Policy<'_>) -> usize {
        let least = policy.sizes().iter().filter(|&&size| size > 0).min().unwrap_or(&1);
        // A rare order counts for more if it is larger: it lasts longer and holds more.
        let spread = f64::from(policy.largest_size()) / f64::from(*least);
        queue_lengths(system, 1e-14 / (spread * spread))
    }

    pub fn solve(system: &System<f64>, policy: Policy<'_>) -> Self {
        let side = Self::side(system, policy);
        let waits = policy.when_empty() == WhenEmpty::Wait;
        let sizes: Vec<u32> =
            (0..side).map(|queue| policy.order_size(queue.max(waits.into()))).collect();
        let mut idle = Vector::zeros(side);
        idle[0] = policy.order_size(0).into();

        // Each order is used up in stretches, one for each bit of its size.
        let (mut ends, mut left) = (Matrix::identity(side, side), sizes.clone());
        let mut stretch = Stretch::one_job(system, side);
        loop {
            let due: Vec<usize> =
                (0..side).filter(|&queue| left[queue] & stretch.jobs != 0).collect();
            let starts = ends.select_rows(&due);
            let (spells, held) = (&starts * &stretch.spells, &starts * &stretch.held);
            let reached = dense::product(&starts, &stretch.ends);
            for (row, &queue) in due.iter().enumerate() {
                left[queue] -= stretch.jobs;
                idle[queue] += held[row] + f64::from(left[queue]) * spells[row];
                ends.set_row(queue, &reached.row(row));
            }
            if left.iter().all(|&jobs| jobs == 0) {
                let chances = dense::stationary(ends);
                return Self { system: *system, sizes, waits, chances, idle };
            }
            stretch.double();
        }
    }

    pub fn evaluation(&self) -> Result<Evaluation<f64>> {
        let sizes =
            Vector::from_iterator(self.sizes.len(), self.sizes.iter().map(|&size| size.into()));
        let products = self.chances.dot(&sizes);
        let busy = self.chances.dot(&sizes.map(|size| size * (size + 1.0) / 2.0)) / products;
        let idle = self.chances.dot(&self.idle) / products;
        Ok(Evaluation::from_averages(&self.system, 1.0 / products, busy, idle)?)
    }

    /// The share of time at each stock from 0 up, in one pass over the queue lengths for each.
    pub fn stock_distribution(&self) -> Vec<f64> {
        let (arrival, finish) = event_chances(&self.system);
        let mut shares = vec![0.0; *self.sizes.iter().max().unwrap_or(&0) as usize + 1];
        // Visits to each queue length with the stock in question, when a job ends or an order lands.
        let mut visits = vec![0.0; self.sizes.len()];
        for (stock, share) in shares.iter_mut().enumerate().skip(1).rev() {
            let already_empty = visits[0];
            for ((visit, &size), chance) in visits.iter_mut().zip(&self.sizes).zip(&self.chances) {
                *visit += if size as usize == stock { *chance } else { 0.0 };
            }
            let spells = if self.waits { already_empty } else { visits[0] };
            *share = spells + self.system.load() * visits.iter().sum::<f64>();
            let mut from_below = visits[0];
            for queue in 1..visits.len() {
                from_below += visits[queue];
                visits[queue - 1] = finish * from_below;
                from_below =
                    if from_below > f64::MIN_POSITIVE.sqrt() { arrival * from_below } else { 0.0 };
            }
            visits[self.sizes.len() - 1] = from_below;
        }
        shares[0] = if self.waits { self.chances[0] } else { 0.0 };
        let total: f64 = shares.iter().sum();
        shares.iter().map(|share| share / total).collect()
    }
}

/// What happens during a number of jobs, by the queue length before them.
struct Stretch {
    jobs: u32,
    /// The chance of each queue length after them.
    ends: Matrix,
    /// The idle spells that follow one of the jobs.
    spells: Vector,
    /// The same, each counted once for every job of the stretch that is still to come.
    held: Vector,
}

impl Stretch {
    fn one_job(system: &System<f64>, side: usize) -> Self {
        let (arrival, finish) = event_chances(system);
        let mut ends = Matrix::from_fn(side, side, |before, after| {
            let Some(arrivals) = (after + 1).checked_sub(before.max(1)) else { return 0.0 };
            arrival.powi(arrivals as i32) * if after + 1 < side { finish } else { 1.0 }
        });
        dense::flush(&mut ends);
        Self { jobs: 1, spells: ends.column(0).into(), held: Vector::zeros(side), ends }
    }

    fn double(&mut self) {
        self.held += &self.ends * &self.held + &self.spells * f64::from(self.jobs);
        self.spells += &self.ends * &self.spells;
        self.ends = dense::product(&self.ends, &self.ends);
        // Each squaring would double the rounding error of the row sums.
        let sums = dense::row_sums(&self.ends);
        self.ends.column_iter_mut().for_each(|mut column| column.component_div_assign(&sums));
        self.jobs *= 2;
    }
}
