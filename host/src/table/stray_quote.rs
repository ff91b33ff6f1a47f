//! Telling rows that a stray quote has swallowed from a cell with line breaks.

use super::Row;

/// The row's last line, if its lines look like rows of `width` cells with values in them.
pub(super) fn last_swallowed(row: &Row, delimiter: Option<u8>, width: usize) -> Option<u64> {
    const BREAKS: [char; 2] = ['\r', '\n'];
    if !row.has_line_break() {
        return None;
    }
    let delimiter = delimiter.map_or('\0', char::from);
    let spanning = row.cells().filter(|cell| cell.trim().contains(BREAKS));
    spanning.flat_map(|cell| cell.split(['\r', '\n', delimiter])).find(|piece| is_value(piece))?;

    let text = row.cells().collect::<Vec<_>>().join(&delimiter.to_string()).replace("\r\n", "\n");
    let lines = || text.split(BREAKS).filter(|line| !line.trim().is_empty());
    let whole = lines().filter(|line| line.split(delimiter).count() >= width).count();
    (2 * whole > lines().count()).then(|| row.line() + text.matches(BREAKS).count() as u64)
}

/// Whether the text is mostly digits, as numbers and dates are.
fn is_value(text: &str) -> bool {
    let count = |test: fn(char) -> bool| text.chars().filter(|&c| test(c)).count();
    count(char::is_numeric) > count(char::is_alphabetic)
}
