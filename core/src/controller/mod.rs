//! Follows a workshop event by event, and says when and how much to order.
//!
//! A [`Controller`] tracks the stock and the queue, estimates the rates, the lead time and the size
//! of jobs, and plans again when they have moved. It touches no hardware: the caller brings the
//! clock, and keeps its [`State`].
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
//!
//! With a shortage cost it plans a [min/max rule](crate::min_max) for a supplier who takes time:
//!
//! ```
//! use lotwise_core::controller::{self, Controller, Event, Rates, Settings};
//!
//! let mut settings = Settings::new(30.0_f32, 1.0, 3600.0);
//! settings.shortage_cost = Some(5.0);
//! let guess = Rates { arrival_rate: 0.6, service_rate: 1.0 };
//! let mut workspace = [0.0; controller::workspace_len(12, 16)];
//! let mut controller = Controller::<f32, 16>::new(settings, guess, &mut workspace)?;
//! controller.guess_lead_time(20.0, 0.0)?;
//! while !controller.plan(10) {}
//!
//! // With no job waiting, the min is 14 and the max 21.
//! assert_eq!(controller.handle(Event::StockCounted(13), 0)?, Some(8));
//! let number = controller.state().last_order;
//! controller.handle(Event::OrderDelivered { number, units: Some(5) }, 72_000)?;
//! assert_eq!(controller.state().shop.on_order, 3);
//! # Ok::<(), lotwise_core::Error>(())
//! ```

mod conditions;
mod estimate;
mod events;
mod jobs;
mod lead_time;
mod orders;
mod periods;
mod planner;
mod replanning;
mod settings;
mod shop;
mod state;
mod supply;

pub use estimate::{Estimate, Rates};
pub use jobs::MAX_SIZED_JOBS;
pub use lead_time::Surprise;
pub use orders::{MAX_OPEN_ORDERS, OpenOrder};
pub use periods::Periods;
pub use settings::{Deliveries, Settings};
pub use shop::{Counts, Event, HoldUps};
// The released name of `Counts`.
#[cfg_attr(not(released_paths), doc(hidden))]
pub use shop::Counts as Shop;
pub use state::State;
pub use supply::{Spread, Supply};

use crate::min_max::{self, Packing, Row, Rule};
use crate::{Error, Evaluation, Policy, Real, Table, optimizer};
use planner::Planner;

/// The longest queue that a min/max plan tells apart.
const LONGEST_QUEUE: u32 = 24;

/// A clock that is set further ahead than this many seconds had another origin.
const LONGEST_HOLIDAY: u32 = 366 * 24 * 3600;

/// The most rows in a controller's min/max rule.
pub const MAX_ROWS: usize = min_max::rows_len(LONGEST_QUEUE);

