//! The events of a job, and the headers that name them.

use super::LogOptions;
use crate::table::time::{Column, Field, Name};
use crate::table::{Row, quoted};

/// The event that a column records.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Arrival,
    Start,
    Completion,
}

impl Role {
    pub(super) const ALL: [Self; 3] = [Self::Arrival, Self::Start, Self::Completion];

    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Arrival => "arrival",
            Self::Start => "start",
            Self::Completion => "completion",
        }
    }

    /// The header that the user gave for this role.
    pub(super) fn given(self, options: &LogOptions) -> Option<&str> {
        match self {
            Self::Arrival => options.arrival_column.as_deref(),
            Self::Start => options.start_column.as_deref(),
            Self::Completion => options.completion_column.as_deref(),
        }
    }
}

impl Name {
    /// The papers that go with an order have dates that stand in for its own.
    pub(super) fn dates_a_paper(&self) -> bool {
        self.says_time && self.rank_in("paper").is_some()
    }

    pub(super) fn may_date_an_event(&self) -> bool {
        self.role().is_some() || self.dates_a_paper()
    }

    pub(super) fn role(&self) -> Option<Role> {
        Role::ALL.into_iter().find(|&role| self.rank(role).is_some())
    }

    /// How well the name fits a role, where less is better. A plain "Date" is a last resort.
    pub(super) fn rank(&self, role: Role) -> Option<usize> {
        let as_last = (self.is_plain() && role == Role::Arrival).then_some(usize::MAX);
        self.rank_in(role.word()).or(as_last)
    }
}

/// Whether any of the events is read from `column`.
pub(super) fn is_used(fields: &[(Role, Field)], column: &Column) -> bool {
    fields.iter().flat_map(|(_, field)| field.columns()).any(|used| used.index == column.index)
}

/// The column with a header that the user gave, or the two of `DATE+TIME`.
pub(super) fn find(header: &Row, given: &str) -> Option<(usize, Option<usize>)> {
    let two = |(date, time)| Some((header.find(date)?, Some(header.find(time)?)));
    given.split_once('+').and_then(two).or_else(|| Some((header.find(given)?, None)))
}

/// What a header must have, for the message when no row has it.
pub(super) fn wanted(options: &LogOptions) -> String {
    match &options.arrival_column {
        Some(given) => format!("the column {}; check --arrival-column", quoted(given)),
        None => "a column of arrivals, such as \"arrival\" or \"order date\"; name it with \
                 --arrival-column"
            .to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::TimeUnit;

    fn role(header: &str) -> Option<Role> {
        Name::parse(header).role()
    }

    #[test]
    fn common_names_have_their_role() {
        for header in ["ORDERDATE", "createdAt", "Date of\narrival", "Time in", "Date (dd/mm/yy)"] {
            assert_eq!(role(header), Some(Role::Arrival), "{header}");
        }
        for header in
            ["Sales order date", "PO Date", "Auftragsdatum", "Bestellt am", "Fecha de creacion"]
        {
            assert_eq!(role(header), Some(Role::Arrival), "{header}");
        }
        assert_eq!(role("Date dispatched"), Some(Role::Completion));
        assert_eq!(role("Actual production start"), Some(Role::Start));
        assert_eq!(role("Finishing Date"), Some(Role::Completion));
        for header in ["", "Order", "Due date", "Service time", "Planned start", "Interarrival"] {
            assert_eq!(role(header), None, "{header}");
        }
    }

    #[test]
    fn a_last_word_can_name_the_unit() {
        assert_eq!(Name::parse("arrival_s").unit, Some((TimeUnit::Second, 1.0)));
        assert_eq!(Name::parse("Arrival (in hours)").unit, Some((TimeUnit::Hour, 1.0)));
        assert_eq!(Name::parse("arrivals").unit, None);
    }
}
