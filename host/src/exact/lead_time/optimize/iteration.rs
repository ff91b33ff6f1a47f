//! Policy iteration within fixed bounds.

use super::Sizes;
use crate::WhenEmpty;
use crate::exact::lead_time::cut::{Backward, Band, Costs, LANES, Plan, Workshop, refine_values};
use crate::exact::lead_time::grid::Grid;

/// Far more rounds than any case has needed.
const MOST_ROUNDS: usize = 100;

/// How much each round cuts the error in the values. More is wasted while the plan still changes.
const REDUCTION: f64 = 1e-3;

/// An entry changes only for a gain above this share of its value, so rounding cannot cycle.
const TIE: f64 = 1e-12;

/// What may be chosen in each state, and what it costs.
pub struct Choices<'a> {
    pub workshop: &'a Workshop<'a>,
    pub sizes: Sizes,
    pub when_empty: WhenEmpty,
    pub costs: Costs,
}

impl Choices<'_> {
    /// Improves `plan` until no entry can be improved. Returns whether it came so far.
    ///
    /// Before each round, `may_go_on` hears how many passes the last one took.
    pub fn improve(&self, plan: &mut Plan, mut may_go_on: impl FnMut(usize) -> bool) -> bool {
        let bands = self.sizes.bands(plan.sizes.stocks());
        let mut pass = Backward::new(self.workshop, plan.cut(), &bands);
        let (mut costs, mut values) = (self.costs, vec![0.0; plan.sizes.cells.len()]);
        let mut solved = None;
        for _ in 0..MOST_ROUNDS {
            if !may_go_on(std::mem::take(&mut pass.count)) {
                break;
            }
            let Ok(is_exact) = refine_values(&mut pass, plan, &mut costs, &mut values, REDUCTION)
            else {
                // This plan only just keeps up, so go back to the last one that could be solved.
                if let Some(earlier) = solved {
                    *plan = earlier;
                }
                break;
            };
            let offers = self.best_orders(&mut pass, (plan, &values), &bands, &costs);
            let mut sizes = plan.sizes.clone();
            pass.before_orders(plan, sizes.stocks(), &costs, |queue, stock, waiting| {
                let must_order =
                    stock == 0 && (queue == plan.cut() || self.when_empty == WhenEmpty::Restock);
                let waiting = if must_order { f64::INFINITY } else { waiting };
                let cell = sizes.cell(queue, stock);
                (sizes.cells[cell], values[cell]) =
                    offers.cells[cell].decide(sizes.cells[cell], waiting);
                values[cell]
            });
            if is_exact && sizes == plan.sizes {
                return true;
            }
            solved = Some(std::mem::replace(plan, Plan::new(sizes)));
        }
        false
    }

    fn best_orders(
        &self,
        pass: &mut Backward<'_>,
        (plan, values): (&Plan, &[f64]),
        bands: &[Band],
        costs: &Costs,
    ) -> Grid<Offer> {
        let none = Offer { best_size: 0, best: f64::INFINITY, present: f64::INFINITY };
        let mut offers = Grid::filled(plan.cut() + 1, plan.sizes.stocks(), none);
        let barred = |size| if self.sizes.allows(size) { 0.0 } else { f64::INFINITY };
        let penalties: Vec<_> = (0..self.sizes.largest + LANES).map(barred).collect();
        pass.of_ordering(
            (plan, values),
            bands,
            costs,
            #[inline(always)]
            |band, queue, stock, values| {
                let offer = &mut offers[(queue, stock)];
                if let Some(lane) = band.lane(plan.sizes[(queue, stock)]) {
                    offer.present = values[lane];
                }
                let penalties = &penalties[band.first_size..][..LANES];
                for lane in 0..LANES {
                    if values[lane] + penalties[lane] < offer.best {
                        (offer.best_size, offer.best) =
                            ((band.first_size + lane) as u32, values[lane]);
                    }
                }
            },
        );
        offers
    }
}

/// The values of ordering in one state: the best size, and the plan's present one.
#[derive(Clone, Copy)]
struct Offer {
    best_size: u32,
    best: f64,
    present: f64,
}

impl Offer {
    /// The size to order instead of `size`, and its value.
    fn decide(self, size: u32, waiting: f64) -> (u32, f64) {
        let present = if size == 0 { waiting } else { self.present };
        let best = if waiting <= self.best { (0, waiting) } else { (self.best_size, self.best) };
        if best.1 + TIE * (1.0 + best.1.abs()) < present { best } else { (size, present) }
    }
}
