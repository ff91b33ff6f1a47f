//! Finds the RTU frames in a stream of bytes.
//!
//! A frame ends at a short silence. USB bridges and emulators also leave such gaps within a frame,
//! so bytes that fail the checksum are kept for a while, and a frame may start after any gap.

use crc::{CRC_16_MODBUS, Crc, NoTable};
use heapless::{Deque, Vec};

pub const LONGEST_FRAME: usize = 256;

/// An address, a function and the checksum.
const SHORTEST_FRAME: usize = 4;

/// Three and a half characters at 19,200 baud.
const GAP_MICROS: u32 = 1823;

/// After this silence, bytes that are no frame are dropped.
const PATIENCE_MICROS: u32 = 100_000;

/// The latest gaps that a frame is looked for after.
const GAPS: usize = 8;

const CHECKSUM: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_MODBUS);

#[derive(Default)]
pub struct Framer {
    bytes: Vec<u8, LONGEST_FRAME>,
    /// The places in `bytes` that follow a gap, other than the first.
    starts: Deque<u16, GAPS>,
    has_overflowed: bool,
    last_byte_at: u32,
}

impl Framer {
    pub fn take(&mut self, byte: u8, micros: u32) {
        self.has_overflowed |= self.bytes.push(byte).is_err();
        self.last_byte_at = micros;
    }

    /// Passes on a frame that has ended with a good checksum. Returns whether bytes are waiting
    /// for their gap.
    pub fn notice_silence(&mut self, micros: u32, answer: impl FnOnce(&[u8])) -> bool {
        let (silence, end) = (micros.wrapping_sub(self.last_byte_at), self.bytes.len() as u16);
        let is_new = end > self.starts.back().copied().unwrap_or(0) || self.has_overflowed;
        if silence < GAP_MICROS {
            return is_new;
        }
        let frame = if is_new && !self.has_overflowed { self.frame() } else { None };
        let is_over = frame.map(answer).is_some() || self.has_overflowed;
        if is_over || silence >= PATIENCE_MICROS {
            self.bytes.clear();
            self.starts.clear();
            self.has_overflowed = false;
        } else if is_new {
            if self.starts.is_full() {
                self.starts.pop_front();
            }
            self.starts.push_back(end).ok();
        }
        false
    }

    fn frame(&self) -> Option<&[u8]> {
        // The line that switched to Modbus may have left its LF behind.
        let after_line = u16::from(self.bytes.starts_with(b"\n"));
        let starts = [&0, &after_line].into_iter().chain(&self.starts);
        let mut frames = starts.filter_map(|&start| self.bytes.get(start.into()..));
        frames.find(|frame| frame.len() >= SHORTEST_FRAME && CHECKSUM.checksum(frame) == 0)
    }
}
