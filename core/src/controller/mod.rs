//! Follows a workshop event by event, and says when and how much to order.
//!
//! A [`Controller`] tracks the stock and the queue, estimates both rates, and plans again when they
//! have moved. It touches no hardware: the caller brings the clock, and keeps its [`State`].
//!
//! ```
//! use lotwise_core::controller::{Controller, Event, Rates, Settings};
//! use lotwise_core::optimizer;
//!
//! // Costs and rates are per hour, and the clock counts seconds.
//! let settings = Settings::new(30.0_f32, 1.0, 3600.0);
//! let guess = Rates { arrival_rate: 0.3, service_rate: 1.0 };
//! let mut workspace = [0.0; optimizer::workspace_len(12, 16)];
//! let mut controller = Controller::<f32, 16>::new(settings, guess, &mut workspace)?;
//!
//! assert_eq!(controller.handle(Event::JobArrived, 0)?, Some(4));
//! assert_eq!(controller.handle(Event::Delivered(None), 60)?, None);
//! assert_eq!(controller.handle(Event::JobFinished, 3660)?, None);
//! assert_eq!(controller.state().shop.stock, 3);
//!
//! // Between events, a few steps at a time.
//! while !controller.plan(10) {}
//! assert_eq!(controller.policy().order_size(3), 6);
//! # Ok::<(), lotwise_core::Error>(())
//! ```

mod estimate;
mod planner;
mod settings;
mod shop;
mod state;

pub use estimate::{Estimate, Rates};
pub use settings::{Deliveries, Settings};
pub use shop::{Event, Shop};
pub use state::State;

use crate::{Error, Evaluation, Policy, Real, Table};
use planner::Planner;

/// A replenishment controller whose policies have at most `MAX_LEN` entries.
///
/// A call that returns an error has changed nothing.
#[derive(Debug)]
pub struct Controller<'a, T, const MAX_LEN: usize> {
    state: State<T, MAX_LEN>,
    table: Option<Table<'a>>,
    planner: Planner<'a, T, MAX_LEN>,
}

impl<'a, T: Real, const MAX_LEN: usize> Controller<'a, T, MAX_LEN> {
    /// Starts with an empty shop and the best constant policy for `guess`, which may be overloaded.
    ///
    /// The workspace has [`optimizer::workspace_len`](crate::optimizer::workspace_len) numbers.
    /// While it is too small for the size that suits a long queue, a plan is the best constant one.
    pub fn new(
        settings: Settings<T>,
        guess: Rates<T>,
        workspace: &'a mut [T],
    ) -> Result<Self, Error> {
        let state = State::new(settings, guess)?;
        Ok(Self { state, table: None, planner: Planner::new(workspace) })
    }

    /// Takes in an event in constant time, and returns the size to order now, if any.
    ///
    /// `now` counts ticks and may wrap around. It may equal the last event's time, and be less than
    /// 2³¹ ticks after it. Anything else is taken for time that runs backward.
    pub fn handle(&mut self, event: Event, now: u32) -> Result<Option<u32>, Error> {
        self.state.record(event, now)?;
        self.meet_overload();
        let Shop { queue, stock, on_order } = self.state.shop;
        let size = match self.table {
            _ if on_order > 0 => 0,
            Some(table) => table.order_size(queue as usize, stock),
            None if stock == 0 => self.state.order_size(queue as usize),
            None => 0,
        };
        self.state.shop.order(size, self.state.settings.deliveries);
        Ok((size > 0).then_some(size))
    }

    /// Takes at most `steps` of the optimiser's steps, and returns whether no planning is left.
    ///
    /// The old policy stays in force until the new one is ready.
    pub fn plan(&mut self, steps: u32) -> bool {
        if steps > 0 && self.is_planning() {
            self.planner.advance(steps, &mut self.state);
        }
        !self.is_planning()
    }

    /// Whether [`plan`](Self::plan) has work to do.
    pub fn is_planning(&self) -> bool {
        self.adapts() && !self.is_overloaded() && (self.planner.is_busy() || self.state.is_stale())
    }

    /// Whether jobs seem to arrive at least as fast as the machine finishes them.
    ///
    /// A controller that adapts then orders the size that suits a machine that never rests.
    pub fn is_overloaded(&self) -> bool {
        self.state.is_overloaded()
    }

    /// The current estimates.
    pub fn rates(&self) -> Rates<T> {
        self.state.rates()
    }

    /// The policy in force, unless a [`table`](Self::table) overrides it.
    pub fn policy(&self) -> Policy<'_> {
        Policy::trusted(&self.state.sizes)
    }

    /// The lead-time table that is being followed.
    pub fn table(&self) -> Option<Table<'a>> {
        self.table
    }

    /// What `policy` would cost at the current estimates, with no lead time.
    ///
    /// It borrows the workspace, so a plan in progress repeats its current round.
    pub fn price(&mut self, policy: Policy<'_>) -> Result<Evaluation<T>, Error> {
        self.planner.price(&self.state.system()?, policy)
    }

    /// Follows a copy of `policy` from the next event on, and plans no more.
    pub fn follow_policy(&mut self, policy: Policy<'_>) -> Result<(), Error> {
        self.state.set_policy(policy)?;
        (self.state.adaptive, self.table) = (false, None);
        self.forget_plan();
        Ok(())
    }

    /// Follows `table` from the next event on, and plans no more.
    pub fn follow_table(&mut self, table: Table<'a>) {
        self.table = Some(table);
        self.forget_plan();
    }

    /// Goes back to planning for itself, from the best constant policy.
    pub fn adapt(&mut self) -> Result<(), Error> {
        if !self.adapts() {
            self.state.fall_back()?;
            (self.state.adaptive, self.table) = (true, None);
        }
        Ok(())
    }

    /// Changes the settings. New rules hold at once, and new costs from the next plan on.
    pub fn configure(&mut self, settings: Settings<T>) -> Result<(), Error> {
        self.state.configure(settings)?;
        self.forget_plan();
        Ok(())
    }

    /// Forgets what was learnt about the rates, and starts again from `guess`.
    pub fn guess(&mut self, guess: Rates<T>) -> Result<(), Error> {
        (self.state.arrivals, self.state.services) = guess.estimates()?;
        self.forget_plan();
        Ok(())
    }

    /// Sets the clock and counts no time as having passed, as after a restart or a holiday.
    pub fn set_clock(&mut self, now: u32) {
        self.state.clock = Some(now);
    }

    /// All that must be kept across a restart, except a table.
    pub fn state(&self) -> &State<T, MAX_LEN> {
        &self.state
    }

    /// Checks `state` and goes on from it, with no table and no plan in progress.
    pub fn restore(&mut self, state: State<T, MAX_LEN>) -> Result<(), Error> {
        state.check()?;
        (self.state, self.table) = (state, None);
        self.planner.stop();
        Ok(())
    }

    fn adapts(&self) -> bool {
        self.state.adaptive && self.table.is_none()
    }

    fn forget_plan(&mut self) {
        self.state.planned_for = None;
        self.planner.stop();
        self.meet_overload();
    }

    fn meet_overload(&mut self) {
        if self.adapts() && self.is_overloaded() {
            self.planner.stop();
            // Should the size be past counting, the old policy is the best there is.
            self.state.fall_back().ok();
        }
    }
}
