use lotwise_core::Calendar;
use lotwise_core::shelf::{Event, Goal};

use super::Name;

/// What a line asks for. A bin is given by its index, which is its number less 1.
pub enum Command {
    Bin(usize, BinCommand),
    Change(Change),
    Status,
    Help,
    EraseAll,
    Reboot,
}

/// A change to the whole shelf.
#[derive(Clone, Copy)]
pub enum Change {
    Clock(u32),
    Shift(Calendar),
    /// The address to answer Modbus at, or `None` for lines.
    Modbus(Option<u8>),
    Acknowledge,
}

pub enum BinCommand {
    Report(Report),
    Set(Setting),
    Status,
    Orders,
    Settings,
}

/// An event, with its `@TIME` and its `#ID`.
#[derive(Clone, Copy)]
pub struct Report {
    pub event: Event,
    pub time: Option<u32>,
    pub id: Option<u32>,
}

pub enum Setting {
    Name(Name),
    Costs {
        order: f32,
        holding: f32,
    },
    Goal(Goal),
    LeadTime {
        mean: f32,
        sd: f32,
    },
    Guess {
        rate: f32,
        sd: Option<f32>,
        hours: f32,
    },
    MinOrder(u32),
    PackSize(u32),
    Capacity(Option<u32>),
    Tare(f32),
    UnitWeight(Option<f32>),
    /// Takes the bin out of use, and forgets it.
    Clear,
}
