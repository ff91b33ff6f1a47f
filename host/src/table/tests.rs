use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use super::*;
use crate::Error;

fn open_with(bytes: &[u8], options: &SheetOptions) -> Result<Sheet> {
    let named = |row: &Row| Vec::from_iter(row.cells().position(|cell| key(cell) == "unitcost"));
    Sheet::new(Source::memory("parts", bytes), options, "a unit cost", &named)
}

fn open(bytes: &[u8]) -> Result<Sheet> {
    open_with(bytes, &SheetOptions::default())
}

/// Each row as `line:cell|cell`.
fn rows(mut sheet: Sheet) -> Result<Vec<String>> {
    let (mut row, mut rows) = (Row::default(), Vec::new());
    while sheet.read(&mut row)? {
        rows.push(format!("{}:{}", row.line(), row.cells().collect::<Vec<_>>().join("|")));
    }
    Ok(rows)
}

fn first_number(bytes: &[u8], decimal: Option<Decimal>) -> Result<Option<f64>, NumberError> {
    let mut sheet = open_with(bytes, &SheetOptions { decimal, ..Default::default() }).unwrap();
    let numbers = sheet.numbers(&[0, 1], |_, _| {}).unwrap();
    let mut row = Row::default();
    assert!(sheet.read(&mut row).unwrap());
    numbers.read(&row, 0)
}

#[test]
fn lines_are_true_for_every_ending_and_delimiter() {
    let text = "Unit cost\n\nPart,\"UNIT\nCost\"\n a ,1\n\n , \n\"b\nc\",2\nd,3";
    for ending in ["\n", "\r\n", "\r"] {
        for delimiter in [",", ";", "\t", "|"] {
            let sheet =
                open(text.replace('\n', ending).replace(',', delimiter).as_bytes()).unwrap();
            assert_eq!(sheet.delimiter, delimiter.bytes().next());
            assert_eq!(sheet.header().cell(1), format!("UNIT{ending}Cost"));
            assert_eq!(rows(sheet).unwrap(), ["5: a |1", &format!("8:b{ending}c|2"), "10:d|3"]);
        }
    }
}

#[test]
fn a_sep_line_names_the_delimiter() {
    assert_eq!(rows(open(b"sep=|\r\npart|unit cost\r\na,b|1").unwrap()).unwrap(), ["3:a,b|1"]);
}

