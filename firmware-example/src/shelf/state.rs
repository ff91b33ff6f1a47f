//! The bins, with what the protocol adds to them: names, a clock and ids.

use lotwise_core::shelf::{Bin, Event, MOST_UNITS};
use lotwise_core::{Calendar, Error, Quantity};
use serde::{Deserialize, Serialize};

use super::command::{Change, Report, Setting};
use super::{BINS, Name};
use crate::protocol::Refusal;
use crate::protocol::sequence::{LONGEST_GAP, check_gap, is_repeat, lead};

/// The memory for one bin, which a [`Session`](super::Session) borrows.
#[derive(Clone, Debug)]
pub struct Place {
    pub(super) bin: Bin,
    pub(super) name: Name,
    pub(super) is_used: bool,
    /// How far the bin has followed the shelf.
    pub(super) epoch: Epoch,
}

impl Place {
    /// A bin that is not in use.
    pub const UNUSED: Self = Self {
        bin: Bin::new(),
        name: Name::new(),
        is_used: false,
        epoch: Epoch { clock_moves: 0, calendars: 0 },
    };
}

/// Sums up the changes that touch every bin, so that one record saves such a change for all.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Epoch {
    /// The seconds that the clock has been moved by with no time passing.
    clock_moves: i32,
    /// How often the calendar has changed.
    calendars: u32,
}

/// An order's units and number.
pub type Answer = Option<(u32, u16)>;

/// The last event that had an id, and its answer.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Numbered {
    pub id: u32,
    pub index: u8,
    /// As [`fingerprint`] gives it.
    event: (u8, u32, u16),
    pub order: Answer,
}

/// What every record holds. The order and the types of the fields are the format.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Notes {
    /// The time of the last event or `clock`.
    pub clock: Option<u32>,
    last_event: Option<u32>,
    /// Whether a time has ever been given. Until then the clock counts from the first start.
    knows_time: bool,
    pub epoch: Epoch,
    /// Whether saved state was lost, and nobody has acknowledged that.
    pub state_lost: bool,
    pub last_numbered: Option<Numbered>,
}

/// All but the bins.
#[derive(Clone, Copy)]
pub struct Common {
    pub notes: Notes,
    pub calendar: Calendar,
    pub modbus: Option<u8>,
    /// The shop's time minus the board's uptime.
    pub clock_offset: u32,
}

pub struct Shelf<'a> {
    pub places: &'a mut [Place; BINS],
    pub common: Common,
}

impl<'a> Shelf<'a> {
    pub fn new(places: &'a mut [Place; BINS]) -> Self {
        places.fill(Place::UNUSED);
        let (notes, calendar) = (Notes::default(), Calendar::ALWAYS_OPEN);
        Self { places, common: Common { notes, calendar, modbus: None, clock_offset: 0 } }
    }

    /// The shop's time.
    pub fn now(&self, uptime: u32) -> u32 {
        uptime.wrapping_add(self.common.clock_offset)
    }

    /// The index of the bin with this number or name.
    pub fn find(&self, word: &str) -> Result<usize, Refusal> {
        let named = || self.places.iter().position(|place| place.name.eq_ignore_ascii_case(word));
        word.parse().ok().and_then(index_of).or_else(named).ok_or(Refusal::UnknownBin)
    }

    /// Has every bin follow the changes to the clock and the calendar.
    pub fn catch_up(&mut self) {
        let epoch = self.common.notes.epoch;
        for place in self.places.iter_mut() {
            let old = core::mem::replace(&mut place.epoch, epoch);
            place.bin.move_clock(epoch.clock_moves.wrapping_sub(old.clock_moves));
            if place.is_used && old.calendars != epoch.calendars {
                place.bin.replan(&self.common.calendar);
            }
        }
    }

    /// The answer that `report` had before, if its id shows that it has been counted already.
    pub fn repeat(&self, index: usize, report: Report) -> Result<Option<Answer>, Refusal> {
        let Some((id, last)) = report.id.zip(self.common.notes.last_numbered) else {
            return Ok(None);
        };
        let is_same = (index, fingerprint(report.event)) == (last.index.into(), last.event);
        Ok(is_repeat(id, last.id, is_same)?.then_some(last.order))
    }

