//! The walk down the diagonals.

use super::kernel::{Pass, clear, follow_order, map_row, set_entry, width};
use super::table::{NO_SLOT, Passages, REWARDS, earn};
use super::tail;
use crate::system::NextEvent;
use crate::vector::{at, part, part_mut, scale, split};
use crate::{Policy, Real, System, WhenEmpty};

/// What is earned along the way. No reward may be negative.
pub(crate) trait Rewards<T> {
    /// For placing an order and using it up.
    fn order(&self, size: T) -> [T; REWARDS];
    /// For one idle spell with this stock.
    fn idle(&self, stock: T) -> [T; REWARDS];
}

/// An order that has just been taken out of the table.
pub(crate) struct Elimination<'a, T> {
    pub queue: usize,
    pub slot: usize,
    /// The rewards from this order until the next that is still live, then each slot's chance to be it.
    pub row: &'a [T],
}

/// How far a sweep has come. It holds no memory, so it can be resumed at any step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sweep<T> {
    next_event: NextEvent<T>,
    diagonal: isize,
    /// Where the order at an empty queue lands.
    restart: isize,
    /// The lowest diagonal that an order is known to land on.
    last: isize,
    /// The largest order that lands there.
    last_size: usize,
    /// This diagonal's place in the ring of lists.
    cursor: usize,
    /// The table holds its true entries times this. Letting it grow by 1/p a diagonal saves a
    /// multiplication an entry, and keeps entries away from the subnormals.
    scale: T,
    /// The slots that have ever been used, and the first of those that are free again.
    used: usize,
    free: usize,
    /// The columns that a pass covers. The others are zero.
    width: usize,
    /// The column whose elimination the rows have yet to see. It rides along with the next pass.
    pending: Option<usize>,
    /// Orders that have yet to land, the one at an empty queue included.
    orders_left: usize,
}

impl<T: Real> Sweep<T> {
    /// Starts on the lowest diagonal that has the table that the tail's last round left.
    pub fn new(
        system: &System<T>,
        policy: Policy<'_>,
        table: &mut Passages<'_, T>,
        rewards: &impl Rewards<T>,
    ) -> Self {
        let size = policy.tail_size();
        tail::complete(system, size, table, rewards.order(T::count(size)));
        clear(table.start);
        clear(table.pivot);
        (0..table.first_to_land.len()).for_each(|place| table.first_to_land.set(place, NO_SLOT));
        let (diagonal, used) = (tail::lowest_diagonal(policy), size as usize);
        let restart =
            isize::from(policy.when_empty() == WhenEmpty::Wait) - policy.restart_size() as isize;
        let mut sweep = Self {
            next_event: system.next_event(),
            diagonal: diagonal as isize,
            restart,
            last: restart,
            last_size: policy.restart_size() as usize,
            cursor: 0,
            scale: T::ONE,
            used,
            free: NO_SLOT,
            width: width(REWARDS + used),
            pending: None,
            orders_left: used + diagonal,
        };
        // The order k above this diagonal has slot k.
        (0..used).rev().for_each(|slot| sweep.enlist(slot, diagonal + slot, policy, table));
        sweep
    }

    /// Puts the order at `queue` on the list of the diagonal where it lands. Orders come from the
    /// longest queue down, so each list has its smallest order first.
    #[inline(always)]
    fn enlist(
        &mut self,
        slot: usize,
        queue: usize,
        policy: Policy<'_>,
        table: &mut Passages<'_, T>,
    ) {
        let size = policy.order_size(queue) as usize;
        let lands = queue.wrapping_sub(size) as isize;
        let place = self.ahead((self.diagonal - lands) as usize, table);
        table.links.set(slot, table.first_to_land.get(place));
        table.first_to_land.set(place, slot);
        table.sizes.set(slot, size);
        if lands < self.last || (lands == self.last && size > self.last_size) {
            (self.last, self.last_size) = (lands, size);
        }
    }

