//! Opening an xlsx, xls or ods workbook within limits.

mod cell_text;
mod marks;
mod ods;
mod worksheet;
mod xls;
mod xlsx;
mod xml;

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, BufReader, Read};

use calamine::{Data, DataRef, Ods, Range, Reader, SheetType, SheetVisible, Xls, XlsError};
use calamine::{Style, XlsOptions, Xlsx};
use zip::ZipArchive;

use super::limits::{GRID_CELLS, MIB, UNPACKED_BYTES, WORKBOOK_CELLS};
use super::source::Input;
use super::{Source, quoted};
use crate::{Error, Result};
use marks::{Look, Marks};
pub(super) use worksheet::FORMULA_CURE;
use worksheet::{Size, Worksheet};
use xml::Archive;

const PACKED: &[u8] = b"PK\x03\x04";
const COMPOUND: &[u8] = b"\xd0\xcf\x11\xe0";

/// Whether the source is a workbook, going by its contents and not by its name.
pub(super) fn is_workbook(source: &Source) -> Result<bool> {
    let head = source.head()?;
    Ok(head.starts_with(PACKED) || head.starts_with(COMPOUND))
}

type Bytes = BufReader<Box<dyn Input>>;

/// Calamine's reader of the values, and what finds the marks.
enum Book {
    Xlsx(Box<Xlsx<Bytes>>),
    Xls(Box<Xls<Bytes>>, xls::Records),
    Ods(Box<Ods<Bytes>>, HashMap<String, Marks>),
}

pub(super) struct Workbook {
    source: Source,
    book: Book,
    /// The total over every sheet loaded, so that many sheets cannot multiply the limits.
    size: Size,
}

impl Workbook {
    pub(super) fn open(source: &Source) -> Result<Self> {
        let bytes = || source.reader().map(BufReader::new);
        let book = if source.head()?.starts_with(COMPOUND) {
            let records = xls::Records::new(Box::new(bytes()?)).map_err(|e| damaged(source, e))?;
            let mut options = XlsOptions::default();
            options.max_cells = GRID_CELLS as usize;
            let xls = Xls::new_with_options(bytes()?, options).map_err(|cause| match cause {
                XlsError::CellLimitExceeded { .. } => too_wide(source, GRID_CELLS),
                _ => damaged(source, cause),
            })?;
            Book::Xls(xls.into(), records)
        } else if check_unpacked_size(source)?.index_for_name("content.xml").is_some() {
            let survey = ods::Survey::new(&mut archive(source)?).map_err(|e| damaged(source, e))?;
            check(source, Size { cells: survey.cells, bytes: survey.bytes }, GRID_CELLS)?;
            Book::Ods(Ods::new(bytes()?).map_err(|e| damaged(source, e))?.into(), survey.sheets)
        } else {
            Book::Xlsx(Xlsx::new(bytes()?).map_err(|cause| damaged(source, cause))?.into())
        };
        Ok(Self { source: source.clone(), book, size: Size::default() })
    }

    fn sheets(&self) -> &[calamine::Sheet] {
        match &self.book {
            Book::Xlsx(book) => book.sheets_metadata(),
            Book::Xls(book, _) => book.sheets_metadata(),
            Book::Ods(book, _) => book.sheets_metadata(),
        }
    }

    /// The sheet that the user chose, or else every visible one.
    pub(super) fn candidates(&self, choice: Option<&str>) -> Result<Vec<String>> {
        let sheets = self.sheets().iter().filter(|s| s.typ == SheetType::WorkSheet);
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

    pub(super) fn load(&mut self, name: &str) -> Result<Worksheet> {
        let position = self.sheets().iter().position(|sheet| sheet.name == name).unwrap_or(0);
        let Self { source, book, size } = self;
        let mut sheet = Worksheet::new(source);
        let mut grow = |more: Size| {
            (size.cells, size.bytes) = (size.cells + more.cells, size.bytes + more.bytes);
            check(source, *size, WORKBOOK_CELLS)
        };
        let (values, marks) = match book {
            Book::Xlsx(book) => {
                let blame = |cause| damaged(source, cause);
                let styles: Vec<_> = book
                    .worksheet_cells_reader(name)
                    .map_err(blame)?
                    .styles()
                    .iter()
                    .map(look)
                    .collect();
                let marks = xlsx::marks(&mut archive(source)?, name, &styles);
                let marks = marks.map_err(|cause| damaged(source, cause))?.sorted();
                // A range would allocate the whole rectangle around stray cells.
                let mut cells = book.worksheet_cells_reader(name).map_err(blame)?;
                while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(blame)? {
                    grow(sheet.insert(cell.pos, &cell.value, cell.formula.is_some(), &marks))?;
                }
                (Range::empty(), marks)
            }
            Book::Xls(book, records) => {
                let values = book.worksheet_range(name).map_err(|cause| damaged(source, cause))?;
                (values, records.marks(position).sorted())
            }
            Book::Ods(book, marks) => {
                let values = book.worksheet_range(name).map_err(|cause| damaged(source, cause))?;
                (values, marks.remove(name).unwrap_or_default().sorted())
            }
        };
        let (top, left) = values.start().unwrap_or_default();
        for (row, column, value) in values.used_cells() {
            let place = (top + row as u32, left + column as u32);
            grow(sheet.insert(place, &borrowed(value), false, &marks))?;
        }
        sheet.finish(&marks, grow)?;
        Ok(sheet)
    }
}

fn look(style: &Style) -> Option<Look> {
    let format = style.number_format.as_ref()?;
    Look::of(format.format_id.unwrap_or(0), Some(&format.format_code))
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Empty => DataRef::Empty,
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::String(text) | Data::DateTimeIso(text) => DataRef::SharedString(text),
        Data::DateTime(moment) => DataRef::DateTime(*moment),
        Data::DurationIso(text) => DataRef::DurationIso(text.clone()),
        Data::Error(error) => DataRef::Error(error.clone()),
    }
}

fn check(source: &Source, size: Size, most_cells: u64) -> Result<()> {
    match size {
        _ if size.cells > most_cells => Err(too_wide(source, most_cells)),
        _ if size.bytes > UNPACKED_BYTES => Err(too_large(source)),
        _ => Ok(()),
    }
}

fn archive(source: &Source) -> Result<Archive> {
    ZipArchive::new(BufReader::new(source.reader()?)).map_err(|cause| damaged(source, cause))
}

/// Refuses by the declared sizes, which is instant, and then holds each part to its word.
fn check_unpacked_size(source: &Source) -> Result<Archive> {
    let mut archive = archive(source)?;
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
    Ok(archive)
}

fn too_wide(source: &Source, most_cells: u64) -> Error {
    source.past_limit(format_args!(
        "the workbook spans more than the limit of {} million cells; delete stray cells far to \
         the right, or save the sheet as CSV",
        most_cells / 1_000_000
    ))
}

fn too_large(source: &Source) -> Error {
    source.past_limit(format_args!(
        "the workbook unpacks to more than the limit of {} MiB; save the sheet as CSV",
        UNPACKED_BYTES / MIB
    ))
}

fn damaged(source: &Source, cause: impl Display) -> Error {
    source.invalid(format_args!(
        "this is not a readable xlsx, xls or ods workbook ({}); save it again as .xlsx or CSV",
        cause.to_string().replace(char::is_control, " ")
    ))
}
