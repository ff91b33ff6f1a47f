//! Telling cancelled orders from those that were made, or will be.

use foldhash::HashMap;

use crate::read::Value;
use crate::table::time::{Stamp, is_blank};
use crate::table::vocabulary::list;
use crate::table::{Row, key, words};

/// The most columns that are heeded, and the most verdicts that each remembers.
pub(super) const MOST_COLUMNS: usize = 8;
const MOST_KNOWN: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Silent,
    Stands,
    Cancelled,
    /// A payment that failed is no order, and a print that failed is a job.
    Failed,
}

/// What a row's columns say, with a bit for each.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Status {
    pub(super) cancels: u8,
    pub(super) upholds: u8,
}

pub(super) struct StatusColumn {
    pub(super) index: usize,
    /// It holds a date, a reason or a tick for a cancelled order, and nothing for the others.
    is_mark: bool,
    known: HashMap<String, Verdict>,
}

impl StatusColumn {
    pub(super) fn new(index: usize, is_mark: bool) -> Self {
        Self { index, is_mark, known: HashMap::default() }
    }

    /// `listed` are the user's own words for a row to leave out.
    fn verdict(&mut self, text: &str, listed: &[String]) -> Verdict {
        if let Some(&verdict) = self.known.get(text) {
            return verdict;
        }
        let words = words(text);
        let has = |key| list(key).has_any(&words);
        let cancels = |word: &String| list("cancelled").iter().any(|stem| word.starts_with(stem));
        let verdict = match text {
            "" => Verdict::Silent,
            _ if listed.iter().any(|own| key(own) == key(text)) => Verdict::Cancelled,
            _ if self.is_mark && is_marked(text) => Verdict::Cancelled,
            _ if self.is_mark && is_blank(text) => Verdict::Silent,
            _ if self.is_mark || !listed.is_empty() || has("cancelled.hedge") => Verdict::Stands,
            _ if words.iter().any(cancels) => Verdict::Cancelled,
            _ if has("failed") => Verdict::Failed,
            _ => Verdict::Stands,
        };
        if self.known.len() < MOST_KNOWN {
            self.known.insert(text.to_owned(), verdict);
        }
        verdict
    }
}

/// Whether a cell under a header such as "Cancelled" says that the order was.
pub(super) fn is_marked(text: &str) -> bool {
    !is_blank(text)
        && Value::switch(text) != Some(Value::Switch(false))
        && text.contains(|c: char| c.is_alphanumeric() && c != '0' || c == '✓')
        && !Stamp::parse(text).is_some_and(Stamp::is_placeholder)
}

/// The status of a row, which `shows_work` if it has a start or a completion.
pub(super) fn read(
    columns: &mut [StatusColumn],
    row: &Row,
    listed: &[String],
    shows_work: bool,
) -> Status {
    let mut status = Status::default();
    for (place, column) in columns.iter_mut().enumerate() {
        match column.verdict(row.cell(column.index).trim(), listed) {
            Verdict::Silent if !(column.is_mark && shows_work) => {}
            Verdict::Cancelled => status.cancels |= 1 << place,
            Verdict::Failed if !shows_work => status.cancels |= 1 << place,
            _ => status.upholds |= 1 << place,
        }
    }
    status
}
