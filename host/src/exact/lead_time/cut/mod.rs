//! The workshop from one order to the next, with the queue cut where nothing is left to count.
//!
//! No state comes back before the next order. One pass over the states therefore takes all orders
//! to the next: [`forward`] for their flows, and [`backward`] for their values.
//! [`gmres`] finds the fixed point of such a pass, and no matrix is ever formed. Most of its
//! passes need to be only roughly right, and those follow one of any sizes that are much alike.

mod backward;
mod drift;
mod forward;
mod gmres;
mod occupancy;
mod plan;
mod values;
mod wave;
mod workshop;

pub(super) use backward::{Backward, Costs};
pub(super) use occupancy::Occupancy;
pub(super) use plan::{Plan, sizes_alike};
pub(super) use values::refine_values;
pub(super) use workshop::Workshop;

use super::price::Averages;
use crate::Result;

/// The share of the delay that may happen at the cut.
const ROUNDING: f64 = 1e-13;

/// The averages under `plan` on the uncut queue, from a cut that loses no more than rounding does.
pub(super) fn averages(workshop: &Workshop<'_>, plan: &Plan) -> Result<Averages> {
    let mut cut = workshop.likely_cut(plan);
    loop {
        workshop.extent(plan, cut).check()?;
        let occupancy = Occupancy::solve(workshop, &plan.cut_at(cut))?;
        match occupancy.longer_cut(ROUNDING) {
            Some(longer) => cut = longer,
            None => return Ok(occupancy.averages()),
        }
    }
}
