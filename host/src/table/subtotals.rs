//! Rows among a list of parts that sum up some of them.

use super::Row;
use super::totals::{LEAST_SUMMED, Sums, is_labelled, is_total_word};

/// With one of these a row is a subtotal whatever it holds.
const SUBTOTALS: [&str; 6] =
    ["subtotal", "soustotal", "subtotaal", "zwischensumme", "teilsumme", "teilergebnis"];

/// A label is among the first so many cells that hold no value.
const LABELS: usize = 3;

/// The rows since some earlier subtotal.
#[derive(Clone, Default)]
struct Group {
    rows: u64,
    sums: Vec<Sums>,
}

/// Takes a table's rows in turn, and tells which are subtotals.
#[derive(Default)]
pub(crate) struct Subtotals {
    /// Since the last subtotal, since the last subtotal of subtotals, and since the top.
    groups: [Group; 3],
    values: Vec<Sums>,
    /// Some part has had no text at all.
    has_unlabelled: bool,
}

impl Subtotals {
    /// Whether the table's next row, whose values are in the rising `columns`, is one.
    pub(crate) fn observe(&mut self, row: &Row, columns: &[usize]) -> bool {
        self.values.clear();
        self.values.extend(columns.iter().map(|&column| Sums::of(row.cell(column))));
        let others = (0..row.len()).filter(|column| columns.binary_search(column).is_err());
        let mut labels = others
            .map(|column| row.cell(column).trim())
            .filter(|cell| !cell.is_empty())
            .take(LABELS)
            .peekable();
        let is_unlabelled = labels.peek().is_none() && row.len() > columns.len();
        let (mut is_sure, mut is_likely) = (false, false);
        for label in labels.map(str::to_lowercase) {
            let letters = label.replace(['-', ' '], "");
            is_sure |= SUBTOTALS.iter().any(|word| letters.contains(word));
            is_likely |= label.split([' ', ':', '(', ')']).any(is_total_word);
        }

        let values = self.values.iter().filter(|value| !value.is_zero()).count();
        let is_blank = || columns.iter().all(|&column| row.cell(column).trim().is_empty());
        let sums_up = |group: &Group| {
            let pairs = group.sums.iter().zip(&self.values);
            let matches = pairs.filter(|(sum, value)| sum.equals(value)).count();
            match group.rows {
                0 => false,
                _ if values == 0 => is_likely && is_blank(),
                1 => is_likely && matches == values,
                // The other columns may hold averages.
                _ if is_likely => 2 * matches >= values,
                _ if is_unlabelled && !self.has_unlabelled => matches == values,
                rows => rows >= LEAST_SUMMED && matches == values && matches > 2,
            }
        };
        // A catalogue with no column of names has its label in place of a value.
        is_sure |= row.cell(0).trim().to_lowercase().starts_with(SUBTOTALS[0]);
        let has_parts_above = self.groups[2].rows > 0;
        if is_sure || has_parts_above && is_labelled(row) || self.groups.iter().any(sums_up) {
            let closed = if self.groups[0].rows == 0 { 2 } else { 1 };
            self.groups[..closed].fill(Group::default());
            return true;
        }
        self.has_unlabelled |= is_unlabelled;
        for group in &mut self.groups {
            group.rows += 1;
            group.sums.resize(columns.len(), Sums::default());
            group.sums.iter_mut().zip(&self.values).for_each(|(sum, value)| sum.add(value));
        }
        false
    }
}
