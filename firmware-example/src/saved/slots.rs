//! Keeps a record for each of a shelf's slots, so that a change writes only one.
//!
//! Each record has the sum of the numbers of all records that were current with it. So the newest
//! one shows whether any other has been lost, and the receipt whether it is the newest.

use embedded_storage_async::nor_flash::NorFlash;

use super::areas::{Areas, Found};
use super::item::{Item, Record};
use super::stream::{Sink, Source};
use crate::protocol::Refusal;

/// Rises only if older firmware would misread a record. Fields may be appended without that.
const VERSION: u8 = 1;

/// The key of slot 0. The controller's keys are all lower, so neither program takes the other's.
const FIRST_KEY: u8 = 128;

/// No item is longer in any version, so any firmware can read its version.
const BUFFER: usize = 384;

/// Gives all the bytes of any slot's record, as often as it is called.
pub type SlotRecord<'a> = &'a dyn Fn(usize, Sink<'_>);

/// Takes a slot's record, and is told whether it is the newest so far. Says whether it makes sense.
type Accept<'a> = &'a mut dyn FnMut(usize, bool, &mut Source<'_>) -> bool;

pub struct Slots<F, const N: usize> {
    areas: Areas<F, BUFFER>,
    /// The number of each slot's record, or 0 if it has none.
    numbers: [u32; N],
    /// A slot whose last write seemed to fail, and may be in flash all the same.
    in_doubt: Option<usize>,
}

impl<F: NorFlash, const N: usize> Slots<F, N> {
    pub fn new(flash: F) -> Self {
        Self { areas: Areas::new(flash), numbers: [0; N], in_doubt: None }
    }

    /// Shows each slot's records to `accept`, its newest last. That includes all that is left of a
    /// damaged state.
    pub fn load(&mut self, accept: Accept<'_>) -> Result<Found, Refusal> {
        if let Some(found) = self.areas.unused() {
            return Ok(found);
        }
        let (mut newest, numbers) = (None, &mut self.numbers);
        let (mut is_sound, mut is_newer) = ([true; N], false);
        self.areas.read_all(&mut |key, number, body| {
            let slot = usize::from(key.wrapping_sub(FIRST_KEY));
            let Some((&[version, ref sum @ ..], fields)) = body.split_first_chunk::<5>() else {
                return;
            };
            is_newer |= key >= FIRST_KEY && version > VERSION;
            if version != VERSION || numbers.get(slot).is_none_or(|&known| known >= number) {
                return;
            }
            let is_newest = newest.is_none_or(|(last, _, _)| number > last);
            if is_newest {
                newest = Some((number, key, u32::from_le_bytes(*sum)));
            }
            let mut bytes = fields.iter().copied();
            is_sound[slot] = accept(slot, is_newest, &mut Source::new(&mut || bytes.next()));
            numbers[slot] = number;
        });
        if is_newer {
            self.areas.holds_newer_format = true;
            return Err(Refusal::NewerFormat);
        }
        let (number, key, sum) = newest.ok_or(Refusal::CorruptShelf)?;
        self.areas.number = number;
        let is_whole = sum == self.sum() && is_sound == [true; N] && self.is_current(key);
        if is_whole { Ok(Found::Record) } else { Err(Refusal::CorruptShelf) }
    }

    /// Returns once the record of `slot` has been written and read back.
    pub fn save(&mut self, slot: usize, record: SlotRecord<'_>) -> Result<(), Refusal> {
        self.write(slot, record)?;
        self.areas.write_receipt();
        Ok(())
    }

    /// Overwrites what a failed write may have left. Call it before a change.
    pub fn settle(&mut self, record: SlotRecord<'_>) -> Result<(), Refusal> {
        self.in_doubt.map_or(Ok(()), |slot| self.save(slot, record))
    }

    /// Writes one old record again, if there is any. Call it after each change.
    ///
    /// A page holds at least two records, so none that is current is ever in a page being cleared.
    /// `sequential-storage` would carry it over, but slowly, and can lose it at a power cut.
    pub fn refresh(&mut self, record: SlotRecord<'_>) {
        let oldest = self.areas.number.saturating_sub(self.areas.record_pages());
        if let Some(slot) = self.numbers.iter().position(|number| (1..oldest).contains(number)) {
            self.save(slot, record).ok();
        }
    }

    /// Replaces damaged contents with slot 0 and every slot that had a record.
    ///
    /// The old receipts stay until those are written, so after a power cut the damage still shows.
    pub fn start_over(&mut self, record: SlotRecord<'_>) -> Result<(), Refusal> {
        self.areas.clear_records()?;
        let had = core::mem::replace(&mut self.numbers, [0; N]);
        for slot in (0..N).filter(|&slot| slot == 0 || had[slot] > 0) {
            self.write(slot, record)?;
        }
        self.areas.clear_receipts()?;
        self.save(0, record)
    }

    pub fn erase(&mut self) -> Result<(), Refusal> {
        self.areas.erase()?;
        (self.numbers, self.in_doubt) = ([0; N], None);
        Ok(())
    }

    fn write(&mut self, slot: usize, record: SlotRecord<'_>) -> Result<(), Refusal> {
        let number = self.areas.next_number()?;
        let sum = self.sum().wrapping_sub(self.numbers[slot]).wrapping_add(number);
        let body: Record<'_> = &|mut sink| {
            sink.put(&(VERSION, sum.to_le_bytes()));
            record(slot, sink);
        };
        self.in_doubt = Some(slot);
        self.areas.write(&Item { key: FIRST_KEY + slot as u8, number, body })?;
        (self.numbers[slot], self.in_doubt) = (number, None);
        Ok(())
    }

    fn sum(&self) -> u32 {
        self.numbers.iter().fold(0, |sum, &number| sum.wrapping_add(number))
    }

    /// Whether the newest record, which is under `key`, is the last one written and can be found.
    #[inline(never)]
    fn is_current(&mut self, key: u8) -> bool {
        let (buffer, areas) = (&mut [0; BUFFER], &mut self.areas);
        let newest = areas.number;
        if areas.receipt(buffer).is_some_and(|last| last > newest) {
            return false;
        }
        if areas.read(key, buffer).is_some_and(|(number, _)| number == newest) {
            return true;
        }
        areas.clear_first_page();
        let mut found = [false; N];
        areas.read_all(&mut |key, number, _| {
            let slot = usize::from(key.wrapping_sub(FIRST_KEY));
            if self.numbers.get(slot) == Some(&number) {
                found[slot] = true;
            }
        });
        found == self.numbers.map(|number| number > 0)
            && areas.read(key, buffer).is_some_and(|(number, _)| number == newest)
    }
}
