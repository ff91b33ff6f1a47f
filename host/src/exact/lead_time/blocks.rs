//! The workshop as a QBD whose level is the queue length. It suits tables that reach few states.

use super::PhaseType;
use super::price::Averages;
use super::reach::Reach;
use crate::exact::qbd::{self, Block, Level};
use crate::{Result, System};

/// A state within a level. With nothing on order, its size and its phase are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    size: usize,
    stock: usize,
    phase: usize,
}

pub(super) struct Blocks<'a> {
    pub system: &'a System<f64>,
    pub lead: &'a PhaseType,
    pub reach: &'a Reach<'a>,
}

impl Blocks<'_> {
    /// The first level whose moves repeat, since a finished job consults the row below.
    pub fn repeating(&self) -> usize {
        self.reach.last_row() + 1
    }

    /// The states of a level that repeats.
    pub fn side(&self) -> usize {
        let queue = self.repeating();
        self.reach.waiting(queue).count()
            + self.reach.outstanding(queue).count() * self.lead.phases()
    }

    pub fn averages(&self) -> Result<Averages> {
        let solution = qbd::solve(self.repeating(), |queue| self.level(queue))?;
        let mut averages = Averages {
            stock_distribution: vec![0.0; self.reach.stocks()],
            order_rate: 0.0,
            starved_fraction: 0.0,
            starved_jobs: 0.0,
        };
        for (queue, shares) in solution.levels.iter().chain([&solution.beyond]).enumerate() {
            for (state, share) in self.states(queue).into_iter().zip(shares) {
                averages.stock_distribution[state.stock] += share;
                if state.size > 0 {
                    averages.order_rate += share * self.lead.exit_rate(state.phase);
                }
                if state.stock == 0 && queue > 0 {
                    averages.starved_fraction += share;
                    averages.starved_jobs += share * queue as f64;
                }
            }
        }
        // That counted all long queues as the shortest of them. The mean queue gives the true
        // figure, by a subtraction whose rounding must not take it below this one.
        let by_balance = solution.mean_level * self.system.slack() - self.system.load();
        averages.starved_jobs = averages.starved_jobs.max(by_balance);
        Ok(averages)
    }

    /// In ascending order.
    fn states(&self, queue: usize) -> Vec<State> {
        let waiting = self.reach.waiting(queue).map(|stock| State { size: 0, stock, phase: 0 });
        let outstanding = self.reach.outstanding(queue).flat_map(|(size, stock)| {
            (0..self.lead.phases()).map(move |phase| State { size, stock, phase })
        });
        waiting.chain(outstanding).collect()
    }

    fn level(&self, queue: usize) -> Level {
        let states = self.states(queue);
        let [mut down, mut within, mut up] = [queue.saturating_sub(1), queue, queue + 1]
            .map(|to| Moves::new(self, states.len(), to));
        for (from, &state) in states.iter().enumerate() {
            up.add(from, state, self.system.arrival_rate());
            if queue > 0 && state.stock > 0 {
                let finished = State { stock: state.stock - 1, ..state };
                down.add(from, finished, self.system.service_rate());
            }
            if state.size > 0 {
                for &(phase, rate) in self.lead.moves(state.phase) {
                    within.add(from, State { phase, ..state }, rate);
                }
                let delivered = State { size: 0, stock: state.stock + state.size, phase: 0 };
                within.add(from, delivered, self.lead.exit_rate(state.phase));
            }
        }
        Level { down: down.block, within: within.block, up: up.block }
    }
}

/// The moves into one level.
struct Moves<'a> {
    blocks: &'a Blocks<'a>,
    queue: usize,
    targets: Vec<State>,
    block: Block,
}

impl<'a> Moves<'a> {
    fn new(blocks: &'a Blocks<'a>, sources: usize, queue: usize) -> Self {
        let targets = blocks.states(queue);
        Self { blocks, queue, block: Block::new(sources, targets.len()), targets }
    }

    /// Adds a move, and the order that the table places after it.
    fn add(&mut self, from: usize, to: State, rate: f64) {
        let Blocks { system, lead, reach } = self.blocks;
        let mut enter = |state, chance: f64| {
            if rate * chance > 0.0 {
                let target = self.targets.binary_search(&state).expect("the reach is closed");
                self.block.add(from, target, rate * chance / system.service_rate());
            }
        };
        let size = reach.table().order_size(self.queue, to.stock as u32) as usize;
        if to.size > 0 || size == 0 {
            return enter(to, 1.0);
        }
        for (phase, &chance) in lead.initial().iter().enumerate() {
            enter(State { size, phase, ..to }, chance);
        }
    }
}
