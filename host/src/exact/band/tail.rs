//! Where the queue first gets shorter, among orders of the tail size alone.

use lotwise_core::System;

use super::next_order::NextOrder;
use crate::exact::dense::{add_multiple, vectorized};

/// Each round gains more than a bit, at any load.
const MOST_ROUNDS: usize = 64;

/// From an order of the tail to the first that is placed at a shorter queue.
pub(super) struct Exits {
    /// The chance of each queue length, up to the one just below the first order's.
    pub chances: Vec<f64>,
    /// The orders that it takes on average.
    pub orders: f64,
}

impl Exits {
    /// Substitutes the exits into their own first-step equation until they settle.
    pub fn new(system: &System<f64>, size: u32, next: &mut NextOrder, neglect: f64) -> Self {
        let (lowest, step) = next.chances(size as usize, size as usize, neglect);
        let below = size as usize - lowest;
        let (mut chances, mut visits) = (vec![1.0 / below as f64; below], Vec::new());
        for _ in 0..MOST_ROUNDS {
            step.clone_into(&mut visits);
            visits.resize(visits.len().max(below), 0.0);
            vectorized(
                #[inline(always)]
                || {
                    for higher in (below + 1..visits.len()).rev() {
                        let weight = visits[higher];
                        add_multiple(&mut visits[higher - below..higher], weight, &chances);
                    }
                },
            );
            let (factor, mut change) = (1.0 / visits[..below].iter().sum::<f64>(), 0.0);
            for (chance, visit) in chances.iter_mut().zip(&visits) {
                change += (visit * factor - *chance).abs();
                *chance = visit * factor;
            }
            if change <= neglect.max(16.0 * f64::EPSILON) {
                break;
            }
        }
        // By Wald's identity, as each order shortens the queue by (1 − ρ)n on average.
        let drop: f64 =
            chances.iter().rev().zip(1..).map(|(chance, by)| chance * f64::from(by)).sum();
        Self { chances, orders: drop / (system.slack() * f64::from(size)) }
    }
}
