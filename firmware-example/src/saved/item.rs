//! How a record is cut into items of flash.
//!
//! Its first piece is the head, which is written last. Later pieces have two sets of keys, and a
//! record takes the set that the one before did not. So a power cut leaves one record whole.

use sequential_storage::map::{SerializationError, Value};

use super::stream::Sink;
use super::{LONGEST_ITEM, VERSION};

/// The key of a head, and of a receipt.
pub const HEAD: u8 = 0;

/// The record's bytes in each piece. A head also has the number, the version and the set of keys.
pub const PIECE_LEN: usize = LONGEST_ITEM - 6;

/// Gives all of a record's bytes, as often as it is called.
pub type Record<'a> = &'a dyn Fn(Sink<'_>);

/// A piece of a numbered record, or a receipt, which is the number alone.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub number: u32,
    pub record: Option<Record<'a>>,
    pub piece: u8,
    /// 0 or 1.
    pub key_set: u8,
}

pub fn key(piece: u8, key_set: u8) -> u8 {
    if piece == 0 { HEAD } else { piece.wrapping_mul(2).wrapping_sub(1).wrapping_add(key_set) }
}

pub fn pieces(record: Record<'_>) -> u8 {
    let mut len = 0_usize;
    record(Sink(&mut |_| len += 1));
    len.div_ceil(PIECE_LEN) as u8
}

impl Item<'_> {
    pub fn equals(&self, stored: &[u8]) -> bool {
        let (mut stored, mut is_equal) = (stored.iter(), true);
        self.bytes(&mut |byte| is_equal &= stored.next() == Some(&byte));
        is_equal && stored.next().is_none()
    }

    fn bytes(&self, put: &mut dyn FnMut(u8)) {
        self.number.to_le_bytes().into_iter().for_each(&mut *put);
        let Some(record) = self.record else { return };
        if self.piece == 0 {
            put(VERSION);
            put(self.key_set);
        }
        let (start, mut place) = (usize::from(self.piece) * PIECE_LEN, 0);
        record(Sink(&mut |byte| {
            if (start..start + PIECE_LEN).contains(&place) {
                put(byte);
            }
            place += 1;
        }));
    }
}

impl Value<'_> for Item<'_> {
    fn serialize_into(&self, buffer: &mut [u8]) -> Result<usize, SerializationError> {
        let mut len = 0;
        self.bytes(&mut |byte| {
            if let Some(place) = buffer.get_mut(len) {
                *place = byte;
            }
            len += 1;
        });
        if len <= buffer.len() { Ok(len) } else { Err(SerializationError::BufferTooSmall) }
    }

    /// Items are read as bytes, because the version decides what the rest means.
    fn deserialize_from(_: &[u8]) -> Result<(Self, usize), SerializationError> {
        Err(SerializationError::InvalidFormat)
    }
}
