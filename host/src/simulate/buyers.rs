//! Rules as the simulator asks them.

use lotwise_core::Table;
use lotwise_core::min_max::Rule;

use super::floor::{ANY_NEED, Buyer, View};
use crate::model::{MinMax, RuleKind, Supply, fixed_order};

/// The most entries in the table of needs. Neighbouring positions share one beyond that.
const MOST_NEEDS: u32 = 1024;

pub(super) struct MinMaxBuyer<'a> {
    rule: Rule<'a>,
    kind: RuleKind,
    /// The quantity of a rule that does not order up to its max.
    fixed_quantity: Option<u32>,
    lowest_min: u64,
    highest_min: u64,
    /// It orders nothing while the position is this far above the need.
    reserve: u64,
    /// For each position from `lowest_min` up, the least need whose min is above it.
    needs: Vec<u64>,
    /// Positions share an entry if they differ only in this many low bits.
    coarseness: u32,
}

impl<'a> MinMaxBuyer<'a> {
    pub fn new(min_max: &'a MinMax, supply: &Supply) -> Self {
        let (rule, kind) = (min_max.as_rule(), min_max.kind());
        let lowest_min = min_max.levels()[0];
        let highest_min = rule.rows().iter().map(|row| row[1]).max().unwrap_or(0);
        let range = if kind == RuleKind::Forecast { 0 } else { highest_min - lowest_min };
        let coarseness = range.div_ceil(MOST_NEEDS).next_power_of_two().ilog2();
        let positions = (lowest_min..lowest_min + range).step_by(1 << coarseness);
        let needs = positions.map(|position| least_need(rule, position).into()).collect();
        let fixed_quantity = supply.orders_fixed(min_max).then(|| min_max.order_size());
        let reserve =
            rule.rows().iter().map(|row| row[1].saturating_sub(row[0])).fold(lowest_min, u32::max);
        let [lowest_min, highest_min, reserve] = [lowest_min, highest_min, reserve].map(u64::from);
        Self { rule, kind, fixed_quantity, lowest_min, highest_min, reserve, needs, coarseness }
    }

    pub fn kind(&self) -> RuleKind {
        self.kind
    }

    pub fn highest_min(&self) -> u64 {
        self.highest_min
    }

    pub fn reserve(&self) -> u64 {
        self.reserve
    }
}

/// The least need at which `rule` has a min above `position`, given that the first row's is not.
fn least_need(rule: Rule<'_>, position: u32) -> u32 {
    let rows = rule.rows();
    let above = rows.iter().position(|row| row[1] > position).expect("some min is higher");
    let [mut quiet, mut orders] = [rows[above - 1][0], rows[above][0]];
    while orders - quiet > 1 {
        let middle = quiet.midpoint(orders);
        *(if rule.levels(middle)[0] > position { &mut orders } else { &mut quiet }) = middle;
    }
    orders
}

impl Buyer for MinMaxBuyer<'_> {
    const WATCHES_STOCK: bool = false;

    #[inline(always)]
    fn quiet_below(&self, view: View) -> u64 {
        match view.position.checked_sub(self.lowest_min) {
            None => 0,
            Some(_) if view.position < view.next_units => 1,
            Some(spare) if self.kind == RuleKind::Forecast => spare + 1,
            Some(spare) => {
                *self.needs.get((spare >> self.coarseness) as usize).unwrap_or(&ANY_NEED)
            }
        }
    }

    #[inline(always)]
    fn order_size(&mut self, view: View, need: u64) -> u32 {
        let [position, need, first_need] = [view.position, need, view.next_units.min(need)]
            .map(|units| u32::try_from(units).unwrap_or(u32::MAX));
        let Some(quantity) = self.fixed_quantity else {
            return self.rule.order_size(position, need, first_need);
        };
        match self.rule.levels(need)[0].saturating_sub(position) {
            0 => 0,
            below_min => fixed_order(self.rule.packing(), quantity, below_min),
        }
    }
}

/// A policy that keeps at most one order open. Its jobs need one unit each.
pub(crate) struct TableBuyer<'a>(pub Table<'a>);

impl Buyer for TableBuyer<'_> {
    const WATCHES_STOCK: bool = true;

    #[inline(always)]
    fn quiet_below(&self, view: View) -> u64 {
        if view.position == view.stock && view.stock < self.0.row_len() as u64 {
            0
        } else {
            ANY_NEED
        }
    }

    #[inline(always)]
    fn order_size(&mut self, view: View, need: u64) -> u32 {
        self.0.order_size(usize::try_from(need).unwrap_or(usize::MAX), view.stock as u32)
    }
}
