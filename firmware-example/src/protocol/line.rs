use heapless::String;

use super::Refusal;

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
}

impl LineReader {
    /// Takes a byte, and returns the line if that ended one.
    ///
    /// CR and LF each end a line. Blank lines are skipped, so CRLF ends just one.
    pub fn push(&mut self, byte: u8) -> Option<Result<&str, Refusal>> {
        if core::mem::take(&mut self.ended) {
            self.text.clear();
        }
        match byte {
            b'\r' | b'\n' => {
                self.ended = true;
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
}
