//! The flash, as a map of numbered records and a map of their receipts.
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

use super::item::{HEAD, Item};
use crate::protocol::Refusal;

/// The share of the pages that hold receipts, which makes both areas wear about equally.
const PAGES_PER_RECEIPT_PAGE: usize = 8;

/// A write that lands on damaged cells is tried again further on, often enough to pass a whole page.
const ATTEMPTS: usize = 16;

/// A page seldom has items under more keys, and the stack is short.
const CACHED_KEYS: usize = 3;

/// Where an item goes on in a buffer, after the key and the number.
pub const BODY: usize = 5;

/// What the flash held at the start.
#[derive(Clone, Copy)]
pub enum Found {
    Record,
    Blank,
    /// QEMU's flash starts out like this, where a real chip's is all ones.
    Zeros,
}

/// A `BUFFER` has room for the key and the longest item, in whole words.
pub struct Areas<F, const BUFFER: usize> {
    flash: F,
    records: Range<u32>,
    receipts: Range<u32>,
    /// The number of the last record that was begun.
    pub number: u32,
    /// A record from later firmware is never overwritten unasked.
    pub holds_newer_format: bool,
}

impl<F: NorFlash, const BUFFER: usize> Areas<F, BUFFER> {
    pub fn new(flash: F) -> Self {
        let pages = flash.capacity() / F::ERASE_SIZE;
        let record_pages = pages.saturating_sub((pages / PAGES_PER_RECEIPT_PAGE).max(2));
        let [border, end] = [record_pages, pages].map(|page| (page * F::ERASE_SIZE) as u32);
        let (records, receipts) = (0..border, border..end);
        Self { flash, records, receipts, number: 0, holds_newer_format: false }
    }

    pub fn record_pages(&self) -> u32 {
        self.records.end / F::ERASE_SIZE as u32
    }

    /// What the flash holds, if it has never been written.
    pub fn unused(&mut self) -> Option<Found> {
        let kinds = [(0xff, Found::Blank), (0, Found::Zeros)];
        kinds.into_iter().find_map(|(byte, found)| self.is_filled_with(byte).then_some(found))
    }

    pub fn next_number(&mut self) -> Result<u32, Refusal> {
        if self.holds_newer_format {
            return Err(Refusal::NewerFormat);
        }
        self.number = self.number.checked_add(1).ok_or(Refusal::FlashFailed)?;
        Ok(self.number)
    }

    /// Returns once `item` has been written and read back.
    pub fn write(&mut self, item: &Item<'_>) -> Result<(), Refusal> {
        if self.store(self.records.clone(), item) { Ok(()) } else { Err(Refusal::FlashFailed) }
    }

    /// Reads the newest whole item under `key` into the buffer, where it follows the key. Returns
    /// its number, and where it ends.
    pub fn read(&mut self, key: u8, buffer: &mut [u8; BUFFER]) -> Option<(u32, usize)> {
        self.fetch(self.records.clone(), key, buffer)
    }

    /// Shows the key, the number and the rest of every whole item, old ones too.
    #[inline(never)]
    pub fn read_all(&mut self, see: &mut dyn FnMut(u8, u32, &[u8])) {
        let buffer = &mut [0; BUFFER];
        // After a power cut, only a search by key repairs the pages.
        if !self.can_list(buffer) {
            self.read(HEAD, buffer);
        }
        let Some(mut map) = self.map(self.records.clone()) else { return };
        let Ok(mut items) = block_on(map.fetch_all_items(buffer)) else { return };
        while let Ok(Some((key, item))) = block_on(items.next::<&[u8]>(buffer)) {
            if let Some((number, body)) = item.split_first_chunk() {
                see(key, u32::from_le_bytes(*number), body);
            }
        }
    }

    /// The number of the last record that was written whole.
    pub fn receipt(&mut self, buffer: &mut [u8; BUFFER]) -> Option<u32> {
        self.fetch(self.receipts.clone(), HEAD, buffer).map(|(number, _)| number)
    }

    /// The record is safe without its receipt, so trouble here only clears the way for the next.
    pub fn write_receipt(&mut self) {
        let receipt = Item { key: HEAD, number: self.number, body: &|_| () };
        if !self.store(self.receipts.clone(), &receipt) {
            self.clear_receipts().ok();
        }
    }

    /// If a power cut left the first page half erased, it can pass for the newest one.
    pub fn clear_first_page(&mut self) {
        self.clear(0..F::ERASE_SIZE as u32).ok();
    }

    pub fn clear_records(&mut self) -> Result<(), Refusal> {
        self.clear(self.records.clone())?;
        self.number = 0;
        Ok(())
    }

    pub fn clear_receipts(&mut self) -> Result<(), Refusal> {
        self.clear(self.receipts.clone())
    }

    /// The receipts go last, so a power cut part of the way cannot bring an old record back.
    pub fn erase(&mut self) -> Result<(), Refusal> {
        self.clear(self.records.clone())?;
        self.clear_receipts()?;
        (self.number, self.holds_newer_format) = (0, false);
        Ok(())
    }

    fn can_list(&mut self, buffer: &mut [u8]) -> bool {
        let map = self.map(self.records.clone());
        map.is_some_and(|mut map| block_on(map.fetch_all_items(buffer)).is_ok())
    }

    fn clear(&mut self, area: Range<u32>) -> Result<(), Refusal> {
        block_on(self.flash.erase(area.start, area.end)).map_err(|_| Refusal::FlashFailed)
    }

    /// Returns whether `item` reads back.
    #[inline(never)]
    fn store(&mut self, area: Range<u32>, item: &Item<'_>) -> bool {
        let buffer = &mut [0; BUFFER];
        (0..ATTEMPTS).any(|_| {
            self.append(area.clone(), item, buffer);
            let found = self.fetch(area.clone(), item.key, buffer);
            found.and_then(|(_, len)| buffer.get(1..len)).is_some_and(|bytes| item.equals(bytes))
        })
    }

    #[inline(never)]
    fn append(&mut self, area: Range<u32>, item: &Item<'_>, buffer: &mut [u8]) {
        if let Some(mut map) = self.map(area) {
            block_on(map.store_item(buffer, &item.key, item)).ok();
        }
    }

    #[inline(never)]
    fn fetch(&mut self, area: Range<u32>, key: u8, buffer: &mut [u8]) -> Option<(u32, usize)> {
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
