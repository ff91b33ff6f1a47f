//! Any bytes as the cells of a workbook. They are packed here, or checksums would stop them.
#![no_main]

use std::io::{Cursor, Write};

use lotwise::job_log::{JobLog, LogOptions};
use zip::write::{SimpleFileOptions, ZipWriter};

const PARTS: [(&str, &str); 5] = [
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
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#,
    ),
];

fn read(sheet: &[u8]) -> lotwise::Result<JobLog> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let parts = PARTS.map(|(name, text)| (name, text.as_bytes()));
    for (name, bytes) in parts.into_iter().chain([("xl/worksheets/a.xml", sheet)]) {
        archive.start_file(name, options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    JobLog::from_bytes(archive.finish().unwrap().get_ref(), &LogOptions::default())
}

libfuzzer_sys::fuzz_target!(
    init: assert_eq!(read(include_bytes!("../seeds/workbook/sheet.xml")).unwrap().jobs().len(), 2),
    |sheet: &[u8]| {
        if let Ok(log) = read(sheet) {
            assert!(log.jobs().iter().all(|job| job.arrival.is_finite()));
        }
    }
);
