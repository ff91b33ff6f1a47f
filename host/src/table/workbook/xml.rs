//! The elements of one XML part of a packed workbook.

use std::borrow::Cow;
use std::io::{self, BufReader};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use crate::table::source::Input;

pub(super) type Archive = ZipArchive<BufReader<Box<dyn Input>>>;

/// Gives `visit` each event of the part whose path is `path`, or else ends in it.
pub(super) fn walk(
    archive: &mut Archive,
    path: &str,
    mut visit: impl FnMut(&Event),
) -> io::Result<()> {
    let path = path.trim_start_matches(['.', '/']).to_lowercase();
    let names = (0..archive.len()).filter_map(|index| {
        let name = archive.by_index_raw(index).ok()?.name().ok()?.replace('\\', "/").to_lowercase();
        name.ends_with(&path).then_some((name.len(), index))
    });
    let (_, index) = names.min().ok_or_else(|| io::Error::other(format!("it has no {path}")))?;
    let mut reader = Reader::from_reader(BufReader::new(archive.by_index(index)?));
    let config = reader.config_mut();
    (config.expand_empty_elements, config.check_end_names) = (true, false);
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).map_err(io::Error::other)? {
            Event::Eof => return Ok(()),
            event => visit(&event),
        }
        buffer.clear();
    }
}

/// As [`walk`], for the start of each element and its name without a prefix.
pub(super) fn elements(
    archive: &mut Archive,
    path: &str,
    mut visit: impl FnMut(&str, &BytesStart),
) -> io::Result<()> {
    walk(archive, path, |event| {
        if let Event::Start(element) = event {
            visit(element.local_name().as_ref(), element);
        }
    })
}

/// The value of the attribute `name`, whatever its prefix.
pub(super) fn attribute<'a>(element: &'a BytesStart, name: &str) -> Option<Cow<'a, str>> {
    let mut all = element.attributes();
    let found = all.with_checks(false).flatten().find(|own| own.key.local_name().as_ref() == name);
    found?.normalized_value(XmlVersion::Implicit1_0).ok()
}

pub(super) fn number(element: &BytesStart, name: &str) -> Option<u32> {
    attribute(element, name)?.parse::<u64>().ok().map(|count| count.min(u32::MAX.into()) as u32)
}
