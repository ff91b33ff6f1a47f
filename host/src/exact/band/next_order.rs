//! The queue length when an order runs out, in closed form.
//!
//! While z jobs are made, the number that arrive is negative binomial: N(k) = C(z + k − 1, k)·sᶻ·pᵏ.
//! An order placed at queue length c has t = z − c units for jobs that have yet to come. If fewer
//! come, the machine rests, and the reflection principle gives where those paths end:
//!
//! ```text
//! P(j) = N(t + j) + (1 − ρ)·H(j) + ρ·E(j)
//! E(j) = N(t + j) · Π (t + i)/(z + i), for i from 0 to j
//! H(0) = Σ N(k), for k < t                    H(j + 1) = ρ·(H(j) − E(j))
//! ```

use lotwise_core::System;

pub(super) struct NextOrder {
    system: System<f64>,
    /// 1/k, because divisions would take as long as all the rest.
    reciprocals: Vec<f64>,
    arrivals: Vec<f64>,
    reflected: Vec<f64>,
}

impl NextOrder {
    pub fn new(system: &System<f64>, largest: usize) -> Self {
        let most = largest + growth_at_full_load(largest, 1e-60);
        let reciprocals = (0..=2 * most).map(|count| 1.0 / count as f64).collect();
        Self { system: *system, reciprocals, arrivals: vec![0.0; most], reflected: Vec::new() }
    }

    /// The queue grows by more than this during an order of `size` with a chance below `neglect`.
    pub fn most_growth(&self, size: usize, neglect: f64) -> usize {
        let ever = (neglect.ln() / self.system.load().ln()).abs() as usize;
        ever.saturating_add(1).min(growth_at_full_load(size, neglect))
    }

    /// The shortest queue that an order at `queue` ≥ 1 can leave, and each chance from there up.
    pub fn chances(&mut self, queue: usize, size: usize, neglect: f64) -> (usize, &[f64]) {
        let (fewest, end) = self.count_arrivals(size, neglect);
        let arrivals = &self.arrivals[fewest..end];
        if queue + fewest >= size {
            return (queue + fewest - size, arrivals);
        }
        let (spare, load, slack) = (size - queue, self.system.load(), self.system.slack());
        let (too_few, enough) = arrivals.split_at((spare - fewest).min(arrivals.len()));
        let len = enough.len().max(1 + self.most_growth(size, neglect));
        let (mut rested, mut ratio, mut count) = (too_few.iter().sum::<f64>(), 1.0, spare as f64);
        enough.clone_into(&mut self.reflected);
        self.reflected.resize(len, 0.0);
        for (chance, reciprocal) in self.reflected.iter_mut().zip(&self.reciprocals[size..]) {
            let mut returned = 0.0;
            if ratio > neglect {
                (ratio, count) = (ratio * (count * reciprocal), count + 1.0);
                returned = *chance * ratio;
            }
            *chance = (*chance + slack * rested + load * returned).max(0.0);
            // This cancels, but only to a rounding error of the whole row.
            rested = load * (rested - returned);
        }
        (0, &self.reflected)
    }

    /// Fills in N outward from its mode, since sᶻ may underflow. Returns the range that matters.
    fn count_arrivals(&mut self, size: usize, neglect: f64) -> (usize, usize) {
        let load = self.system.load();
        let (arrival, mode) = (load / (1.0 + load), ((size - 1) as f64 * load) as usize);
        let (mut end, mut total) = (mode, 0.0);
        let (mut chance, mut count) = (1.0, (size + mode) as f64);
        for (cell, reciprocal) in
            self.arrivals[mode..].iter_mut().zip(&self.reciprocals[mode + 1..])
        {
            if chance <= neglect {
                break;
            }
            (*cell, total, end) = (chance, total + chance, end + 1);
            (chance, count) = (chance * (arrival * count * reciprocal), count + 1.0);
        }
        let (mut fewest, odds) = (mode, 1.0 / arrival);
        (chance, count) = (1.0, mode as f64);
        for (cell, reciprocal) in
            self.arrivals[..mode].iter_mut().zip(&self.reciprocals[size..]).rev()
        {
            (chance, count) = (chance * (odds * count * reciprocal), count - 1.0);
            if chance <= neglect {
                break;
            }
            (*cell, total, fewest) = (chance, total + chance, fewest - 1);
        }
        let factor = 1.0 / total;
        self.arrivals[fewest..end].iter_mut().for_each(|chance| *chance *= factor);
        (fewest, end)
    }
}

/// Bernstein's bound for a sum of `size` geometric numbers with mean 1 and variance 2.
fn growth_at_full_load(size: usize, neglect: f64) -> usize {
    let digits = -neglect.ln();
    (2.0 * (size as f64 * digits).sqrt() + 1.5 * digits) as usize + 2
}
