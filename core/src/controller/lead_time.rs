//! Learns the lead time, and notices soon when it has changed.
//!
//! Deliveries are few, and while the estimate is too short the machine starves. So a plan heeds an
//! order that is still overdue, and two surprises in a row start the estimate again.

use super::{OpenOrder, Spread, State};
use crate::Real;

/// A lead time is usual within this many standard deviations, and this share of the mean.
const USUAL_SDS: u32 = 3;
const USUAL_SHARE: f32 = 0.1;

/// An order that may never come stretches a plan's lead time no further than this.
const LONGEST_STRETCH: u32 = 3;

/// A delivery that came far earlier or later than usual.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Surprise<T> {
    /// The time that it took.
    pub lead_time: T,
    /// The estimate's mean before it.
    pub usual_mean: T,
    /// The estimate's variance before it.
    pub usual_variance: T,
}

/// Whether a time that misses the mean by `miss` is unusual. It takes no root, which is slow.
fn is_unusual<T: Real>(miss: T, mean: T, variance: T) -> bool {
    let beyond = miss.magnitude() - T::widened(USUAL_SHARE) * mean;
    beyond > T::ZERO && beyond * beyond > T::count(USUAL_SDS * USUAL_SDS) * variance
}

impl<T: Real> Surprise<T> {
    /// The estimate from this delivery and the next, if that took a `time` which bears it out.
    fn confirmed_by(self, time: T) -> Option<Spread<T>> {
        let Self { lead_time, usual_mean, usual_variance } = self;
        let (gap, miss) = (time - lead_time, time - usual_mean);
        let agrees = (time > usual_mean) == (lead_time > usual_mean)
            && is_unusual(miss, usual_mean, usual_variance);
        agrees.then(|| Spread {
            mean: time - T::HALF * gap,
            variance: usual_variance.at_least(T::HALF * gap * gap),
            weight: T::TWO,
        })
    }
}

impl<T: Real, const MAX_LEN: usize> State<T, MAX_LEN> {
    /// Takes in the `time` that a `share` of an order took.
    pub(super) fn observe_lead_time(&mut self, time: T, share: T) {
        let (time, Spread { mean, variance, weight }) = (Spread::bounded(time), self.lead_time);
        // The small part of a split delivery says little of the supplier's habits.
        if share >= T::HALF {
            if let Some(estimate) = self.surprise.take().and_then(|last| last.confirmed_by(time)) {
                self.lead_time = estimate;
                return;
            }
            if weight > T::ZERO && is_unusual(time - mean, mean, variance) {
                self.surprise =
                    Some(Surprise { lead_time: time, usual_mean: mean, usual_variance: variance });
            }
        }
        self.lead_time.observe(time, share, self.settings.lead_memory);
    }

    /// How long `order` has been open, `later` ticks after the last event, if that is overdue.
    pub(super) fn overdue_time(&self, order: &OpenOrder, later: u32) -> Option<T> {
        let Spread { mean, variance, weight } = self.lead_time;
        let time = T::count(order.age.saturating_add(later)) / self.settings.ticks_per_unit;
        (weight > T::ZERO && time > mean && is_unusual(time - mean, mean, variance)).then_some(time)
    }

    /// The mean lead time to plan for: the estimate, unless the latest news is of a longer one.
    pub(super) fn expected_lead_time(&self) -> T {
        // An order that a later one has overtaken is only a straggler.
        let in_turn = self.open_orders().iter().rev().zip((1..=self.last_order).rev());
        let oldest = in_turn
            .take_while(|&(order, number)| {
                order.number == number && order.is_own && order.outstanding == order.size
            })
            .last();
        let overdue = oldest.and_then(|(order, _)| self.overdue_time(order, 0));
        let late = self.surprise.map(|surprise| surprise.lead_time);
        let mean = self.lead_time.mean;
        let longest = overdue.into_iter().chain(late).fold(mean, T::at_least);
        longest.at_most(T::count(LONGEST_STRETCH) * mean)
    }
}
