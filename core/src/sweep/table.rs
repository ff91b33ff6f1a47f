//! The table of first passages, and the walk down the diagonals.

use super::kernel::{GROUP, Pass};
use super::tail;
use crate::system::Race;
use crate::vector::{add_multiple, at, copy, padded, part, part_mut, scale, set, split, sum, take};
use crate::{Policy, Real, System, WhenEmpty};

/// The leading columns of a row, which hold expected rewards. Chances of orders follow.
pub(crate) const REWARDS: usize = 4;

/// What is earned along the way. No reward may be negative.
pub(crate) trait Rewards<T> {
    /// For placing an order and using it up.
    fn order(&self, size: T) -> [T; REWARDS];
    /// For one idle spell with this stock.
    fn idle(&self, stock: T) -> [T; REWARDS];
}

// A slot's label is the diagonal where its order lands, cut to 30 bits, or one of these two.
const FREE: u32 = 1 << 30;
const REGENERATION: u32 = FREE + 1;

fn landing_label(diagonal: isize) -> u32 {
    diagonal as u32 % FREE
}

/// A view of the sweep's memory. Each live order has a slot, and each slot a column.
pub(crate) struct Table<'a, T> {
    pub(super) stride: usize,
    /// A row for each stock from 0 up.
    pub(super) stocks: &'a mut [T],
    /// The row of the state that follows an order at an empty queue.
    start: &'a mut [T],
    /// Where the order that is being eliminated leads.
    pub(super) pivot: &'a mut [T],
    landings: &'a mut [T],
    sizes: &'a mut [T],
}

impl<'a, T: Real> Table<'a, T> {
    pub const fn len(max_order: u32) -> usize {
        let slots = (max_order as usize).saturating_add(1);
        let stride = padded(slots.saturating_add(REWARDS));
        stride.saturating_mul(slots.saturating_add(2)).saturating_add(slots.saturating_mul(2))
    }

    pub fn new(mut cells: &'a mut [T], max_order: u32) -> Self {
        let slots = max_order as usize + 1;
        let stride = padded(slots + REWARDS);
        Self {
            stride,
            stocks: take(&mut cells, slots * stride),
            start: take(&mut cells, stride),
            pivot: take(&mut cells, stride),
            landings: take(&mut cells, slots),
            sizes: take(&mut cells, slots),
        }
    }

    /// The rewards from one order at an empty queue to the next, once the sweep is over.
    pub fn totals(&self) -> [T; REWARDS] {
        self.start.first_chunk().copied().unwrap_or([T::ZERO; REWARDS])
    }

    fn assign(&mut self, slot: usize, label: u32, size: u32) {
        set(self.landings, slot, T::from_label(label));
        set(self.sizes, slot, T::from_label(size));
    }
}

/// An order that has just been taken out of the table.
pub(crate) struct Elimination<'a, T> {
    pub queue: usize,
    pub slot: usize,
    /// The rewards until the next order that is still live, then each slot's chance to be it.
    pub row: &'a [T],
}

/// How far a sweep has come. It holds no memory, so it can be resumed at any step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sweep<T> {
    race: Race<T>,
    diagonal: isize,
    /// The table holds its true entries times this. Letting it grow by 1/p a diagonal saves a
    /// multiplication an entry, and keeps entries away from the subnormals.
    scale: T,
    /// The slots from here on are free.
    used: usize,
    /// The slots before this one do not land on this diagonal.
    searched: usize,
    /// The column whose elimination the rows have yet to see. It rides along with the next pass.
    pending: Option<usize>,
    /// The columns that a pass covers.
    width: usize,
    /// Orders that have yet to land, the one at an empty queue included.
    airborne: usize,
}

impl<T: Real> Sweep<T> {
    /// Starts on diagonal q*, from the table that the tail's last round left.
    pub fn new(
        system: &System<T>,
        policy: Policy<'_>,
        exits: &[T],
        table: &mut Table<'_, T>,
        rewards: &impl Rewards<T>,
    ) -> Self {
        let (size, diagonal) = (policy.tail_size(), policy.tail_start() as isize);
        tail::complete(system, exits, policy.largest_size(), table, rewards.order(T::count(size)));
        table.start.fill(T::ZERO);
        table.landings.fill(T::from_label(FREE));
        let used = size as usize;
        for slot in 0..used {
            table.assign(slot, landing_label(diagonal + slot as isize - used as isize), size);
        }
        Self {
            race: system.race(),
            diagonal,
            scale: T::ONE,
            used,
            searched: used,
            pending: None,
            width: (REWARDS + used).next_multiple_of(GROUP),
            airborne: used + policy.tail_start(),
        }
    }

