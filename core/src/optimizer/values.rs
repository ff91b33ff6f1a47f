//! The value of each order of a policy: its excess until the next order at an empty queue.

use super::memory::RECORD_HEADER;
use crate::Real;
use crate::sweep::{Elimination, REWARDS};
use crate::system::NextEvent;
use crate::vector::{at, copy, dot, part, set, split};

/// Up to this many, vectors lose more by waiting for the last value than they gain.
const FEW_SLOTS: usize = 16;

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
        let own = *excess - sweep.gain * *spells;
        let value = if slots.len() <= FEW_SLOTS {
            one_by_one(own, chances, slots)
        } else {
            own + dot(chances, slots)
        };
        set(slots, slot.label() as usize, value);
        set(values, queue.label() as usize, value);
    }
    for queue in eliminated + 1..values.len() {
        let value = one_by_one(T::ZERO, sweep.exits, part(values, queue - size, size));
        set(values, queue, value);
    }
}

/// A scalar product whose terms do not all wait for a value that has just been stored, as a vector's do.
#[inline(always)]
fn one_by_one<T: Real>(first: T, chances: &[T], values: &[T]) -> T {
    chances.iter().zip(values).fold(first, |total, (&chance, &value)| total + chance * value)
}

/// Turns the values W_{z−1} of what follows an order into W_z, for one unit more.
///
/// W_z(q) = p·W_z(q + 1) + s·W_{z−1}(q − 1), and W_z(0) = `idle_spell` + W_z(1).
#[inline(always)]
pub(super) fn add_job<T: Real>(
    NextEvent { arrival: p, finish: s }: NextEvent<T>,
    idle_spell: T,
    mut left: &mut [T],
) {
    let p2 = (p * p).flushed();
    let (p3, p4) = ((p2 * p).flushed(), (p2 * p2).flushed());
    let mut above = at(left, left.len().saturating_sub(2));
    // From the top down, and four at a time, because each would otherwise wait for the one above.
    while let [.., below, fourth, third, second, first] = left {
        let one = s * *second;
        let two = s * *third + p * one;
        let three = s * *fourth + p * two;
        let four = s * *below + p * three;
        (*first, *second, *third) = (one + p * above, two + p2 * above, three + p3 * above);
        above = four + p4 * above;
        *fourth = above;
        left = split(left, left.len() - 4).0;
    }
    while let [.., below, cell] = left {
        above = s * *below + p * above;
        *cell = above;
        left = split(left, left.len() - 1).0;
    }
    set(left, 0, idle_spell + above);
}
