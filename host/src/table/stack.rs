//! Headers of several rows.

use super::{Row, Sheet};
use crate::Result;

impl Sheet {
    /// The row on the line before the header, or an empty one.
    pub(crate) fn above(&self) -> &Row {
        &self.above[0]
    }

    /// Puts the cells above in front of each cell of the header that `continues` them.
    ///
    /// An empty cell above is taken as merged with the one to its left, and with those further
    /// left as long as the header's cells are all `alike`, as months are.
    pub(crate) fn extend_header(
        &mut self,
        continues: impl Fn(&str, &str) -> bool,
        alike: impl Fn(&str) -> bool,
    ) {
        let is_alike: Vec<_> = self.header.cells().map(alike).collect();
        for above in self.above.iter().filter(|above| !above.is_blank()) {
            let (mut owner, mut cells) = (None, Vec::new());
            for column in 0..self.header.len().max(above.len()) {
                let cell = self.header.cell(column).trim();
                let is_run = |left: usize| {
                    let is_alike = |column| is_alike.get(column) == Some(&true);
                    !cell.is_empty()
                        && if is_alike(column) { is_alike(left) } else { left + 1 == column }
                };
                let is_own = !above.cell(column).trim().is_empty();
                owner = if is_own { Some(column) } else { owner.filter(|&left| is_run(left)) };
                cells.push(match owner.map(|owner| above.cell(owner).trim()) {
                    Some(above) if above != cell && continues(above, cell) => {
                        format!("{above} {cell}").trim_end().to_owned()
                    }
                    _ => self.header.cell(column).to_owned(),
                });
            }
            while cells.len() > self.header.len() && cells.pop_if(|cell| cell.is_empty()).is_some()
            {
            }
            self.header = Row::of(self.header.line(), cells);
        }
    }

    /// Takes the first row into the header, each cell in brackets, if `holds_units` says so.
    pub(crate) fn take_units(&mut self, holds_units: impl Fn(&Row) -> bool) -> Result<()> {
        let mut units = Row::default();
        if self.read(&mut units)? && holds_units(&units) {
            let joined = |column: usize| {
                let unit = units.cell(column).trim().trim_matches(['(', ')', '[', ']']);
                let name = self.header.cell(column);
                if !unit.contains(|c| c != '-') || name.contains(unit) {
                    return name.to_owned();
                }
                let mut leftward = (0..=column).rev().map(|column| self.header.cell(column));
                let owner = leftward.find(|name| !name.trim().is_empty());
                format!("{} ({unit})", owner.unwrap_or_default())
            };
            self.header =
                Row::of(units.line(), (0..self.header.len().max(units.len())).map(joined));
        }
        self.rewind()
    }
}
