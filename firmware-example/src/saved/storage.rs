//! Keeps the controller's newest record in flash, and notices when it has been lost.
//!
//! A record's first piece is the head, which is written last. Later pieces have two sets of keys,
//! and a record takes the set that the one before did not. So a power cut leaves one record whole.

use embedded_storage_async::nor_flash::NorFlash;

use super::areas::{Areas, BODY, Found};
use super::item::{HEAD, Item, Record};
use super::stream::{Sink, Source};
use super::{LONGEST_ITEM, VERSION};
use crate::protocol::Refusal;

/// The record's bytes in each piece. A head also has the number, the version and the set of keys.
const PIECE_LEN: usize = LONGEST_ITEM - 6;

const BUFFER: usize = LONGEST_ITEM + 4;

pub struct Storage<F>(Areas<F, BUFFER>);

impl<F: NorFlash> Storage<F> {
    pub fn new(flash: F) -> Self {
        Self(Areas::new(flash))
    }

    /// Shows the newest record and its version to `accept`, which says whether it makes sense.
    pub fn load(
        &mut self,
        accept: impl FnOnce(u8, &mut Source<'_>) -> bool,
    ) -> Result<Found, Refusal> {
        let areas = &mut self.0;
        if let Some(found) = areas.unused() {
            return Ok(found);
        }
        let buffer = &mut [0; BUFFER];
        let receipt = areas.receipt(buffer);
        let is_current = |&(number, _): &(u32, usize)| receipt.is_none_or(|last| last <= number);
        if !areas.read(HEAD, buffer).as_ref().is_some_and(is_current) {
            areas.clear_first_page();
        }
        let (number, len) =
            areas.read(HEAD, buffer).filter(is_current).ok_or(Refusal::CorruptFlash)?;
        areas.number = number;
        let (version, key_set, mut unread) = match buffer.get(BODY..len) {
            Some([1, ..]) => (1, 0, BODY + 1..len),
            Some(&[VERSION, key_set @ (0 | 1), ..]) => (VERSION, key_set, BODY + 2..len),
            Some([version, ..]) if *version > VERSION => {
                areas.holds_newer_format = true;
                return Err(Refusal::NewerFormat);
            }
            _ => return Err(Refusal::CorruptFlash),
        };
        let mut piece = 0_u8;
        let mut next = || {
            if unread.is_empty() {
                piece = piece.checked_add(1)?;
                let found = areas.read(key(piece, key_set), buffer);
                unread = BODY..found.filter(|&(other, _)| other == number)?.1;
            }
            buffer.get(unread.next()?).copied()
        };
        let is_accepted = accept(version, &mut Source::new(&mut next));
        if is_accepted { Ok(Found::Record) } else { Err(Refusal::CorruptFlash) }
    }

    /// Returns once `record` has been written and read back.
    pub fn save(&mut self, record: Record<'_>) -> Result<(), Refusal> {
        self.write(record)?;
        self.0.write_receipt();
        Ok(())
    }

    /// Replaces damaged contents with `record`.
    ///
    /// The old receipts stay until it is written, so after a power cut the damage still shows.
    pub fn start_over(&mut self, record: Record<'_>) -> Result<(), Refusal> {
        self.0.clear_records()?;
        self.write(record)?;
        self.0.clear_receipts()?;
        self.save(record)
    }

    pub fn erase(&mut self) -> Result<(), Refusal> {
        self.0.erase()
    }

    fn write(&mut self, record: Record<'_>) -> Result<(), Refusal> {
        let (number, pieces) = (self.0.next_number()?, pieces(record));
        let key_set = if pieces > 1 { self.free_key_set() } else { 0 };
        (0..pieces).rev().try_for_each(|piece| {
            let body: Record<'_> = &|sink| write_piece(record, piece, key_set, sink);
            self.0.write(&Item { key: key(piece, key_set), number, body })
        })
    }

    /// The flash is asked, because a head that seemed to fail may be there all the same.
    #[inline(never)]
    fn free_key_set(&mut self) -> u8 {
        let buffer = &mut [0; BUFFER];
        let head = self.0.read(HEAD, buffer);
        u8::from(matches!(head.and_then(|(_, len)| buffer.get(BODY..len)), Some([VERSION, 0, ..])))
    }
}

fn key(piece: u8, key_set: u8) -> u8 {
    if piece == 0 { HEAD } else { piece.wrapping_mul(2).wrapping_sub(1).wrapping_add(key_set) }
}

fn pieces(record: Record<'_>) -> u8 {
    let mut len = 0_usize;
    record(Sink(&mut |_| len += 1));
    len.div_ceil(PIECE_LEN) as u8
}

fn write_piece(record: Record<'_>, piece: u8, key_set: u8, Sink(put): Sink<'_>) {
    if piece == 0 {
        put(VERSION);
        put(key_set);
    }
    let (start, mut place) = (usize::from(piece) * PIECE_LEN, 0);
    record(Sink(&mut |byte| {
        if (start..start + PIECE_LEN).contains(&place) {
            put(byte);
        }
        place += 1;
    }));
}
