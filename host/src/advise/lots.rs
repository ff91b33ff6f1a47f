//! Jobs that all take whole lots, such as pairs or dozens. A part of a lot would only sit on the
//! shelf, so their rules are found in lots.

use std::borrow::Cow;
use std::sync::Arc;

use lotwise_core::min_max::Packing;

use super::tuner::Tuned;
use crate::model::MinMax;
use crate::model::Shop;

impl Shop {
    /// The most units that divide every job and every order.
    pub(super) fn lot(&self) -> u32 {
        // A fixed quantity is the width from min to max, which does not scale with the lot.
        if self.supply.has_fixed_orders {
            return 1;
        }
        let lot = self.demand.sizes.each.iter().copied().fold(0, common_divisor).max(1);
        let pack = self.supply.packing.pack_size();
        if lot.is_multiple_of(pack) { lot } else { common_divisor(lot, pack) }
    }

    /// The same shop, with its material counted in lots.
    pub(super) fn in_lots(&self) -> Cow<'_, Self> {
        let (lot, mut shop) = (self.lot(), Cow::Borrowed(self));
        if lot > 1 {
            let Self { demand, supply, costs, .. } = shop.to_mut();
            demand.sizes = demand.sizes.each.iter().map(|units| units / lot).collect();
            demand.weeks = demand.weeks.as_ref().map(|weeks| Arc::new(weeks.in_lots(lot)));
            demand.dispersion = None;
            costs.holding *= f64::from(lot);
            let lots = |units: u32| units.div_ceil(lot);
            supply.packing =
                Packing::new(lots(supply.packing.min_order()), lots(supply.packing.pack_size()))
                    .expect("a pack is a lot or more");
        }
        shop
    }
}

impl Tuned {
    /// What was found for `shop` in lots, in its own units.
    pub(super) fn in_units_of(self, shop: &Shop) -> crate::Result<Self> {
        let lot = shop.lot();
        if lot == 1 {
            return Ok(self);
        }
        let rows = self.rule.as_rule().rows().iter();
        let rows: Vec<_> = rows.map(|row| row.map(|lots| lots.saturating_mul(lot))).collect();
        let rule = MinMax::new(self.rule.kind(), &rows, shop.supply.packing)?;
        let price = self.price.map(|mut price| {
            (price.rule, price.mean_stock) = (rule.clone(), price.mean_stock * f64::from(lot));
            price
        });
        Ok(Self { rule, price, ..self })
    }
}

fn common_divisor(first: u32, second: u32) -> u32 {
    if second == 0 { first } else { common_divisor(second, first % second) }
}
