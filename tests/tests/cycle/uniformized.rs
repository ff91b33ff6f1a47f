//! The distribution by uniformisation, with money spent on holding in the place of time. It
//! shares no transform and no inversion with the library.

use std::collections::BTreeMap;

use lotwise_core::{Matrices, Policy, System, g_related};

/// Orders placed, queue length and stock.
type State = (usize, usize, u32);

pub struct Uniformized {
    order_cost: f64,
    ticks_per_cost: f64,
    /// For each number of orders, the chance that the cycle has ended with it, by tick.
    ended: Vec<Vec<f64>>,
}

impl Uniformized {
    /// Follows the cycles that cost up to `most_cost`.
    pub fn new(system: &System<f64>, policy: Policy<'_>, most_cost: f64) -> Self {
        let (arrivals, services) = (system.arrival_rate(), system.service_rate());
        let ticks_per_cost = (arrivals + services) / system.holding_cost();
        let most_orders = (most_cost / system.order_cost()).min(200.0) as usize;
        let mut ended = vec![vec![0.0]; most_orders + 1];
        let mut states = first_states(system, policy);
        for _ in 0..most_ticks(ticks_per_cost * most_cost) {
            ended.iter_mut().for_each(|chances| chances.push(chances[chances.len() - 1]));
            let mut next = BTreeMap::new();
            for ((orders, queue, stock), chance) in states {
                let tick = chance / (arrivals + services) / f64::from(stock);
                let finish = if queue > 0 { services * tick } else { 0.0 };
                let mut add = |state: State, chance: f64| *next.entry(state).or_default() += chance;
                add((orders, queue, stock), chance - arrivals * tick - finish);
                add((orders, queue + 1, stock), arrivals * tick);
                let Some(left) = queue.checked_sub(1) else { continue };
                let size = if stock == 1 { policy.order_size(left) } else { 0 };
                let orders = orders + usize::from(size > 0);
                match ended.get_mut(orders) {
                    Some(chances) if left == 0 => *chances.last_mut().unwrap() += finish,
                    Some(_) => add((orders, left, stock - 1 + size), finish),
                    None => {}
                }
            }
            next.retain(|_, chance: &mut f64| *chance > 1e-16);
            states = next;
        }
        Self { order_cost: system.order_cost(), ticks_per_cost, ended }
    }

    pub fn cdf(&self, cost: f64) -> f64 {
        let with_orders = |(orders, chances): (usize, &Vec<f64>)| {
            let mean = self.ticks_per_cost * (cost - orders as f64 * self.order_cost).max(0.0);
            let (mut log_poisson, mut total) = (-mean, 0.0);
            for (ticks, chance) in chances.iter().enumerate() {
                total += log_poisson.exp() * chance;
                log_poisson += (mean / (ticks + 1) as f64).ln();
            }
            total
        };
        self.ended.iter().enumerate().map(with_orders).sum()
    }
}

fn most_ticks(mean: f64) -> usize {
    (mean + 8.0 * mean.sqrt() + 20.0) as usize
}

fn first_states(system: &System<f64>, policy: Policy<'_>) -> BTreeMap<State, f64> {
    let mut cells = super::room(policy);
    let cycle = g_related::solve(system, policy, Matrices::from_slice(&mut cells), &mut |_| ());
    let cycle = cycle.unwrap();
    // An empty shelf costs nothing until the first job comes.
    let state = |stock| if stock == 0 { (1, 1, policy.order_size(1)) } else { (0, 0, stock) };
    cycle.stocks().map(|stock| (state(stock), cycle.start_chance(stock))).collect()
}
