//! Choosing columns by a table's header and its first rows.

use super::time::{NumberDates, Stamp, is_blank};
use super::vocabulary::list;
use super::{Numbers, Row, Sheet, column_flag, likeness, one_line, quoted, role_name, words};
use crate::Result;

/// The rows in which a column must show what it holds.
const ROWS: usize = 100;

pub(crate) struct Preview {
    pub header: Row,
    /// The role that the user gave each column.
    roles: Vec<Option<String>>,
    /// The words of each header, or of that role.
    pub words: Vec<Vec<String>>,
    pub rows: Vec<Row>,
}

impl Preview {
    /// Reads the sheet's first rows, and rewinds it.
    pub fn of(sheet: &mut Sheet) -> Result<Self> {
        let (mut rows, mut row) = (Vec::new(), Row::default());
        while rows.len() < ROWS && sheet.read(&mut row)? {
            rows.push(row.clone());
        }
        sheet.rewind()?;
        let header = sheet.header().clone();
        let roles = (0..header.len()).map(|at| sheet.role_of(at).map(str::to_owned)).collect();
        let mut preview = Self { header, roles, words: Vec::new(), rows };
        preview.words = preview.titles().map(|title| words(without_path(title))).collect();
        Ok(preview)
    }

    /// A column's header, unless the user has said what it is.
    pub fn title(&self, column: usize) -> &str {
        self.roles[column].as_deref().unwrap_or(self.header.cell(column))
    }

    pub fn titles(&self) -> impl Iterator<Item = &str> {
        (0..self.header.len()).map(|column| self.title(column))
    }

    /// The columns of which the user has said nothing.
    pub fn open_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.header.len()).filter(|&column| self.roles[column].is_none())
    }

    /// The columns that the user gave `role`.
    pub fn given(&self, role: &str) -> Vec<usize> {
        let has_role = |own: &String| role_name(own) == role;
        (0..self.header.len()).filter(|&at| self.roles[at].as_ref().is_some_and(has_role)).collect()
    }

    /// The flag that gives a column a role.
    pub fn flag(&self, column: usize, role: &str) -> String {
        column_flag(&self.address(column), role)
    }

    /// A column's header, or its place if that would not find it.
    pub fn address(&self, column: usize) -> String {
        let header = one_line(self.header.cell(column));
        if self.header.find(&header) == Some(column) { header } else { format!("#{}", column + 1) }
    }

    /// Whether most of a column's cells are dates. Of plain numbers, only the likes of 20250113 count.
    pub fn has_dates(&self, column: usize) -> bool {
        let has_day = |cell: &str| Stamp::parse(cell).is_some_and(|stamp| stamp.day.is_some());
        self.is_mostly(column, |cell| match Numbers::is_number(cell) {
            true => NumberDates::Digits.read(cell, None).is_some(),
            false => has_day(cell),
        })
    }

    /// A column's header, for a message.
    pub fn name(&self, column: usize) -> String {
        quoted(&one_line(self.header.cell(column)))
    }

    /// A column's cells that say something.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.cell(column).trim()).filter(|cell| !is_blank(cell))
    }

    pub fn is_mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        2 * self.cells(column).filter(|cell| test(cell)).count() > self.cells(column).count()
    }

    /// Whether the column's header is a name of `role`.
    pub fn names(&self, role: &str, column: usize) -> bool {
        likeness(role, &self.words[column]).is_some()
    }

    /// The columns that the user gave `role`, or else those that name it, the likeliest first.
    pub fn named(&self, role: &str) -> Vec<usize> {
        let ranked = self.ranked(|column| Some(likeness(role, &self.words[column])?.rank));
        let given = self.given(role);
        if given.is_empty() {
            ranked.into_iter().map(|(_, column)| column).collect()
        } else {
            given
        }
    }

    /// The open columns that have a rank, each after it, the least first.
    pub fn ranked<R: Ord>(&self, rank: impl Fn(usize) -> Option<R>) -> Vec<(R, usize)> {
        let ranked = self.open_columns().filter_map(|column| Some((rank(column)?, column)));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_unstable();
        ranked
    }

    /// The first of some columns, with a note of the next, which `flag` can choose.
    pub fn best(&self, columns: &[usize], flag: &str, notes: &mut Vec<String>) -> Option<usize> {
        if let [best, next, ..] = *columns {
            let (best, next) = (self.name(best), self.name(next));
            notes.push(format!("{best} was read, and not {next}. Choose with {flag}."));
        }
        columns.first().copied()
    }
}

/// Odoo heads the field of a document's lines as in "Stock Moves/Quantity".
fn without_path(header: &str) -> &str {
    let path = header.split_once('/').filter(|(path, _)| list("word.lines").has_any(&words(path)));
    path.map_or(header, |(_, field)| field)
}
