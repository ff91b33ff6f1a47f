//! Tries every order size against a policy's values, and bounds what is left to save.
//!
//! The regret at a queue length is how much the best size there beats the policy's. Under any
//! policy a job leaves q behind with chance (1 − ρ)ρ^q, so no policy saves more per product than
//! the regrets weighted by those chances.

use heapless::VecView;

use super::memory::{Vectors, spare_levels};
use super::problem::Problem;
use super::values::add_job;
use crate::vector::{at, copy, part, power};
use crate::{Policy, Real, WhenEmpty};

/// Regrets at long queues that add up to less than this share of the bound are left for a later
/// round. Mending the large ones often removes them, and a longer policy slows every sweep.
const DEFERRED_SHARE: f32 = 2e-6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Improvement<T> {
    /// Regrets are computed below this queue length, and bounded from there on.
    pub horizon: usize,
    /// The queue is taken never to reach this length.
    pub top: usize,
    /// The excess per idle spell, θ.
    gain: T,
    /// The most regret that there can be past the horizon.
    beyond: T,
    /// The last size tried.
    size: u32,
}

pub(super) struct Verdict<T> {
    /// What any policy could save per product.
    pub bound: T,
    pub changed: bool,
}

impl<T: Real> Improvement<T> {
    pub fn new(problem: &Problem<T>, policy: Policy<'_>, gain: T) -> Self {
        let limit = problem.size_limit as usize;
        let horizon = policy.tail_start() + problem.tail_size as usize + limit;
        // A queue grows by k with chance ρ^k at most, which ends sooner under a light load. Sooner
        // still if it seldom comes near the horizon, since the error of a regret is weighted too.
        let load = problem.system.load();
        let near = T::count(horizon as u32) * power(load, horizon);
        let (mut spare, mut chance) = (1, load * near.at_most(T::ONE));
        while spare < spare_levels(limit) && chance > T::EPSILON {
            (spare, chance) = (spare + 1, chance * load);
        }
        Self { horizon, top: horizon + spare, gain, beyond: T::ZERO, size: 0 }
    }

    /// Starts from the policy's values, which are in `following`.
    pub fn begin(&mut self, problem: &Problem<T>, vectors: &mut Vectors<'_, T>) {
        copy(vectors.current, vectors.following);
        copy(vectors.least, vectors.following);
        vectors.choices.fill(T::ZERO);

        // Past the horizon every value in reach is an average of these.
        let first = self.horizon.saturating_sub(problem.size_limit as usize);
        let (mut low, mut high) = (at(vectors.following, first), at(vectors.following, first));
        for &value in part(vectors.following, first, problem.tail_size as usize) {
            (low, high) = (low.at_most(value), high.at_least(value));
        }
        let (tail, pack) = (T::count(problem.tail_size), T::count(problem.pack_size));
        let mut runner_up = high - low;
        if problem.tail_size > problem.pack_size {
            runner_up = runner_up.at_most(problem.excess(tail - pack));
        }
        if problem.tail_size < problem.size_limit {
            runner_up = runner_up.at_most(problem.excess(tail + pack));
        }
        self.beyond = high - low - runner_up;
    }

    /// Tries the next size at every queue length. Returns whether it was the last.
    #[inline(always)]
    pub fn try_next(
        &mut self,
        problem: &Problem<T>,
        capacity: u32,
        vectors: &mut Vectors<'_, T>,
    ) -> bool {
        self.size += 1;
        let size = T::count(self.size);
        let (excess, fits) = (problem.excess(size), self.size <= capacity);
        let is_whole_packs = self.size.checked_rem(problem.pack_size) == Some(0);
        let Vectors { following, least, choices, .. } = vectors;
        let idle_spell = problem.idle_holding * size - self.gain;
        add_job(problem.system.next_event(), idle_spell, following);
        if is_whole_packs {
            // With no branch, this runs in vectors.
            for ((least, choice), &after) in least.iter_mut().zip(&mut **choices).zip(&**following)
            {
                let is_better = excess + after < *least;
                *least = if is_better { excess + after } else { *least };
                *choice = if is_better && fits { size } else { *choice };
            }
        }
        self.size >= problem.size_limit
    }

    /// Bounds the gap of `policy`, which costs `cost`. If that exceeds `goal`, switches it to the
    /// better sizes, and lengthens it as far as the goal needs and its capacity allows.
    pub fn conclude(
        &self,
        problem: &Problem<T>,
        cost: T,
        goal: T,
        vectors: &mut Vectors<'_, T>,
        policy: &mut VecView<u32>,
    ) -> Verdict<T> {
        // A smaller regret may be rounding. The allowance covers it, since a better policy places
        // at most cost/K orders a product, and at most one for each pack.
        let noise = problem.rounding * (problem.order_cost + cost * T::count(problem.pack_size));
        let waits = problem.when_empty == WhenEmpty::Wait;
        let (load, slack) = (problem.system.load(), problem.system.slack());
        let (mut bound, mut reach) = (T::ZERO, T::ONE);
        let entries = vectors.current.iter_mut().zip(&*vectors.least).zip(&mut *vectors.choices);
        for (queue, ((current, &least), choice)) in entries.enumerate() {
            let weight = match queue {
                // A shop that waits places the order of queue length 1 in place of its own.
                0 if waits => T::ZERO,
                1 if waits => slack + slack * reach,
                _ => slack * reach,
            };
            let regret = (*current - least - noise).at_least(T::ZERO);
            if regret <= T::ZERO || (queue == 0 && waits) {
                *choice = T::ZERO;
            }
            *current = weight * regret;
            bound += *current;
            reach = (reach * load).flushed();
        }
        let unseen = reach * (self.beyond - noise).at_least(T::ZERO);
        bound += unseen;
        if bound <= goal {
            return Verdict { bound, changed: false };
        }

        let negligible = (goal * T::HALF).at_least(bound * T::widened(DEFERRED_SHARE));
        let (mut free, mut neglected) = (vectors.current.len(), T::ZERO);
        for &regret in vectors.current.iter().rev() {
            neglected += regret;
            if neglected > negligible {
                break;
            }
            free -= 1;
        }
        // Where two tail sizes tie under heavy load, only a further horizon tells them apart.
        let short_sighted = unseen > goal * T::HALF;
        let least = if short_sighted { 2 * policy.len() } else { policy.len() };
        let len = (free + 1).max(least).min(policy.capacity());
        let mut changed = short_sighted && len > policy.len();
        while policy.len() < len && policy.push(problem.tail_size).is_ok() {}
        for (size, choice) in policy.iter_mut().take(len.saturating_sub(1)).zip(&*vectors.choices) {
            if choice.whole() != 0 && choice.whole() != *size {
                (*size, changed) = (choice.whole(), true);
            }
        }
        Verdict { bound, changed }
    }
}

/// After [`Improvement::conclude`], ends `policy` in the mean of the best sizes from its last entry
/// on. Returns whether that changed it.
pub(super) fn end_in_mean_size<T: Real>(
    problem: &Problem<T>,
    vectors: &Vectors<'_, T>,
    policy: &mut VecView<u32>,
) -> bool {
    let tail = problem.tail_size;
    let choices = vectors.choices.get(policy.len().saturating_sub(1)..).unwrap_or_default();
    let sizes = choices.iter().map(|choice| match choice.whole() {
        0 => tail,
        better => better,
    });
    let mean = problem.mean_size(sizes, tail);
    if let Some(last) = policy.last_mut() {
        *last = mean;
    }
    mean != tail
}