    /// Eliminates one order or moves down one diagonal, in at most two passes over the table.
    /// Returns whether the sweep is over.
    #[inline]
    pub fn step(
        &mut self,
        policy: Policy<'_>,
        table: &mut Table<'_, T>,
        rewards: &impl Rewards<T>,
        observe: impl FnOnce(Elimination<'_, T>),
    ) -> bool {
        let label = landing_label(self.diagonal);
        let unsearched =
            part(table.landings, self.searched, self.used.saturating_sub(self.searched));
        let stocks = policy.largest_size() as usize + 1;
        if let Some(found) = unsearched.iter().position(|landing| landing.label() == label) {
            self.eliminate(self.searched + found, stocks, table, observe);
        } else if self.diagonal > -(policy.largest_size() as isize) {
            self.descend(policy, stocks, table, rewards);
        } else {
            return true;
        }
        self.airborne == 0
    }

    /// The least stock on this diagonal.
    fn floor(&self) -> usize {
        self.diagonal.min(0).unsigned_abs()
    }

    fn pass<'p>(&self, stride: usize, pivot: &'p [T]) -> Pass<'p, T> {
        Pass { stride, width: self.width, pivot, finish: self.race.finish }
    }

    fn eliminate(
        &mut self,
        slot: usize,
        stocks: usize,
        table: &mut Table<'_, T>,
        observe: impl FnOnce(Elimination<'_, T>),
    ) {
        let (stride, column) = (table.stride, REWARDS + slot);
        if let Some(earlier) = self.pending.replace(column) {
            let live = part_mut(table.stocks, 0, stocks * stride);
            self.pass(stride, table.pivot).update(split(live, self.floor() * stride).1, earlier);
        }
        let size = at(table.sizes, slot).label() as usize;
        let pivot = part_mut(table.pivot, 0, self.width);
        copy(pivot, part(table.stocks, size * stride, stride));
        set(pivot, column, T::ZERO);
        // Summing the other orders' chances, not taking this one's from 1, avoids cancellation.
        let others = sum(split(pivot, REWARDS).1);
        scale(pivot, T::ONE / others);
        observe(Elimination { queue: size.wrapping_add_signed(self.diagonal), slot, row: pivot });

        // With −1 here the update also clears the column, exactly.
        set(pivot, column, -T::ONE);
        let chance = at(table.start, column);
        if chance > T::ZERO {
            add_multiple(table.start, chance, pivot);
        }
        table.assign(slot, FREE, 0);
        self.searched = slot + 1;
        self.airborne = self.airborne.saturating_sub(1);
    }

    fn descend(
        &mut self,
        policy: Policy<'_>,
        stocks: usize,
        table: &mut Table<'_, T>,
        rewards: &impl Rewards<T>,
    ) {
        self.diagonal -= 1;
        self.searched = 0;
        let opened =
            usize::try_from(self.diagonal).ok().map(|queue| self.open(queue, policy, table));
        let stride = table.stride;
        let pass = self.pass(stride, table.pivot);
        let live = split(part_mut(table.stocks, 0, stocks * stride), self.floor() * stride).1;

        let mut growth = T::ONE / self.race.arrival;
        let rescale = self.scale * growth > T::SCALE_LIMIT;
        if rescale {
            if let Some(column) = self.pending.take() {
                pass.update(live, column);
            }
            scale(split(live, stride).1, self.race.arrival / self.scale);
            growth = T::ONE / self.scale;
        }
        self.scale *= growth;

        let (lowest, higher) = split(live, stride);
        let earned = if let Some((column, size)) = opened {
            part_mut(lowest, 0, self.width).fill(T::ZERO);
            set(lowest, column, self.scale);
            if self.diagonal > 0 { rewards.order(T::count(size)) } else { [T::ZERO; REWARDS] }
        } else {
            if let Some(column) = self.pending {
                pass.update(lowest, column);
            }
            scale(part_mut(lowest, 0, self.width), growth);
            rewards.idle(T::count(self.floor() as u32))
        };
        add_multiple(lowest, self.scale, &earned);
        pass.carry(lowest, higher, self.pending.take());

        self.trim(table.landings);
        self.restart(policy, table, rewards);
    }

    /// Gives the order at `queue` the first free slot. Returns its column and size.
    fn open(&mut self, queue: usize, policy: Policy<'_>, table: &mut Table<'_, T>) -> (usize, u32) {
        let slot = table.landings.iter().position(|landing| landing.label() == FREE).unwrap_or(0);
        let size = policy.order_size(queue);
        let label =
            if queue > 0 { landing_label(self.diagonal - size as isize) } else { REGENERATION };
        table.assign(slot, label, size);
        self.used = self.used.max(slot + 1);
        if REWARDS + self.used > self.width {
            part_mut(table.pivot, self.width, GROUP).fill(T::ZERO);
            self.width += GROUP;
        }
        (REWARDS + slot, size)
    }

    /// Narrows the passes to the slots in use. The columns left behind are zero.
    fn trim(&mut self, landings: &[T]) {
        let in_use =
            part(landings, 0, self.used).iter().rposition(|landing| landing.label() != FREE);
        self.used = in_use.map_or(0, |slot| slot + 1);
        self.width = (REWARDS + self.used).next_multiple_of(GROUP);
    }

    /// Fills the start row, if the order at an empty queue lands on this diagonal.
    fn restart(&mut self, policy: Policy<'_>, table: &mut Table<'_, T>, rewards: &impl Rewards<T>) {
        let waits = policy.when_empty() == WhenEmpty::Wait;
        let size = policy.restart_size();
        if self.diagonal != isize::from(waits) - size as isize {
            return;
        }
        copy(table.start, part(table.stocks, size as usize * table.stride, self.width));
        let chances = sum(split(table.start, REWARDS).1);
        scale(table.start, T::ONE / chances);
        add_multiple(table.start, T::ONE, &rewards.order(T::count(size)));
        if waits {
            add_multiple(table.start, T::ONE, &rewards.idle(T::ZERO));
        }
        self.airborne = self.airborne.saturating_sub(1);
    }
}
