//! What a catalogue's column can hold.

use crate::read::Field;
use crate::table::{Likeness, likeness};

/// An input, or something that inputs are worked out from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Input(Field),
    /// Units used in a period, where an arrival rate counts jobs.
    Demand,
    /// The standard deviation of that.
    DemandSpread,
    /// Units used in one period of the past.
    History,
    /// The order size of the current rule.
    CurrentSize,
    /// The stock less what is reserved.
    Available,
    /// What turns demand in money into units.
    SellingPrice,
    /// How much the price is for, such as 100.
    PriceUnit,
    /// The unit of measure that stock is counted in.
    Unit,
    /// The one that the supplier counts in.
    OrderUnit,
    /// The units of stock in one of those.
    Conversion,
    /// Whether the part is kept in stock at all.
    Stocked,
}

/// The roles that are no inputs, with their keys in the vocabulary.
pub(super) const OTHERS: [(Role, &str); 9] = [
    (Role::Demand, "demand"),
    (Role::DemandSpread, "demand_sd"),
    (Role::CurrentSize, "current_size"),
    (Role::Available, "available"),
    (Role::SellingPrice, "selling_price"),
    (Role::OrderUnit, "order_unit"),
    (Role::Unit, "unit"),
    (Role::Conversion, "conversion"),
    (Role::Stocked, "stocked"),
];

/// The roles of columns that are passed through, and tell one offer of a part from another.
pub(super) const OF_OFFERS: [&str; 5] =
    ["supplier", "warehouse", "preferred", "break_quantity", "description"];

/// How a value depends on the unit of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Timing {
    Rate,
    Span,
}

impl Role {
    /// The role that a header's words name best. An input's names are under its own key.
    pub fn named(words: &[String]) -> Option<(Self, Likeness)> {
        let inputs = Field::ALL.iter().map(|&field| (Self::Input(field), field.name()));
        let found = OTHERS.into_iter().chain(inputs);
        let found = found.filter_map(|(role, key)| Some((role, likeness(key, words)?)));
        found.min_by_key(|(_, likeness)| (likeness.dropped, likeness.is_weak))
    }

    pub fn timing(self) -> Option<Timing> {
        use Field::*;
        match self {
            Self::Demand | Self::DemandSpread | Self::History => Some(Timing::Rate),
            Self::Input(ArrivalRate | ServiceRate | HoldingCost | HoldingRate | ShortageCost) => {
                Some(Timing::Rate)
            }
            Self::Input(LeadTime | LeadTimeSd | Review) => Some(Timing::Span),
            _ => None,
        }
    }

    /// The input that it fills.
    pub fn field(self) -> Option<Field> {
        match self {
            Self::Input(field) => Some(field),
            Self::Demand | Self::History => Some(Field::ArrivalRate),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Input(field) => field.name(),
            Self::Demand | Self::History => "demand",
            Self::DemandSpread => "the demand's standard deviation",
            Self::CurrentSize => "the current order size",
            Self::Available => "the stock less what is reserved",
            Self::SellingPrice => "the selling price",
            Self::PriceUnit => "the quantity that a price is for",
            Self::Unit => "the unit of stock",
            Self::OrderUnit => "the unit of the minimum order",
            Self::Conversion => "the units of stock in an order's unit",
            Self::Stocked => "whether a part is stocked",
        }
    }

    /// Whether it only qualifies other columns, and so is passed through as it is.
    pub fn is_aside(self) -> bool {
        use Role::*;
        matches!(self, SellingPrice | PriceUnit | Unit | OrderUnit | Conversion | Stocked)
    }

    /// Whether it counts units of stock.
    pub fn is_quantity(self) -> bool {
        use Field::*;
        match self {
            Self::Input(field) => matches!(
                field,
                MinOrder
                    | MaxOrder
                    | PackSize
                    | Stock
                    | OnOrder
                    | Need
                    | CurrentMin
                    | CurrentMax
                    | Capacity
            ),
            other => !other.is_aside(),
        }
    }

    /// Whether it is money for each unit of stock.
    pub fn is_price(self) -> bool {
        matches!(self, Self::Input(Field::UnitCost | Field::HoldingCost) | Self::SellingPrice)
    }
}
