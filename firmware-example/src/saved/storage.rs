//! Keeps the newest record in flash, and notices when it has been lost.
//!
//! `sequential-storage` passes over a damaged record and returns the one before. That is right
//! after a power cut, but after later damage it would forget an acknowledged event in silence. So
//! records are numbered, and each finished write leaves its number as a receipt in other pages.

use core::ops::Range;

use embassy_futures::block_on;
use embedded_storage_async::nor_flash::NorFlash;
use sequential_storage::cache::key_pointers::ArrayKeyPointers;
use sequential_storage::cache::{Cache, CacheImpl, Uncached};
use sequential_storage::map::{MapConfig, MapStorage};

use super::item::{self, HEAD, Item, Record};
use super::stream::Source;
use super::{LONGEST_ITEM, VERSION};
use crate::protocol::Refusal;

/// The share of the pages that hold receipts, which makes both areas wear about equally.
const PAGES_PER_RECEIPT_PAGE: usize = 8;

/// A write that lands on damaged cells is tried again further on, often enough to pass a whole page.
const ATTEMPTS: usize = 16;

/// The head's key and both of a second piece. Longer records are rare, and the stack is short.
const CACHED_KEYS: usize = 3;

/// Room for the key and an item, in whole words.
type Buffer = [u8; LONGEST_ITEM + 4];

/// Where an item goes on in the buffer, after the key and the number.
const BODY: usize = 5;

/// What the flash held at the start.
pub enum Found {
    Record,
    Blank,
    /// QEMU's flash starts out like this, where a real chip's is all ones.
    Zeros,
}

pub struct Storage<F> {
    flash: F,
    records: Range<u32>,
    receipts: Range<u32>,
    /// The number of the last record that was begun.
    number: u32,
    /// A record from later firmware is never overwritten unasked.
    holds_newer_format: bool,
}

impl<F: NorFlash> Storage<F> {
    pub fn new(flash: F) -> Self {
        let pages = flash.capacity() / F::ERASE_SIZE;
        let record_pages = pages.saturating_sub((pages / PAGES_PER_RECEIPT_PAGE).max(2));
        let [border, end] = [record_pages, pages].map(|page| (page * F::ERASE_SIZE) as u32);
        let (records, receipts) = (0..border, border..end);
        Self { flash, records, receipts, number: 0, holds_newer_format: false }
    }

