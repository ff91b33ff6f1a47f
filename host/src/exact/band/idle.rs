//! The stock that each order leaves to idle spells.

use lotwise_core::{Policy, System};

use super::size_after;

/// Sums the stock over the idle spells of the order at each queue length, from 0 to `top` at most.
///
/// With z units left, it is W_z(q) = p·W_z(q + 1) + s·W_{z−1}(q − 1), and W_z(0) = z + W_z(1).
pub(super) fn stock_held(system: &System<f64>, policy: Policy<'_>, top: usize) -> Vec<f64> {
    let finish = 1.0 / (1.0 + system.load());
    let arrival = system.load() * finish;
    // The machine does not rest while there is a job for every unit.
    let len = top.min(policy.largest_size() as usize) + 1;
    let mut queues: Vec<usize> = (0..len).collect();
    queues.sort_by_key(|&queue| size_after(policy, queue));

    let (mut held, mut ahead) = (vec![0.0; len], vec![0.0; len + 1]);
    let (mut stock, mut nonzero) = (0, 0);
    for queue in queues {
        while stock < size_after(policy, queue) {
            stock += 1;
            let mut above = 0.0;
            for jobs in (1..=nonzero).rev() {
                above = arrival * above + finish * ahead[jobs - 1];
                ahead[jobs] = above;
            }
            ahead[0] = f64::from(stock) + above;
            nonzero += usize::from(nonzero < len && ahead[nonzero] > 1e-40);
        }
        held[queue] = ahead[queue.max(1)];
    }
    held[0] += f64::from(policy.order_size(0));
    held
}