    /// Eliminates one order or moves down one diagonal, in at most three passes over the table.
    /// Returns whether the sweep is over, which it is on diagonal −m at the latest.
    #[inline(always)]
    pub fn step(
        &mut self,
        policy: Policy<'_>,
        table: &mut Passages<'_, T>,
        rewards: &impl Rewards<T>,
        observe: impl FnOnce(Elimination<'_, T>),
    ) -> bool {
        match table.first_to_land.get(self.cursor) {
            NO_SLOT => self.descend(policy, table, rewards),
            slot => self.eliminate(slot, table, rewards, observe),
        }
        self.orders_left == 0
    }

    /// The least stock on this diagonal.
    fn floor(&self) -> usize {
        self.diagonal.min(0).unsigned_abs()
    }

    /// The rows from `lowest` up. The last diagonal needs none above its largest order.
    #[inline(always)]
    fn rows_from<'r>(&self, lowest: usize, stocks: &'r mut [T], stride: usize) -> &'r mut [T] {
        let end =
            if self.diagonal == self.last { (self.last_size + 1) * stride } else { usize::MAX };
        split(split(stocks, end).0, lowest * stride).1
    }

    fn pass<'p>(&self, stride: usize, pivot: &'p [T]) -> Pass<'p, T> {
        Pass {
            stride,
            pivot: part(pivot, 0, self.width),
            column: self.pending.unwrap_or(0),
            finish: self.next_event.finish,
        }
    }

    #[cfg_attr(feature = "simd", inline(always))]
    fn eliminate(
        &mut self,
        slot: usize,
        table: &mut Passages<'_, T>,
        rewards: &impl Rewards<T>,
        observe: impl FnOnce(Elimination<'_, T>),
    ) {
        let (stride, column, size) = (table.stride, REWARDS + slot, table.sizes.get(slot));
        if self.pending.is_some() {
            // With no stock the next order is certain, so that row has no part in any other. On
            // the last diagonal, nor has any row below this order's.
            let lowest = if self.diagonal == self.last { size } else { self.floor().max(1) };
            self.pass(stride, table.pivot).update(self.rows_from(lowest, table.stocks, stride));
        }
        let (pivot, landed) =
            (part_mut(table.pivot, 0, self.width), split(table.stocks, size * stride).1);
        follow_order(pivot, landed, column, rewards.order(T::count(size as u32)));
        observe(Elimination { queue: size.wrapping_add_signed(self.diagonal), slot, row: pivot });

        self.pending = Some(column);
        if at(table.start, column) > T::ZERO {
            self.pass(stride, table.pivot).update(table.start);
        }
        table.first_to_land.set(self.cursor, table.links.get(slot));
        table.links.set(slot, self.free);
        self.free = slot;
        self.orders_left = self.orders_left.saturating_sub(1);
    }

    #[cfg_attr(feature = "simd", inline(always))]
    fn descend(
        &mut self,
        policy: Policy<'_>,
        table: &mut Passages<'_, T>,
        rewards: &impl Rewards<T>,
    ) {
        self.diagonal -= 1;
        self.cursor = self.ahead(1, table);
        let opened =
            usize::try_from(self.diagonal).ok().map(|queue| self.open(queue, policy, table));
        let rows = self.rows_from(self.floor(), table.stocks, table.stride);
        let (lowest, higher) = split(rows, table.stride);

        let mut growth = T::ONE / self.next_event.arrival;
        let rescale = self.scale * growth > T::SCALE_LIMIT;
        if self.pending.is_some() && opened.is_none() {
            self.pass(table.stride, table.pivot).update(lowest);
        }
        if rescale {
            if self.pending.is_some() {
                self.pass(table.stride, table.pivot).update(higher);
                self.pending = None;
            }
            scale(higher, self.next_event.arrival / self.scale);
            growth = T::ONE / self.scale;
        }
        self.scale *= growth;

        let lowest = part_mut(lowest, 0, self.width);
        if let Some(column) = opened {
            clear(lowest);
            set_entry(lowest, column, self.scale);
        } else {
            map_row(lowest, |entry| entry * growth);
            earn(lowest, self.scale, rewards.idle(T::count(self.floor() as u32)));
        }
        let pass = self.pass(table.stride, table.pivot);
        match self.pending.take() {
            Some(_) => pass.update_and_carry(lowest, higher),
            None => pass.carry(lowest, higher),
        }
        if self.diagonal == self.restart {
            self.fill_start(policy, table, rewards);
        }
    }

    /// The place in the ring of the diagonal that is `drop` below this one.
    fn ahead(&self, drop: usize, table: &Passages<'_, T>) -> usize {
        let place = self.cursor + drop;
        place.checked_sub(table.first_to_land.len()).unwrap_or(place)
    }

    /// Gives the order at `queue` a slot. Returns its column.
    #[inline(always)]
    fn open(&mut self, queue: usize, policy: Policy<'_>, table: &mut Passages<'_, T>) -> usize {
        let slot = self.free.min(self.used);
        if self.free == NO_SLOT {
            self.used += 1;
            self.width = width(REWARDS + self.used);
        } else {
            self.free = table.links.get(slot);
        }
        // The order at an empty queue is never eliminated: it is where the process starts afresh.
        if queue > 0 {
            self.enlist(slot, queue, policy, table);
        }
        REWARDS + slot
    }

    #[cfg_attr(feature = "simd", inline(always))]
    fn fill_start(
        &mut self,
        policy: Policy<'_>,
        table: &mut Passages<'_, T>,
        rewards: &impl Rewards<T>,
    ) {
        let size = policy.restart_size();
        let landed = split(table.stocks, size as usize * table.stride).1;
        let rewards_of_order = rewards.order(T::count(size));
        follow_order(part_mut(table.start, 0, self.width), landed, NO_SLOT, rewards_of_order);
        if policy.when_empty() == WhenEmpty::Wait {
            earn(table.start, T::ONE, rewards.idle(T::ZERO));
        }
        self.orders_left = self.orders_left.saturating_sub(1);
    }
}
