//! postcard's encoding, a byte at a time, so that a whole record is never in RAM.

use postcard::{Deserializer, Error, Result, de_flavors, ser_flavors};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Takes a record's bytes.
pub struct Sink<'a>(pub &'a mut dyn FnMut(u8));

impl Sink<'_> {
    #[inline(never)]
    pub fn put<V: Serialize + ?Sized>(&mut self, value: &V) {
        // Neither the sink nor a record's types can fail.
        postcard::serialize_with_flavor(value, Sink(self.0)).ok();
    }
}

impl ser_flavors::Flavor for Sink<'_> {
    type Output = ();

    fn try_push(&mut self, byte: u8) -> Result<()> {
        (self.0)(byte);
        Ok(())
    }

    fn finalize(self) -> Result<()> {
        Ok(())
    }
}

/// Gives a record's values, from its bytes.
pub struct Source<'a>(Deserializer<'a, Bytes<'a>>);

impl<'a> Source<'a> {
    pub fn new(next: &'a mut dyn FnMut() -> Option<u8>) -> Self {
        Self(Deserializer::from_flavor(Bytes { next, float: [0; 4] }))
    }

    pub fn take<V: DeserializeOwned>(&mut self) -> Option<V> {
        V::deserialize(&mut self.0).ok()
    }
}

struct Bytes<'a> {
    next: &'a mut dyn FnMut() -> Option<u8>,
    float: [u8; 4],
}

impl<'a> de_flavors::Flavor<'a> for Bytes<'a> {
    type Remainder = ();
    type Source = ();

    fn pop(&mut self) -> Result<u8> {
        (self.next)().ok_or(Error::DeserializeUnexpectedEnd)
    }

    /// No field borrows from the record.
    fn try_take_n(&mut self, _: usize) -> Result<&'a [u8]> {
        Err(Error::WontImplement)
    }

    fn try_take_n_temp<'b>(&'b mut self, count: usize) -> Result<&'b [u8]>
    where
        'a: 'b,
    {
        let bytes = self.float.get_mut(..count).ok_or(Error::WontImplement)?;
        for byte in bytes.iter_mut() {
            *byte = (self.next)().ok_or(Error::DeserializeUnexpectedEnd)?;
        }
        Ok(bytes)
    }

    fn finalize(self) -> Result<()> {
        Ok(())
    }
}
