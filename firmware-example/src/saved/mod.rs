//! What the board keeps in flash. docs/formats.md describes the format.

mod areas;
mod demand;
mod item;
pub(crate) mod record;
mod slots;
mod storage;
mod stream;

pub(crate) use areas::Found;
pub(crate) use slots::Slots;
pub(crate) use storage::Storage;
pub(crate) use stream::{Sink, Source};

/// Rises only if older firmware would misread a record. Fields may be appended without that.
pub const VERSION: u8 = 2;

/// No item of the controller's is longer in any version, so any firmware can read its version.
const LONGEST_ITEM: usize = 256;
