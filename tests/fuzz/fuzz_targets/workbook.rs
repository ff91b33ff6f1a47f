//! Any bytes as the cells of an xlsx, ods and xls workbook.
//!
//! They are packed here, or checksums would stop them.
#![no_main]

use std::io::{Cursor, Write};

use lotwise::job_log::{JobLog, LogOptions};
use lotwise::write::{PartsList, PartsOptions};
use zip::write::{SimpleFileOptions, ZipWriter};

const XLSX: [(&str, &str); 5] = [
    (
        "_rels/.rels",
        r#"<Relationships><Relationship Id="a" Target="xl/workbook.xml"
        Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/>
        </Relationships>"#,
    ),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships><Relationship Id="a" Target="worksheets/a.xml"
        Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"/>
        </Relationships>"#,
    ),
    ("xl/workbook.xml", r#"<workbook><sheets><sheet name="a" r:id="a"/></sheets></workbook>"#),
    ("xl/sharedStrings.xml", "<sst><si><t>arrival</t></si></sst>"),
    (
        "xl/styles.xml",
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="9"/>
        <xf numFmtId="20"/></cellXfs></styleSheet>"#,
    ),
];

const ODS: [(&str, &str); 2] =
    [("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("META-INF/manifest.xml", "")];

fn packed(parts: &[(&str, &str)], sheet: (&str, &[u8])) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in parts.iter().map(|&(name, text)| (name, text.as_bytes())).chain([sheet]) {
        archive.start_file(name, options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn workbooks(sheet: &[u8]) -> [Vec<u8>; 3] {
    let mut xls = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    xls.create_stream("Workbook").unwrap().write_all(sheet).unwrap();
    [
        packed(&XLSX, ("xl/worksheets/a.xml", sheet)),
        packed(&ODS, ("content.xml", sheet)),
        xls.into_inner().into_inner(),
    ]
}

fn read(workbook: &[u8]) -> lotwise::Result<JobLog> {
    JobLog::from_bytes(workbook, &LogOptions::default())
}

/// A seed of each kind, in the same order. If one no longer opens, its reader is not being tried.
const SEEDS: [&[u8]; 3] = [
    include_bytes!("../seeds/workbook/sheet.xml"),
    include_bytes!("../seeds/workbook/content.xml"),
    include_bytes!("../seeds/workbook/records.bin"),
];

libfuzzer_sys::fuzz_target!(
    init: for (kind, seed) in SEEDS.into_iter().enumerate() {
        assert_eq!(read(&workbooks(seed)[kind]).unwrap().jobs().len(), 2);
    },
    |sheet: &[u8]| {
        for workbook in workbooks(sheet) {
            if let Ok(log) = read(&workbook) {
                assert!(log.jobs().iter().all(|job| job.arrival.is_finite()));
            }
            PartsList::from_bytes(&workbook, &PartsOptions::default()).ok();
        }
    }
);
