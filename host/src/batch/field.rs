//! The columns that mean something to the optimiser.

use crate::sheet::key;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    ArrivalRate,
    ServiceRate,
    OrderCost,
    HoldingCost,
    MaxOrder,
    PackSize,
    AlwaysStocked,
    Tolerance,
    LeadTime,
    LeadPhases,
    LeadTimeSd,
    ShortageCost,
}

/// In the order of the variants.
const FIELDS: [(Field, &str); Field::COUNT] = [
    (Field::ArrivalRate, "arrival_rate"),
    (Field::ServiceRate, "service_rate"),
    (Field::OrderCost, "order_cost"),
    (Field::HoldingCost, "holding_cost"),
    (Field::MaxOrder, "max_order"),
    (Field::PackSize, "pack_size"),
    (Field::AlwaysStocked, "always_stocked"),
    (Field::Tolerance, "tolerance"),
    (Field::LeadTime, "lead_time"),
    (Field::LeadPhases, "lead_phases"),
    (Field::LeadTimeSd, "lead_time_sd"),
    (Field::ShortageCost, "shortage_cost"),
];

impl Field {
    pub(super) const COUNT: usize = 12;

    pub(super) fn name(self) -> &'static str {
        FIELDS[self as usize].1
    }

    pub(super) fn flag(self) -> String {
        format!("--{}", self.name().replace('_', "-"))
    }

    /// The field with this header, in any case and with any spaces or punctuation.
    pub(super) fn named(header: &str) -> Option<Self> {
        // A percentage is not the value itself.
        let header = Some(header).filter(|header| !header.contains('%')).map(key)?;
        let letters = |name: &'static str| name.chars().filter(|&c| c != '_');
        FIELDS.iter().find(|(_, name)| letters(name).eq(header.chars())).map(|&(field, _)| field)
    }

    /// The field that a header such as "Lead time (weeks)" or "pak size" may be meant for.
    pub(super) fn resembling(header: &str) -> Option<Self> {
        let header = key(header);
        let resembles = |name: String| {
            header.contains(&name)
                || header.len().abs_diff(name.len()) <= 1
                    && strsim::osa_distance(&header, &name) <= 1
        };
        // From the end, so that `lead_time_sd` is tried before `lead_time`.
        FIELDS.iter().rfind(|(_, name)| resembles(key(name))).map(|&(field, _)| field)
    }

    /// The same, or else the rule that a word of the header points to, as in "Pack qty".
    pub(super) fn hinted(header: &str) -> Option<Self> {
        let hint = |word: &str| match &*word.to_lowercase() {
            "lead" => Some(Self::LeadTime),
            "pack" | "multiple" => Some(Self::PackSize),
            "max" | "maximum" => Some(Self::MaxOrder),
            _ => None,
        };
        Self::resembling(header)
            .or_else(|| header.split(|c: char| !c.is_alphabetic()).find_map(hint))
    }
}
