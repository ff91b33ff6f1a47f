//! The saved state's fields. Their order and their types are the format.
//!
//! Every record starts with the notes. Slot 0 goes on with what all bins share, and slot n with
//! bin n.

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
