//! Two boards to test each program on, one on the host and one under QEMU, and lines to send.

mod emulated;
mod flash;
mod footprint;
mod hosted;
mod hosted_shelf;
mod shelf_day;
mod terminal;
mod workday;

pub use emulated::{Emulated, built};
pub use flash::MockFlash;
pub use footprint::print_footprint;
pub use hosted::{Hosted, Workspace, field, workspace};
pub use hosted_shelf::{HostedShelf, frame, read_frame, with_shelf, write_frame};
pub use shelf_day::ShelfDay;
pub use terminal::Terminal;
pub use workday::{Workday, longest_record};

use rand::SeedableRng;

/// The generator of every property test.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}
