//! An item of flash, which is written from its source and never kept in RAM.

use sequential_storage::map::{SerializationError, Value};

use super::stream::Sink;

/// The key of a receipt, and of the head of the controller's record.
pub const HEAD: u8 = 0;

/// Gives all of a record's bytes, as often as it is called.
pub type Record<'a> = &'a dyn Fn(Sink<'_>);

/// All or part of a numbered record, or a receipt, which is the number alone.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub key: u8,
    pub number: u32,
    pub body: Record<'a>,
}

impl Item<'_> {
    pub fn equals(&self, stored: &[u8]) -> bool {
        let (mut stored, mut is_equal) = (stored.iter(), true);
        self.bytes(&mut |byte| is_equal &= stored.next() == Some(&byte));
        is_equal && stored.next().is_none()
    }

    fn bytes(&self, put: &mut dyn FnMut(u8)) {
        self.number.to_le_bytes().into_iter().for_each(&mut *put);
        (self.body)(Sink(put));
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
