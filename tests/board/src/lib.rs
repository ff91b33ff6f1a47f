//! Two boards to test the controller on, one on the host and one under QEMU, and lines to send.

mod emulated;
mod flash;
mod hosted;
mod workday;

pub use emulated::Emulated;
pub use flash::MockFlash;
pub use hosted::{Hosted, Workspace, workspace};
pub use workday::{Workday, longest_record};

use rand::SeedableRng;

/// The generator of every property test.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// The value of `name=value` in a reply.
#[track_caller]
pub fn field<'a>(reply: &'a str, name: &str) -> &'a str {
    let value =
        reply.split_whitespace().find_map(|word| word.strip_prefix(name)?.strip_prefix('='));
    value.unwrap_or_else(|| panic!("no {name} in {reply:?}"))
}
