//! Rows that sum up a table, and are no part of it.

use super::Row;
use super::spelling::readings;

const TOTALS: &str = "total totals totaal totale totales totaux subtotal grandtotal sum summe \
                      gesamt gesamtsumme ergebnis gesamtergebnis zwischensumme suma somme soma average avg mean mittelwert \
                      count";
/// Words that can stand beside those. Any other makes a name, such as "Total Tools".
const COMPANIONS: &str = "grand sub overall général general of all number no job jobs order orders \
                          parts items rows records lines";

/// With fewer rows above it, a row can be their sum by chance.
pub(super) const LEAST_SUMMED: u64 = 5;

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|own| own.eq_ignore_ascii_case(word))
}

pub(super) fn is_total_word(word: &str) -> bool {
    word.len() > 2 && is_in(TOTALS, word)
}

/// Whether the row begins with a label such as "Total" or "Total orders: 12".
pub(super) fn is_labelled(row: &Row) -> bool {
    let Some(label) = row.filled().next() else { return false };
    let label = label.split([':', '(']).next().unwrap_or(label);
    let words = || label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    !label.contains(|c: char| c.is_ascii_digit())
        && words().all(|word| is_total_word(word) || is_in(COMPANIONS, word))
        && words().any(is_total_word)
}

/// An amount read with a decimal point, and with a decimal comma.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sums([f64; 2]);

impl Sums {
    /// Zero for a cell that holds no number.
    pub fn of(cell: &str) -> Self {
        Self(<[_; 2]>::from(readings(cell.trim())).map(|value| value.unwrap_or(0.0)))
    }

    pub fn is_zero(&self) -> bool {
        self.0 == [0.0; 2]
    }

    pub fn add(&mut self, other: &Self) {
        self.0 = [self.0[0] + other.0[0], self.0[1] + other.0[1]];
    }

    /// Whether `shown` is this sum, give or take its rounding. Zero is nobody's sum.
    pub fn equals(&self, shown: &Self) -> bool {
        self.0.iter().zip(shown.0).any(|(sum, shown)| (sum - shown).abs() < 1e-3 * sum.abs())
    }
}

/// The last rows of a table, if they are totals and any footnotes below those.
#[derive(Debug, Clone, Default)]
pub(crate) struct Foot {
    /// The line on which they begin.
    pub(crate) line: Option<u64>,
    /// The number of rows above them.
    pub(crate) rows_above: u64,
    rows: u64,
    /// The columns' sums so far.
    sums: Vec<Sums>,
    /// Some row has had nothing in its first cell.
    has_unlabelled: bool,
}

impl Foot {
    /// Takes the table's next row, whose values are in `columns`.
    pub(super) fn observe(&mut self, row: &Row, columns: &[usize]) {
        self.sums.resize(columns.len(), Sums::default());
        let (mut values, mut matches) = (0, 0);
        for (sums, &column) in self.sums.iter_mut().zip(columns) {
            let text = row.cell(column).trim();
            if !text.contains(|c: char| c.is_ascii_digit()) {
                continue;
            }
            let value = Sums::of(text);
            values += 1;
            matches += usize::from(sums.equals(&value));
            sums.add(&value);
        }
        let is_unlabelled = row.cell(0).trim().is_empty();
        let stands_out = is_unlabelled && !self.has_unlabelled && self.rows > 1;
        let is_sum = matches > 0
            && matches == values
            && (stands_out || matches > 1 && self.rows >= LEAST_SUMMED);
        self.has_unlabelled |= is_unlabelled;
        self.rows += 1;
        if is_sum || is_labelled(row) {
            self.line.get_or_insert(row.line());
        } else if values > 0 || self.line.is_none() {
            (self.line, self.rows_above) = (None, self.rows);
        }
    }

    /// Whether the row belongs to the foot, or is a subtotal further up.
    pub(crate) fn covers(&self, row: &Row) -> bool {
        self.line.is_some_and(|line| line <= row.line()) || is_labelled(row)
    }
}
