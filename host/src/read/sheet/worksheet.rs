//! One sheet of a workbook, with its cells as text.

use std::borrow::Cow;
use std::ops::Range;

use calamine::{DataRef, ExcelDateTime};

use super::limits::{MIB, ROW_BYTES};
use super::row::Origin;
use super::{Row, Rows, Source};
use crate::Result;

pub(super) const FORMULA_CURE: &str = "open the workbook in a spreadsheet, recalculate and save it";

/// Only cells with a value are held, so a stray one far away costs nothing.
pub(super) struct Worksheet {
    source: Source,
    text: String,
    cells: Vec<Cell>,
    next: usize,
    /// The number of formulas, and of those whose saved value is zero or empty.
    formulas: usize,
    zero_formulas: usize,
}

struct Cell {
    row: u32,
    column: u32,
    text: Range<usize>,
    origin: Origin,
}

impl Worksheet {
    pub(super) fn new(source: &Source) -> Self {
        let (source, text, cells) = (source.clone(), String::new(), Vec::new());
        Self { source, text, cells, next: 0, formulas: 0, zero_formulas: 0 }
    }

    /// Adds a cell. Returns how many cells and bytes the sheet's rows grew by.
    pub(super) fn insert(
        &mut self,
        (row, column): (u32, u32),
        value: &DataRef,
        is_formula: bool,
    ) -> (u64, u64) {
        let text = text_of(value);
        let origin = match value {
            DataRef::Int(_) | DataRef::Float(_) => Origin::Number,
            DataRef::Empty if is_formula => Origin::Formula,
            _ => Origin::Text,
        };
        self.formulas += usize::from(is_formula);
        self.zero_formulas += usize::from(is_formula && matches!(&*text, "" | "0" | "00:00:00"));
        if text.is_empty() && origin != Origin::Formula {
            return (0, 0);
        }
        let left = self.cells.last().filter(|left| left.row == row && left.column < column);
        let growth = u64::from(column) + 1 - left.map_or(0, |left| u64::from(left.column) + 1);
        let start = self.text.len();
        self.text.push_str(&text);
        self.cells.push(Cell { row, column, text: start..self.text.len(), origin });
        (growth, text.len() as u64)
    }

    /// Programs that write formulas without working them out save no value, or zero.
    pub(super) fn formula_note(&self) -> Option<String> {
        let cause = match self.cells.iter().find(|cell| cell.origin == Origin::Formula) {
            Some(cell) => {
                format!(
                    "Formulas with no saved value, as in row {}, look empty",
                    u64::from(cell.row) + 1
                )
            }
            None if self.formulas > 0 && self.zero_formulas == self.formulas => {
                "Every formula is saved as 0 or empty, as if never worked out".to_owned()
            }
            None => return None,
        };
        Some(format!("{cause}; {FORMULA_CURE}."))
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
                (row.len()..cell.column as usize).for_each(|_| row.push("", Origin::Text));
                row.push(&self.text[cell.text.clone()], cell.origin);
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
