//! Finding the best policy when orders arrive at once.

use lotwise_core::optimizer::{self, Rules};
use lotwise_core::{Real, System};

use crate::exact::large_orders;
use crate::exact::limits;
use crate::exact::optimum::Optimum;
use crate::exact::precision::narrowed;
use crate::{Error, Precision, Result};

/// The most entries in a policy. The optimum for the largest sizes allowed needs fewer.
const MAX_LEN: usize = 4096;

/// Up to this load a queue of 128 has a chance below 1e-20, so [`SHORT_LEN`] entries are plenty.
/// That spares a search of microseconds the copying of room that it never uses.
const LIGHT_LOAD: f64 = 0.69;
const SHORT_LEN: usize = 256;

/// Up to this tail size the core's search takes milliseconds, so no other is considered.
const LARGE_TAIL: u32 = 256;

/// Finds the best policy within `rules`, in `f64`.
///
/// # Errors
///
/// As [`Optimizer::optimize`].
pub fn optimize(system: &System<f64>, rules: Rules) -> Result<Optimum> {
    Optimizer::new(Precision::F64).optimize(system, rules)
}

/// Finds best policies, and keeps its memory from one system to the next.
#[derive(Debug, Default)]
pub struct Optimizer {
    precision: Precision,
    wide: Vec<f64>,
    narrow: Vec<f32>,
}

impl Optimizer {
    /// It allocates nothing until it is used.
    pub fn new(precision: Precision) -> Self {
        Self { precision, ..Self::default() }
    }

    /// Finds the best policy within `rules`.
    ///
    /// # Errors
    ///
    /// If there is no finite optimum or, at once, if the orders are past the limits.
    pub fn optimize(&mut self, system: &System<f64>, rules: Rules) -> Result<Optimum> {
        use lotwise_core::Error::{NoFiniteOptimum, OrderTooLarge};
        let too_large = || limits::refusal(&OrderTooLarge.to_string(), system, rules);
        self.search(system, rules).map_err(|error| match error {
            Error::Model(OrderTooLarge) => too_large(),
            // Holding that is not free can still round to nothing for one job.
            Error::Model(NoFiniteOptimum) if system.holding_cost() > 0.0 => too_large(),
            other => other,
        })
    }

    fn search(&mut self, system: &System<f64>, rules: Rules) -> Result<Optimum> {
        let tail_size = rules.tail_size(system)?;
        // The core needs no workspace where the best constant size is plainly the optimum.
        let plain = || optimizer::Optimizer::<f64, 2>::new(system, rules, &mut []).is_ok();
        let is_large = tail_size > LARGE_TAIL;
        let max_order = if is_large && plain() { 0 } else { rules.size_limit(system)? };
        if is_large && max_order > 0 {
            if self.precision == Precision::F64 && large_orders::suits(system, rules)? {
                return large_orders::optimize(system, rules);
            }
            if tail_size > limits::OPTIMIZER_TAIL {
                let reason = format!(
                    "orders of up to {tail_size} units at a load of {} are past the optimiser's \
                     limits, which are {} units at any load and, in f64, 200000 at a load of up to \
                     0.95; count in larger units, or order a constant size",
                    system.load(),
                    limits::OPTIMIZER_TAIL
                );
                return Err(limits::refusal(&reason, system, rules));
            }
        }
        match self.precision {
            Precision::F64 => in_core(system, rules, max_order, &mut self.wide),
            Precision::F32 => in_core(&narrowed(system)?, rules, max_order, &mut self.narrow),
        }
    }
}

fn in_core<T: Real>(
    system: &System<T>,
    rules: Rules,
    max_order: u32,
    workspace: &mut Vec<T>,
) -> Result<Optimum> {
    if system.load().to_f64() <= LIGHT_LOAD {
        with_room_for::<T, SHORT_LEN>(system, rules, max_order, workspace)
    } else {
        with_room_for::<T, MAX_LEN>(system, rules, max_order, workspace)
    }
}

#[inline(never)]
fn with_room_for<T: Real, const LEN: usize>(
    system: &System<T>,
    rules: Rules,
    max_order: u32,
    workspace: &mut Vec<T>,
) -> Result<Optimum> {
    let len = optimizer::workspace_len(max_order, LEN);
    if workspace.len() < len {
        // Fresh zeros cost nothing until they are touched, and most never are.
        *workspace = vec![T::from_f64(0.0); len];
    }
    let mut search = optimizer::Optimizer::<T, LEN>::new(system, rules, &mut workspace[..len])?;
    let best = search.finish();
    Ok(Optimum {
        policy: best.policy.into(),
        cost_per_product: best.cost_per_product.to_f64(),
        gap_bound: best.gap_bound.to_f64(),
        best_constant: best.best_constant.widened(),
    })
}
