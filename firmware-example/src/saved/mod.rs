//! What the board keeps in flash. docs/formats.md describes the format.

mod item;
pub(crate) mod record;
mod storage;
mod stream;

pub(crate) use storage::{Found, Storage};

/// Rises only if older firmware would misread a record. Fields may be appended without that.
pub const VERSION: u8 = 2;

/// No item of any version is longer, so any firmware can read as far as the version.
const LONGEST_ITEM: usize = 256;
