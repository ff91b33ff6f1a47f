//! Choosing columns by a table's header and its first rows.

use super::time::is_blank;
use super::{Row, Sheet, likeness, one_line, quoted, words};
use crate::Result;

/// The rows in which a column must show what it holds.
const ROWS: usize = 100;

pub(crate) struct Preview {
    pub header: Row,
    /// The words of each header.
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
        Ok(Self { words: header.cells().map(words).collect(), header, rows })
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

    /// The columns whose headers name `role`, the likeliest first.
    pub fn named(&self, role: &str) -> Vec<usize> {
        let ranked = self.ranked(|column| Some(likeness(role, &self.words[column])?.rank));
        ranked.into_iter().map(|(_, column)| column).collect()
    }

    /// The columns that have a rank, each after it, the least first.
    pub fn ranked<R: Ord>(&self, rank: impl Fn(usize) -> Option<R>) -> Vec<(R, usize)> {
        let ranked = (0..self.header.len()).filter_map(|column| Some((rank(column)?, column)));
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
