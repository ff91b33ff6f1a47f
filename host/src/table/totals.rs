//! Rows that sum up a table or some of its rows, and are no part of it.

use super::Row;
use super::numeral::{readings, small_count};
use super::vocabulary::list;

/// With fewer rows above it, a row can be their sum by chance.
const LEAST_SUMMED: u64 = 5;

/// A label is among the first so many cells that hold no value.
const LABELS: usize = 3;

/// Whether the row begins with a label such as "Total" or "Total orders: 12".
fn is_labelled(row: &Row) -> bool {
    let Some(label) = row.filled().next() else { return false };
    let label = label.split([':', '(']).next().unwrap_or(label);
    let words = || label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    !label.contains(|c: char| c.is_ascii_digit())
        && words().any(|word| list("total").has(word))
        && words().all(|word| list("total").has(word) || list("total.beside").has(word))
}

/// An amount read with a decimal point, and with a decimal comma. Text is zero.
type Amount = [f64; 2];

/// Some rows, and each column's sum over them.
#[derive(Debug, Clone, Default)]
struct Group {
    rows: u64,
    sums: Vec<Amount>,
}

impl Group {
    fn add(&mut self, values: &[Amount]) {
        self.rows += 1;
        self.sums.resize(values.len(), [0.0; 2]);
        for (sum, value) in self.sums.iter_mut().zip(values) {
            *sum = [sum[0] + value[0], sum[1] + value[1]];
        }
    }

    /// How many values are their column's sum, give or take its rounding. Zero is nobody's sum.
    fn matches(&self, values: &[Amount]) -> usize {
        let is_near = |sum: f64, shown: f64| (sum - shown).abs() < 1e-3 * sum.abs();
        let pairs = self.sums.iter().zip(values);
        pairs.filter(|(sum, shown)| is_near(sum[0], shown[0]) || is_near(sum[1], shown[1])).count()
    }
}

/// Takes a table's rows in turn, and finds its foot and its subtotals.
#[derive(Debug, Clone, Default)]
pub(crate) struct Totals {
    /// The line on which the last rows begin, if they are totals and any footnotes below those.
    pub foot: Option<u64>,
    /// The number of rows above them.
    pub rows_above: u64,
    /// Whether to look for subtotals by their sums, as in a list of parts.
    pub seeks_subtotals: bool,
    rows: u64,
    whole: Group,
    /// Since the last subtotal, and since the last subtotal of subtotals.
    groups: [Group; 2],
    values: Vec<Amount>,
    /// Some row has had nothing in its first cell.
    has_indented: bool,
    /// Some row has had no text at all.
    has_unlabelled: bool,
}

impl Totals {
    /// Takes the next row, whose values are in the rising `columns`. Says if it is a subtotal.
    pub(super) fn observe(&mut self, row: &Row, columns: &[usize]) -> bool {
        self.values.clear();
        let mut filled = 0;
        for &column in columns {
            if let Some(count) = small_count(row.cell(column)) {
                filled += 1;
                self.values.push([count; 2]);
                continue;
            }
            let text = row.cell(column).trim();
            filled += usize::from(text.bytes().any(|byte| byte.is_ascii_digit()));
            self.values.push(<[_; 2]>::from(readings(text)).map(|value| value.unwrap_or(0.0)));
        }
        let (is_indented, is_labelled) = (row.cell(0).trim().is_empty(), is_labelled(row));
        let stands_out = is_indented && !self.has_indented && self.rows > 1;
        let is_telling = stands_out || filled > 1 && self.rows >= LEAST_SUMMED;
        self.has_indented |= is_indented;
        self.rows += 1;
        if is_labelled || is_telling && filled > 0 && self.whole.matches(&self.values) == filled {
            self.foot.get_or_insert(row.line());
        } else if filled > 0 || self.foot.is_none() {
            (self.foot, self.rows_above) = (None, self.rows);
        }

        if self.seeks_subtotals {
            if is_labelled && self.whole.rows > 0 || self.is_subtotal(row, columns) {
                let closed = if self.groups[0].rows == 0 { 2 } else { 1 };
                self.groups[..closed].fill(Group::default());
                return true;
            }
            self.groups.iter_mut().for_each(|group| group.add(&self.values));
        }
        self.whole.add(&self.values);
        false
    }

    fn is_subtotal(&mut self, row: &Row, columns: &[usize]) -> bool {
        let others = (0..row.len()).filter(|column| columns.binary_search(column).is_err());
        let labels = others.map(|column| row.cell(column).trim()).filter(|cell| !cell.is_empty());
        let labels: Vec<_> = labels.take(LABELS).collect();
        let is_unlabelled = labels.is_empty() && row.len() > columns.len();
        let says_total =
            |label: &&str| label.split([' ', ':', '(', ')']).any(|w| list("total").has(w));
        let says_subtotal = |label: &&str| {
            let letters = label.to_lowercase().replace(['-', ' '], "");
            list("subtotal").iter().any(|word| letters.contains(word))
        };
        let is_likely = labels.iter().any(says_total);

        let values = self.values.iter().filter(|&&value| value != [0.0; 2]).count();
        let is_blank = || columns.iter().all(|&column| row.cell(column).trim().is_empty());
        let sums_up = |group: &Group| match (group.rows, group.matches(&self.values)) {
            (0, _) => false,
            _ if values == 0 => is_likely && is_blank(),
            (1, matches) => is_likely && matches == values,
            // The other columns may hold averages.
            (_, matches) if is_likely => 2 * matches >= values,
            (_, matches) if is_unlabelled && !self.has_unlabelled => matches == values,
            (rows, matches) => rows >= LEAST_SUMMED && matches == values && matches > 2,
        };
        // A table with no column of names has its label in place of a value.
        let is_subtotal = labels.iter().chain([&row.cell(0)]).any(says_subtotal)
            || self.groups.iter().chain([&self.whole]).any(sums_up);
        self.has_unlabelled |= is_unlabelled && !is_subtotal;
        is_subtotal
    }

    /// Whether the row belongs to the foot, or is labelled as a total further up.
    pub fn covers(&self, row: &Row) -> bool {
        self.foot.is_some_and(|line| line <= row.line()) || is_labelled(row)
    }
}
