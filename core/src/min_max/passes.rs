//! The planner's state machine: it bounds the search, and then passes over the diagonals.
//!
//! A state is the queue q and the net position n = P − q. An arrival lowers n and a finished job
//! leaves it alone, so a diagonal depends only on itself and on the one below.

use heapless::Vec;

use super::bounds::{Descent, Reorder};
use super::conditions::{Conditions, Lots};
use super::lead_times;
use super::memory::{LONGEST_QUEUE, Memory, workspace_len};
use super::poisson::{Tail, Top, signed};
use super::{Row, Rule};
use crate::{Error, Real};

const MOST_PASSES: u32 = 300;

/// Queues that are rarer than this are not told apart, unless they are short.
const RARE: f32 = 1e-3;
const SHORT_QUEUE: u32 = 8;

/// Diagonals past the bounds, which are only near.
const SPARE: i32 = 10;

/// A plan in progress. Every call must be given the same workspace.
#[derive(Debug)]
pub(crate) struct Passes<T> {
    lots: Lots<T>,
    tolerance: T,
    /// T, the longest queue.
    longest: i32,
    /// The shop with no machine, then the same with a shortage so dear that it bounds every queue,
    /// then that with the demand of a machine that never rests.
    bounds: [Reorder<T>; 3],
    /// The cost per unit of time, g.
    cost: T,
    passes: u32,
    /// With more diagonals than this, the rule is that of the shop with no machine.
    most_diagonals: u32,
    stage: Stage<T>,
}

#[derive(Clone, Copy, Debug)]
enum Stage<T> {
    Tops {
        index: usize,
    },
    Bound {
        index: usize,
        descent: Descent<T>,
    },
    /// The tile that starts at diagonal `first` lacks this lead time and those after it.
    Tile {
        first: i32,
        lead_time: usize,
    },
    Diagonal {
        first: i32,
        net: i32,
    },
    Ready,
}

impl<T: Real> Passes<T> {
    #[inline]
    pub fn new(shop: &Conditions<T>, longest_queue: u32, cells: usize) -> Result<Self, Error> {
        let (lots, needed) = (Lots::new(shop)?, workspace_len(longest_queue));
        if cells < needed {
            return Err(Error::BufferTooShort { needed });
        }
        let (mut longest, mut chance) = (1, lots.load());
        while longest < longest_queue.min(LONGEST_QUEUE)
            && (longest < SHORT_QUEUE || chance >= T::widened(RARE))
        {
            (longest, chance) = (longest + 1, chance * lots.load());
        }
        Ok(Self {
            lots,
            tolerance: shop.tolerance,
            longest: longest as i32,
            bounds: [Reorder { min: 0, max: 0, cost: T::ZERO }; 3],
            cost: T::ZERO,
            passes: 0,
            most_diagonals: u32::MAX,
            stage: Stage::Tops { index: 0 },
        })
    }

    /// Bounds the work of a pass.
    #[inline]
    pub fn within(self, most_diagonals: u32) -> Self {
        Self { most_diagonals, ..self }
    }

    /// Lets the arrival rate over a lead time vary by this share of itself.
    #[inline]
    pub fn with_bursts(mut self, bursts: T) -> Self {
        self.lots.bursts = bursts;
        self
    }

    /// Starts again, because the workspace was used for something else.
    pub fn forget_workspace(&mut self) {
        (self.passes, self.stage) = (0, Stage::Tops { index: 0 });
    }

    /// Takes at most `steps` steps, and returns whether the plan is ready.
    pub fn advance(&mut self, steps: u32, workspace: &mut [T]) -> bool {
        let Some(mut memory) = Memory::new(workspace, self.longest as usize + 1) else {
            return true;
        };
        for _ in 0..steps {
            self.stage = match self.stage {
                Stage::Tops { index } => self.find_top(index, &mut memory),
                Stage::Bound { index, descent } => self.bound(index, descent, &mut memory),
                Stage::Tile { first, lead_time } => self.fill_tile(first, lead_time, &mut memory),
                Stage::Diagonal { first, net } => self.diagonal(first, net, &mut memory),
                Stage::Ready => break,
            };
        }
        matches!(self.stage, Stage::Ready)
    }

