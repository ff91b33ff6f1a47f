//! Which input each of a header's cells stands for.

use super::heading::{Heading, is_unit};
use super::history::History;
use super::role::Role;
use super::words::{is_in, words};
use crate::read::Field;
use crate::read::sheet::{Numbers, Row, key};

/// Headers of the column that names a part, the likeliest first.
const PART_NAMES: &str = "productid defaultcode internalreference sku itemcode productcode \
                          stockcode partnumber partno itemnumber itemno artikelnummer artikelnr id \
                          code reference referencia codigo codice part item product material \
                          artikel article articulo articolo produit producto produto name";

/// A word that points to an input, in a header that is not understood as a whole.
const HINTS: [(&str, Field); 7] = [
    ("lead", Field::LeadTime),
    ("pack multiple", Field::PackSize),
    ("moq", Field::MinOrder),
    ("max maximum", Field::MaxOrder),
    ("demand usage consumption sales", Field::ArrivalRate),
    ("holding carrying", Field::HoldingCost),
    ("ordering", Field::OrderCost),
];

/// How likely a header is to be that of the parts' names. Lower is likelier.
pub(super) fn part_name_rank(header: &str) -> Option<usize> {
    let header = words(header).concat();
    PART_NAMES.split(' ').position(|name| name == header)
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
        let columns = |is_named: &dyn Fn(&str) -> bool| -> Vec<_> {
            (0..row.len()).filter(|&column| is_named(row.cell(column))).collect()
        };
        let history = self.history(row, &Row::default()).map_or(Vec::new(), |found| found.columns);
        // "Units per year" names an input, but not in a row of units.
        let is_name = |cell: &str| {
            !is_unit(cell) && (self.heading(cell).is_some() || part_name_rank(cell).is_some())
        };
        if history.is_empty() && columns(&is_unit).len() > 1 && !row.cells().any(is_name) {
            return Vec::new();
        }
        let numbers = columns(&Numbers::is_number);
        // A near miss counts, so that the message can say what to mend, but not in a part's own row.
        let mut named = match numbers.iter().all(|column| history.binary_search(column).is_ok()) {
            true => {
                columns(&|cell| self.heading(cell).is_some() || self.resembling(cell).is_some())
            }
            false => columns(&|cell| self.heading(cell).is_some()),
        };
        let is_alone =
            named.len() == 1 && self.heading(row.cell(named[0])).is_some_and(|own| own.rank > 0);
        if is_alone && numbers.len() > history.len() {
            named.clear();
        }
        if !named.is_empty()
            || numbers.is_empty()
            || row.cells().any(|cell| part_name_rank(cell).is_some())
        {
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
        let hint =
            |word: &String| HINTS.iter().find(|(list, _)| is_in(list, word)).map(|hint| hint.1);
        // Leaving out a minimum order changes the answer, so it is worth a word even where unknown.
        let matters = |field: &Field| self.fields.contains(field) || *field == Field::MinOrder;
        let named = Heading::parse(header, self.fields).and_then(|heading| heading.role.field());
        (named.filter(matters))
            .or_else(|| self.resembling(header))
            .or_else(|| words(header).iter().find_map(hint).filter(matters))
    }
}
