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
use sequential_storage::map::{MapConfig, MapStorage, SerializationError, Value};

use super::{LONGEST_RECORD, Record, VERSION};
use crate::protocol::Refusal;

/// Each area holds one item. Other keys are free for later versions.
const KEY: u8 = 0;

/// The share of the pages that hold receipts, which makes both areas wear about equally.
const PAGES_PER_RECEIPT_PAGE: usize = 8;

/// A write that lands on damaged cells is tried again further on, often enough to pass a whole page.
const ATTEMPTS: usize = 16;

/// Room for the key and a record, in whole words.
type Buffer = [u8; LONGEST_RECORD + 4];

/// What the flash held at the start.
pub enum Found {
    Record,
    Blank,
    /// QEMU's flash starts out like this, where a real chip's is all ones.
    Zeros,
}

/// A numbered record, or a receipt, which is the number alone.
struct Item<'a> {
    number: u32,
    record: Option<&'a Record>,
}

impl Value<'_> for Item<'_> {
    fn serialize_into(&self, buffer: &mut [u8]) -> Result<usize, SerializationError> {
        let number = self.number.to_le_bytes();
        let written = match self.record {
            Some(record) => postcard::to_slice(&(number, VERSION, record), buffer),
            None => postcard::to_slice(&number, buffer),
        };
        written.map(|bytes| bytes.len()).map_err(|_| SerializationError::BufferTooSmall)
    }

    /// Items are read as bytes, because the version decides what the rest means.
    fn deserialize_from(_: &[u8]) -> Result<(Self, usize), SerializationError> {
        Err(SerializationError::InvalidFormat)
    }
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

    /// Shows the newest record, if there is one, to `accept`, which says whether it makes sense.
    pub fn load(&mut self, accept: impl FnOnce(&Record) -> bool) -> Result<Found, Refusal> {
        if self.is_filled_with(0xff) {
            return Ok(Found::Blank);
        }
        if self.is_filled_with(0) {
            return Ok(Found::Zeros);
        }
        let buffer = &mut [0; size_of::<Buffer>()];
        let receipt = self.newest(self.receipts.clone(), buffer).map(|(number, _)| number);
        let is_current = |&(number, _): &(u32, &[u8])| receipt.is_none_or(|last| last <= number);
        if !self.newest(self.records.clone(), buffer).as_ref().is_some_and(is_current) {
            // If a power cut left the first page half erased, it can pass for the newest one.
            block_on(self.flash.erase(0, F::ERASE_SIZE as u32)).ok();
        }
        let newest = self.newest(self.records.clone(), buffer);
        let (number, body) = newest.filter(is_current).ok_or(Refusal::CorruptFlash)?;
        self.number = number;
        match body {
            [VERSION, fields @ ..] if postcard::from_bytes(fields).as_ref().is_ok_and(accept) => {
                Ok(Found::Record)
            }
            [version, ..] if *version > VERSION => {
                self.holds_newer_format = true;
                Err(Refusal::NewerFormat)
            }
            _ => Err(Refusal::CorruptFlash),
        }
    }

    /// Returns once `record` has been written and read back.
    pub fn save(&mut self, record: &Record) -> Result<(), Refusal> {
        if self.holds_newer_format {
            return Err(Refusal::NewerFormat);
        }
        self.number = self.number.checked_add(1).ok_or(Refusal::FlashFailed)?;
        if !self.store(self.records.clone(), &Item { number: self.number, record: Some(record) }) {
            return Err(Refusal::FlashFailed);
        }
        // The record is safe without its receipt, so trouble here only clears the way for the next.
        if !self.store(self.receipts.clone(), &Item { number: self.number, record: None }) {
            block_on(self.flash.erase(self.receipts.start, self.receipts.end)).ok();
        }
        Ok(())
    }

    /// The receipts go last, so a power cut part of the way cannot bring an old record back.
    pub fn erase(&mut self) -> Result<(), Refusal> {
        for area in [&self.records, &self.receipts] {
            block_on(self.flash.erase(area.start, area.end)).map_err(|_| Refusal::FlashFailed)?;
        }
        (self.number, self.holds_newer_format) = (0, false);
        Ok(())
    }

    /// Returns whether `item` reads back.
    fn store(&mut self, area: Range<u32>, item: &Item<'_>) -> bool {
        let buffer = &mut [0; size_of::<Buffer>()];
        (0..ATTEMPTS).any(|_| {
            self.append(area.clone(), item, buffer);
            self.newest(area.clone(), buffer).is_some_and(|(number, _)| number == item.number)
        })
    }

    #[inline(never)]
    fn append(&mut self, area: Range<u32>, item: &Item<'_>, buffer: &mut Buffer) {
        if let Some(mut map) = self.map(area) {
            block_on(map.store_item(buffer, &KEY, item)).ok();
        }
    }

    /// The number of the area's newest whole item, and the bytes after that.
    fn newest<'b>(&mut self, area: Range<u32>, buffer: &'b mut Buffer) -> Option<(u32, &'b [u8])> {
        let item: &[u8] = block_on(self.map(area)?.fetch_item(buffer, &KEY)).ok()??;
        item.split_first_chunk().map(|(number, body)| (u32::from_le_bytes(*number), body))
    }

    fn map(&mut self, area: Range<u32>) -> Option<MapStorage<u8, &mut F, impl CacheImpl<u8>>> {
        // Without it, clearing a page would search for the newest item once for each old one.
        let cache = Cache::new(Uncached, Uncached, ArrayKeyPointers::<u8, 1>::new());
        Some(MapStorage::new(&mut self.flash, MapConfig::try_new(area).ok()?, cache))
    }

    fn is_filled_with(&mut self, byte: u8) -> bool {
        let mut chunk = [0; 32];
        (0..self.receipts.end).step_by(chunk.len()).all(|offset| {
            block_on(self.flash.read(offset, &mut chunk)).is_ok() && chunk == [byte; 32]
        })
    }
}
