//! What a column's header says about it.

use super::calendar::Stamp;
use super::{LogOptions, TimeUnit};
use crate::sheet::{Numbers, Row, key, quoted};

/// Words that say only that a column holds times.
const TIME_WORDS: [&str; 9] =
    ["timestamp", "datetime", "date", "time", "times", "stamp", "datum", "uhrzeit", "zeit"];
const FILLERS: [&str; 8] = ["at", "on", "of", "the", "ts", "dt", "utc", "local"];
/// Words that change nothing in front of a name, as in "production start".
const PREFIXES: [&str; 7] =
    ["actual", "job", "order", "production", "processing", "service", "work"];
/// Names that are times only beside a time word: "Order" alone is a reference number.
const WEAK_NAMES: [&str; 8] =
    ["order", "request", "entry", "in", "out", "bestell", "ship", "close"];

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

    /// Common names, the most telling first.
    fn names(self) -> &'static str {
        match self {
            Self::Arrival => {
                "arrival arrivals arrived arrive order ordered received placed created creation \
                 submitted requested request booked opened released release entered entry in \
                 eingang auftragseingang bestell"
            }
            Self::Start => "start started starting begin began begun beginning beginn",
            Self::Completion => {
                "completion completions completed complete finish finished finishing done end \
                 ended ending departure departures departed closed close out shipped ship fertig \
                 fertigstellung ende"
            }
        }
    }
}

/// A header taken apart.
#[derive(Debug, Clone)]
pub(super) struct Name {
    /// What is left without time words and the unit. It is empty for a plain "Date".
    pub(super) stem: String,
    /// The unit that the header names, and how many of the column's numbers make one of it.
    pub(super) unit: Option<(TimeUnit, f64)>,
    pub(super) says_date: bool,
    says_time: bool,
}

impl Name {
    pub(super) fn parse(header: &str) -> Self {
        let mut words = words(header);
        let unit = words.last().and_then(|word| match word.as_str() {
            "ms" | "millis" | "milliseconds" => Some((TimeUnit::Second, 1000.0)),
            word => Some((word.parse().ok()?, 1.0)),
        });
        if unit.is_some() {
            words.pop();
            words.pop_if(|word| word == "in");
        }
        let count = words.len();
        words.retain(|word| !TIME_WORDS.contains(&&**word) && !FILLERS.contains(&&**word));
        let mut says_time = unit.is_some() || words.len() < count;
        while words.len() > 1 && PREFIXES.contains(&&*words[0]) {
            words.remove(0);
        }
        let mut stem = words.concat();
        // Words can be run together, as in ORDERDATE.
        if let Some(shorter) = TIME_WORDS.iter().find_map(|word| stem.strip_suffix(word)) {
            (stem, says_time) = (shorter.to_owned(), true);
        }
        let says_date = ["date", "datum"].iter().any(|word| key(header).contains(word));
        Self { stem, unit, says_date, says_time }
    }

    /// How well the name fits a role, where less is better. A plain "Date" is a last resort.
    pub(super) fn rank(&self, role: Role) -> Option<usize> {
        if self.stem.is_empty() {
            return (self.says_time && role == Role::Arrival).then_some(usize::MAX);
        }
        let rank = role.names().split(' ').position(|name| name == self.stem)?;
        (self.says_time || !WEAK_NAMES.contains(&&*self.stem)).then_some(rank)
    }
}

/// Words in lower case, split at punctuation and inside camelCase, without a date's pattern.
fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in header.chars() {
        if previous.is_lowercase() && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphanumeric() { character } else { ' ' });
        previous = character;
    }
    let is_pattern = |word: &&str| ["dd", "mm", "yy", "yyyy", "hh", "ss"].contains(word);
    spaced.to_lowercase().split_whitespace().filter(|w| !is_pattern(w)).map(String::from).collect()
}

/// The column with a header that the user gave, or the two of `DATE+TIME`.
pub(super) fn find(header: &Row, given: &str) -> Option<(usize, Option<usize>)> {
    let one = |name: &str| {
        let (name, wanted) = (name.trim(), key(name));
        let exact = header.cells().position(|cell| !name.is_empty() && cell.trim() == name);
        exact.or_else(|| header.cells().position(|cell| !wanted.is_empty() && key(cell) == wanted))
    };
    let two = || {
        let (date, time) = given.split_once('+')?;
        Some((one(date)?, Some(one(time)?)))
    };
    two().or_else(|| Some((one(given)?, None)))
}

pub(super) fn is_header(row: &Row, options: &LogOptions) -> bool {
    if let Some(given) = &options.arrival_column {
        return find(row, given).is_some();
    }
    // "Created, 2025-01-13" is a detail of the export, and a job's status may be "Received".
    row.cells().any(|cell| Name::parse(cell).rank(Role::Arrival).is_some())
        && !row.cells().any(|cell| Numbers::is_number(cell) || Stamp::parse(cell).is_some())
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

    fn role(header: &str) -> Option<Role> {
        Role::ALL.into_iter().find(|&role| Name::parse(header).rank(role).is_some())
    }

    #[test]
    fn common_names_have_their_role() {
        for header in ["ORDERDATE", "createdAt", "Date of\narrival", "Time in", "Date (dd/mm/yy)"] {
            assert_eq!(role(header), Some(Role::Arrival), "{header}");
        }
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
