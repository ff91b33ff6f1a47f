use heapless::String;

use super::{Received, Refusal};

/// The most characters in a line, without its ending.
pub const LONGEST_LINE: usize = 120;

const BACKSPACE: u8 = 0x08;
const DELETE: u8 = 0x7f;

/// Gathers bytes into lines of lower-case ASCII.
#[derive(Debug, Default)]
pub struct LineReader {
    text: String<LONGEST_LINE>,
    fault: Option<Refusal>,
    ended: bool,
    /// The bytes of the line so far, as far as a `u8` counts.
    bytes: u8,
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
                if self.text.push(byte.to_ascii_lowercase().into()).is_err() {
                    self.fault.get_or_insert(Refusal::LineTooLong);
                }
            }
            _ => self.fault = Some(Refusal::Noise),
        }
        None
    }

    /// Whether a line has been begun. One stray byte is none: it may be the LF of a CRLF.
    pub(crate) fn is_within_line(&self) -> bool {
        self.bytes > 1
    }
}
