//! One row of a table.

use super::key;

/// A row's cells as they were written, in buffers that the next row can use again.
#[derive(Debug, Clone, Default)]
pub(crate) struct Row {
    line: u64,
    text: String,
    cells: Vec<Cell>,
}

#[derive(Debug, Clone, Copy)]
struct Cell {
    end: usize,
    origin: Origin,
}

/// How a cell was stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Text,
    /// As a workbook's number, so its text has a decimal point whatever the locale.
    Number,
    /// As a formula with no saved value, so its text is empty.
    Formula,
}

impl Row {
    pub(super) fn of(line: u64, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut row = Self { line, ..Self::default() };
        cells.into_iter().for_each(|cell| row.push(cell.as_ref(), Origin::Text));
        row
    }

    /// The line on which the row begins, from 1, as an editor or a spreadsheet shows it.
    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// A cell's text, untrimmed. Past the end of a short row it is empty.
    pub(crate) fn cell(&self, column: usize) -> &str {
        let Some(cell) = self.cells.get(column) else { return "" };
        let start = column.checked_sub(1).map_or(0, |left| self.cells[left].end);
        &self.text[start..cell.end]
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|column| self.cell(column))
    }

    /// Whether the row says what `other` does, as a header does on each page of an export.
    pub(crate) fn repeats(&self, other: &Self) -> bool {
        let cells = self.filled().map(|cell| cell.trim_start_matches('\u{feff}'));
        cells.eq(other.filled())
    }

    /// Why the cells may have slipped out of their columns, given the sheet's `width`.
    pub(crate) fn misalignment(&self, width: Option<usize>) -> Option<String> {
        let width = width?;
        (width..self.len()).any(|column| !self.cell(column).trim().is_empty()).then(|| {
            format!(
                "the row has {} cells and the header {width}; put quotes around a cell that holds \
                 the separator",
                self.len()
            )
        })
    }

    /// The column with a header that the user gave, exactly or loosely, or at a place such as `#3`.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        let (name, wanted) = (name.trim(), key(name));
        let exact = self.cells().position(|cell| !name.is_empty() && cell.trim() == name);
        let placed = || name.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1);
        let loose = || self.cells().position(|cell| !wanted.is_empty() && key(cell) == wanted);
        let is_named =
            |cell: &str| cell.split_once(['(', '[']).is_some_and(|own| key(own.0) == wanted);
        let without_unit = || self.cells().position(|cell| !wanted.is_empty() && is_named(cell));
        exact
            .or_else(|| placed().filter(|&column| column < self.len()))
            .or_else(loose)
            .or_else(without_unit)
    }

    /// The first cells, for a message.
    pub(crate) fn listed(&self) -> String {
        self.filled().take(30).map(quoted).collect::<Vec<_>>().join(", ")
    }

    /// The bytes that a copy takes.
    pub(crate) fn footprint(&self) -> u64 {
        (self.text.len() + size_of_val(self.cells.as_slice())) as u64
    }

    /// The cells that hold more than spaces, trimmed.
    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells().map(str::trim).filter(|cell| !cell.is_empty())
    }

    pub(super) fn is_blank(&self) -> bool {
        self.text.trim_start().is_empty() && !(0..self.len()).any(|c| self.is_uncomputed(c))
    }

    pub(super) fn has_line_break(&self) -> bool {
        self.text.contains('\n') || self.text.contains('\r')
    }

    pub(super) fn origin(&self, column: usize) -> Origin {
        self.cells.get(column).map_or(Origin::Text, |cell| cell.origin)
    }

    pub(super) fn is_uncomputed(&self, column: usize) -> bool {
        self.origin(column) == Origin::Formula
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        self.origin(column) == Origin::Number
    }

    pub(super) fn bytes(&self) -> u64 {
        self.text.len() as u64
    }

    pub(super) fn begin(&mut self, line: u64) {
        self.line = line;
        self.text.clear();
        self.cells.clear();
    }

    pub(super) fn push(&mut self, text: &str, origin: Origin) {
        self.text.push_str(text);
        self.cells.push(Cell { end: self.text.len(), origin });
    }
}

/// A header with single spaces in place of its line breaks and padding.
pub(crate) fn one_line(header: &str) -> String {
    header.replace(char::is_control, " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A user's text for a message: short, in quotes, and with control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    let text = text.trim();
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
