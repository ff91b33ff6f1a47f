//! The value of each order of a policy: its excess until the next order at an empty queue.

use super::memory::RECORD_HEADER;
use crate::Real;
use crate::sweep::{Elimination, REWARDS};
use crate::vector::{at, copy, dot, part, set, split};

/// Keeps what the back-substitution needs of an eliminated order.
#[inline]
pub(super) fn record<T: Real>(record: &mut [T], order: &Elimination<'_, T>) {
    let (header, chances) = split(record, RECORD_HEADER);
    let labels = [order.queue, order.slot].map(|label| T::from_label(label as u32));
    copy(header, &[labels[0], labels[1], at(order.row, 0), at(order.row, 1)]);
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
