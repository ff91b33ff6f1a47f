//! Rows that sum up a table, and are no part of it.

use super::Row;
use super::spelling::readings;

const TOTALS: &str = "total totals totaal totale totales totaux subtotal grandtotal sum summe \
                      gesamt gesamtsumme gesamtergebnis zwischensumme average avg mean mittelwert \
                      count";
/// Words that can stand beside those. Any other makes a name, such as "Total Tools".
const COMPANIONS: &str = "grand sub overall général general of all number no job jobs order orders \
                          parts items rows records lines";

/// With fewer rows above it, a row can be their sum by chance.
const LEAST_SUMMED: u64 = 5;

/// Whether the row begins with a label such as "Total" or "Total orders: 12".
fn is_labelled(row: &Row) -> bool {
    let Some(label) = row.filled().next() else { return false };
    let label = label.split([':', '(']).next().unwrap_or(label);
    let words = || label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_in = |list: &str, word: &str| list.split(' ').any(|own| own.eq_ignore_ascii_case(word));
    !label.contains(|c: char| c.is_ascii_digit())
        && words().all(|word| is_in(TOTALS, word) || is_in(COMPANIONS, word))
        && words().any(|word| is_in(TOTALS, word))
}

/// The last rows of a table, if they are totals and any footnotes below those.
#[derive(Debug, Clone, Default)]
pub(crate) struct Foot {
    /// The line on which they begin.
    pub(crate) line: Option<u64>,
    /// The number of rows above them.
    pub(crate) rows_above: u64,
    rows: u64,
    /// The columns' sums so far, with a decimal point and with a decimal comma.
    sums: Vec<[f64; 2]>,
    /// Some row has had nothing in its first cell.
    has_unlabelled: bool,
}

impl Foot {
    /// Takes the table's next row, whose values are in `columns`.
    pub(super) fn observe(&mut self, row: &Row, columns: &[usize]) {
        self.sums.resize(columns.len(), [0.0; 2]);
        let (mut values, mut matches) = (0, 0);
        for (sums, &column) in self.sums.iter_mut().zip(columns) {
            let text = row.cell(column).trim();
            if !text.contains(|c: char| c.is_ascii_digit()) {
                continue;
            }
            let readings = <[_; 2]>::from(readings(text)).map(|value| value.unwrap_or(0.0));
            let is_sum = |(sum, value): (&f64, f64)| (sum - value).abs() < 1e-3 * sum.abs();
            values += 1;
            matches += usize::from(sums.iter().zip(readings).any(is_sum));
            *sums = [sums[0] + readings[0], sums[1] + readings[1]];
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
