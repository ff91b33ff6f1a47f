//! What the board keeps in flash. docs/controller.md describes the format.

mod record;
mod storage;

pub(crate) use record::Record;
pub(crate) use storage::{Found, Storage};

/// Rises only if older firmware would misread a record. Fields may be appended without that.
pub const VERSION: u8 = 1;

/// No record of any version is longer, so any firmware can read as far as the version.
const LONGEST_RECORD: usize = 256;
