//! The orders that are on their way.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Open {
    pub due: f64,
    pub units: u32,
}

impl Eq for Open {}

/// The soonest is the greatest, so that it tops a heap.
impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        other.due.partial_cmp(&self.due).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    /// The heap asks this at each level, and one comparison needs no branch.
    fn le(&self, other: &Self) -> bool {
        other.due <= self.due
    }
}

/// Most orders come in turn, and a queue is quicker for them than a heap.
#[derive(Clone, Default)]
pub(super) struct OpenOrders {
    in_turn: VecDeque<Open>,
    /// Each of these is due before the last of those in turn.
    overtaking: BinaryHeap<Open>,
}

impl OpenOrders {
    pub fn is_empty(&self) -> bool {
        self.in_turn.is_empty()
    }

    #[inline(always)]
    pub fn add(&mut self, order: Open) {
        if self.in_turn.back().is_none_or(|last| last.due <= order.due) {
            self.in_turn.push_back(order);
        } else {
            self.overtaking.push(order);
        }
    }

    /// Infinite if no order is open.
    #[inline(always)]
    pub fn next_due(&self) -> f64 {
        let Some(first) = self.in_turn.front() else { return f64::INFINITY };
        self.overtaking.peek().filter(|other| other.due < first.due).unwrap_or(first).due
    }

    #[inline(always)]
    pub fn take_next(&mut self) -> Option<Open> {
        let first = self.in_turn.front()?;
        match self.overtaking.peek() {
            Some(other) if other.due < first.due => self.overtaking.pop(),
            _ => self.in_turn.pop_front(),
        }
    }

    /// Moves the clock back by `time`. Rounding may make two orders due together.
    pub fn rewind(&mut self, time: f64) {
        let overtaking = std::mem::take(&mut self.overtaking);
        self.in_turn.iter_mut().for_each(|order| order.due -= time);
        let earlier = |order: Open| Open { due: order.due - time, ..order };
        let last = self.in_turn.back().map_or(0.0, |last| last.due);
        let (sooner, tied): (Vec<_>, Vec<_>) =
            overtaking.into_iter().map(earlier).partition(|order| order.due < last);
        self.overtaking = sooner.into();
        self.in_turn.extend(tied);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn orders_come_by_their_time_however_they_were_placed() {
        let mut open = OpenOrders::default();
        for (units, due) in (0..).zip([4.0, 9.0, 2.0, 9.5, 7.0, 3.0]) {
            open.add(Open { due, units });
        }
        open.rewind(1.0);
        assert_eq!(open.next_due(), 1.0);
        let units: Vec<u32> = std::iter::from_fn(|| Some(open.take_next()?.units)).collect();
        assert_eq!(units, [2, 5, 0, 4, 1, 3]);
        assert!(open.is_empty() && open.next_due() == f64::INFINITY);
    }
}
