//! The queue length from one order to the next: job by job where the queue soon forgets its
//! length, and otherwise by repeated squaring of the step for one job.

use lotwise_core::{Evaluation, Policy, System, WhenEmpty};

use super::{event_chances, passes_to_forget, queue_lengths};
use crate::Result;
use crate::exact::dense::{self, Matrix, Vector};

/// Passes end once one changes the chances by less than this in all.
const SETTLED: f64 = 1e-14;

/// A chance that makes no difference.
const FLOOR: f64 = 1e-150;

/// The chain of the queue lengths at which stock runs out.
pub(crate) struct OrderChain {
    system: System<f64>,
    /// The order that follows each of them.
    sizes: Vec<u32>,
    size_range: (u32, u32),
    waits: bool,
    /// The long-run chance of each.
    chances: Vector,
    /// The stock that an order leaves to idle spells, in the mean.
    idle: f64,
}

impl OrderChain {
    /// The queue lengths that are kept.
    pub fn side(system: &System<f64>, policy: Policy<'_>) -> usize {
        let (least, most) = size_range(policy);
        // A rare order counts for more if it is larger: it lasts longer and holds more.
        let spread = f64::from(most) / f64::from(least);
        queue_lengths(system, 1e-14 / (spread * spread))
    }

    /// The work of solving, in the unit of [`Method::work`](crate::Method::work).
    pub fn work(system: &System<f64>, policy: Policy<'_>) -> f64 {
        let [by_passes, by_squaring] = Self::works(system, policy);
        by_passes.min(by_squaring)
    }

    /// A step of a pass waits for the one before, and takes as long as some 15 of a matrix product.
    fn works(system: &System<f64>, policy: Policy<'_>) -> [f64; 2] {
        let (side, (least, most)) = (Self::side(system, policy) as f64, size_range(policy));
        let steps = passes_to_forget(system, least) * f64::from(most) * side;
        [15.0 * steps, f64::from(most).log2() * side.powi(3)]
    }

    pub fn solve(system: &System<f64>, policy: Policy<'_>) -> Self {
        let side = Self::side(system, policy);
        let waits = policy.when_empty() == WhenEmpty::Wait;
        let sizes: Vec<u32> =
            (0..side).map(|queue| policy.order_size(queue.max(waits.into()))).collect();
        let weight = |queue: usize, _| system.slack() * system.load().powi(queue as i32);
        let (size_range, chances) = (size_range(policy), Vector::from_fn(side, weight));
        let mut chain = Self { system: *system, sizes, size_range, waits, chances, idle: 0.0 };

        let [by_passes, by_squaring] = Self::works(system, policy);
        if by_passes <= by_squaring {
            chain.settle_by_passes();
        } else {
            chain.settle_by_squaring();
        }
        chain
    }

    /// Starts from the queue that any job leaves behind, which is nearly the one that runs out.
    fn settle_by_passes(&mut self) {
        for _ in 0..4 * passes_to_forget(&self.system, self.size_range.0) as usize {
            let mut idle =
                if self.waits { 0.0 } else { self.chances[0] * f64::from(self.sizes[0]) };
            let mut next = self.use_up(|stock, spells, _| idle += stock as f64 * spells);
            next /= next.sum();
            let change = (&next - &self.chances).lp_norm(1);
            (self.chances, self.idle) = (next, idle);
            if change < SETTLED {
                return;
            }
        }
    }

    fn settle_by_squaring(&mut self) {
        let (system, sizes, side) = (&self.system, &self.sizes, self.sizes.len());
        let mut idle = Vector::zeros(side);
        idle[0] = if self.waits { 0.0 } else { sizes[0].into() };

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
                self.chances = dense::stationary(ends);
                self.idle = self.chances.dot(&idle);
                return;
            }
            stretch.double();
        }
    }

    pub fn evaluation(&self) -> Result<Evaluation<f64>> {
        let sizes =
            Vector::from_iterator(self.sizes.len(), self.sizes.iter().map(|&size| size.into()));
        let products = self.chances.dot(&sizes);
        let busy = self.chances.dot(&sizes.map(|size| size * (size + 1.0) / 2.0)) / products;
        Ok(Evaluation::from_averages(&self.system, 1.0 / products, busy, self.idle / products)?)
    }

    /// The share of time at each stock from 0 up.
    pub fn stock_distribution(&self) -> Vec<f64> {
        let mut shares = vec![0.0; self.size_range.1 as usize + 1];
        self.use_up(|stock, spells, visits| {
            shares[stock] = spells + self.system.load() * visits.iter().sum::<f64>();
        });
        shares[0] = if self.waits { self.chances[0] } else { 0.0 };
        shares[self.sizes[0] as usize] += if self.waits { 0.0 } else { self.chances[0] };
        let total: f64 = shares.iter().sum();
        shares.iter().map(|share| share / total).collect()
    }

    /// Follows one order job by job, to the chance of each queue length at the next. `visit` sees
    /// each stock, the idle spells that a job leaves it to, and the jobs that start with it.
    fn use_up(&self, mut visit: impl FnMut(usize, f64, &[f64])) -> Vector {
        let (arrival, finish) = event_chances(&self.system);
        let (least, most) = self.size_range;
        let mut visits = vec![0.0; self.sizes.len()];
        for stock in (1..=most).rev() {
            let spells = visits[0];
            if stock >= least {
                for ((visit, &size), chance) in
                    visits.iter_mut().zip(&self.sizes).zip(&self.chances)
                {
                    *visit += if size == stock { *chance } else { 0.0 };
                }
            }
            visit(stock as usize, spells, &visits);
            let mut from_below = visits[0];
            for queue in 1..visits.len() {
                // The floor keeps clear of the subnormal numbers, which are slow.
                let reached = from_below + (visits[queue] + FLOOR);
                (visits[queue - 1], from_below) = (finish * reached, arrival * reached);
            }
            visits[self.sizes.len() - 1] = from_below;
        }
        visits.into()
    }
}

/// The least size that is ordered, and the greatest.
fn size_range(policy: Policy<'_>) -> (u32, u32) {
    let least = policy.sizes().iter().filter(|&&size| size > 0).min();
    (*least.unwrap_or(&1), policy.largest_size())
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn passes_and_squaring_agree() {
        let policies = [&[0, 300, 320, 290][..], &[250, 310], &[40, 90, 35, 70]];
        for (load, sizes) in policies.into_iter().flat_map(|sizes| [(0.3, sizes), (0.85, sizes)]) {
            let system = System::new(load, 1.0, 1000.0, 0.1).unwrap();
            let mut chain = OrderChain::solve(&system, Policy::new(sizes).unwrap());
            chain.chances.fill(1.0 / chain.sizes.len() as f64);
            let [by_passes, by_squaring] =
                [OrderChain::settle_by_passes, OrderChain::settle_by_squaring].map(|settle| {
                    settle(&mut chain);
                    chain.evaluation().unwrap().cost_per_product
                });
            assert!((by_passes / by_squaring - 1.0).abs() < 1e-13, "{load}, {sizes:?}");
        }
    }
}