    /// Shows the newest record and its version to `accept`, which says whether it makes sense.
    pub fn load(
        &mut self,
        accept: impl FnOnce(u8, &mut Source<'_>) -> bool,
    ) -> Result<Found, Refusal> {
        if self.is_filled_with(0xff) {
            return Ok(Found::Blank);
        }
        if self.is_filled_with(0) {
            return Ok(Found::Zeros);
        }
        let buffer = &mut [0; size_of::<Buffer>()];
        let receipt = self.fetch(self.receipts.clone(), HEAD, buffer).map(|(number, _)| number);
        let is_current = |&(number, _): &(u32, usize)| receipt.is_none_or(|last| last <= number);
        if !self.fetch(self.records.clone(), HEAD, buffer).as_ref().is_some_and(is_current) {
            // If a power cut left the first page half erased, it can pass for the newest one.
            block_on(self.flash.erase(0, F::ERASE_SIZE as u32)).ok();
        }
        let head = self.fetch(self.records.clone(), HEAD, buffer);
        let (number, len) = head.filter(is_current).ok_or(Refusal::CorruptFlash)?;
        self.number = number;
        let (version, key_set, mut unread) = match buffer.get(BODY..len) {
            Some([1, ..]) => (1, 0, BODY + 1..len),
            Some(&[VERSION, key_set @ (0 | 1), ..]) => (VERSION, key_set, BODY + 2..len),
            Some([version, ..]) if *version > VERSION => {
                self.holds_newer_format = true;
                return Err(Refusal::NewerFormat);
            }
            _ => return Err(Refusal::CorruptFlash),
        };
        let mut piece = 0_u8;
        let mut next = || {
            if unread.is_empty() {
                piece = piece.checked_add(1)?;
                let found = self.fetch(self.records.clone(), item::key(piece, key_set), buffer);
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
        // The record is safe without its receipt, so trouble here only clears the way for the next.
        let receipt = Item { number: self.number, record: None, piece: 0, key_set: 0 };
        if !self.store(self.receipts.clone(), &receipt) {
            block_on(self.flash.erase(self.receipts.start, self.receipts.end)).ok();
        }
        Ok(())
    }

    /// Replaces damaged contents with `record`.
    ///
    /// The old receipts stay until it is written, so after a power cut the damage still shows.
    pub fn start_over(&mut self, record: Record<'_>) -> Result<(), Refusal> {
        self.clear(self.records.clone())?;
        self.number = 0;
        self.write(record)?;
        self.clear(self.receipts.clone())?;
        self.save(record)
    }

    /// The receipts go last, so a power cut part of the way cannot bring an old record back.
    pub fn erase(&mut self) -> Result<(), Refusal> {
        self.clear(self.records.clone())?;
        self.clear(self.receipts.clone())?;
        (self.number, self.holds_newer_format) = (0, false);
        Ok(())
    }

    fn clear(&mut self, area: Range<u32>) -> Result<(), Refusal> {
        block_on(self.flash.erase(area.start, area.end)).map_err(|_| Refusal::FlashFailed)
    }

    fn write(&mut self, record: Record<'_>) -> Result<(), Refusal> {
        if self.holds_newer_format {
            return Err(Refusal::NewerFormat);
        }
        self.number = self.number.checked_add(1).ok_or(Refusal::FlashFailed)?;
        let (number, pieces) = (self.number, item::pieces(record));
        let key_set = if pieces > 1 { self.free_key_set() } else { 0 };
        let is_stored = (0..pieces).rev().all(|piece| {
            self.store(self.records.clone(), &Item { number, record: Some(record), piece, key_set })
        });
        if is_stored { Ok(()) } else { Err(Refusal::FlashFailed) }
    }

    /// The flash is asked, because a head that seemed to fail may be there all the same.
    #[inline(never)]
    fn free_key_set(&mut self) -> u8 {
        let buffer = &mut [0; size_of::<Buffer>()];
        let head = self.fetch(self.records.clone(), HEAD, buffer);
        u8::from(matches!(head.and_then(|(_, len)| buffer.get(BODY..len)), Some([VERSION, 0, ..])))
    }

    /// Returns whether `item` reads back.
    #[inline(never)]
    fn store(&mut self, area: Range<u32>, item: &Item<'_>) -> bool {
        let (buffer, key) = (&mut [0; size_of::<Buffer>()], item::key(item.piece, item.key_set));
        (0..ATTEMPTS).any(|_| {
            self.append(area.clone(), key, item, buffer);
            let found = self.fetch(area.clone(), key, buffer);
            found.and_then(|(_, len)| buffer.get(1..len)).is_some_and(|bytes| item.equals(bytes))
        })
    }

    #[inline(never)]
    fn append(&mut self, area: Range<u32>, key: u8, item: &Item<'_>, buffer: &mut Buffer) {
        if let Some(mut map) = self.map(area) {
            block_on(map.store_item(buffer, &key, item)).ok();
        }
    }

    /// Reads the area's newest whole item under `key` into the buffer, where it follows the key.
    /// Returns its number, and where it ends.
    #[inline(never)]
    fn fetch(&mut self, area: Range<u32>, key: u8, buffer: &mut Buffer) -> Option<(u32, usize)> {
        let item: &[u8] = block_on(self.map(area)?.fetch_item(buffer, &key)).ok()??;
        Some((u32::from_le_bytes(*item.first_chunk()?), 1 + item.len()))
    }

    fn map(&mut self, area: Range<u32>) -> Option<MapStorage<u8, &mut F, impl CacheImpl<u8>>> {
        // Without it, clearing a page would search for the newest item once for each old one.
        let cache = Cache::new(Uncached, Uncached, ArrayKeyPointers::<u8, CACHED_KEYS>::new());
        Some(MapStorage::new(&mut self.flash, MapConfig::try_new(area).ok()?, cache))
    }

    fn is_filled_with(&mut self, byte: u8) -> bool {
        let mut chunk = [0; 32];
        (0..self.receipts.end).step_by(chunk.len()).all(|offset| {
            block_on(self.flash.read(offset, &mut chunk)).is_ok() && chunk == [byte; 32]
        })
    }
}
