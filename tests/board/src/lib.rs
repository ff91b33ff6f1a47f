//! Two boards to test the controller on, one on the host and one under QEMU, and lines to send.

mod emulated;
mod flash;
mod hosted;
mod workday;

pub use emulated::Emulated;
pub use flash::MockFlash;
pub use hosted::{Hosted, Workspace, field, workspace};
pub use workday::{Workday, longest_record};

use rand::SeedableRng;

/// The generator of every property test.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}
