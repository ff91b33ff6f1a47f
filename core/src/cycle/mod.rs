//! The cost of a busy cycle: its transform, mean and variance, as in the paper's sections 5 to 7.
//!
//! A cycle is an idle spell and the rush that follows: see [`BusyCycle`](crate::g_related::BusyCycle).
//! Memory does not depend on the policy's length.
//!
//! ```
//! use lotwise_core::{MatrixWorkspace, Policy, System, cycle};
//!
//! let system = System::new(0.3_f64, 1.0, 30.0, 1.0)?;
//! let policy = Policy::new(&[0, 4, 5, 6, 7, 8, 8, 9, 8, 7, 7, 8])?;
//! let mut workspace = MatrixWorkspace::<f64, 9, 6>::new();
//!
//! let moments = cycle::moments(&system, policy, workspace.lend(), &mut |_| ())?.stationary();
//! assert!((moments.variance - 313.941547).abs() < 1e-6);
//! let transform = cycle::transform(&system, policy, 0.2, workspace.lend(), &mut |_| ())?;
//! assert!((transform.stationary() - 0.219876).abs() < 1e-6);
//! # Ok::<(), lotwise_core::Error>(())
//! ```

mod moments;
mod transform;

pub use moments::{CycleMoments, Moments, moments};
pub use transform::{CycleTransform, transform};

/// Each doubling covers twice the jobs or levels, and 1 − ρ is at least 2⁻⁵³.
const MOST_DOUBLINGS: u32 = 64;
