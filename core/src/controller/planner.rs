//! Runs the optimiser beside the policy in force.

use super::{Rates, State};
use crate::optimizer::{Policies, PolicySearch};
use crate::{Error, Evaluation, Policy, Real, System, sweep};

#[derive(Debug)]
pub(super) struct Planner<'a, T, const MAX_LEN: usize> {
    workspace: &'a mut [T],
    policies: Policies<MAX_LEN>,
    /// A search keeps to the rates that it began with, so moving estimates cannot starve it.
    search: Option<(PolicySearch<T>, Rates<T>)>,
}

impl<'a, T: Real, const MAX_LEN: usize> Planner<'a, T, MAX_LEN> {
    pub fn new(workspace: &'a mut [T]) -> Self {
        Self { workspace, policies: Policies::new(), search: None }
    }

    pub fn is_busy(&self) -> bool {
        self.search.is_some()
    }

    pub fn stop(&mut self) {
        self.search = None;
    }

    /// Goes on with the search or begins one, and puts its policy in `state` once it is over.
    pub fn advance(&mut self, steps: u32, state: &mut State<T, MAX_LEN>) {
        if !self.is_busy() && self.begin(state).is_err() {
            // No search fits the workspace or the float type. Try again when the rates have moved.
            state.fall_back().ok();
            state.planned_for = Some(state.rates());
        }
        if let Some((search, rates)) = &mut self.search
            && search.advance(steps, self.policies.lend(), self.workspace)
        {
            state.planned_for = Some(*rates);
            state.set_policy(self.policies.best()).ok();
            self.stop();
        }
    }

    pub fn price(
        &mut self,
        system: &System<T>,
        policy: Policy<'_>,
    ) -> Result<Evaluation<T>, Error> {
        let result = sweep::evaluate(system, policy, self.workspace);
        // A policy that does not fit is refused before anything is written.
        if let Some((search, _)) = &mut self.search
            && !matches!(result, Err(Error::WorkspaceTooSmall { .. }))
        {
            search.forget_workspace();
        }
        result
    }

    fn begin(&mut self, state: &State<T, MAX_LEN>) -> Result<(), Error> {
        let (system, rules) = (state.system()?, state.settings.rules);
        let search = PolicySearch::new(&system, rules, self.workspace.len(), self.policies.lend())?;
        self.search = Some((search, state.rates()));
        Ok(())
    }
}
