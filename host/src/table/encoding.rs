//! From bytes to text.

use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::western::is_short_western;
use super::{Source, limits, quoted};
use crate::{Error, Result};

const CHUNK: usize = 1 << 16;

/// Reads a small text file whole, with `\n` for every line ending.
///
/// The second value is a note for the user if the encoding had to be guessed.
pub(crate) fn read_text(path: &Path, encoding: Option<&str>) -> Result<(String, Option<String>)> {
    let source = Source::open(path, limits::TEXT_BYTES)?;
    let (encoding, note) = settle(&source, encoding)?;
    let mut text = String::new();
    decode(&source, encoding)?.read_to_string(&mut text).map_err(|e| source.unreadable(e))?;
    Ok((text.replace("\r\n", "\n").replace('\r', "\n"), note))
}

/// The source from its start as UTF-8, without a byte-order mark.
pub(super) fn decode(source: &Source, encoding: &'static Encoding) -> Result<Box<dyn Read + Send>> {
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(Some(encoding)).strip_bom(true);
    Ok(Box::new(builder.build(source.reader()?)))
}

/// The source's encoding, and a note if it is a guess or does not fit every byte.
pub(super) fn settle(
    source: &Source,
    label: Option<&str>,
) -> Result<(&'static Encoding, Option<String>)> {
    let named = label.map(named).transpose()?;
    let head = source.head()?;
    let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding);
    let known = marked.or_else(|| unmarked_utf16(&head)).or(named);
    if known.unwrap_or(UTF_8).decode(&head).0.contains('\0') {
        return Err(source.invalid("this is not text that can be read; save it as UTF-8"));
    }
    let Some(misfit) = first_misfit(source, known.unwrap_or(UTF_8))? else {
        return Ok((known.unwrap_or(UTF_8), None));
    };
    if let Some(encoding) = known.or(is_mostly_utf8(&misfit).then_some(UTF_8)) {
        let name = encoding.name();
        let note = format!("Some bytes are not valid {name}, and were read as \u{fffd}.");
        return Ok((encoding, Some(note)));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&misfit, false);
    let guess = if is_short_western(&misfit) {
        WINDOWS_1252
    } else {
        detector.guess(None, Utf8Detection::Deny)
    };
    let note = format!(
        "The file is not UTF-8, and was read as {}. If letters look wrong, save it as UTF-8 or \
         give --encoding.",
        guess.name()
    );
    Ok((guess, Some(note)))
}

/// The encoding with a name such as `latin1`, or a Windows number such as `1252` or `cp932`.
fn named(label: &str) -> Result<&'static Encoding> {
    let label = label.trim().to_lowercase();
    let by_number = || label.trim_start_matches("cp").parse().ok();
    Encoding::for_label_no_replacement(label.as_bytes())
        .or_else(|| codepage::to_encoding_no_replacement(by_number()?))
        .ok_or_else(|| {
            Error::Input(format!(
                "{} is not a known encoding; give one such as utf-8, windows-1252 or shift_jis",
                quoted(&label)
            ))
        })
}

/// Digits, separators and line ends have a zero byte in UTF-16, always on the same side.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |side| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let prevails = |side: usize| zeros(side) > (head.len() / 20).max(4 * zeros(1 - side));
    [UTF_16BE, UTF_16LE].into_iter().enumerate().find(|(side, _)| prevails(*side)).map(|e| e.1)
}

/// Whether a stray byte spoils UTF-8. In a code page, few letters are valid UTF-8 by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid = bytes.utf8_chunks().flat_map(|run| run.valid().chars()).filter(|c| !c.is_ascii());
    valid.count() > 3 * bytes.utf8_chunks().filter(|run| !run.invalid().is_empty()).count()
}

/// The first chunk of the source that is not valid in `encoding`.
fn first_misfit(source: &Source, encoding: &'static Encoding) -> Result<Option<Vec<u8>>> {
    let mut reader = source.reader()?;
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let mut chunk = Vec::with_capacity(CHUNK);
    // No encoding grows more than threefold, so a chunk always fits.
    let mut decoded = vec![0; 4 * CHUNK];
    loop {
        chunk.clear();
        let count = (&mut reader).take(CHUNK as u64).read_to_end(&mut chunk);
        let is_last = count.map_err(|cause| source.unreadable(cause))? < CHUNK;
        match decoder.decode_to_utf8_without_replacement(&chunk, &mut decoded, is_last).0 {
            DecoderResult::Malformed(..) => return Ok(Some(chunk)),
            _ if is_last => return Ok(None),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8], label: Option<&str>) -> Result<(String, Option<String>)> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), bytes).unwrap();
        read_text(file.path(), label)
    }

    #[test]
    fn unicode_needs_no_note() {
        let text = "größe = 1\r\nb = 2\r";
        for text in [text.to_owned(), format!("\u{feff}{text}")] {
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, text.into_bytes()] {
                assert_eq!(read(&bytes, None).unwrap(), ("größe = 1\nb = 2\n".to_owned(), None));
            }
        }
    }

    #[test]
    fn a_code_page_is_named_or_noted() {
        let mut late = vec![b' '; 3 * CHUNK];
        late.extend(b"M\xfcller, Gr\xf6\xdfe");
        let (text, note) = read(&late, None).unwrap();
        assert_eq!(text.trim(), "Müller, Größe");
        assert!(note.unwrap().contains("windows-1252"));
        for label in ["windows-1251", "1251", "CP1251"] {
            assert_eq!(read(b"\xc4\xe0", Some(label)).unwrap(), ("Да".to_owned(), None));
        }
        assert!(read(b"a", Some("runes")).unwrap_err().to_string().contains("known encoding"));
    }

    #[test]
    fn short_western_text_is_windows_1252_and_other_scripts_are_not() {
        use encoding_rs::{SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};
        for (encoding, texts) in [
            (WINDOWS_1252, &["Ø 12", "Bügel,£5", "Señal;Åsa", "Crème", "Ölwanne 5°", "m²,½"][..]),
            (WINDOWS_1250, &["Łożysko kulkowe, śruba, część zamienna"]),
            (WINDOWS_1251, &["Подшипник шариковый, болт"]),
            (SHIFT_JIS, &["ボルトとナットの部品"]),
        ] {
            for text in texts.iter().map(|text| format!("part,cost\n{text},1\n")) {
                assert_eq!(read(&encoding.encode(&text).0, None).unwrap().0, text);
            }
        }
    }

    #[test]
    fn one_stray_byte_does_not_spoil_the_other_letters() {
        let (text, note) = read(&["Größe für Öl".as_bytes(), b"\xff"].concat(), None).unwrap();
        assert_eq!(text, "Größe für Öl\u{fffd}");
        assert!(note.unwrap().contains("not valid UTF-8"));
    }

    #[test]
    fn binary_and_oversized_files_are_refused() {
        assert!(matches!(read(b"\x7fELF\0\0\0\0\0\0", None), Err(Error::Input(_))));
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(limits::TEXT_BYTES + 1).unwrap();
        assert!(matches!(read_text(file.path(), None), Err(Error::Limit(_))));
    }
}
