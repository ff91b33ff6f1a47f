//! The controller with a supplier who takes time.

mod advised;
mod books;
mod bursts;
mod simulation;

// The board's tests are a workspace of their own, so their mock board is borrowed by its files.
#[expect(dead_code)]
#[path = "../../board/src/flash.rs"]
mod flash;
#[expect(dead_code)]
#[path = "../../board/src/hosted.rs"]
mod hosted;

use flash::MockFlash;
use lotwise_tests::{Random, seeded};

type Subject<'a> = lotwise_core::controller::Controller<'a, f32, 24>;

fn workspace() -> Vec<f32> {
    vec![f32::NAN; lotwise_core::controller::workspace_len(24, 24)]
}
