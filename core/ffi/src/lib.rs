//! `lotwise-core` in `f32`, as a static library for C and C++.
//!
//! cbindgen turns these modules into `include/lotwise.h`, so names and docs are written for C.
//!
//! # Safety
//!
//! All functions share one contract, which heads the header: a pointer that is neither null nor
//! misaligned points to what its type and length say, arguments do not overlap, and an object's
//! workspace is left to it. `boundary` and `lease` hold every use of C's pointers.
// A release build has no `std` on the host either, so it can be linked beside other Rust code.
#![cfg_attr(panic = "abort", no_std)]
#![warn(missing_docs)]
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod boundary;
pub mod calendar;
pub mod controller;
mod lease;
/// cbindgen:ignore
#[cfg(all(target_arch = "arm", target_os = "none"))]
mod memory;
pub mod optimizing;
pub mod planning;
pub mod pricing;
pub mod shelf;
pub mod status;

/// The language asks for this. A test shows that nothing in a release build leads here.
#[cfg(panic = "abort")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
