//! Which input each of a header's cells stands for.

use super::heading::{Heading, is_unit};
use super::history::History;
use super::role::Role;
use crate::read::Field;
use crate::table::vocabulary::find;
use crate::table::{Numbers, Row, key, likeness, words};

/// The role of the column that names the parts.
pub(super) const PART: &str = "part";

/// How likely a header is to be that of the parts' names. Lower is likelier.
pub(super) fn part_name_rank(header: &str) -> Option<usize> {
    Some(likeness("part", &words(header))?.rank)
}

/// The inputs that a command heeds. A column for any other is only passed through.
#[derive(Clone, Copy)]
pub(super) struct Vocabulary {
    pub fields: &'static [Field],
    /// Whether the textbook's names count too, and their units are converted.
    pub is_wide: bool,
}

impl Vocabulary {
    /// The columns that the row names, or none if it is no header.
    pub fn named_columns(self, row: &Row) -> Vec<usize> {
        let mut history =
            self.history(row, &Row::default()).map_or(Vec::new(), |found| found.columns);
        history.sort_unstable();
        let others = || (0..row.len()).filter(|column| history.binary_search(column).is_err());
        let numbers = others().filter(|&column| Numbers::is_number(row.cell(column))).count();
        let (mut named, mut has_own_name) = (Vec::new(), false);
        for column in others() {
            let heading = self.heading(row.cell(column)).filter(|own| !own.role.is_aside());
            has_own_name |= heading.as_ref().is_some_and(|heading| {
                heading.rank == 0 && heading.role != Role::Input(Field::Stock)
            });
            // A near miss counts, so that the message can say what to mend, but not in a part's row.
            if heading.is_some() || numbers == 0 && self.resembling(row.cell(column)).is_some() {
                named.push(column);
            }
        }
        // A part may be of the type "Stock", and "Units per year" may stand in a row of units.
        let is_part = !has_own_name && named.len() <= numbers;
        let has_names = || row.cells().any(|cell| part_name_rank(cell).is_some());
        let is_units = || {
            named.iter().all(|&column| is_unit(row.cell(column)))
                && row.cells().filter(|cell| is_unit(cell)).count() > 1
                && !has_names()
        };
        if is_part || is_units() {
            named.clear();
        }
        if !history.is_empty() && (!named.is_empty() || numbers == 0 || has_names()) {
            named.extend(history);
        }
        named
    }

    pub fn history(self, header: &Row, above: &Row) -> Option<History> {
        self.is_wide.then(|| History::find(header, above))?
    }

    /// What the header says, if this command heeds it.
    pub fn heading(self, header: &str) -> Option<Heading> {
        Heading::parse(header, self.fields).filter(|heading| match heading.role {
            Role::Input(field) => {
                self.fields.contains(&field) && (self.is_wide || heading.rank == 0)
            }
            _ => self.is_wide,
        })
    }

    /// The field that a header such as "Lead time (weeks)" or "pak size" may be meant for.
    fn resembling(self, header: &str) -> Option<Field> {
        let header = key(header);
        let resembles = |name: String| {
            name.len() > "stock".len()
                && (header.contains(&name)
                    || header.len().abs_diff(name.len()) <= 1
                        && strsim::osa_distance(&header, &name) <= 1)
        };
        // From the end, so that `lead_time_sd` is tried before `lead_time`.
        self.fields.iter().copied().rfind(|field| resembles(key(field.name())))
    }

    /// The input that a header which is not heeded points to, as "Pack qty" does.
    pub fn hinted(self, header: &str) -> Option<Field> {
        let words = words(header);
        let is_hinted = |field: &&Field| {
            find(&format!("hint.{}", field.name())).is_some_and(|hints| hints.has_any(&words))
        };
        // Leaving out a minimum order changes the answer, so it is worth a word even where unknown.
        let matters = |field: &Field| self.fields.contains(field) || *field == Field::MinOrder;
        let named = Heading::parse(header, self.fields).and_then(|heading| heading.role.field());
        (named.filter(matters))
            .or_else(|| self.resembling(header))
            .or_else(|| Field::ALL.iter().rfind(is_hinted).copied().filter(matters))
    }
}
