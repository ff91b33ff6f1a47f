//! What a user says that a column is, or that one of its values means.

use std::fmt;
use std::str::FromStr;

use super::numeral::split_unit;
use super::vocabulary::{find, folded};
use super::{Origin, Row, Sheet, one_line, quoted};
use crate::{Error, Result};

/// The role of a column that is not to be read.
const NO_ROLE: &str = "none";

/// A column's role, from `HEADER=ROLE`, or the meaning of a value, from `HEADER:VALUE=MEANING`.
///
/// A header may be a position, as in `#3`. A value is read as if its meaning were written there.
///
/// ```
/// let mut options = lotwise::SheetOptions::default();
/// options.columns = vec!["Antal=quantity".parse()?, "UoM:carton=24 pcs".parse()?];
/// # Ok::<(), lotwise::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ColumnRule {
    subject: String,
    meaning: String,
}

impl FromStr for ColumnRule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.rsplit_once('=').map(|(left, right)| (left.trim(), right.trim())) {
            Some((subject, meaning)) if !subject.is_empty() => {
                Ok(Self { subject: subject.into(), meaning: meaning.into() })
            }
            _ => Err(Error::invalid(
                "column",
                "write HEADER=ROLE, as in Antal=quantity, or HEADER:VALUE=MEANING, as in Type:Z61=issue",
            )),
        }
    }
}

impl fmt::Display for ColumnRule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}={}", self.subject, self.meaning)
    }
}

impl ColumnRule {
    /// The column that the rule is for, and the value if it is for one. Either may hold a colon.
    pub(super) fn target(&self, header: &Row) -> Option<(usize, Option<&str>)> {
        let value = |(colon, _)| {
            let (name, value) = self.subject.split_at(colon);
            Some((header.find(name)?, Some(value[1..].trim())))
        };
        let whole = header.find(&self.subject).map(|column| (column, None));
        let is_exact = whole.is_some_and(|(column, _)| header.cell(column).contains(':'));
        whole
            .filter(|_| is_exact)
            .or_else(|| self.subject.rmatch_indices(':').find_map(value))
            .or(whole)
    }
}

/// The flag that says something of a column, ready to be typed.
pub(crate) fn column_flag(subject: &str, meaning: &str) -> String {
    format!("--column {:?}", format!("{}={meaning}", one_line(subject)))
}

/// A role without the unit that may follow it, as in `quantity (kg)`.
pub(crate) fn role_name(role: &str) -> String {
    folded(role.split(['(', '[']).next().unwrap_or(role).trim()).replace([' ', '-'], "_")
}

/// A value of one column, folded, and what is read in its place.
pub(super) struct Meaning {
    column: usize,
    value: String,
    text: String,
}

impl Meaning {
    /// The cell as it is meant. The value may be the unit of a quantity, as in `3 boxes`.
    fn of(&self, cell: &str) -> Option<String> {
        let (number, unit) = split_unit(cell);
        let is_unit = || !number.is_empty() && !unit.is_empty() && folded(unit) == self.value;
        let whole = (folded(cell) == self.value).then(|| self.text.clone());
        whole.or_else(|| is_unit().then(|| format!("{number} x {}", self.text)))
    }
}

impl Sheet {
    /// Applies the user's rules, once the header is whole. `roles` lists those that `is_role` takes.
    ///
    /// A rule for another kind of table is passed over, since one scenario serves them all.
    pub(crate) fn heed(
        &mut self,
        rules: &[ColumnRule],
        is_role: impl Fn(&str) -> bool,
        roles: &str,
    ) -> Result<()> {
        self.roles = vec![None; self.header.len()];
        for rule @ ColumnRule { meaning, .. } in rules {
            match rule.target(&self.header) {
                Some((column, Some(value))) => {
                    let (value, text) = (folded(value).into_owned(), meaning.clone());
                    self.meanings.insert(0, Meaning { column, value, text });
                }
                Some((column, None)) if role_name(meaning) == NO_ROLE || is_role(meaning) => {
                    self.roles[column] = Some(meaning.clone());
                }
                Some(_) if find(&role_name(meaning)).is_none() => {
                    let cause =
                        format!("{} is no role; give --column {roles} or none", quoted(meaning));
                    return Err(Error::invalid("column", cause));
                }
                found => self.notes.push(format!(
                    "--column {} was not used, as this table has no such {}.",
                    quoted(&rule.to_string()),
                    if found.is_some() { "role" } else { "column" }
                )),
            }
        }
        Ok(())
    }

    /// The role that the user gave a column, with any unit.
    pub(crate) fn role_of(&self, column: usize) -> Option<&str> {
        self.roles.get(column)?.as_deref()
    }

    /// The header, with the user's roles in place of their columns' names.
    pub(crate) fn meant_header(&self) -> Row {
        let cells =
            self.header.cells().enumerate().map(|(at, own)| self.role_of(at).unwrap_or(own));
        Row::of(self.header.line(), cells)
    }

    pub(super) fn translate(&self, row: &mut Row) {
        let meant = |column| {
            let mut own = self.meanings.iter().filter(|own| own.column == column);
            own.find_map(|own| own.of(row.cell(column).trim()))
        };
        if self.meanings.iter().any(|own| meant(own.column).is_some()) {
            let mut translated = Row::default();
            translated.begin(row.line());
            for column in 0..row.len() {
                match meant(column) {
                    Some(text) => translated.push(&text, Origin::Text),
                    None => translated.push(row.cell(column), row.origin(column)),
                }
            }
            *row = translated;
        }
    }
}
