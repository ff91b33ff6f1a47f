//! A table that was written as CSV, as a real workbook.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;

use csv::StringRecord;
use rust_xlsxwriter::{Format, Workbook};

use super::csv::unguarded;
use crate::table::vocabulary::list;
use crate::table::{likeness, words};

/// A spreadsheet keeps so many digits of a whole number.
const MOST_DIGITS: usize = 15;

/// A column is as wide as its longest text, within these numbers of characters.
const WIDTHS: [usize; 2] = [9, 40];

pub(super) fn is_asked_for(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xlsx"))
}

/// A number as this program writes it. Any other spelling is the user's own, and stays text.
fn number(cell: &str) -> Option<f64> {
    let value = cell.parse().ok().filter(|value: &f64| value.is_finite())?;
    (!is_code(cell) && (!cell.contains(['e', 'E', '+']) || format!("{value:?}") == cell))
        .then_some(value)
}

/// Whether a number would lose some of a cell's digits, as of `00123`.
fn is_code(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_digit())
        && (cell.len() > MOST_DIGITS || cell.len() > 1 && cell.starts_with('0'))
}

/// Whether a column holds names, even if they look like numbers.
fn holds_names(header: &str) -> bool {
    let words = words(header);
    likeness("part", &words).is_some()
        || words.last().is_some_and(|last| list("word.naming").has(last))
}

fn records(mut table: &File) -> io::Result<csv::Reader<&File>> {
    table.rewind()?;
    Ok(csv::Reader::from_reader(table))
}

/// Writes `table` to `out` as one sheet, with numbers as numbers and all else as text.
pub(super) fn convert(table: &File, mut out: impl Write) -> io::Result<()> {
    let no_table =
        || io::Error::other("only a table can be a workbook; give the file another ending");
    let (mut reader, mut row) = (records(table)?, StringRecord::new());
    let header = reader.headers().map_err(|_| no_table())?.clone();
    if header.len() < 2 || header[0].starts_with(['{', '[', '<', '#', '/']) && header[0].len() > 1 {
        return Err(no_table());
    }
    let mut columns: Vec<_> = header.iter().map(|name| (holds_names(name), name.len())).collect();
    while reader.read_record(&mut row).map_err(|_| no_table())? {
        for ((is_text, width), cell) in columns.iter_mut().zip(&row) {
            *is_text |= is_code(cell);
            if cell.len() > *width && number(cell).is_none() {
                *width = cell.len();
            }
        }
    }

    let blame = |cause| io::Error::other(format!("{cause} Write a .csv file instead."));
    let mut workbook = Workbook::new();
    let (sheet, bold) =
        (workbook.add_worksheet_with_constant_memory().map_err(blame)?, Format::new().set_bold());
    sheet.set_freeze_panes(1, 0).map_err(blame)?;
    for ((name, &(_, width)), column) in header.iter().zip(&columns).zip(0..=u16::MAX) {
        sheet
            .set_column_width(column, (width + 2).clamp(WIDTHS[0], WIDTHS[1]) as f64)
            .map_err(blame)?;
        sheet.write_string_with_format(0, column, unguarded(name), &bold).map_err(blame)?;
    }
    let (mut reader, mut line) = (records(table)?, 0);
    while reader.read_record(&mut row)? {
        line += 1;
        for ((cell, &(is_text, _)), column) in row.iter().zip(&columns).zip(0..=u16::MAX) {
            match number(cell).filter(|_| !is_text) {
                Some(value) => sheet.write_number(line, column, value),
                None => sheet.write_string(line, column, unguarded(cell)),
            }
            .map_err(blame)?;
        }
    }
    // Given the writer, the whole of the packing would be compiled anew for its type.
    out.write_all(&workbook.save_to_buffer().map_err(blame)?)
}
