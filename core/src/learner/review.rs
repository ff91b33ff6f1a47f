//! The share of demand that misses when stock is looked at only so often.

use super::{Forecast, Gamma};
use crate::Real;

/// Over a stretch below this share of a gamma's width, its excess counts as straight.
const NARROW: f32 = 0.01;

/// The demand that an order must cover, with and without the wait for the next review.
///
/// ```
/// use lotwise_core::learner::{Forecast, Review};
///
/// // 10 a week, a lead time of three weeks, and a review every week.
/// let review = Review::new(Forecast::new(30.0, 90.0), Forecast::new(40.0, 120.0));
/// assert!((0.04..0.06).contains(&review.share_missed(50, 60)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Review<T> {
    lead_time: Gamma<T>,
    covered: Gamma<T>,
}

impl<T: Real> Review<T> {
    /// From the forecasts for the lead time, and for the lead time and a review period together.
    /// If the two have the same mean, stock is watched all the time.
    pub fn new(lead_time: Forecast<T>, covered: Forecast<T>) -> Self {
        Self { lead_time: lead_time.gamma(), covered: covered.gamma() }
    }

    /// The demand of the lead time and a review period, which the min is found on.
    pub fn covered(&self) -> &Gamma<T> {
        &self.covered
    }

    /// The share of units that are not served at once, after a review that leaves the stock and
    /// the open orders at `position`. It is what the review period adds to the excess, over what it
    /// adds to the demand.
    pub fn share_missed_at(&self, position: T) -> T {
        if self.is_continuous() {
            return self.covered.chance_above(position);
        }
        self.share(self.covered.excess(position) - self.lead_time.excess(position))
    }

    /// The same on average, for a rule that orders up to `max` when the position is below `min`.
    pub fn share_missed(&self, min: u32, max: u32) -> T {
        let size = max.saturating_sub(min).saturating_add(1);
        if self.is_continuous() {
            return self.covered.share_short(min, size);
        }
        // By renewal theory the position is spread evenly from min to max, except that it is at
        // max for as much more demand as an order is late by.
        let variance = |gamma: &Gamma<T>| gamma.mean * gamma.scale;
        let demand = self.covered.mean - self.lead_time.mean;
        let spread = (variance(&self.covered) - variance(&self.lead_time)).at_least(T::ZERO);
        let late = T::HALF * (demand + spread / demand);
        let (top, width) = (T::count(max.max(min)), T::count(size - 1));
        let evenly =
            mean_excess(&self.covered, top, width) - mean_excess(&self.lead_time, top, width);
        // A review that has seen more demand than the whole width always orders.
        let orders_anyway = Forecast::new(demand, spread).gamma().chance_above(width);
        let even_share = (width / (width + late)).at_most(T::ONE - orders_anyway);
        even_share * self.share(evenly) + (T::ONE - even_share) * self.share_missed_at(top)
    }

    /// Whether a review period's demand is lost in the rounding of the lead time's.
    fn is_continuous(&self) -> bool {
        self.covered.mean - self.lead_time.mean <= T::EPSILON.root() * self.covered.mean
    }

    fn share(&self, missed: T) -> T {
        (missed / (self.covered.mean - self.lead_time.mean)).within(T::ZERO, T::ONE)
    }
}

/// The mean of Λ from `top` − `width` to `top`.
fn mean_excess<T: Real>(gamma: &Gamma<T>, top: T, width: T) -> T {
    let breadth = gamma.scale.at_least((gamma.mean * gamma.scale).root());
    if width <= T::widened(NARROW) * breadth {
        return gamma.excess(top - T::HALF * width);
    }
    // The integral of Λ from a level up, which is half the mean square of the excess.
    let integral = |level: T| {
        let beyond = gamma.beyond(level);
        let squares = (gamma.mean + gamma.scale - level) * beyond.excess;
        T::HALF * (squares + gamma.scale * level * beyond.chance)
    };
    (integral(top - width) - integral(top)) / width
}
