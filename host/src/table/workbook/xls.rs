//! The marks of an xls workbook, from the records that calamine passes over (see [MS-XLS]).
//!
//! [MS-XLS]: https://learn.microsoft.com/openspecs/office_file_formats/ms-xls

use std::collections::HashMap;
use std::io::{self, Read};

use super::marks::{Look, Marks};
use crate::table::limits::UNPACKED_BYTES;
use crate::table::source::Input;

const BEGIN: u32 = 0x0809;
const END: u32 = 0x000a;
const SHEET: u32 = 0x0085;
const FORMAT: u32 = 0x041e;
const STYLE: u32 = 0x00e0;
const ROW: u32 = 0x0208;
const MERGES: u32 = 0x00e5;
/// A number, a short number and a formula each begin with their row, column and style.
const CELLS: [u32; 3] = [0x0203, 0x027e, 0x0006];
const SHORT_NUMBERS: u32 = 0x00bd;

const EXCEL_97: u32 = 0x0600;
const HIDDEN: u32 = 0x20;

pub(super) struct Records {
    stream: Vec<u8>,
    /// Where each sheet begins.
    sheets: Vec<usize>,
    styles: Vec<Option<Look>>,
}

impl Records {
    pub fn new(input: Box<dyn Input>) -> io::Result<Self> {
        let (mut file, mut stream) = (cfb::CompoundFile::open(input)?, Vec::new());
        if file.is_stream("EncryptedPackage") {
            return Err(io::Error::other("it has a password"));
        }
        let name = if file.is_stream("Workbook") { "Workbook" } else { "Book" };
        file.open_stream(name)?.take(UNPACKED_BYTES).read_to_end(&mut stream)?;

        let (mut sheets, mut formats, mut codes) = (Vec::new(), Vec::new(), HashMap::new());
        let mut is_excel_97 = false;
        for (kind, data) in records(&stream) {
            match kind {
                BEGIN if word(data, 0) == EXCEL_97 => is_excel_97 = true,
                SHEET => sheets.push((word(data, 0) | word(data, 2) << 16) as usize),
                STYLE => formats.push(word(data, 2)),
                FORMAT => _ = codes.insert(word(data, 0), format_code(data, is_excel_97)),
                _ => {}
            }
        }
        let is_sound = |&start: &usize| {
            let sheet = stream.get(start..).unwrap_or_default();
            word(sheet, 0) == BEGIN && records(sheet).all(has_its_length)
        };
        if !sheets.iter().all(is_sound) {
            return Err(io::Error::other("a sheet is damaged"));
        }
        let look = |number| Look::of(number, codes.get(&number).map(String::as_str));
        Ok(Self { sheets, styles: formats.into_iter().map(look).collect(), stream })
    }

    /// The marks of the sheet at this position.
    pub fn marks(&self, sheet: usize) -> Marks {
        let stream = self.sheets.get(sheet).and_then(|&start| self.stream.get(start..));
        let mut marks = Marks::default();
        for (kind, data) in records(stream.unwrap_or_default()) {
            let (row, first) = (word(data, 0), word(data, 2));
            let cells = if kind == SHORT_NUMBERS {
                data.len().saturating_sub(6) / 6
            } else {
                usize::from(CELLS.contains(&kind))
            };
            for (column, offset) in (first..).zip(0..cells) {
                let look = self.styles.get(word(data, 4 + 6 * offset) as usize).copied().flatten();
                marks.looks.extend(look.map(|look| ((row, column), look)));
            }
            if kind == ROW && word(data, 12) & HIDDEN != 0 {
                marks.hidden.push(row..=row);
            } else if kind == MERGES {
                let blocks = data.get(2..).unwrap_or_default().chunks_exact(8);
                marks.merges.extend(blocks.map(|at| ((word(at, 0), word(at, 4)), word(at, 2))));
            }
        }
        marks
    }
}

/// Since Excel 97, a flag before the code says whether its characters take two bytes.
fn format_code(data: &[u8], is_excel_97: bool) -> String {
    let code = data.get(if is_excel_97 { 5 } else { 3 }..).unwrap_or_default();
    if is_excel_97 && word(data, 3) >> 8 & 1 == 1 {
        return encoding_rs::UTF_16LE.decode_without_bom_handling(code).0.into_owned();
    }
    code.iter().copied().map(char::from).collect()
}

/// Calamine takes these records' counts on trust, and panics if they are wrong.
fn has_its_length((kind, data): (u32, &[u8])) -> bool {
    let (length, last) = (data.len() as u32, word(data, data.len().saturating_sub(2)));
    match kind {
        MERGES => length >= 2 + 8 * word(data, 0),
        SHORT_NUMBERS => length > 6 && length + 6 * word(data, 2) == 12 + 6 * last,
        _ => true,
    }
}

/// The kind and the data of each record in one part of the stream, without the charts within it.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
    let mut depth = 0_u32;
    let all = std::iter::from_fn(move || {
        let kind = word(stream, 0);
        let (data, rest) = stream.get(4..)?.split_at_checked(word(stream, 2) as usize)?;
        stream = rest;
        depth = (depth + u32::from(kind == BEGIN)).saturating_sub((kind == END).into());
        (depth > 0).then_some((depth, kind, data))
    });
    all.filter_map(|(depth, kind, data)| (depth == 1).then_some((kind, data)))
}

/// The two bytes at `offset`, or 0 past the end.
fn word(data: &[u8], offset: usize) -> u32 {
    let bytes = data.get(offset..).and_then(<[u8]>::first_chunk);
    bytes.map_or(0, |&bytes| u16::from_le_bytes(bytes).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_of_a_wide_character_is_no_per_cent_sign() {
        for (code, look) in [("0;▲0", None), ("▲0", None), ("▲0%", Some(Look::Percent))] {
            let mut data = vec![164, 0, code.chars().count() as u8, 0, 1];
            data.extend(code.encode_utf16().flat_map(u16::to_le_bytes));
            assert_eq!(Look::of(164, Some(&format_code(&data, true))), look, "{code}");
        }
    }
}
