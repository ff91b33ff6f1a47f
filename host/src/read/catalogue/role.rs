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
}

/// How a value depends on the unit of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Timing {
    Rate,
    Span,
}

impl Role {
    /// The role that a header's words name best. An input's names are under its own key.
    pub fn named(words: &[String]) -> Option<(Self, Likeness)> {
        let derived = [
            (Self::Demand, "demand"),
            (Self::DemandSpread, "demand_sd"),
            (Self::CurrentSize, "current_size"),
        ];
        let inputs = Field::ALL.iter().map(|&field| (Self::Input(field), field.name()));
        let found = derived.into_iter().chain(inputs);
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
            Self::DemandSpread | Self::CurrentSize => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Input(field) => field.name(),
            Self::Demand | Self::History => "demand",
            Self::DemandSpread => "the demand's standard deviation",
            Self::CurrentSize => "the current order size",
        }
    }
}
