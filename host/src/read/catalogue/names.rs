//! Which input a column's header stands for.

use crate::read::Field;
use crate::read::sheet::{Numbers, Row, key};

/// The inputs that a command heeds. A column for any other is only passed through.
#[derive(Clone, Copy)]
pub(super) struct Vocabulary(pub &'static [Field]);

impl Vocabulary {
    /// The columns that the row names, or none if it is no header.
    pub fn named_columns(self, row: &Row) -> Vec<usize> {
        // A near miss counts, so that the message can say what to mend, but not in a part's own row.
        let reading =
            if row.cells().any(Numbers::is_number) { Self::named } else { Self::resembling };
        (0..row.len()).filter(|&column| reading(self, row.cell(column)).is_some()).collect()
    }

    /// The field with this header, in any case and with any spaces or punctuation.
    pub fn named(self, header: &str) -> Option<Field> {
        let (is_percent, header) = (header.contains('%'), key(header));
        let letters = |field: Field| field.name().chars().filter(|&c| c != '_');
        let field = self.0.iter().copied().find(|&field| letters(field).eq(header.chars()));
        // A percentage is not the value itself.
        field.filter(|&field| !is_percent || field == Field::ServiceLevel)
    }

    /// The field that a header such as "Lead time (weeks)" or "pak size" may be meant for.
    pub fn resembling(self, header: &str) -> Option<Field> {
        let header = key(header);
        let resembles = |name: String| {
            name.len() > "stock".len()
                && (header.contains(&name)
                    || header.len().abs_diff(name.len()) <= 1
                        && strsim::osa_distance(&header, &name) <= 1)
        };
        // From the end, so that `lead_time_sd` is tried before `lead_time`.
        self.0.iter().copied().rfind(|field| resembles(key(field.name())))
    }

    /// The same, or else the input that a word of the header points to, as in "Pack qty".
    pub fn hinted(self, header: &str) -> Option<Field> {
        let hint = |word: &str| match &*word.to_lowercase() {
            "lead" => Some(Field::LeadTime),
            "pack" | "multiple" => Some(Field::PackSize),
            "max" | "maximum" => Some(Field::MaxOrder),
            _ => None,
        };
        self.resembling(header)
            .or_else(|| header.split(|c: char| !c.is_alphabetic()).find_map(hint))
    }
}
