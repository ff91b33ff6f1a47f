//! A bin on drawn demand, told by events or by a scale.

mod books;
mod costs;
mod readings;
mod saved;
mod scale;
mod streams;

use lotwise_core::Calendar;
use lotwise_core::shelf::{Bin, Event, Goal, Order, Settings};

const MONDAY: u32 = 345_600;
const HOUR: u32 = 3600;
const LEAD_HOURS: u32 = 20;
const ORDER_COST: f32 = 30.0;
const SHORTAGE_COST: f32 = 20.0;

/// The seeds to draw demand from. `SHELF_SEEDS=100` tries more.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("SHELF_SEEDS").map_or(3, |count| count.parse().unwrap())
}

/// A bin, with the calendar and the clock of its shop.
#[derive(Clone)]
struct Shop {
    bin: Bin,
    calendar: Calendar,
    now: u32,
}

impl Shop {
    /// Starts on a Monday, with a guess of 0.6 units an hour and no stock.
    fn new(goal: Goal, calendar: Calendar) -> Self {
        let mut bin = Bin::new();
        bin.configure(Settings::new(ORDER_COST, 1.0, goal), &calendar).unwrap();
        bin.guess_lead_time(LEAD_HOURS as f32, 0.0, &calendar).unwrap();
        bin.guess_demand(0.6, None, 0.0, &calendar).unwrap();
        Self { bin, calendar, now: MONDAY }
    }

    fn plain() -> Self {
        Self::new(Goal::ShortageCost(SHORTAGE_COST), Calendar::ALWAYS_OPEN)
    }

    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        let mut settings = *self.bin.settings();
        change(&mut settings);
        self.bin.configure(settings, &self.calendar).unwrap();
        self
    }

    #[track_caller]
    fn tell(&mut self, event: Event) -> Option<Order> {
        self.bin.handle(event, self.now, &self.calendar).unwrap()
    }

    #[track_caller]
    fn after(&mut self, seconds: u32, event: Event) -> Option<Order> {
        self.now += seconds;
        self.tell(event)
    }
}
