use super::MOST_UNITS;
use crate::min_max::Packing;
use crate::system::check_service_level;
use crate::{Error, Quantity};

/// What a bin's rule is planned for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Goal {
    /// The least cost, where owing one unit for an hour costs this much.
    ShortageCost(f32),
    /// Serving this share of the units at once, from 0.5 to 0.9999.
    ServiceLevel(f32),
}

impl Goal {
    pub(super) fn first_caution(self) -> f32 {
        match self {
            Self::ShortageCost(_) => 0.0,
            Self::ServiceLevel(share) => -libm::logf(1.0 - share),
        }
    }
}

/// What a bin is told, as opposed to what it learns. No count may pass [`MOST_UNITS`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Settings {
    /// The cost of placing an order of any size. The default is 30.
    pub order_cost: f32,
    /// The cost of holding one unit for an hour, above zero. The default is 1.
    pub holding_cost: f32,
    /// The default is a shortage cost of 20.
    pub goal: Goal,
    /// A smaller order is raised to this, and then to whole packs. The default is 1.
    pub min_order: u32,
    /// Every order is a multiple of this. The default is 1.
    pub pack_size: u32,
    /// Stock and open orders together stay within this, but for late orders that an empty scale may
    /// have missed. The default is [`MOST_UNITS`].
    pub capacity: u32,
    /// What the scale reads with the bin empty, in any unit of weight. The default is 0.
    pub tare: f32,
    /// What one unit adds to that. The default of 0 is a bin with no scale.
    pub unit_weight: f32,
}

impl Settings {
    pub(super) const DEFAULT: Self = Self::new(30.0, 1.0, Goal::ShortageCost(20.0));

    /// The defaults, for these costs and this goal.
    pub const fn new(order_cost: f32, holding_cost: f32, goal: Goal) -> Self {
        Self {
            order_cost,
            holding_cost,
            goal,
            min_order: 1,
            pack_size: 1,
            capacity: MOST_UNITS,
            tare: 0.0,
            unit_weight: 0.0,
        }
    }

    pub(super) fn has_scale(&self) -> bool {
        // Comparing floats is slow on a small chip.
        self.unit_weight.abs().to_bits() != 0
    }

    /// Raises `units` to the minimum order, and then to whole packs.
    pub(super) fn raised(&self, units: u32) -> u32 {
        Packing::new(self.min_order, self.pack_size).unwrap_or(Packing::ANY).raised(units)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        Quantity::OrderCost.non_negative(self.order_cost)?;
        Quantity::HoldingCost.positive(self.holding_cost)?;
        Quantity::Tare.non_negative(self.tare)?;
        Quantity::UnitWeight.non_negative(self.unit_weight)?;
        match self.goal {
            Goal::ShortageCost(cost) => _ = Quantity::ShortageCost.non_negative(cost)?,
            Goal::ServiceLevel(share) => check_service_level(share)?,
        }
        let needed = Packing::new(self.min_order, self.pack_size)?.raised(1);
        if needed.max(self.capacity) > MOST_UNITS {
            return Err(Error::TooManyUnits { most: MOST_UNITS });
        }
        if needed > self.capacity { Err(Error::CapacityTooSmall { needed }) } else { Ok(()) }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self::DEFAULT
    }
}
