//! The optimiser as a state machine, so that firmware can run it a few steps at a time.

use heapless::VecView;

use super::improve::{Improvement, end_in_mean_size};
use super::memory::{Memory, Shape, Vectors, workspace_len};
use super::policies::{PoliciesView, rewrite};
use super::problem::Problem;
use super::shorten::Shortening;
use super::values::{self, Swept};
use super::{Optimum, Rules};
use crate::sweep::{Passages, REWARDS, Sweep, Tail};
use crate::vector::{capacity, copy, part_mut, take, vectorized};
use crate::{Error, Policy, Real, System, WhenEmpty};

/// Policy iteration takes two to eight rounds. This only bounds the loop.
const MOST_ROUNDS: u32 = 38;

/// What the trials are for.
#[derive(Clone, Copy, Debug)]
enum Stage {
    Iterating,
    /// The optimum does not fit, so one size is to serve all the queue lengths that are left.
    FittingTail,
    Shortening(Shortening),
}

/// How far a trial has come.
#[derive(Clone, Copy, Debug)]
enum Phase<T> {
    Begin,
    Tail(Tail<T>),
    Sweep { sweep: Sweep<T>, recorded: usize },
    Improve { improvement: Improvement<T>, cost: T },
    Done,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PolicySearch<T> {
    problem: Problem<T>,
    shape: Shape,
    stage: Stage,
    phase: Phase<T>,
    rounds: u32,
    /// Whether the workspace holds the exits of the problem's tail size.
    has_exits: bool,
    /// The best policy's cost.
    cost: T,
    /// No policy costs less, rounding included.
    floor: T,
}

impl<T: Real> PolicySearch<T> {
    pub fn new(
        system: &System<T>,
        rules: Rules,
        available: usize,
        policies: PoliciesView<'_>,
    ) -> Result<Self, Error> {
        let problem = Problem::new(system, rules)?;
        let max_len = policies.best.capacity();
        let max_order =
            capacity(available, problem.size_limit, |size| workspace_len(size, max_len));
        let mut search = Self {
            problem,
            shape: Shape { max_order, max_len },
            stage: Stage::Iterating,
            phase: Phase::Begin,
            rounds: 0,
            has_exits: false,
            cost: problem.best_constant.cost_per_product,
            floor: problem.unit * (T::ONE - problem.allowance()),
        };
        if problem.size_limit == problem.pack_size {
            // There is only one size worth ordering.
            search.floor = search.cost * (T::ONE - problem.allowance());
        }
        if search.suffices(search.cost) {
            search.phase = Phase::Done;
        } else if max_order < problem.tail_size {
            return Err(Error::WorkspaceTooSmall {
                needed: problem.tail_size,
                capacity: max_order,
            });
        }
        search.set_constant(policies.best, problem.best_constant.order_size);
        problem.write_first_guess(policies.trial);
        Ok(search)
    }

