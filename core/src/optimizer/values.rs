//! The value of each order of a policy: its excess until the next order at an empty queue.

use super::memory::RECORD_HEADER;
use crate::Real;
use crate::sweep::{Elimination, REWARDS};
use crate::system::NextEvent;
use crate::vector::{at, copy, dot, part, set, split};

/// Keeps what the back-substitution needs of an eliminated order.
#[inline]
pub(super) fn record<T: Real>(record: &mut [T], order: &Elimination<'_, T>) {
    let Some((header, chances)) = record.split_first_chunk_mut::<RECORD_HEADER>() else { return };
    let [queue, slot] = [order.queue, order.slot].map(|label| T::from_label(label as u32));
    *header = [queue, slot, at(order.row, 0), at(order.row, 1)];
    let (live, unused) = split(chances, order.row.len().saturating_sub(REWARDS));
    copy(live, part(order.row, REWARDS, live.len()));
    unused.fill(T::ZERO);
    set(live, order.slot, T::ZERO);
}

pub(super) struct Swept<'a, T> {
    pub records: &'a [T],
    pub record_len: usize,
    /// The orders from queue length 1 up to this have records. The others are the tail's.
    pub recorded: usize,
    pub exits: &'a [T],
    /// The excess per idle spell, θ.
    pub gain: T,
}

/// Fills `values` for each queue length. `slots` is scratch with room for each slot.
pub(super) fn solve<T: Real>(sweep: Swept<'_, T>, slots: &mut [T], values: &mut [T]) {
    let size = sweep.exits.len();
    let eliminated = sweep.recorded;
    slots.fill(T::ZERO);
    set(values, 0, T::ZERO);
    for index in (0..eliminated).rev() {
        let record = part(sweep.records, index * sweep.record_len, sweep.record_len);
        let Some(([queue, slot, excess, spells], chances)) = record.split_first_chunk() else {
            return;
        };
        let value = dot(chances, slots) + *excess - sweep.gain * *spells;
        set(slots, slot.label() as usize, value);
        set(values, queue.label() as usize, value);
    }
    for queue in eliminated + 1..values.len() {
        // One by one, so that only the last term waits for the value before.
        let terms = sweep.exits.iter().zip(part(values, queue - size, size));
        let value = terms.fold(T::ZERO, |total, (&exit, &value)| total + exit * value);
        set(values, queue, value);
    }
}

/// Turns the values W_{z−1} of what follows an order into W_z, for one unit more, and shows `visit`
/// each with its queue length.
///
/// W_z(q) = p·W_z(q + 1) + s·W_{z−1}(q − 1), and W_z(0) = `idle_spell` + W_z(1).
#[inline(always)]
pub(super) fn add_job<T: Real>(
    NextEvent { arrival: p, finish: s }: NextEvent<T>,
    idle_spell: T,
    mut left: &mut [T],
    mut visit: impl FnMut(usize, T),
) {
    let two_arrivals = (p * p).flushed();
    let mut above = at(left, left.len().saturating_sub(2));
    // From the top down, and two at a time, because each would otherwise wait for the one above.
    while let [.., lowest, lower, cell] = left {
        let (first, second) = (s * *lower, s * *lowest);
        let upper = first + p * above;
        above = (second + p * first) + two_arrivals * above;
        (*cell, *lower) = (upper, above);
        left = split(left, left.len() - 2).0;
        visit(left.len() + 1, upper);
        visit(left.len(), above);
    }
    if let [lower, cell] = left {
        above = s * *lower + p * above;
        *cell = above;
    }
    set(left, 0, idle_spell + above);
    left.iter().enumerate().for_each(|(queue, &value)| visit(queue, value));
}