    /// The rule of a plan that is ready, in units.
    pub fn rule<'r>(&self, workspace: &mut [T], rows: &'r mut [Row]) -> Result<Rule<'r>, Error> {
        let needed = match () {
            () if self.lots.never_rests() => 1,
            () if self.is_too_wide() => 2,
            () => self.longest as usize + 2,
        };
        let (Some(rows), Some(memory)) =
            (rows.get_mut(..needed), Memory::new(workspace, self.longest as usize + 1))
        else {
            return Err(Error::BufferTooShort { needed });
        };
        let [alone, _, restless] = self.bounds;
        let mut levels = memory.queues.iter().map(|&[.., min, max]| [min.label(), max.label()]);
        let mut last = [0; 3];
        for (queue, row) in (0_u32..).zip(rows.iter_mut()) {
            last = match levels.next() {
                // The job on the machine holds its lot until it is finished.
                _ if self.lots.never_rests() => [0, alone.min as u32 + 1, alone.max as u32 + 1],
                _ if self.is_too_wide() && queue == 0 => [0, alone.min as u32, alone.max as u32],
                // Until the values settle, ordering can seem best at every position.
                Some([min, max]) if !self.is_too_wide() => [queue, min.min(max), max],
                // A machine that never rests needs no more.
                _ => {
                    let rise = (restless.min as u32).saturating_sub(last[1]).max(1);
                    last.map(|lots| lots.saturating_add(rise))
                }
            };
            *row = last.map(|lots| self.lots.units(lots));
        }
        Rule::new(rows).map_err(|_| Error::OrderTooLarge)
    }

    fn find_top(&self, index: usize, memory: &mut Memory<'_, T>) -> Stage<T> {
        let mean = match index % 2 {
            0 => self.lots.nth_arrivals(index / 2),
            _ => self.lots.service_rate * self.lots.nth_lead_time(index / 2),
        };
        if let Some(cells) = memory.tops.get_mut(index) {
            *cells = Top::new(mean).cells();
        }
        if index + 1 < 2 * self.lots.lead_times() {
            return Stage::Tops { index: index + 1 };
        }
        Stage::Bound {
            index: 0,
            descent: Descent::new(self.lots.order_cost, self.lots.shortage_cost),
        }
    }

    /// Out of line, so that the walks are on the stack only while they are used.
    #[inline(never)]
    fn bound(
        &mut self,
        index: usize,
        mut descent: Descent<T>,
        memory: &mut Memory<'_, T>,
    ) -> Stage<T> {
        let lots = self.lots;
        let rate = |index| if index == 2 { lots.service_rate } else { T::ONE };
        let pairs = memory.tops.as_chunks().0.iter().take(lots.lead_times());
        let tops =
            pairs.map(|[arrivals, work]| Top::from_cells(if index == 2 { work } else { arrivals }));
        // Between steps the walks rest in the tile, which is not in use yet. A first step resets them.
        let (mut walks, resting) =
            (Vec::<_, { lead_times::MOST }>::new(), memory.tile.as_chunks_mut().0);
        for (top, cells) in tops.clone().zip(&*resting) {
            walks.push(Tail::from_cells(top, cells)).ok();
        }
        let Some(found) = descent.step(tops, &mut walks, rate(index) * lots.lead_time) else {
            resting.iter_mut().zip(&walks).for_each(|(cells, walk)| *cells = walk.cells());
            return Stage::Bound { index, descent };
        };
        if let Some(bound) = self.bounds.get_mut(index) {
            *bound = found;
        }
        if lots.never_rests() {
            return Stage::Ready;
        }
        if index < 2 {
            let dear = (T::ONE + lots.shortage_cost) * signed(self.longest + 1) / lots.slack();
            let descent = Descent::new(lots.order_cost * rate(index + 1), dear);
            return Stage::Bound { index: index + 1, descent };
        }
        if self.is_too_wide() {
            return Stage::Ready;
        }
        self.cost = self.bounds[0].cost;
        memory.queues.iter_mut().for_each(|[_, _, order, ..]| *order = T::ZERO);
        Stage::Tile { first: self.lowest(), lead_time: 0 }
    }

    /// Below this diagonal every queue orders.
    fn lowest(&self) -> i32 {
        let spread = (T::TWO * self.lots.lead_time.root()).whole() as i32;
        (self.bounds[0].min - spread - SPARE).max(0) - self.longest
    }

    /// No order goes above this diagonal.
    fn highest(&self) -> i32 {
        let [_, arriving, restless] = self.bounds;
        restless.max.min(arriving.max + self.longest) + self.longest + SPARE
    }

    fn is_too_wide(&self) -> bool {
        self.highest().abs_diff(self.lowest()) > self.most_diagonals
    }

    fn tile_rows(&self, first: i32, memory: &Memory<'_, T>) -> usize {
        memory.tile_rows().min((self.highest() - first + 1).max(0) as usize)
    }

    fn fill_tile(&self, first: i32, lead_time: usize, memory: &mut Memory<'_, T>) -> Stage<T> {
        memory.add_shortages(lead_time, self.lots.load(), first, self.tile_rows(first, memory));
        if lead_time + 1 < self.lots.lead_times() {
            return Stage::Tile { first, lead_time: lead_time + 1 };
        }
        Stage::Diagonal { first, net: first }
    }

    fn diagonal(&mut self, first: i32, net: i32, memory: &mut Memory<'_, T>) -> Stage<T> {
        let (lowest, row) = (self.lowest(), (net - first) as usize);
        if net == lowest {
            for (queue, [value, time, order, _, _, min, max]) in (0..).zip(memory.queues.iter_mut())
            {
                (*value, *time) = (*order, T::ZERO);
                (*min, *max) = (T::from_label((net + queue).max(0) as u32), T::from_label(0));
            }
        }
        self.value_states(net, row, memory);
        if net >= self.highest() {
            return match self.end_pass(memory) {
                true => Stage::Ready,
                // A tile that holds every diagonal is filled once.
                false if first == lowest => Stage::Diagonal { first, net: first },
                false => Stage::Tile { first: lowest, lead_time: 0 },
            };
        }
        match row + 1 < memory.tile_rows() {
            true => Stage::Diagonal { first, net: net + 1 },
            false => Stage::Tile { first: net + 1, lead_time: 0 },
        }
    }

    /// Replaces the values of the diagonal below by those of `net`, whose shortages are in `row`.
    fn value_states(&self, net: i32, row: usize, memory: &mut Memory<'_, T>) {
        let lots = &self.lots;
        // Nothing ordered now arrives within a lead time, so a state is charged for that moment.
        let holding = signed::<T>(net) - lots.lead_time + lots.load() / lots.slack() - self.cost;
        let penalty =
            (T::ONE + lots.shortage_cost) / lots.slack() / T::count(lots.lead_times() as u32);
        let arrival = T::ONE / (T::ONE + lots.service_rate);
        let finish = lots.service_rate * arrival;
        let shortages = memory.tile.get(row * memory.row_len() + 2..).unwrap_or_default();

        let mut shorter = [T::ZERO; 2];
        let mut rest = &mut *memory.queues;
        for (position, &shortage) in (net..).zip(shortages) {
            let [[value, time, order, best, best_time, min, max], longer @ ..] = rest else {
                break;
            };
            if position >= 0 {
                let [next, next_time] =
                    longer.first().map_or([*value, *time], |next| [next[0], next[1]]);
                let (mut wait, mut lasts) =
                    (holding + penalty * shortage + next, T::ONE + next_time);
                if position > net && position > 0 {
                    wait = arrival * wait + finish * shorter[0];
                    lasts = arrival * lasts + finish * shorter[1];
                }
                if position > 0 && (max.label() == 0 || wait < *best) {
                    (*best, *best_time, *max) = (wait, lasts, T::from_label(position as u32));
                }
                (*value, *time) = (wait, lasts);
                if min.label() == position as u32 && *order < wait {
                    (*value, *time, *min) = (*order, T::ZERO, T::from_label(position as u32 + 1));
                }
            }
            (shorter, rest) = ([*value, *time], longer);
        }
    }

    /// Moves the cost and the values of ordering, and returns whether they have settled.
    fn end_pass(&mut self, memory: &mut Memory<'_, T>) -> bool {
        let (order_cost, load) = (self.lots.order_cost, self.lots.load());
        let (mut weight, [mut change, mut movement, mut time]) = (T::ONE, [T::ZERO; 3]);
        for &[_, _, order, best, best_time, ..] in memory.queues.iter() {
            let difference = order_cost + best - order;
            change += weight * difference;
            movement += weight * difference.magnitude();
            time += weight * best_time;
            weight = (weight * load).flushed();
        }
        let step = change / time;
        for [_, _, order, best, best_time, ..] in memory.queues.iter_mut() {
            *order = order_cost + *best - step * *best_time;
        }
        self.cost += step;
        self.passes += 1;
        let is_settled = movement <= self.tolerance * self.cost.magnitude() * time;
        is_settled || !step.finite() || self.passes >= MOST_PASSES
    }
}