#[test]
fn faults_name_their_line() {
    let unclosed = open(b"part,unit cost\na,1\n\"b,2\nc,3\n").and_then(rows).unwrap_err();
    assert!(unclosed.to_string().contains("line 3 is never closed"), "{unclosed}");
    for row in ["a".repeat(2 << 20), ",".repeat(20_000)] {
        let long = format!("part,unit cost\n{row}");
        assert!(matches!(open(long.as_bytes()).and_then(rows), Err(Error::Limit(_))));
    }
    let lost = open(b"Parts\npart;price\n").and_then(rows).unwrap_err().to_string();
    assert_eq!(lost, r#"parts: no header row has a unit cost. Line 2 has "part", "price""#);
}

#[test]
fn a_stray_quote_is_told_from_a_cell_with_line_breaks() {
    for (text, is_stray) in [
        ("\"a,1,\nb,2,\n\"c, d\",3,", true),
        ("a,1,\"\r\nb,2,\r\nc,3,\"", true),
        ("\"a,1,\nb,2,\nc,3,12\" pipe", true),
        ("\"Main St 1,\n8000, Zurich\nCH\",1,", false),
        ("a,1,\"red\ngreen, blue, black\"", false),
    ] {
        let outcome = open(format!("part,unit cost,note\n{text}").as_bytes()).and_then(rows);
        let is_refused = outcome.is_err_and(|e| e.to_string().contains("line 2 runs on to line 4"));
        assert_eq!(is_refused, is_stray, "{text}");
    }
}

#[test]
fn text_wrapped_as_a_formula_is_text() {
    let text = br#"part,unit cost,note
="0123","=""2""",="a"&"b""#;
    assert_eq!(rows(open(text).unwrap()).unwrap(), [r#"2:0123|2|="a"&"b""#]);
}

/// A workbook with one formula below the header, and `value` as the XML of its result.
fn with_formula(column: u16, value: &str) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write(0, 0, "unit cost").unwrap().write_formula(1, column, "=1+1").unwrap();
    let mut parts = zip::ZipArchive::new(Cursor::new(workbook.save_to_buffer().unwrap())).unwrap();
    let mut copy = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..parts.len() {
        let part = parts.by_index(index).unwrap();
        copy.start_file(part.name().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
        let xml = std::io::read_to_string(part).unwrap();
        copy.write_all(xml.replace("</f><v>0</v>", &format!("</f>{value}")).as_bytes()).unwrap();
    }
    copy.finish().unwrap().into_inner()
}

#[test]
fn a_formula_that_was_never_worked_out_is_reported() {
    for (column, value, note, is_refused) in [
        (0, "", "no saved value", true),
        (0, "<v/>", "no saved value", true),
        (1, "", "no saved value", false),
        (0, "<v>0</v>", "saved as 0", false),
        (0, "<v>2</v>", "", false),
    ] {
        let mut sheet = open(&with_formula(column, value)).unwrap();
        let notes = sheet.notes().concat();
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{value}: {notes}");
        assert_eq!(sheet.numbers(&[0], |_, _| {}).is_err(), is_refused, "{value}");
    }
}

#[test]
fn evidence_settles_the_decimal_mark() {
    for (text, value) in [
        ("unit cost;b\n1,234;1\n0,300;1", 1.234),
        ("unit cost;b\n1,234;0.300", 1234.0),
        ("unit cost;b\n1.234;2,5", 1234.0),
        ("unit cost;b\n1,234;2.5\n2,5;1", 1.234),
        ("unit cost,b\n1.234,1", 1.234),
        ("unit cost\n1,5", 1.5),
        ("unit cost\n1.234", 1.234),
    ] {
        assert_eq!(first_number(text.as_bytes(), None), Ok(Some(value)), "{text}");
    }
}

#[test]
fn without_evidence_the_decimal_mark_is_asked_for() {
    for text in ["unit cost;b\n1,234;1", "unit cost,b\n\"1,234\",1", "unit cost\n1,234\n1,5\n1.5"] {
        let text = text.as_bytes();
        assert!(matches!(first_number(text, None), Err(NumberError::Ambiguous(_))));
        assert_eq!(first_number(text, Some(Decimal::Comma)), Ok(Some(1.234)));
        assert_eq!(first_number(text, Some(Decimal::Point)), Ok(Some(1234.0)));
    }
    let contrary = first_number(b"unit cost\n2.5", Some(Decimal::Comma));
    assert!(matches!(contrary, Err(NumberError::OtherMark(_))));
}

#[test]
fn a_workbook_gives_its_first_sheet_with_a_header() {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().set_name("Cover").unwrap().write(0, 0, "Parts").unwrap();
    let sheet = workbook.add_worksheet().set_name("Data").unwrap();
    sheet.write_row(2, 0, ["Unit cost", "Note", "Date", "Time"]).unwrap();
    sheet.write(4, 0, 1.234).unwrap();
    for (column, text, format) in [(2, "2025-02-01 08:30:05", "d/m/yy h:mm"), (3, "17:45", "h:mm")]
    {
        let moment = ExcelDateTime::parse_from_str(text).unwrap();
        sheet.write_with_format(4, column, &moment, &Format::new().set_num_format(format)).unwrap();
    }
    let bytes = workbook.save_to_buffer().unwrap();

    let sheet = open(&bytes).unwrap();
    assert!(sheet.notes()[0].contains("\"Data\""));
    assert_eq!(rows(sheet).unwrap(), ["5:1.234||2025-02-01 08:30:05|17:45:00"]);
    assert_eq!(first_number(&bytes, Some(Decimal::Comma)), Ok(Some(1.234)));
    for (choice, works) in [("data", true), ("2", true), ("Cover", false), ("0", false)] {
        let options = SheetOptions { sheet: Some(choice.to_owned()), ..Default::default() };
        assert_eq!(open_with(&bytes, &options).is_ok(), works, "{choice}");
    }
}

#[test]
fn a_cell_reads_as_the_sheet_shows_it() {
    for (value, format, text) in [
        (45670.99999999999, "d/m/yy h:mm", "2025-01-14 00:00:00"),
        (45657.9999999999, "yyyy-mm-dd", "2025-01-01 00:00:00"),
        (45670.999988426, "d/m/yy h:mm", "2025-01-13 23:59:59"),
        (45671.0, "d/m/yy h:mm", "2025-01-14 00:00:00"),
        (45671.0, "yyyy-mm-dd", "2025-01-14"),
        (45670.5, "h:mm", "2025-01-13 12:00:00"),
        (0.99999999999, "h:mm", "24:00:00"),
        (1.0, "h:mm", "24:00:00"),
        (1.0 + 1.0 / 24.0, "hh:mm:ss AM/PM", "25:00:00"),
        (2.5, "[h]:mm", "60:00:00"),
        (1.0, "yyyy-mm-dd", "1900-01-01"),
        (0.07, "0.0%", "7%"),
        (25.0, "0\"%\"", "25"),
    ] {
        let (mut workbook, style) = (Workbook::new(), Format::new().set_num_format(format));
        let sheet = workbook.add_worksheet().write(0, 0, "unit cost").unwrap();
        sheet.write_with_format(1, 0, value, &style).unwrap();
        let found = rows(open(&workbook.save_to_buffer().unwrap()).unwrap()).unwrap();
        assert_eq!(found, [format!("2:{text}")], "{value} as {format}");
    }
}

#[test]
fn a_merged_cell_fills_its_rows_and_makes_none() {
    let (mut workbook, plain) = (Workbook::new(), Format::new());
    let sheet = workbook.add_worksheet();
    sheet.merge_range(0, 0, 0, 1, "Unit cost", &plain).unwrap();
    sheet.write_row(1, 0, ["part", "unit cost"]).unwrap();
    sheet.merge_range(2, 1, 5, 1, "4", &plain).unwrap();
    sheet.write(2, 0, "a").unwrap().write(4, 0, "b").unwrap().write(6, 0, "c").unwrap();
    let found = rows(open(&workbook.save_to_buffer().unwrap()).unwrap()).unwrap();
    assert_eq!(found, ["3:a|4", "5:b|4", "7:c"]);
}

#[test]
fn a_damaged_xls_workbook_is_refused() {
    let sound = include_bytes!("../../tests/cases/marks.xls");
    let mut damaged = sound.to_vec();
    let merges = sound.windows(6).position(|found| found == b"\xe5\0\x12\0\x02\0").unwrap();
    damaged[merges + 4] = 9;
    assert!(open(sound).is_ok());
    for bytes in [&damaged, &sound[..2000]] {
        assert!(open(bytes).err().unwrap().to_string().contains("save it again"));
    }
}

fn ods(rows: &str) -> Vec<u8> {
    let header =
        r#"<table:table-row><table:table-cell office:string-value="unit cost"/></table:table-row>"#;
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", ""),
        ("content.xml", &format!(r#"<table:table table:name="a">{header}{rows}</table:table>"#)),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn an_ods_sheets_repeats_are_written_out_within_the_limits() {
    let repeated = |rows: u32, columns: u32, value: &str| {
        ods(&format!(
            r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell
            table:number-columns-repeated="{columns}" {value}/></table:table-row>"#
        ))
    };
    let late = repeated(2, 2, r#"office:time-value="PT25H30M00S""#);
    assert_eq!(rows(open(&late).unwrap()).unwrap(), ["2:25:30:00|25:30:00", "3:25:30:00|25:30:00"]);
    let long = format!(r#"office:string-value="{}""#, "a".repeat(1000));
    for bytes in [repeated(1_000_000, 90, r#"office:value="1""#), repeated(1_000_000, 1, &long)] {
        assert!(matches!(open(&bytes), Err(Error::Limit(_))));
    }
}

#[test]
fn one_stray_cell_is_harmless_and_a_far_column_is_refused() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write(0, 0, "unit cost").unwrap().write(1_048_575, 16_383, 1).unwrap();
    assert_eq!(rows(open(&workbook.save_to_buffer().unwrap()).unwrap()).unwrap().len(), 1);
    workbook.worksheet_from_index(0).unwrap().write_column(1, 16_383, [1; 4000]).unwrap();
    assert!(matches!(open(&workbook.save_to_buffer().unwrap()), Err(Error::Limit(_))));
}

#[test]
fn a_workbook_is_held_to_its_declared_size() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&[b' '; 10_000]).unwrap();
    let bytes = archive.finish().unwrap().into_inner();
    let declaring = |size: u32| {
        let mut bytes = bytes.clone();
        for (signature, offset) in [(b"PK\x03\x04", 22), (b"PK\x01\x02", 24)] {
            let field = bytes.windows(4).position(|found| found == signature).unwrap() + offset;
            bytes[field..field + 4].copy_from_slice(&size.to_le_bytes());
        }
        open(&bytes).err().unwrap().to_string()
    };
    assert!(declaring(1 << 30).contains("limit of 512 MiB"));
    assert!(declaring(10).contains("larger than"), "{}", declaring(10));
}