    pub fn report(&mut self, index: usize, report: Report, uptime: u32) -> Result<Answer, Refusal> {
        let Report { event, time, id } = report;
        let now = time.unwrap_or(self.now(uptime));
        let (place, Common { notes, calendar, .. }) = (&mut self.places[index], &mut self.common);
        if !place.is_used && !matches!(event, Event::Counted(_)) {
            return Err(Refusal::UnusedBin);
        }
        check_gap(time, notes.clock)?;
        if let Some(early @ ..0) = notes.clock.map(|clock| lead(now, clock)) {
            return Err(Error::TimeRanBackward { ticks: early.unsigned_abs() }.into());
        }
        let order =
            place.bin.handle(event, now, calendar)?.map(|order| (order.units, order.number));
        place.is_used = true;
        (notes.clock, notes.last_event) = (Some(now), Some(now));
        notes.knows_time |= time.is_some();
        if let Some(id) = id {
            let (index, event) = (index as u8, fingerprint(event));
            notes.last_numbered = Some(Numbered { id, index, event, order });
        }
        self.common.clock_offset = now.wrapping_sub(uptime);
        Ok(order)
    }

    /// Leaves the bins as they are, until [`catch_up`](Self::catch_up).
    pub fn change(&mut self, change: Change, uptime: u32) {
        let notes = &mut self.common.notes;
        match change {
            Change::Clock(now) => self.set_clock(now, uptime),
            Change::Shift(calendar) => {
                self.common.calendar = calendar;
                notes.epoch.calendars = notes.epoch.calendars.wrapping_add(1);
            }
            Change::Modbus(address) => self.common.modbus = address,
            Change::Acknowledge => notes.state_lost = false,
        }
    }

    /// The board's clock stands still while it is off, so a later time is time that has passed.
    fn set_clock(&mut self, now: u32, uptime: u32) {
        let notes = &mut self.common.notes;
        let last = notes.last_event.unwrap_or(now);
        if !notes.knows_time || !(0..=LONGEST_GAP).contains(&lead(now, last)) {
            notes.epoch.clock_moves = notes.epoch.clock_moves.wrapping_add(lead(now, last));
            notes.last_event = notes.last_event.and(Some(now));
        }
        (notes.clock, notes.knows_time) = (Some(now), true);
        self.common.clock_offset = now.wrapping_sub(uptime);
    }

    pub fn set(&mut self, index: usize, setting: &Setting) -> Result<(), Refusal> {
        if let Setting::Name(name) = setting
            && self.find(name).is_ok_and(|other| other != index)
        {
            return Err(Refusal::NameTaken);
        }
        let (place, calendar) = (&mut self.places[index], &self.common.calendar);
        let mut settings = *place.bin.settings();
        match *setting {
            Setting::Clear => {
                *place = Place { epoch: place.epoch, ..Place::UNUSED };
                return Ok(());
            }
            Setting::Name(ref name) => place.name = name.clone(),
            Setting::LeadTime { mean, sd } => place.bin.guess_lead_time(mean, sd, calendar)?,
            Setting::Guess { rate, sd, hours } => {
                place.bin.guess_demand(rate, sd, hours, calendar)?;
            }
            Setting::Costs { order, holding } => {
                (settings.order_cost, settings.holding_cost) = (order, holding);
            }
            Setting::Goal(goal) => settings.goal = goal,
            Setting::MinOrder(units) => settings.min_order = units,
            Setting::PackSize(units) => settings.pack_size = units,
            Setting::Capacity(units) => settings.capacity = units.unwrap_or(MOST_UNITS),
            Setting::Tare(weight) => settings.tare = weight,
            Setting::UnitWeight(Some(0.0)) => Err(Error::NotPositive(Quantity::UnitWeight))?,
            Setting::UnitWeight(weight) => settings.unit_weight = weight.unwrap_or(0.0),
        }
        if settings != *place.bin.settings() {
            place.bin.configure(settings, calendar)?;
        }
        place.is_used = true;
        Ok(())
    }
}

pub fn index_of(number: u32) -> Option<usize> {
    (number as usize).checked_sub(1).filter(|&index| index < BINS)
}

/// Tells events apart by a kind, a value and an order's number.
fn fingerprint(event: Event) -> (u8, u32, u16) {
    match event {
        Event::Wanted(units) => (1, units, 0),
        Event::Delivered(Some(units)) => (2, units, 0),
        Event::OrderDelivered { number, units: Some(units) } => (2, units, number),
        Event::Delivered(None) => (3, 0, 0),
        Event::OrderDelivered { number, units: None } => (3, 0, number),
        Event::Ordered(units) => (4, units, 0),
        Event::Counted(units) => (5, units, 0),
        Event::Weighed(weight) => (7, weight.to_bits(), 0),
        _ => (0, 0, 0),
    }
}
