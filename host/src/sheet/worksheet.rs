//! One sheet of a workbook, with its cells as text.

use std::borrow::Cow;
use std::ops::Range;

use calamine::{DataRef, ExcelDateTime};

use super::limits::{MIB, ROW_BYTES};
use super::{Row, Rows, Source};
use crate::Result;

/// Only cells with a value are held, so a stray one far away costs nothing.
pub(super) struct Worksheet {
    source: Source,
    text: String,
    cells: Vec<Cell>,
    next: usize,
}

struct Cell {
    row: u32,
    column: u32,
    text: Range<usize>,
    is_numeric: bool,
}

impl Worksheet {
    pub(super) fn new(source: &Source) -> Self {
        Self { source: source.clone(), text: String::new(), cells: Vec::new(), next: 0 }
    }

    /// Adds a cell. Returns how many cells and bytes the sheet's rows grew by.
    pub(super) fn insert(&mut self, (row, column): (u32, u32), value: &DataRef) -> (u64, u64) {
        let text = text_of(value);
        if text.is_empty() {
            return (0, 0);
        }
        let left = self.cells.last().filter(|left| left.row == row && left.column < column);
        let growth = u64::from(column) + 1 - left.map_or(0, |left| u64::from(left.column) + 1);
        let start = self.text.len();
        self.text.push_str(&text);
        let is_numeric = matches!(value, DataRef::Int(_) | DataRef::Float(_));
        self.cells.push(Cell { row, column, text: start..self.text.len(), is_numeric });
        (growth, text.len() as u64)
    }

    /// Puts the cells in reading order, which the file need not follow.
    pub(super) fn sort(&mut self) {
        self.cells.sort_unstable_by_key(|cell| (cell.row, cell.column, cell.text.start));
        self.cells.dedup_by_key(|cell| (cell.row, cell.column));
    }
}

impl Rows for Worksheet {
    fn read(&mut self, row: &mut Row) -> Result<bool> {
        for cells in self.cells[self.next..].chunk_by(|left, right| left.row == right.row) {
            self.next += cells.len();
            row.begin(u64::from(cells[0].row) + 1);
            for cell in cells {
                (row.len()..cell.column as usize).for_each(|_| row.push("", false));
                row.push(&self.text[cell.text.clone()], cell.is_numeric);
            }
            if row.bytes() > ROW_BYTES {
                return Err(self.source.past_limit(format_args!(
                    "row {} holds more than the limit of {} MiB of text; shorten its cells",
                    row.line(),
                    ROW_BYTES / MIB
                )));
            }
            if !row.is_blank() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn rewind(&mut self) -> Result<()> {
        self.next = 0;
        Ok(())
    }
}

fn text_of<'a>(value: &'a DataRef) -> Cow<'a, str> {
    match value {
        DataRef::Empty => "".into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.into()
        }
        DataRef::Int(number) => number.to_string().into(),
        DataRef::Float(number) => number.to_string().into(),
        DataRef::Bool(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
        DataRef::Error(error) => error.to_string().into(),
        DataRef::DateTime(moment) => iso_text(moment).into(),
    }
}

/// A date cell in ISO 8601, which has no doubt about day and month.
fn iso_text(moment: &ExcelDateTime) -> String {
    const LAST_DAY: f64 = 2_958_465.0;
    const DAY_MS: f64 = 86_400_000.0;
    let days = moment.as_f64();
    if !(0.0..LAST_DAY).contains(&days) {
        return days.to_string();
    }
    if moment.is_duration() || days < 1.0 {
        return clock_text((days * DAY_MS).round() as u64);
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    // Rounding must not carry past midnight, since the date is already fixed.
    match (days.fract() * DAY_MS).round().min(DAY_MS - 1.0) as u64 {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02} {}", clock_text(time)),
    }
}

fn clock_text(milliseconds: u64) -> String {
    let seconds = milliseconds / 1000;
    let clock = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    match milliseconds % 1000 {
        0 => clock,
        fraction => format!("{clock}.{fraction:03}"),
    }
}
