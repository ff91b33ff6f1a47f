//! What a header says about a column that holds no moment in time.

use crate::table::time::Name;
use crate::table::vocabulary::list;
use crate::table::{Measure, Row, likeness, words};

/// How surely a header names what the rows of one job share, the surest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum JobName {
    /// An event log's.
    Case,
    Order,
    /// Such as "Ticket no".
    Numbered,
    /// Such as "Ticket".
    Perhaps,
    /// Such as "ID" or "Name".
    Vague,
}

fn names(role: &str, header: &str) -> bool {
    likeness(role, &words(header)).is_some()
}

pub(super) fn job_name(header: &str) -> Option<JobName> {
    let (words, numbering) = (words(header), list("word.numbering"));
    let is_numbered =
        numbering.has_any(&words) && !words.contains(&"name".into()) || header.contains('#');
    let is_vague = !words.is_empty() && words.iter().all(|word| numbering.has(word));
    match ["case", "order", "job"].map(|role| likeness(role, &words).is_some()) {
        [true, ..] => Some(JobName::Case),
        [_, true, _] => Some(JobName::Order),
        [.., true] if is_numbered => Some(JobName::Numbered),
        [.., true] => Some(JobName::Perhaps),
        _ => is_vague.then_some(JobName::Vague),
    }
}

/// Whether a header is like "Cancelled" or "Stornodatum".
pub(super) fn is_cancellation(header: &str) -> bool {
    names("cancellation", header) || Name::parse(header).rank_in("cancellation").is_some()
}

/// How well a header names durations, where less is better.
pub(super) fn duration_rank(header: &str) -> Option<usize> {
    let (name, words) = (Name::parse(header), words(header));
    let is_timed = name.unit.is_some() || words.contains(&"time".into());
    let is_activity = is_timed && list("word.activity").has(&name.stem) && !name.says_date;
    let named = likeness("duration", &words).map(|found| found.rank);
    named.or(is_activity.then_some(usize::MAX - 1)).or(names("hours", header).then_some(usize::MAX))
}

/// Whether a header's cell, such as "Date" or a unit, leaves it to the one above to name the column.
pub(super) fn continues(above: &str, cell: &str) -> bool {
    let (name, own) = (Name::parse(above), Name::parse(cell));
    if name.role().is_some() && !name.is_plain() {
        return own.stem.is_empty();
    }
    if names("subheader", cell) && ["in", "out", "balance"].iter().any(|role| names(role, above)) {
        return true;
    }
    if list("word.quantity").has(above) && (names("in", cell) || names("out", cell)) {
        return true;
    }
    let is_measure = Measure::named(&words(cell).concat()).is_some();
    let is_unit = own.unit.is_some() && own.stem.is_empty() || is_measure;
    let roles =
        ["status", "quantity", "measure", "amount", "material", "product", "movement", "paper"];
    (own.is_blank || is_unit)
        && (roles.iter().any(|role| names(role, above))
            || name.is_plain() && own.is_blank
            || job_name(above).is_some()
            || duration_rank(above).is_some())
}

/// Whether a row only divides the headers above it, as Tally's "Quantity" and "Value" do.
pub(super) fn is_subheader(row: &Row) -> bool {
    row.filled().count() > 1 && row.filled().all(|cell| names("subheader", cell))
}

/// Whether a header names the number of an order or its papers, run together or not.
pub(super) fn numbers_a_paper(header: &[String]) -> bool {
    let numbering = list("word.numbering");
    let name: String = header.iter().filter(|word| !numbering.has(word)).cloned().collect();
    let stems = ["paper", "order", "job"].into_iter().flat_map(|role| list(role).iter());
    let mut rests = stems.filter_map(|stem| name.strip_prefix(&stem.replace(' ', "")));
    rests.any(|rest| rest.is_empty() || numbering.has(rest.trim_start_matches('s')))
}
