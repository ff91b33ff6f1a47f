//! Opening an xlsx workbook within limits.

use std::fmt::Display;
use std::io::{self, BufReader, Read};

use calamine::{Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::limits::{MIB, UNPACKED_BYTES, WORKBOOK_CELLS};
use super::source::Input;
use super::worksheet::Worksheet;
use super::{Source, quoted};
use crate::{Error, Result};

/// Whether the source is a workbook, going by its contents and not by its name.
pub(super) fn is_workbook(source: &Source) -> Result<bool> {
    let head = source.head()?;
    if head.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(source.invalid(
            "this is an old .xls workbook, or one with a password; save it as plain .xlsx or CSV",
        ));
    }
    Ok(head.starts_with(b"PK\x03\x04"))
}

pub(super) struct Workbook {
    source: Source,
    xlsx: Xlsx<BufReader<Box<dyn Input>>>,
    /// Totals over every sheet loaded, so that many sheets cannot multiply the limits.
    cells: u64,
    bytes: u64,
}

impl Workbook {
    pub(super) fn open(source: &Source) -> Result<Self> {
        check_unpacked_size(source)?;
        let xlsx = Xlsx::new(BufReader::new(source.reader()?)).map_err(|e| damaged(source, e))?;
        Ok(Self { source: source.clone(), xlsx, cells: 0, bytes: 0 })
    }

    /// The sheet that the user chose, or else every visible one.
    pub(super) fn candidates(&self, choice: Option<&str>) -> Result<Vec<String>> {
        let sheets = self.xlsx.sheets_metadata().iter().filter(|s| s.typ == SheetType::WorkSheet);
        let Some(choice) = choice.map(str::trim) else {
            let visible = sheets.filter(|sheet| sheet.visible == SheetVisible::Visible);
            return Ok(visible.map(|sheet| sheet.name.clone()).collect());
        };
        let names: Vec<&str> = sheets.map(|sheet| sheet.name.as_str()).collect();
        let by_name = names.iter().find(|name| name.trim().to_lowercase() == choice.to_lowercase());
        match by_name.or_else(|| names.get(choice.parse::<usize>().ok()?.checked_sub(1)?)) {
            Some(&name) => Ok(vec![name.to_owned()]),
            None => Err(self.source.invalid(format_args!(
                "there is no sheet {}; give --sheet one of {}",
                quoted(choice),
                names.iter().take(30).map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
            ))),
        }
    }

    /// Reads cell by cell, since a range would allocate the whole rectangle around stray cells.
    pub(super) fn load(&mut self, name: &str) -> Result<Worksheet> {
        let source = &self.source;
        let mut reader = self.xlsx.worksheet_cells_reader(name).map_err(|e| damaged(source, e))?;
        let mut sheet = Worksheet::new(source);
        while let Some(cell) =
            reader.next_cell_with_formula_metadata().map_err(|cause| damaged(source, cause))?
        {
            let (cells, bytes) = sheet.insert(cell.pos, &cell.value, cell.formula.is_some());
            self.cells += cells;
            self.bytes += bytes;
            if self.bytes > UNPACKED_BYTES {
                return Err(too_large(source));
            }
            if self.cells > WORKBOOK_CELLS {
                return Err(source.past_limit(format_args!(
                    "the workbook spans more than the limit of {} million cells; delete stray \
                     cells far to the right, or save the sheet as CSV",
                    WORKBOOK_CELLS / 1_000_000
                )));
            }
        }
        sheet.sort();
        Ok(sheet)
    }
}

/// Refuses by the declared sizes, which is instant, and then holds each part to its word.
fn check_unpacked_size(source: &Source) -> Result<()> {
    let mut archive =
        ZipArchive::new(BufReader::new(source.reader()?)).map_err(|e| damaged(source, e))?;
    let mut total = 0u64;
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(|cause| damaged(source, cause))?;
        total = total.saturating_add(part.size());
    }
    if total > UNPACKED_BYTES {
        return Err(too_large(source));
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|cause| damaged(source, cause))?;
        let declared = part.size();
        let size = io::copy(&mut part.take(declared + 1), &mut io::sink());
        if size.map_err(|cause| damaged(source, cause))? > declared {
            return Err(damaged(source, "a part is larger than it says"));
        }
    }
    Ok(())
}

fn too_large(source: &Source) -> Error {
    source.past_limit(format_args!(
        "the workbook unpacks to more than the limit of {} MiB; save the sheet as CSV",
        UNPACKED_BYTES / MIB
    ))
}

fn damaged(source: &Source, cause: impl Display) -> Error {
    source.invalid(format_args!(
        "this is not a readable xlsx workbook ({}); save it again as .xlsx or CSV",
        cause.to_string().replace(char::is_control, " ")
    ))
}
