//! Rows of delimited text, one at a time.

use std::io::{BufRead, BufReader, Read};

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};
use encoding_rs::Encoding;

use super::encoding::decode;
use super::limits::{MIB, ROW_BYTES, ROW_CELLS};
use super::row::Origin;
use super::source::HEAD_BYTES;
use super::{Row, Rows, Source};
use crate::Result;

pub(super) const DELIMITERS: &str = ",;\t|";

/// No byte of UTF-8 has this value, so it splits nothing.
const NO_DELIMITER: u8 = 0xff;

/// The delimiter that Excel's `sep=` line declares, or else the usual ones.
pub(super) fn candidates(source: &Source, encoding: &'static Encoding) -> Result<Vec<u8>> {
    let head = source.head()?;
    let is_whole = head.len() < HEAD_BYTES;
    let head = encoding.decode(&head).0.to_lowercase();
    Ok(match head.trim_start_matches('"').as_bytes() {
        [b's', b'e', b'p', b'=', delimiter, b'\r' | b'\n' | b'"', ..] => vec![*delimiter],
        _ => {
            // Those that the file lacks all give the same reading.
            let is_lacking = |&delimiter: &u8| is_whole && !head.contains(char::from(delimiter));
            let first_lacking = DELIMITERS.bytes().find(is_lacking);
            DELIMITERS
                .bytes()
                .filter(|own| !is_lacking(own) || Some(*own) == first_lacking)
                .collect()
        }
    })
}

type Input = BufReader<Box<dyn Read + Send>>;

fn input(source: &Source, encoding: &'static Encoding) -> Result<Input> {
    // The final line ending closes the last row, unless that has an open quote.
    let text = decode(source, encoding)?.chain(&b"\n"[..]);
    Ok(BufReader::with_capacity(1 << 16, Box::new(text)))
}

/// `csv_core` is driven directly, because `csv` neither bounds a row's length nor counts lines
/// that end in a bare carriage return.
pub(super) struct Delimited {
    source: Source,
    encoding: &'static Encoding,
    input: Input,
    delimiter: u8,
    parser: Reader,
    position: Position,
    text: Vec<u8>,
    ends: Vec<usize>,
}

struct Position {
    line: u64,
    after_return: bool,
}

impl Position {
    const TOP: Self = Self { line: 1, after_return: false };

    fn advance(&mut self, bytes: &[u8]) {
        for at in memchr::memchr2_iter(b'\r', b'\n', bytes) {
            let after_return = at.checked_sub(1).map_or(self.after_return, |at| bytes[at] == b'\r');
            self.line += u64::from(bytes[at] == b'\r' || !after_return);
        }
        self.after_return = bytes.last().map_or(self.after_return, |&byte| byte == b'\r');
    }
}

impl Delimited {
    pub(super) fn new(
        source: &Source,
        encoding: &'static Encoding,
        delimiter: Option<u8>,
    ) -> Result<Self> {
        let delimiter = delimiter.unwrap_or(NO_DELIMITER);
        Ok(Self {
            source: source.clone(),
            encoding,
            input: input(source, encoding)?,
            delimiter,
            parser: ReaderBuilder::new().delimiter(delimiter).build(),
            position: Position::TOP,
            text: vec![0; 1024],
            ends: vec![0; 64],
        })
    }

    /// Moves to the first byte of the next row, or returns `false` if there is none.
    fn skip_line_endings(&mut self) -> Result<bool> {
        loop {
            let input = self.input.fill_buf().map_err(|cause| self.source.unreadable(cause))?;
            let count = input.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
            if count == 0 {
                return Ok(!input.is_empty());
            }
            self.position.advance(&input[..count]);
            self.input.consume(count);
        }
    }

    /// Fills `row` and returns `true` if the next one has no quotes and is whole in the buffer.
    fn split(&mut self, row: &mut Row) -> bool {
        let input = self.input.buffer();
        let end = memchr::memchr3(b'\n', b'\r', b'"', input);
        let end = end.filter(|&end| input[end] != b'"' && end < ROW_CELLS);
        let Some(Ok(text)) = end.map(|end| str::from_utf8(&input[..end])) else { return false };
        let mut start = 0;
        for end in memchr::memchr_iter(self.delimiter, text.as_bytes()).chain([text.len()]) {
            row.push(text.get(start..end).unwrap_or_default(), Origin::Text);
            start = end + 1;
        }
        self.position =
            Position { line: self.position.line + 1, after_return: input[text.len()] == b'\r' };
        self.input.consume(start);
        true
    }

    /// Parses one row into `text` and `ends`, and returns its number of cells.
    fn parse(&mut self) -> Result<usize> {
        let line = self.position.line;
        let (mut length, mut bytes, mut cells) = (0, 0, 0);
        loop {
            let input = self.input.fill_buf().map_err(|cause| self.source.unreadable(cause))?;
            if input.is_empty() {
                return Err(self.source.invalid(format_args!(
                    "a quote that opens on line {line} is never closed; close or remove it"
                )));
            }
            let (outcome, read, written, ended) =
                self.parser.read_record(input, &mut self.text[bytes..], &mut self.ends[cells..]);
            self.position.advance(&input[..read]);
            self.input.consume(read);
            (length, bytes, cells) = (length + read as u64, bytes + written, cells + ended);
            if length > ROW_BYTES || cells > ROW_CELLS {
                return Err(self.source.past_limit(format_args!(
                    "line {line} is longer than the limit of {} MiB or {ROW_CELLS} cells; check \
                     that the file is a table, and that its quotes are closed",
                    ROW_BYTES / MIB
                )));
            }
            match outcome {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => self.text.resize(2 * self.text.len(), 0),
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.ends.len(), 0),
                ReadRecordResult::Record | ReadRecordResult::End => return Ok(cells),
            }
        }
    }
}

/// Exports write `="0123"` to keep a spreadsheet from dropping the zero.
fn unwrapped(cell: &str) -> &str {
    let inner = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(cell)
}

impl Rows for Delimited {
    fn read(&mut self, row: &mut Row) -> Result<bool> {
        while self.skip_line_endings()? {
            row.begin(self.position.line);
            if !self.split(row) {
                let cells = self.parse()?;
                let ends = &self.ends[..cells];
                let text = &self.text[..ends.last().map_or(0, |&end| end)];
                let text = str::from_utf8(text).map_err(|cause| self.source.invalid(cause))?;
                let mut start = 0;
                for &end in ends {
                    row.push(unwrapped(text.get(start..end).unwrap_or_default()), Origin::Text);
                    start = end;
                }
            }
            if !row.is_blank() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn rewind(&mut self) -> Result<()> {
        (self.input, self.position) = (input(&self.source, self.encoding)?, Position::TOP);
        self.parser.reset();
        Ok(())
    }
}
