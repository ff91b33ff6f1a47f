//! The transform of a cycle's holding cost, apart for each number of orders.
//!
//! Between two orders the stock only falls, and at one stock the queue only grows. So no state
//! recurs, and one forward pass carries the discounted chances through all of them.

use super::lanes::Lanes;
use super::model::{Model, Step};
use crate::exact::dense::vectorized;

/// A pass ends when all that is still under way weighs less than this.
const SPENT: f64 = 1e-18;

/// Added to every state, so that none sinks to the slow subnormal numbers.
const FLOOR: Lanes = Lanes::real(1e-100);

/// The states that a pass visits.
pub(super) fn work(model: &Model<'_>, orders: f64) -> f64 {
    (orders + 1.0) * model.largest_size() as f64 * model.longest_queue(orders)
}

/// For each k up to `orders`, the mean of exp(−s·holding cost) over the cycles with k orders, times
/// their chance. The list stops early if the rest are negligible.
pub(super) fn transforms(model: &Model<'_>, s: Lanes, orders: usize) -> Vec<Lanes> {
    let steps = model.steps(s);
    let queues = model.longest_queue(orders as f64) as usize + 1;
    let mut queues_by_size = vec![Vec::new(); steps.len()];
    (1..queues).for_each(|queue| queues_by_size[model.order_size(queue)].push(queue));

    let zero = Lanes::default();
    // By queue length: the weight at the current stock, and that of the order just placed.
    let (mut current, mut placed) = (vec![zero; queues], vec![zero; queues]);
    let mut ended = vec![zero];
    for count in 0..=orders {
        for (stock, step) in steps.iter().enumerate().skip(1).rev() {
            ended[count] = ended[count] + std::mem::take(&mut current[0]);
            if count == 0 {
                current[1] = current[1] + step.start;
            }
            for &queue in &queues_by_size[stock] {
                current[queue] = current[queue] + std::mem::take(&mut placed[queue]);
            }
            finish_job(&mut current, step);
        }
        // Stock has run out. With the queue empty too, the cycle ends with or without an order.
        ended.push(zero);
        let last = count + usize::from(model.order_size(0) > 0);
        ended[last] = ended[last] + std::mem::take(&mut current[0]);
        if count == 0 {
            current[1] = current[1] + steps[0].start;
        }
        std::mem::swap(&mut current, &mut placed);
        if placed.iter().map(Lanes::size).sum::<f64>() < SPENT {
            break;
        }
    }
    ended.truncate(orders + 1);
    ended
}

/// Moves the weights by queue length from the start of a job to its end.
fn finish_job(weights: &mut [Lanes], &Step { arrival, finish, .. }: &Step) {
    vectorized(
        #[inline(always)]
        || {
            let mut visits = Lanes::default();
            for queue in 1..weights.len() {
                visits = (weights[queue] + FLOOR) + arrival * visits;
                weights[queue - 1] = finish * visits;
            }
        },
    );
    weights[weights.len() - 1] = Lanes::default();
}
