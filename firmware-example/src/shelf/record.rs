//! The saved state's fields. Their order and their types are the format.
//!
//! Every record starts with the notes. Slot 0 goes on with what all bins share, and slot n with
//! bin n.
//!
//! The shelf has the controller's two areas and receipts. Key 128 holds what the bins share, and key 128 + n holds bin n. An item
//! has at most 383 bytes: its number, the version (one byte), the sum of all current items' numbers (four bytes), and then:
//!
//! | In | Fields | Types |
//! | --- | --- | --- |
//! | Each item | The clock, the last event's time, whether a time was ever given | `u32?`, `u32?`, `bool` |
//! | Each item | The seconds that the clock was moved by, the changes of calendar, state lost | `i32`, `u32`, `bool` |
//! | Each item | The last id, its bin less 1, its kind, value and order number as in Modbus, and the units and number ordered | `(u32, u8, u8, u32, u16, (u32, u16)?)?` |
//! | Key 128 | The Modbus address, and the open spans in minutes from the start of Monday | `u8?`, `[(u16, u16)]` |
//! | A bin's | In use, and if so its name and the 256 bytes of `Bin::save` | `bool`, `[u8]`, bytes |
//!
//! A saved bin is 64 little-endian words: its version, its fields as in `core/src/shelf/saved.rs`, and a CRC-32 of those.

use heapless::Vec;
use lotwise_core::Calendar;
use lotwise_core::shelf::{Bin, SAVED_LEN};

use super::state::{Notes, Place, Shelf};
use super::{BINS, LONGEST_NAME, Name};
use crate::saved::{Sink, Source};

pub const SLOTS: usize = 1 + BINS;

#[inline(never)]
pub fn write(shelf: &Shelf<'_>, slot: usize, mut sink: Sink<'_>) {
    sink.put(&shelf.common.notes);
    let Some(place) = shelf.places.get(slot.wrapping_sub(1)) else {
        sink.put(&(shelf.common.modbus, shelf.common.calendar.spans()));
        return;
    };
    sink.put(&place.is_used);
    if place.is_used {
        sink.put(place.name.as_bytes());
        place.bin.save().into_iter().for_each(sink.0);
    }
}

/// Takes the slot into `shelf`, and its notes too if it `is_newest`.
#[inline(never)]
pub fn read(
    shelf: &mut Shelf<'_>,
    slot: usize,
    is_newest: bool,
    source: &mut Source<'_>,
) -> Option<()> {
    let notes: Notes = source.take()?;
    if is_newest {
        shelf.common.notes = notes;
    }
    let Some(place) = shelf.places.get_mut(slot.wrapping_sub(1)) else {
        let (modbus, spans): (_, Vec<_, { Calendar::MAX_SPANS }>) = source.take()?;
        (shelf.common.calendar, shelf.common.modbus) = (Calendar::new(&spans).ok()?, modbus);
        return Some(());
    };
    if !source.take::<bool>()? {
        *place = Place::UNUSED;
        return Some(());
    }
    let name = Name::from_utf8(source.take::<Vec<u8, LONGEST_NAME, u8>>()?).ok();
    let name = name.filter(|name| name.bytes().all(|byte| byte.is_ascii_graphic()))?;
    let mut bytes = [0; SAVED_LEN];
    for byte in &mut bytes {
        *byte = source.take()?;
    }
    *place = Place { bin: Bin::restore(&bytes).ok()?, name, is_used: true, epoch: notes.epoch };
    Some(())
}
