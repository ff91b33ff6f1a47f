use lotwise_core::controller::{Deliveries, Event, Rates};
use lotwise_core::min_max::Row;
use lotwise_core::{Calendar, WhenEmpty};

use crate::MAX_LEN;

/// A policy's sizes as they were typed, not yet checked.
pub type Sizes = heapless::Vec<u32, MAX_LEN>;

/// The most rows of a min/max rule on one line.
pub const ROWS_PER_LINE: usize = 8;

/// Those rows as they were typed, not yet checked.
pub type Rows = heapless::Vec<Row, ROWS_PER_LINE>;

/// What a line asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// Something happened in the workshop.
    Report(Report),
    /// The controller is to work differently.
    Change(Change),
    /// A question, which writes nothing to flash.
    Query(Query),
    /// `erase all`
    EraseAll,
    /// `reboot`
    Reboot,
}

/// An event, with its `@TIME` and its `#ID`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report {
    /// What happened.
    pub event: Event,
    /// When, in seconds. The default is the board's clock.
    pub time: Option<u32>,
    /// A rising number, by which an event that is sent again is known.
    pub id: Option<u32>,
}

/// A command that is saved and is not an event.
#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    /// `costs` or `set`
    Set(Setting),
    /// `set steps`: the planning steps after each command, or `None` to plan while idle.
    Steps(Option<u32>),
    /// `guess`
    Guess(Rates<f32>),
    /// `clock`
    Clock(u32),
    /// `follow` with a list of sizes
    FollowPolicy(Sizes),
    /// `follow table`
    FollowTable,
    /// `follow adaptive`
    Adapt,
    /// `follow rule`
    FollowRule(Rows),
    /// `rows`
    MoreRows(Rows),
    /// `lead_time`, in hours
    LeadTime {
        /// The guess of the mean.
        mean: f32,
        /// The guess of the standard deviation.
        sd: f32,
    },
    /// `acknowledge`
    Acknowledge,
}

/// A new value for one of the controller's settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    /// `costs`
    Costs {
        /// For each order.
        order: f32,
        /// For each unit and hour.
        holding: f32,
    },
    /// `set memory`
    Memory(u32),
    /// `set threshold`
    Threshold(f32),
    /// `set max_order`
    MaxOrder(Option<u32>),
    /// `set pack_size`
    PackSize(u32),
    /// `set always_stocked`
    WhenEmpty(WhenEmpty),
    /// `set deliveries`
    Deliveries(Deliveries),
    /// `set shortage_cost`
    ShortageCost(Option<f32>),
    /// `set min_order`
    MinOrder(u32),
    /// `set lead_memory`
    LeadMemory(u32),
    /// `set service_level`
    ServiceLevel(Option<f32>),
    /// `set bursts`
    Bursts(bool),
    /// `shift`
    Shift(Calendar),
}

/// A command that saves nothing.
#[derive(Clone, Debug, PartialEq)]
pub enum Query {
    /// `status`
    Status,
    /// `settings`, or `costs` alone
    Settings,
    /// `policy`
    Policy,
    /// `plan`: the policy, once planning is over.
    Plan,
    /// `price`, of the policy in force if no other is given.
    Price(Option<Sizes>),
    /// `help`
    Help,
    /// `orders`
    Orders,
}
