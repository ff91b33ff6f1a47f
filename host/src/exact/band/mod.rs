//! Prices policies with sizes in the hundreds or thousands, in a fraction of the sweep's arithmetic.
//!
//! From one order of z to the next, the queue moves by some multiple of √z at most. So the chain of
//! the queue lengths at which orders are placed is a band, to the last digit, and far narrower than
//! the sweep's table. Its states are eliminated from the longest queue down, a block at a time,
//! which leaves the rewards from one order at an empty queue to the next.

mod block;
mod idle;
mod next_order;
mod tail;

use std::collections::VecDeque;

use lotwise_core::{Error, Evaluation, Policy, System};

use block::{Block, ROWS, Window};
use next_order::NextOrder;

/// Whether the band is quicker than the sweep. A heavy load widens it, and a long policy spreads
/// the cost of its tail.
pub(super) fn suits(system: &System<f64>, policy: Policy<'_>) -> bool {
    let (len, size) = (policy.shortest().sizes().len(), policy.largest_size());
    let at_full_load = if len > size as usize { 128.0 } else { 256.0 };
    f64::from(size) >= (at_full_load * system.load() * system.load()).max(64.0)
}

/// Prices `policy`, in O((L + m)·m) time.
pub(super) fn evaluate(system: &System<f64>, policy: Policy<'_>) -> Result<Evaluation<f64>, Error> {
    let (policy, load) = (policy.shortest(), system.load());
    let (tail_size, largest) = (policy.tail_size(), policy.largest_size() as usize);
    let neglect = Neglect::new(load, policy);
    let mut next = NextOrder::new(system, largest);

    // From here on every order has the tail size, and ends before the queue can empty.
    let tail_start = policy.sizes().len().max(tail_size as usize);
    let top = tail_start + next.most_growth(largest, neglect.at(tail_start));
    let blocks = top.min(neglect.longest_queue()).div_ceil(ROWS);
    let top = blocks * ROWS;
    let tail = (tail_start <= top)
        .then(|| tail::Exits::new(system, tail_size, &mut next, neglect.at(tail_start)));
    let idle = idle::stock_held(system, policy, top);

    let reach = next.most_growth(largest, neglect.at(0));
    let mut window = Window::new(largest, reach, top);
    let mut place = |window: &mut Window, row: usize, queue: usize| match &tail {
        Some(tail) if queue >= tail_start => {
            let rewards = rewards(tail_size, 0.0).map(|reward| reward * tail.orders);
            window.set_row(row, queue - tail.chances.len(), &tail.chances, rewards);
        }
        _ => {
            let size = size_after(policy, queue);
            let (lowest, chances) = next.chances(queue.max(1), size as usize, neglect.at(queue));
            let idle = idle.get(queue).copied().unwrap_or(0.0);
            window.set_row(row, lowest, chances, rewards(size, idle));
        }
    };

    let mut above: VecDeque<Block> = VecDeque::new();
    for first in (0..blocks).rev().map(|block| 1 + block * ROWS) {
        window.move_to(first);
        (0..ROWS).for_each(|row| place(&mut window, row, first + row));
        above.iter().for_each(|block| window.pass_through(block));
        above.push_back(window.eliminate(neglect.at(first)));
        if above.len() * ROWS > reach + ROWS {
            above.pop_front();
        }
    }
    window.move_to(0);
    place(&mut window, 0, 0);
    above.iter().for_each(|block| window.pass_through(block));

    let [orders, products, busy, idle] = window.rewards(0);
    Evaluation::from_averages(system, orders / products, busy / products, idle / products)
}

/// The size that is ordered next, once stock runs out with `queue` jobs left.
fn size_after(policy: Policy<'_>, queue: usize) -> u32 {
    match policy.order_size(queue) {
        0 => policy.order_size(1),
        size => size,
    }
}

/// One order, its products, the stock held while they are made, and that left to idle spells.
fn rewards(size: u32, idle: f64) -> [f64; 4] {
    let size = f64::from(size);
    [1.0, size, size * (size + 1.0) / 2.0, idle]
}

/// The chances that cannot change the last digit.
struct Neglect {
    log_load: f64,
    at_empty_queue: f64,
}

impl Neglect {
    fn new(load: f64, policy: Policy<'_>) -> Self {
        let least = policy.sizes().iter().filter(|&&size| size > 0).min().unwrap_or(&1);
        // A rare order counts for more if it is larger, and if its stock waits long for jobs.
        let (spread, load) =
            (f64::from(policy.largest_size()) / f64::from(*least), load.max(1e-20));
        Self { log_load: load.ln(), at_empty_queue: 1e-16 * load / (spread * spread) }
    }

    /// For what follows an order at `queue`, which a job leaves behind with chance ρ^q at most.
    fn at(&self, queue: usize) -> f64 {
        (self.at_empty_queue * (-self.log_load * queue as f64).exp()).min(1e-6)
    }

    fn longest_queue(&self) -> usize {
        ((self.at_empty_queue.ln() / self.log_load).abs() as usize).saturating_add(2)
    }
}
