//! A bin of one part, which learns its demand and says when and how much to order.
//!
//! A [`Bin`] needs no machine and no workspace, so a shelf is an array of them and one
//! [`Calendar`]. Times are Unix seconds in the shop's own zone. Rates, the holding and shortage
//! costs and the lead time are in hours, and count closed hours too.
//!
//! ```
//! use lotwise_core::Calendar;
//! use lotwise_core::shelf::{Bin, Event, Goal, Settings};
//!
//! let calendar = Calendar::ALWAYS_OPEN;
//! let mut bin = Bin::new();
//! bin.configure(Settings::new(30.0, 1.0, Goal::ServiceLevel(0.97)), &calendar)?;
//! bin.guess_lead_time(20.0, 0.0, &calendar)?;
//! bin.guess_demand(0.6, None, 0.0, &calendar)?;
//!
//! assert_eq!(bin.handle(Event::Counted(30), 0, &calendar)?, None);
//! let order = bin.handle(Event::Wanted(20), 3600, &calendar)?.expect("stock is below the min");
//! assert_eq!(bin.stock() + order.units, bin.max());
//! assert_eq!(Bin::restore(&bin.save()), Ok(bin));
//! # Ok::<(), lotwise_core::Error>(())
//! ```

mod events;
mod learning;
mod orders;
mod pairing;
mod report;
mod rule;
mod saved;
mod scale;
mod settings;
mod weighing;

pub use events::{Event, Order};
pub use orders::{MAX_OPEN_ORDERS, OpenOrder};
pub use report::Demand;
pub use saved::SAVED_LEN;
pub use settings::{Goal, Settings};

use crate::controller::Spread;
use crate::learner::Learner;
use crate::{Calendar, Error};
use learning::{Period, Tally};
use orders::Orders;
use scale::Scale;

/// The most units in an event, in stock or owed. Sums of several still fit in an `i32`.
pub const MOST_UNITS: u32 = 100_000_000;

const HOUR: f32 = 3600.0;

/// The lead time until one is given or seen, in hours.
const FIRST_LEAD_TIME: f32 = 24.0;

/// One part's stock, open orders and rule, with all that has been learned of it.
///
/// A call that returns an error changes nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Bin {
    settings: Settings,
    learner: Learner<f32>,
    lead_time: Spread<f32>,
    period: Period,
    tally: Tally,
    /// Under a service level, the rule may be short for a share exp(−caution) of the time.
    caution: f32,
    /// The demand in an open second, as last planned for.
    pace: f32,
    min: u32,
    max: u32,
    /// The stock, less what is owed.
    net: i32,
    orders: Orders,
    scale: Scale,
    /// The time of the last event, if `has_begun`.
    clock: u32,
    has_begun: bool,
}

const _: () = assert!(size_of::<Bin>() <= 256);

impl Bin {
    /// An empty bin with the default [`Settings`] and a lead time of a day. Until it has a guess
    /// or has seen some demand, it orders only what is owed.
    // Out of line, where the C library compiles it for size.
    #[inline(never)]
    pub const fn new() -> Self {
        Self {
            settings: Settings::DEFAULT,
            learner: Learner::new(),
            lead_time: Spread { mean: FIRST_LEAD_TIME, variance: 0.0, weight: 0.0 },
            period: Period::FIRST,
            tally: Tally { wanted: 0.0, missed: 0.0 },
            caution: 0.0,
            pace: 0.0,
            min: 0,
            max: 0,
            net: 0,
            orders: Orders::NONE,
            scale: Scale::UNREAD,
            clock: 0,
            has_begun: false,
        }
    }

    /// Takes new settings and plans for them. What has been learned is kept.
    ///
    /// # Errors
    ///
    /// If a setting is outside the range that [`Settings`] gives for it.
    pub fn configure(&mut self, settings: Settings, calendar: &Calendar) -> Result<(), Error> {
        settings.check()?;
        if settings.goal != self.settings.goal {
            self.caution = settings.goal.first_caution();
        }
        let scale_of =
            |settings: &Settings| (settings.tare.to_bits(), settings.unit_weight.to_bits());
        if scale_of(&settings) != scale_of(&self.settings) {
            self.scale = Scale::UNREAD;
        }
        self.settings = settings;
        self.replan(calendar);
        Ok(())
    }

    /// Follows a clock that was set forward or back by so many `seconds`, with no time passing.
    pub fn move_clock(&mut self, seconds: i32) {
        let times = [&mut self.clock, &mut self.period.start];
        let times = times.into_iter().chain([&mut self.scale.read_at, &mut self.scale.refilled_at]);
        times.for_each(|time| *time = time.wrapping_add_signed(seconds));
        self.orders.move_clock(seconds);
    }

    /// The seconds from the last event to `now`, which are negative if that is earlier.
    fn seconds_until(&self, now: u32) -> i32 {
        if self.has_begun { now.wrapping_sub(self.clock).cast_signed() } else { 0 }
    }
}

impl Default for Bin {
    fn default() -> Self {
        Self::new()
    }
}
