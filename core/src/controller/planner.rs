//! Runs the exact optimiser or the min/max planner beside the policy in force.
//!
//! Only one runs at a time, so they share the workspace and the memory for their own progress.

use super::{LONGEST_QUEUE, MAX_ROWS, Rates, State, Supply};
use crate::min_max::Passes;
use crate::optimizer::{Policies, PolicySearch};
use crate::{Error, Evaluation, Policy, Real, System, sweep};

/// A shop that spans more net positions gets the rule of a shop with no machine. That is close
/// there, and a small chip would take hours over the whole plan.
const MOST_DIAGONALS: u32 = 2000;

#[derive(Debug)]
pub(super) struct Planner<'a, T, const MAX_LEN: usize> {
    workspace: &'a mut [T],
    work: Work<T, MAX_LEN>,
}

/// A plan keeps to the estimates that it began with, so moving ones cannot starve it.
#[derive(Debug)]
enum Work<T, const MAX_LEN: usize> {
    None,
    Exact { search: PolicySearch<T>, policies: Policies<MAX_LEN>, rates: Rates<T> },
    MinMax { passes: Passes<T>, rates: Rates<T>, supply: Supply<T> },
}

impl<'a, T: Real, const MAX_LEN: usize> Planner<'a, T, MAX_LEN> {
    #[inline(always)]
    pub fn new(workspace: &'a mut [T]) -> Self {
        Self { workspace, work: Work::None }
    }

    pub fn cells(&self) -> usize {
        self.workspace.len()
    }

    pub fn is_busy(&self) -> bool {
        !matches!(self.work, Work::None)
    }

    pub fn stop(&mut self) {
        self.work = Work::None;
    }

    /// Goes on with the plan or begins one, and puts the result in `state` once it is over.
    pub fn advance(&mut self, steps: u32, state: &mut State<T, MAX_LEN>) {
        // If no plan fits the workspace or the float type, try again when the estimates have moved.
        if !self.is_busy() && state.calls_for_min_max() {
            if self.begin_min_max(state).is_err() {
                (state.planned_for, state.planned_supply) =
                    (Some(state.rates()), Some(state.supply()));
                state.periods.has_news = false;
            }
        } else if !self.is_busy() && self.begin_exact(state).is_err() {
            state.fall_back().ok();
            (state.planned_for, state.planned_supply) = (Some(state.rates()), None);
        }
        match &mut self.work {
            Work::None => return,
            Work::Exact { search, policies, rates } => {
                if !search.advance(steps, policies.lend(), self.workspace) {
                    return;
                }
                (state.planned_for, state.planned_supply) = (Some(*rates), None);
                state.set_policy(policies.best()).ok();
            }
            Work::MinMax { passes, rates, supply } => {
                if !passes.advance(steps, self.workspace) {
                    return;
                }
                (state.planned_for, state.planned_supply) = (Some(*rates), Some(*supply));
                state.periods.has_news = false;
                adopt(passes, self.workspace, state).ok();
            }
        }
        self.stop();
    }

    pub fn price(
        &mut self,
        system: &System<T>,
        policy: Policy<'_>,
    ) -> Result<Evaluation<T>, Error> {
        let result = sweep::evaluate(system, policy, self.workspace);
        match &mut self.work {
            // A policy that does not fit is refused before anything is written.
            _ if matches!(result, Err(Error::WorkspaceTooSmall { .. })) => {}
            Work::Exact { search, .. } => search.forget_workspace(),
            Work::MinMax { passes, .. } => passes.forget_workspace(),
            Work::None => {}
        }
        result
    }

    // These are kept out of line, so that their large frames never share the stack with a step.
    #[inline(never)]
    fn begin_exact(&mut self, state: &State<T, MAX_LEN>) -> Result<(), Error> {
        let (system, mut policies) = (state.system()?, Policies::new());
        let search =
            PolicySearch::new(&system, state.settings.rules, self.cells(), policies.lend())?;
        self.work = Work::Exact { search, policies, rates: state.rates() };
        Ok(())
    }

    #[inline(never)]
    fn begin_min_max(&mut self, state: &State<T, MAX_LEN>) -> Result<(), Error> {
        let (shop, bursts) = state.conditions();
        let passes = Passes::new(&shop, LONGEST_QUEUE, self.cells())?;
        let passes = passes.within(MOST_DIAGONALS).with_bursts(bursts);
        self.work = Work::MinMax { passes, rates: state.rates(), supply: state.supply() };
        Ok(())
    }
}

#[inline(never)]
fn adopt<T: Real, const MAX_LEN: usize>(
    passes: &Passes<T>,
    workspace: &mut [T],
    state: &mut State<T, MAX_LEN>,
) -> Result<(), Error> {
    state.set_rule(passes.rule(workspace, &mut [[0; 3]; MAX_ROWS])?.rows())
}
