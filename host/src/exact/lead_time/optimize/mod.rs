//! Finding the best table.

mod bounds;
mod fixed;
mod iteration;
mod search;

pub use bounds::Bounds;
use bounds::Sizes;
use fixed::FixedRule;
use search::TableSearch;

use super::{LeadTime, Price, limits};
use crate::exact::policy::PolicyTable;
use crate::{Error, Result, Rules, System};

/// The share of the cost that ending the table may lose, unless the rules give another.
const TOLERANCE: f64 = 1e-10;

/// Rounding hides smaller shares.
const LEAST_TOLERANCE: f64 = 1e-11;

/// Rows that are reached less often than this may be bent by the cut, which turns jobs away.
const NEAR_THE_CUT: f64 = 1e-6;

/// The best table that was found, and how far the search went.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BestTable {
    /// It never costs more than the best fixed rule.
    pub table: PolicyTable,
    /// Its exact price, on the uncut queue.
    pub price: Price,
    /// The best rule that ignores the queue.
    pub best_fixed: BestFixed,
    /// The bounds that the search grew to.
    pub bounds: Bounds,
    /// Whether no table within the bounds does better, and the bounds have stopped mattering. That
    /// is not a proof that none beyond them does. It is false if a limit ended the search.
    pub is_settled: bool,
}

/// A rule that orders one size at or below one stock. No rule nearby is cheaper.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BestFixed {
    /// It orders at this stock or below.
    pub reorder_point: u32,
    /// The size.
    pub order_size: u32,
    /// Its exact cost per product.
    pub cost_per_product: f64,
}

/// How far [`optimize`] has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// A guess at the share of the work that is done. It never falls, and stays below 1.
    pub share: f64,
}

impl Progress {
    /// The share of the work that the best fixed rule usually takes.
    const FIXED: f64 = 0.2;

    fn fixed(rules_tried: usize) -> Self {
        Self { share: Self::FIXED * (1.0 - 0.96_f64.powf(rules_tried as f64)) }
    }

    fn table(rounds: usize) -> Self {
        Self { share: Self::FIXED + (0.99 - Self::FIXED) * (1.0 - 0.92_f64.powf(rounds as f64)) }
    }
}

/// Finds the best table within `rules`, and calls `progress` as it goes.
///
/// An always-stocked table orders whenever stock is out, even with no jobs waiting. The rules'
/// tolerance is the share of the cost that may be lost by ending the table early.
///
/// # Errors
///
/// If holding or shortage is free, if no table within the rules keeps up, or past a limit.
pub fn optimize(
    system: &System<f64>,
    lead: &LeadTime,
    rules: Rules,
    mut progress: impl FnMut(Progress),
) -> Result<BestTable> {
    rules.check()?;
    check_costs(system, lead)?;
    limits::check_rates(system, lead.distribution())?;
    let sizes = Sizes::within(rules);
    let guess = FixedRule::guess(system, lead, sizes)?;
    let workshop = guess.workshop(system, lead.distribution())?;
    Bounds::around(guess, &workshop, rules).extent(&workshop, sizes).check()?;

    let (fixed, mut price) = fixed::search((system, lead), sizes, guess, &mut progress)?;
    let (mut table, best_fixed) = (fixed.table()?, fixed.priced(&price));
    let workshop = fixed.workshop(system, lead.distribution())?;
    let bounds = Bounds::around(fixed, &workshop, rules);
    let search = TableSearch { workshop, lead, rules, fixed, fixed_cost: price.cost_per_product };
    let found = search.run(bounds, &mut progress)?;

    let mut longer_tables = search.tables(&found);
    while price.cost_per_product > found.cost_to_match
        && let Some(longer) = longer_tables.next()
    {
        if longer.1.cost_per_product < price.cost_per_product {
            (table, price) = longer;
        }
    }
    let is_settled = found.is_settled && price.cost_per_product <= found.cost_to_match;
    Ok(BestTable { table, price, best_fixed, bounds: found.bounds, is_settled })
}

fn tolerance(rules: Rules) -> f64 {
    rules.tolerance.map_or(TOLERANCE, f64::from).max(LEAST_TOLERANCE)
}

/// The share of the orders, or of the delay, that may come near a bound of the search.
fn negligible(rules: Rules) -> f64 {
    0.1 * tolerance(rules).min(NEAR_THE_CUT)
}

fn check_costs(system: &System<f64>, lead: &LeadTime) -> Result<()> {
    let fault = if lead.shortage_cost() == 0.0 {
        "optimising with a lead time needs a shortage cost above zero, since otherwise jobs could \
         wait for ever at no cost; give the cost of delaying one job for one unit of time"
    } else if system.holding_cost() == 0.0 {
        "with free holding more stock is always cheaper, so there is no finite optimum; \
         give a holding cost above zero"
    } else {
        return Ok(());
    };
    Err(Error::Input(fault.into()))
}
