//! The controller, with what the protocol adds to it: a clock, ids and a pace of planning.

use lotwise_core::controller::{Deliveries, Event, Rates, Settings};
use lotwise_core::min_max::Rule;
use lotwise_core::{Error, Evaluation, Policy};

use crate::protocol::sequence::{check_gap, is_repeat};
use crate::protocol::{Change, Refusal, Report, Setting, Sizes};
use crate::{Controller, State, TABLE};

const SECONDS_PER_HOUR: f32 = 3600.0;

/// The last event that had an id, and its answer.
#[derive(Clone, Copy, Debug)]
pub struct Numbered {
    pub id: u32,
    pub event: Event,
    pub order: Option<u32>,
    pub number: Option<u16>,
}

#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub order: Option<u32>,
    /// The number that the order is open under.
    pub number: Option<u16>,
    /// Whether the event had been counted already.
    pub repeat: bool,
}

/// What is saved beside the controller's state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notes {
    pub last_numbered: Option<Numbered>,
    /// The planning steps after each command, or `None` to plan while idle.
    pub steps: Option<u32>,
    /// Whether saved state was lost, and nobody has acknowledged that.
    pub state_lost: bool,
}

pub struct Machine<'a> {
    pub controller: Controller<'a>,
    pub notes: Notes,
    /// The shop's time minus the board's uptime.
    pub clock_offset: u32,
}

impl<'a> Machine<'a> {
    /// Starts with the costs and rates of the paper's Example 1.
    #[inline]
    pub fn new(workspace: &'a mut [f32]) -> Result<Self, Error> {
        let settings = Settings::new(30.0, 1.0, SECONDS_PER_HOUR);
        let guess = Rates { arrival_rate: 0.3, service_rate: 1.0 };
        let controller = Controller::new(settings, guess, workspace)?;
        Ok(Self { controller, notes: Notes::default(), clock_offset: 0 })
    }

    /// Out of line, as is `restore`, so that the copies made on the way do not stay on the stack.
    #[inline(never)]
    pub fn snapshot(&self) -> State {
        self.controller.state().clone()
    }

    /// Goes on from these, or changes nothing if no controller could have been in that state.
    #[inline(never)]
    pub fn restore(
        &mut self,
        state: &State,
        follows_table: bool,
        notes: Notes,
    ) -> Result<(), Error> {
        self.controller.restore_from(state)?;
        if follows_table {
            self.controller.follow_table(TABLE);
        }
        self.notes = notes;
        Ok(())
    }

    /// The shop's time.
    pub fn now(&self, uptime: u32) -> u32 {
        uptime.wrapping_add(self.clock_offset)
    }

    /// The answer that `report` had before, if its id shows that it has been counted already.
    #[inline(never)]
    pub fn repeat(&self, report: Report) -> Result<Option<Decision>, Refusal> {
        let Some((id, last)) = report.id.zip(self.notes.last_numbered) else { return Ok(None) };
        let decision = Decision { order: last.order, number: last.number, repeat: true };
        Ok(is_repeat(id, last.id, report.event == last.event)?.then_some(decision))
    }

    pub fn report(&mut self, report: Report, uptime: u32) -> Result<Decision, Refusal> {
        let Report { event, time, id } = report;
        check_gap(time, self.controller.state().clock)?;
        let now = time.unwrap_or(self.now(uptime));
        let order = self.controller.handle(event, now)?;
        self.clock_offset = now.wrapping_sub(uptime);
        let state = self.controller.state();
        let is_open = order.is_some() && state.settings.deliveries == Deliveries::Reported;
        let number = is_open.then_some(state.last_order);
        if let Some(id) = id {
            self.notes.last_numbered = Some(Numbered { id, event, order, number });
        }
        Ok(Decision { order, number, repeat: false })
    }

    pub fn change(&mut self, change: &Change, uptime: u32) -> Result<(), Error> {
        match change {
            Change::Set(setting) => self.set(setting)?,
            Change::Steps(steps) => self.notes.steps = *steps,
            Change::Acknowledge => self.notes.state_lost = false,
            Change::LeadTime { mean, sd } => self.controller.guess_lead_time(*mean, *sd)?,
            Change::Guess(rates) => self.controller.guess(*rates)?,
            Change::Clock(now) => {
                self.controller.set_clock(*now);
                self.clock_offset = now.wrapping_sub(uptime);
            }
            Change::FollowPolicy(sizes) => self.controller.follow_policy(Policy::new(sizes)?)?,
            Change::FollowRule(rows) => self.controller.follow_rule(Rule::new(rows)?)?,
            Change::MoreRows(rows) => self.controller.extend_rule(rows)?,
            Change::FollowTable => self.controller.follow_table(TABLE),
            Change::Adapt => self.controller.adapt()?,
        }
        Ok(())
    }

    /// Prices `sizes`, or else the policy in force.
    pub fn price(&mut self, sizes: Option<&Sizes>) -> Result<Evaluation<f32>, Refusal> {
        if sizes.is_none() && self.controller.table().is_some() {
            return Err(Refusal::TableHasNoPrice);
        }
        if sizes.is_none() && self.controller.rule().is_some() {
            return Err(Refusal::RuleHasNoPrice);
        }
        let in_force = self.sizes();
        Ok(self.controller.price(Policy::new(sizes.unwrap_or(&in_force))?)?)
    }

    /// A copy of the policy in force.
    pub fn sizes(&self) -> Sizes {
        Sizes::from_slice(self.controller.policy().sizes()).unwrap_or_default()
    }

    #[inline(never)]
    fn set(&mut self, setting: &Setting) -> Result<(), Error> {
        let mut settings = self.controller.state().settings;
        match *setting {
            Setting::Costs { order, holding } => {
                (settings.order_cost, settings.holding_cost) = (order, holding);
            }
            Setting::Memory(jobs) => settings.memory = jobs,
            Setting::Threshold(share) => settings.replan_threshold = share,
            Setting::MaxOrder(size) => settings.rules.max_order = size,
            Setting::PackSize(size) => settings.rules.pack_size = size,
            Setting::WhenEmpty(when_empty) => settings.rules.when_empty = when_empty,
            Setting::Deliveries(deliveries) => settings.deliveries = deliveries,
            // Whichever of these two was given last holds.
            Setting::ShortageCost(cost) => {
                settings.shortage_cost = cost;
                settings.service_level = settings.service_level.filter(|_| cost.is_none());
            }
            Setting::ServiceLevel(share) => {
                settings.service_level = share;
                settings.shortage_cost = settings.shortage_cost.filter(|_| share.is_none());
            }
            Setting::Bursts(learns) => settings.learns_bursts = learns,
            Setting::Shift(calendar) => settings.calendar = calendar,
            Setting::MinOrder(size) => settings.min_order = size,
            Setting::LeadMemory(orders) => settings.lead_memory = orders,
        }
        self.controller.configure(settings)
    }
}
