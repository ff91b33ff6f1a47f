use heapless::String;

use super::{Received, Refusal};

/// The most characters in a line, without its ending.
pub const LONGEST_LINE: usize = 120;

const BACKSPACE: u8 = 0x08;
const DELETE: u8 = 0x7f;

/// After a suspect byte, a line that has been silent for so many ticks of the uptime is over.
const SILENCE: u32 = 2;

/// Gathers bytes into lines of lower-case ASCII.
#[derive(Debug, Default)]
pub struct LineReader {
    text: String<LONGEST_LINE>,
    fault: Option<Refusal>,
    ended: bool,
    /// The bytes of the line so far, as far as a `u8` counts.
    bytes: u8,
    keeps_case: bool,
}

impl LineReader {
    /// Takes a byte, and returns the line if that ended one.
    ///
    /// CR and LF each end a line. Blank lines are skipped, so CRLF ends just one.
    pub fn push(&mut self, byte: u8) -> Option<Result<&str, Refusal>> {
        self.take(Received::sound(byte))
    }

    /// The same for a byte that may be suspect. That spoils its line, but can still end it.
    pub fn take(&mut self, received: Received) -> Option<Result<&str, Refusal>> {
        if core::mem::take(&mut self.ended) {
            self.text.clear();
        }
        let byte = received.byte();
        let is_blank_end = self.bytes == 0 && matches!(byte, b'\r' | b'\n');
        if received.is_suspect() && !is_blank_end {
            self.fault = Some(Refusal::Noise);
        }
        self.bytes = self.bytes.saturating_add(1);
        match byte {
            b'\r' | b'\n' => {
                (self.ended, self.bytes) = (true, 0);
                let line = self.text.trim_ascii();
                return self.fault.take().map(Err).or((!line.is_empty()).then_some(Ok(line)));
            }
            BACKSPACE | DELETE => _ = self.text.pop(),
            b'\t' | b' '..=b'~' => {
                let byte = if self.keeps_case { byte } else { byte.to_ascii_lowercase() };
                if self.text.push(byte.into()).is_err() {
                    self.fault.get_or_insert(Refusal::LineTooLong);
                }
            }
            _ => self.fault = Some(Refusal::Noise),
        }
        None
    }
}

/// A [`LineReader`] that notices when a fault may have taken a line's ending.
#[derive(Debug, Default)]
pub struct Listener {
    reader: LineReader,
    /// When the last byte came, if it was suspect.
    suspect_at: Option<u32>,
}

impl Listener {
    /// Its lines are as they were typed, and not in lower case.
    pub fn keeping_case() -> Self {
        Self { reader: LineReader { keeps_case: true, ..LineReader::default() }, suspect_at: None }
    }

    pub fn take(&mut self, received: Received, uptime: u32) -> Option<Result<&str, Refusal>> {
        self.suspect_at = received.is_suspect().then_some(uptime);
        self.reader.take(received)
    }

    /// Whether the line should be ended now.
    pub fn has_lost_ending(&self, uptime: u32) -> bool {
        let is_silent = self.suspect_at.is_some_and(|at| uptime.wrapping_sub(at) >= SILENCE);
        // One stray byte is no line: it may be the LF of a CRLF.
        is_silent && self.reader.bytes > 1
    }
}
