use crate::min_max::Packing;
use crate::optimizer::Rules;
use crate::system::check_service_level;
use crate::{Calendar, Error, Quantity, Real};

/// Past this, one job would move an `f32` mean by little more than its rounding.
pub(super) const LONGEST_MEMORY: u32 = 100_000;

/// Within this factor of 1, any count of ticks is a time that `f32` can hold and invert.
const WIDEST_TICK_SCALE: f32 = 1e18;

/// When an order becomes stock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Deliveries {
    /// At [`Event::Delivered`](super::Event::Delivered). Until then only a min/max rule orders more.
    Reported,
    /// At once, as when material is fetched from a store next door.
    Instant,
}

/// What a controller is told, as opposed to what it learns.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Settings<T> {
    /// The cost of placing an order of any size.
    pub order_cost: T,
    /// The cost of holding one unit for one unit of time.
    pub holding_cost: T,
    /// The clock's ticks in the unit of time that the rates and the holding cost use.
    pub ticks_per_unit: T,
    /// The policies that a plan may choose from.
    pub rules: Rules,
    /// A job's weight in the estimates falls by a factor of e over this many later jobs. It is
    /// from 2 to 100,000. The default of 200 leaves each rate a standard error of 5%. A min/max
    /// plan raises it to the jobs of ten lead times, and lowers the threshold to match.
    pub memory: u32,
    /// A new plan starts once an estimate has moved by this share. The default is 0.05.
    pub replan_threshold: T,
    /// The default is [`Deliveries::Reported`].
    pub deliveries: Deliveries,
    /// The cost of delaying one job for one unit of time for lack of material. Only with one do
    /// plans allow for the lead time and the size of jobs. The default is `None`.
    pub shortage_cost: Option<T>,
    /// A smaller order is raised to this, and then to whole packs. The default is 1.
    pub min_order: u32,
    /// As `memory`, for the lead time and in orders. The default is 20.
    pub lead_memory: u32,
    /// The share of jobs that are not to be held up, from 0.5 to 0.9999. It takes the place of the
    /// shortage cost. The default is `None`.
    pub service_level: Option<T>,
    /// Whether a min/max plan takes its demand from a [learner](crate::learner), which sees batches
    /// and busy spells. By default jobs are taken to arrive at random, at a steady rate.
    pub learns_bursts: bool,
    /// When jobs arrive and the machine works. The rates then count open time only, while costs and
    /// lead times run on. The clock must count Unix seconds. The default is always open.
    pub calendar: Calendar,
}

impl<T: Real> Settings<T> {
    /// The defaults, for these costs and this clock.
    pub fn new(order_cost: T, holding_cost: T, ticks_per_unit: T) -> Self {
        Self {
            order_cost,
            holding_cost,
            ticks_per_unit,
            rules: Rules::new(),
            memory: 200,
            replan_threshold: T::widened(0.05),
            deliveries: Deliveries::Reported,
            shortage_cost: None,
            min_order: 1,
            lead_memory: 20,
            service_level: None,
            learns_bursts: false,
            calendar: Calendar::ALWAYS_OPEN,
        }
    }

    /// Whether it has a service level, learns bursts or has a calendar.
    pub fn has_options(&self) -> bool {
        self.has_periods() || self.has_calendar()
    }

    pub(super) fn minds_shortages(&self) -> bool {
        self.shortage_cost.is_some() || self.service_level.is_some()
    }

    pub(super) fn has_periods(&self) -> bool {
        self.learns_bursts || self.service_level.is_some()
    }

    pub(super) fn has_calendar(&self) -> bool {
        self.calendar.has_spans()
    }

    /// What a `cost` that runs on through closed time comes to in a unit of open time.
    pub(super) fn per_open_time(&self, cost: T) -> T {
        if self.has_calendar() { cost / T::widened(self.calendar.open_share()) } else { cost }
    }

    pub(super) fn packing(&self) -> Packing {
        Packing::new(self.min_order, self.rules.pack_size).unwrap_or(Packing::ANY)
    }

    /// The most whole packs that a plan may order, in units.
    pub(super) fn largest_order(&self) -> u32 {
        let whole = |cap: u32| cap - cap.checked_rem(self.rules.pack_size).unwrap_or(0);
        self.rules.max_order.map_or(u32::MAX, whole)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        Quantity::OrderCost.non_negative(self.order_cost)?;
        Quantity::HoldingCost.non_negative(self.holding_cost)?;
        Quantity::ReplanThreshold.non_negative(self.replan_threshold)?;
        let ticks = Quantity::TicksPerUnit.positive(self.ticks_per_unit)?;
        let widest = T::widened(WIDEST_TICK_SCALE);
        if ticks > widest || ticks * widest < T::ONE {
            return Err(Error::OutOfScale(Quantity::TicksPerUnit));
        }
        if ![self.memory, self.lead_memory]
            .iter()
            .all(|memory| (2..=LONGEST_MEMORY).contains(memory))
        {
            return Err(Error::MemoryOutOfRange { longest: LONGEST_MEMORY });
        }
        if let Some(shortage_cost) = self.shortage_cost {
            Quantity::ShortageCost.non_negative(shortage_cost)?;
        }
        self.service_level.map_or(Ok(()), check_service_level)?;
        if self.minds_shortages() {
            Quantity::HoldingCost.positive(self.holding_cost)?;
        }
        self.rules.check()?;
        match self.largest_order() {
            largest if self.min_order > largest => {
                Err(Error::MinOrderExceedsCap { min_order: self.min_order, largest })
            }
            _ => Ok(()),
        }
    }
}