/// The numbers in a workspace that suits both planners, which take turns in it.
///
/// `max_order` and `max_len` bound the exact optimiser. A min/max rule may order any size.
pub const fn workspace_len(max_order: u32, max_len: usize) -> usize {
    let exact = optimizer::workspace_len(max_order, max_len);
    let min_max = min_max::workspace_len(LONGEST_QUEUE);
    if exact > min_max { exact } else { min_max }
}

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
    /// The workspace has [`workspace_len`] numbers. While it is too small for the size that suits a
    /// long queue, an exact plan is the best constant one.
    ///
    /// # Errors
    ///
    /// If a setting or a rate is not allowed, or if there is a shortage cost and the workspace is
    /// too short for a min/max plan.
    #[inline]
    pub fn new(
        settings: Settings<T>,
        guess: Rates<T>,
        workspace: &'a mut [T],
    ) -> Result<Self, Error> {
        settings.check()?;
        check_workspace(&settings, workspace.len())?;
        let (arrivals, services) = guess.estimates()?;
        let state = State::new(settings, arrivals, services)?;
        Ok(Self { state, table: None, planner: Planner::new(workspace) })
    }

    /// Takes in an event in constant time, and returns the size to order now, if any.
    ///
    /// `now` counts ticks and may wrap around. It may equal the last event's time, and be less than
    /// 2³¹ ticks after it. Anything else is taken for time that runs backward.
    ///
    /// The order is booked under [`State::last_order`]. While [`MAX_OPEN_ORDERS`] are open, the
    /// next waits for a delivery: see [`is_order_waiting`](Self::is_order_waiting).
    ///
    /// # Errors
    ///
    /// If the event cannot have happened, or is earlier than the last.
    pub fn handle(&mut self, event: Event, now: u32) -> Result<Option<u32>, Error> {
        self.state.record(event, now)?;
        // An event that has spent its time on the lead time or on job sizes leaves this to the next.
        if !self.state.learns_supply_from(event) {
            self.meet_overload();
        }
        Ok(self.state.order(self.table))
    }

    /// Takes at most `steps` of a planner's steps, and returns whether no planning is left.
    ///
    /// The old policy or rule stays in force until the new one is ready.
    pub fn plan(&mut self, steps: u32) -> bool {
        if steps > 0 && self.state.has_period_to_learn() {
            self.state.learn_period();
        }
        if steps > 0 && self.is_planning() {
            self.planner.advance(steps, &mut self.state);
        }
        !self.is_planning()
    }

    /// Drops a plan in progress, so that the next step begins it again. Returns whether there was one.
    pub fn abandon_plan(&mut self) -> bool {
        let was_busy = self.planner.is_busy();
        self.planner.stop();
        was_busy
    }

    /// Whether [`plan`](Self::plan) has work to do.
    pub fn is_planning(&self) -> bool {
        let has_plan_to_make = || self.planner.is_busy() || self.state.is_stale();
        self.state.has_period_to_learn()
            || self.adapts() && !self.needs_constant() && has_plan_to_make()
    }

    /// Whether jobs seem to arrive at least as fast as the machine finishes them.
    ///
    /// An exact plan then gives way to the size that suits a machine that never rests. A min/max
    /// plan is made for a load of 0.95.
    pub fn is_overloaded(&self) -> bool {
        self.state.is_overloaded()
    }

    /// The current estimates.
    pub fn rates(&self) -> Rates<T> {
        self.state.rates()
    }

    /// The share of the finished jobs that were held up for lack of material, or 0 before any.
    pub fn held_up_share(&self) -> T {
        let HoldUps { finished, held_up, .. } = self.state.hold_ups;
        T::count(held_up) / T::count(finished.max(1))
    }

    /// The oldest order, if at `now` it has taken longer than 1.1 mean lead times and three standard
    /// deviations. None is overdue before the lead time has been guessed or seen.
    pub fn overdue(&self, now: u32) -> Option<OpenOrder> {
        let order = self.state.open_orders().first()?;
        let later = now.wrapping_sub(self.state.clock.unwrap_or(now)).cast_signed().max(0);
        self.state.overdue_time(order, later.cast_unsigned()).map(|_| *order)
    }

    /// Whether the rule calls for an order that must wait, because [`MAX_OPEN_ORDERS`] are open.
    pub fn is_order_waiting(&self) -> bool {
        self.state.orders.is_full() && self.state.order_size(self.table) > 0
    }

    /// The min/max rule in force, whether planned or given.
    pub fn rule(&self) -> Option<Rule<'_>> {
        self.state.rule()
    }

    /// The policy in force, unless a [`rule`](Self::rule) or a [`table`](Self::table) overrides it.
    pub fn policy(&self) -> Policy<'_> {
        Policy::trusted(&self.state.sizes)
    }

    /// The lead-time table that is being followed.
    pub fn table(&self) -> Option<Table<'a>> {
        self.table
    }

    /// What `policy` would cost at the current estimates, with no lead time.
    ///
    /// It borrows the workspace, so a plan in progress repeats its current round, or starts again.
    ///
    /// # Errors
    ///
    /// If the estimates are overloaded, or the policy is too large for the workspace.
    pub fn price(&mut self, policy: Policy<'_>) -> Result<Evaluation<T>, Error> {
        self.planner.price(&self.state.system()?, policy)
    }

    /// Follows a copy of `policy` from the next event on, and plans no more.
    ///
    /// # Errors
    ///
    /// If it has more than `MAX_LEN` entries.
    pub fn follow_policy(&mut self, policy: Policy<'_>) -> Result<(), Error> {
        self.state.set_policy(policy)?;
        (self.state.adaptive, self.table) = (false, None);
        self.forget_plan();
        Ok(())
    }

    /// Follows a copy of `rule` from the next event on, and plans no more.
    ///
    /// If the rule has a minimum order or packs, they replace those of the settings.
    ///
    /// # Errors
    ///
    /// If it has more than [`MAX_ROWS`] rows, or if its packing exceeds the maximum order.
    pub fn follow_rule(&mut self, rule: Rule<'_>) -> Result<(), Error> {
        let (mut settings, packing) = (self.state.settings, rule.packing());
        if packing != Packing::ANY {
            (settings.min_order, settings.rules.pack_size) =
                (packing.min_order(), packing.pack_size());
            settings.check()?;
        }
        self.state.set_rule(rule.rows())?;
        (self.state.settings, self.state.adaptive, self.table) = (settings, false, None);
        self.forget_plan();
        Ok(())
    }

    /// Adds rows to the end of the rule that was given, for a rule that comes in parts.
    ///
    /// Rows that the rule ends in already are left as they are, so a part may be sent twice.
    ///
    /// # Errors
    ///
    /// If no rule was given, if the rows do not make a rule with it, or if there are too many.
    pub fn extend_rule(&mut self, rows: &[Row]) -> Result<(), Error> {
        if self.state.adaptive || self.state.rows.is_empty() {
            return Err(Error::NoRuleToExtend);
        }
        let repeated = if self.state.rows.ends_with(rows) { rows.len() } else { 0 };
        self.state.set_rows_from(self.state.rows.len().saturating_sub(repeated), rows)
    }

    /// Follows `table` from the next event on, and plans no more.
    pub fn follow_table(&mut self, table: Table<'a>) {
        self.table = Some(table);
        self.state.rows.clear();
        self.forget_plan();
    }

    /// Goes back to planning for itself, from the best constant policy.
    ///
    /// A rule that was given holds until then instead, if the plan will be a min/max rule.
    ///
    /// # Errors
    ///
    /// If the best constant size is too large to count.
    pub fn adapt(&mut self) -> Result<(), Error> {
        if !self.adapts() {
            if self.state.rows.is_empty() || !self.state.calls_for_min_max() {
                self.state.fall_back()?;
            }
            (self.state.adaptive, self.table) = (true, None);
        }
        Ok(())
    }

    /// Changes the settings. New rules hold at once, and new costs from the next plan on.
    ///
    /// # Errors
    ///
    /// If a setting is not allowed, or the workspace is too short for a min/max plan.
    pub fn configure(&mut self, settings: Settings<T>) -> Result<(), Error> {
        check_workspace(&settings, self.planner.cells())?;
        self.state.configure(settings)?;
        self.forget_plan();
        Ok(())
    }

    /// Forgets what was learnt about the rates, and starts again from `guess`.
    ///
    /// # Errors
    ///
    /// If a rate is not positive and finite.
    pub fn guess(&mut self, guess: Rates<T>) -> Result<(), Error> {
        (self.state.arrivals, self.state.services) = guess.estimates()?;
        self.state.periods = Periods { caution: self.state.periods.caution, ..Periods::NONE };
        self.forget_plan();
        Ok(())
    }

    /// Forgets what was learnt about the lead time, and starts again from this mean and standard
    /// deviation. The guess counts as one order.
    ///
    /// # Errors
    ///
    /// If either is negative, not finite or over 1e15, or if only the mean is 0.
    pub fn guess_lead_time(&mut self, mean: T, sd: T) -> Result<(), Error> {
        self.state.lead_time = Spread::guessed_lead_time(mean, sd)?;
        self.state.surprise = None;
        if self.state.settings.minds_shortages() {
            self.forget_plan();
        }
        Ok(())
    }

    /// Sets the clock and counts no time as having passed, as after a restart or a holiday.
    ///
    /// If the next arrival then seems to follow the last one at once, it counts as no gap.
    ///
    /// Under a calendar the clock tells the real time, so open orders do age by a step forward of up
    /// to a year.
    pub fn set_clock(&mut self, now: u32) {
        let step = now.wrapping_sub(self.state.clock.unwrap_or(now));
        if self.state.settings.has_calendar() && step <= LONGEST_HOLIDAY {
            self.state.orders.wait(step);
        }
        (self.state.clock, self.state.clock_was_set) = (Some(now), true);
    }

    /// All that must be kept across a restart, except a table.
    pub fn state(&self) -> &State<T, MAX_LEN> {
        &self.state
    }

    /// Checks `state` and goes on from it, with no table and no plan in progress.
    ///
    /// Units on order that are not those of its open orders become one order.
    ///
    /// # Errors
    ///
    /// As [`restore_from`](Self::restore_from).
    pub fn restore(&mut self, state: State<T, MAX_LEN>) -> Result<(), Error> {
        self.restore_from(&state)
    }

    /// The same from a borrowed state, which spares the stack a copy.
    ///
    /// # Errors
    ///
    /// If no controller with this workspace could have been in that state.
    pub fn restore_from(&mut self, state: &State<T, MAX_LEN>) -> Result<(), Error> {
        state.check()?;
        check_workspace(&state.settings, self.planner.cells())?;
        self.state.copy_from(state);
        self.state.reconcile();
        self.table = None;
        self.planner.stop();
        Ok(())
    }

    fn adapts(&self) -> bool {
        self.state.adaptive && self.table.is_none()
    }

    /// The exact optimiser has no answer under overload, where the min/max planner has.
    fn needs_constant(&self) -> bool {
        self.is_overloaded() && !self.state.calls_for_min_max()
    }

    fn forget_plan(&mut self) {
        (self.state.planned_for, self.state.planned_supply) = (None, None);
        self.planner.stop();
        self.meet_overload();
    }

    fn meet_overload(&mut self) {
        if self.adapts() && self.needs_constant() {
            self.planner.stop();
            // Should the size be past counting, the old policy is the best there is.
            self.state.fall_back().ok();
        }
    }
}

fn check_workspace<T: Real>(settings: &Settings<T>, cells: usize) -> Result<(), Error> {
    let needed = min_max::workspace_len(LONGEST_QUEUE);
    let fits = cells >= needed || !settings.minds_shortages();
    if fits { Ok(()) } else { Err(Error::BufferTooShort { needed }) }
}
