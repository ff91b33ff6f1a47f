//! Keeps advice within the room that there is.

use super::advice::{Advice, PricedRule};
use crate::Result;
use crate::model::MinMax;

impl Advice {
    /// Lowers each rule that would overfill the shelf, and prices it again.
    pub(super) fn within_capacity(
        mut self,
        price: impl Fn(&MinMax) -> Result<PricedRule>,
    ) -> Result<Self> {
        if self.shop.supply.capacity.is_none() {
            return Ok(self);
        }
        let (unlimited, supply) = (self.best().clone(), self.shop.supply);
        for priced in &mut self.rules {
            let rule = priced.rule.with_levels(|levels| supply.within_capacity(levels));
            if rule != priced.rule {
                *priced = price(&rule)?;
            }
        }
        if self.best().rule != unlimited.rule {
            (self.unlimited, self.implied_shortage_cost) = (Some(unlimited), None);
        }
        let kind = self.recommended;
        Ok(self.following(kind))
    }
}