    pub fn optimum<'a>(&self, policy: Policy<'a>) -> Optimum<'a, T> {
        Optimum {
            policy,
            cost_per_product: self.cost,
            gap_bound: (self.cost - self.floor).at_least(T::ZERO),
            best_constant: self.problem.best_constant,
        }
    }

    /// Repeats the current trial from its start, because the workspace was used for something else.
    pub fn forget_workspace(&mut self) {
        if !matches!(self.phase, Phase::Done) {
            (self.phase, self.has_exits) = (Phase::Begin, false);
        }
    }

    /// Takes at most `steps` steps. Returns whether the search is over.
    pub fn advance(
        &mut self,
        mut steps: u32,
        mut policies: PoliciesView<'_>,
        workspace: &mut [T],
    ) -> bool {
        let mut memory = self.shape.divide(workspace, self.problem.tail_size);
        while steps > 0 && !matches!(self.phase, Phase::Done) {
            self.phase = self.run_phase(&mut steps, &mut policies, &mut memory);
        }
        matches!(self.phase, Phase::Done)
    }

    /// Works until the phase ends or the steps are spent, and returns the phase to go on with.
    fn run_phase(
        &mut self,
        steps: &mut u32,
        policies: &mut PoliciesView<'_>,
        memory: &mut Memory<'_, T>,
    ) -> Phase<T> {
        let problem = &self.problem;
        let policy = Policy::trusted(policies.trial);
        let mut table = Passages::new(memory.shared, policy.largest_size());
        let mut spend = || steps.checked_sub(1).map(|left| *steps = left).is_some();
        let usual_tail = policy.tail_size() == problem.tail_size;
        match self.phase {
            Phase::Begin if usual_tail && self.has_exits => {
                copy(table.exits(problem.tail_size), memory.exits);
                Phase::Tail(Tail::resume(&problem.system, problem.tail_size))
            }
            Phase::Begin => Phase::Tail(Tail::new(&problem.system, policy.tail_size(), &mut table)),
            Phase::Tail(mut tail) => {
                while spend() {
                    if tail.refine(&mut table) {
                        if usual_tail {
                            copy(memory.exits, table.exits(problem.tail_size));
                            self.has_exits = true;
                        }
                        let sweep = Sweep::new(&problem.system, policy, &mut table, problem);
                        return Phase::Sweep { sweep, recorded: 0 };
                    }
                }
                Phase::Tail(tail)
            }
            Phase::Sweep { mut sweep, mut recorded } => {
                let record_len = self.shape.record_len();
                let recording = matches!(self.stage, Stage::Iterating);
                let over = vectorized(
                    #[inline(always)]
                    || {
                        let mut over = false;
                        while !over && spend() {
                            over = sweep.step(policy, &mut table, problem, |order| {
                                if recording {
                                    values::record(
                                        part_mut(memory.records, recorded * record_len, record_len),
                                        &order,
                                    );
                                    recorded += 1;
                                }
                            });
                        }
                        over
                    },
                );
                if over {
                    let totals = table.totals();
                    return self.after_sweep(totals, recorded, policies, memory);
                }
                Phase::Sweep { sweep, recorded }
            }
            Phase::Improve { mut improvement, cost } => {
                let mut vectors = Vectors::new(memory.shared, improvement.horizon, improvement.top);
                let over = vectorized(
                    #[inline(always)]
                    || {
                        let mut over = false;
                        while !over && spend() {
                            over =
                                improvement.try_next(problem, self.shape.max_order, &mut vectors);
                        }
                        over
                    },
                );
                if over {
                    return self.after_improvement(&improvement, cost, &mut vectors, policies);
                }
                Phase::Improve { improvement, cost }
            }
            Phase::Done => Phase::Done,
        }
    }

    fn after_sweep(
        &mut self,
        [excess, spells, _]: [T; REWARDS],
        recorded: usize,
        policies: &mut PoliciesView<'_>,
        memory: &mut Memory<'_, T>,
    ) -> Phase<T> {
        let gain = excess / spells;
        let cost = T::ONE + self.problem.system.slack() * gain;
        let price = cost * self.problem.unit;
        if !price.finite() {
            return Phase::Done;
        }
        let keep = match self.stage {
            Stage::Shortening(_) => self.suffices(price),
            _ => price < self.cost,
        };
        if keep && let Some((&tail, head)) = policies.trial.split_last() {
            self.cost = price;
            rewrite(policies.best, head, tail);
        }
        match self.stage {
            Stage::Iterating => {}
            Stage::FittingTail => return self.start_shortening(policies),
            Stage::Shortening(shortening) => return self.shorten(shortening, !keep, policies),
        }

        let policy = Policy::trusted(policies.trial);
        let mut improvement = Improvement::new(&self.problem, policy, gain);
        let record_len = self.shape.record_len();
        let swept =
            Swept { records: memory.records, record_len, recorded, exits: memory.exits, gain };
        let mut cells = &mut *memory.shared;
        let following = take(&mut cells, improvement.top);
        let slots = take(&mut cells, policy.largest_size() as usize + 1);
        values::solve(swept, slots, following);
        let mut vectors = Vectors::new(memory.shared, improvement.horizon, improvement.top);
        improvement.begin(&self.problem, &mut vectors);
        Phase::Improve { improvement, cost }
    }

    fn after_improvement(
        &mut self,
        improvement: &Improvement<T>,
        cost: T,
        vectors: &mut Vectors<'_, T>,
        policies: &mut PoliciesView<'_>,
    ) -> Phase<T> {
        let problem = &self.problem;
        // Most of the tolerance is kept for shortening the policy.
        let goal = cost * (problem.tolerance - problem.allowance()) / T::count(16);
        let verdict = improvement.conclude(problem, cost, goal, vectors, policies.trial);
        let floor = (cost - verdict.bound - cost * problem.allowance()) * problem.unit;
        if floor > self.floor {
            self.floor = floor;
        }
        self.rounds += 1;
        let constant = problem.best_constant;
        if self.suffices(constant.cost_per_product) {
            self.cost = constant.cost_per_product;
            self.set_constant(policies.best, constant.order_size);
            Phase::Done
        } else if verdict.changed && self.rounds < MOST_ROUNDS {
            Phase::Begin
        } else if !self.suffices(self.cost) && end_in_mean_size(problem, vectors, policies.trial) {
            self.stage = Stage::FittingTail;
            Phase::Begin
        } else {
            self.start_shortening(policies)
        }
    }

    fn start_shortening(&mut self, policies: &mut PoliciesView<'_>) -> Phase<T> {
        if self.suffices(self.cost) {
            self.shorten(Shortening::new(self.problem.when_empty), false, policies)
        } else {
            Phase::Done
        }
    }

    fn shorten(
        &mut self,
        mut shortening: Shortening,
        failed: bool,
        policies: &mut PoliciesView<'_>,
    ) -> Phase<T> {
        let more = shortening.next(&self.problem, failed, policies);
        self.stage = Stage::Shortening(shortening);
        if more { Phase::Begin } else { Phase::Done }
    }

    fn suffices(&self, cost: T) -> bool {
        cost - self.floor <= self.problem.tolerance * self.floor
    }

    fn set_constant(&self, policy: &mut VecView<u32>, size: u32) {
        let first = if self.problem.when_empty == WhenEmpty::Wait { 0 } else { size };
        rewrite(policy, &[first], size);
    }
}
