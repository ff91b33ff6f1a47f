//! The paper's R-related algorithm: the stationary distribution of queue and stock.
//!
//! It shares no solver with the core, so it is an independent check on the other two methods.

use lotwise_core::{Evaluation, Policy, System};

use crate::Result;
use crate::exact::qbd::{self, Block, Level};

/// The policy's price, and the chance of each stock from 0 up.
pub(crate) fn evaluate(
    system: &System<f64>,
    policy: Policy<'_>,
) -> Result<(Evaluation<f64>, Vec<f64>)> {
    let chain = Chain::new(system, policy.shortest())?;
    // Orders fall a level, so the moves repeat one level after the sizes do.
    let solution = qbd::solve(chain.envelope.len().max(2), |queue| chain.level(queue))?;

    let mut stocks = vec![0.0; policy.largest_size() as usize + 1];
    // Equations (15) and (16), with time counted in mean production times.
    let (mut orders, mut busy, mut idle) = (0.0, 0.0, 0.0);
    for (queue, chances) in solution.levels.iter().chain([&solution.beyond]).enumerate() {
        for (stock, chance) in (chain.least_stock(queue)..).zip(chances) {
            stocks[stock] += chance;
            *(if queue == 0 { &mut idle } else { &mut busy }) += stock as f64 * chance;
            if stock == 0 {
                orders += chain.load * chance;
            } else if stock == 1 && queue > 0 && policy.order_size(queue - 1) > 0 {
                orders += chance;
            }
        }
    }
    Ok((Evaluation::from_averages(system, orders / chain.load, busy / chain.load, idle)?, stocks))
}

/// The blocks of Appendix A, with a service rate of 1. A level is a queue length.
struct Chain<'a> {
    load: f64,
    policy: Policy<'a>,
    envelope: Vec<u32>,
}

impl<'a> Chain<'a> {
    fn new(system: &System<f64>, policy: Policy<'a>) -> Result<Self> {
        let mut envelope = vec![0; policy.sizes().len()];
        policy.envelope(&mut envelope)?;
        Ok(Self { load: system.load(), policy, envelope })
    }

    fn least_stock(&self, queue: usize) -> usize {
        usize::from(self.policy.order_size(queue) > 0)
    }

    fn stocks(&self, queue: usize) -> usize {
        self.envelope[queue.min(self.envelope.len() - 1)] as usize + 1 - self.least_stock(queue)
    }

    /// The phase at `queue` with `stock`, after any order that is due.
    fn phase(&self, queue: usize, stock: usize) -> usize {
        let stock = if stock == 0 { self.policy.order_size(queue) as usize } else { stock };
        stock - self.least_stock(queue)
    }

    fn level(&self, queue: usize) -> Level {
        let phases = self.stocks(queue);
        let mut down = Block::new(phases, self.stocks(queue.saturating_sub(1)));
        let mut up = Block::new(phases, self.stocks(queue + 1));
        for (phase, stock) in (self.least_stock(queue)..).take(phases).enumerate() {
            up.add(phase, self.phase(queue + 1, stock), self.load);
            if queue > 0 {
                down.add(phase, self.phase(queue - 1, stock - 1), 1.0);
            }
        }
        Level { down, within: Block::new(phases, phases), up }
    }
}
