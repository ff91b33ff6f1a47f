//! What a table does while the queue is long, and so whether it keeps up.

use super::PhaseType;
use super::sojourn::{Sojourn, weighted};
use crate::exact::dense::{self, Matrix};
use crate::{System, Table};

/// A set of stocks that the last row keeps ordering at, once it has ordered at one of them.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Routine {
    /// One of those stocks.
    pub stock: usize,
    /// The jobs finished per unit of time, if the queue never empties.
    pub sustained_rate: f64,
    /// The mean time between orders.
    pub cycle_time: f64,
    /// The share of orders at each of the stocks, from the lowest up.
    pub shares: Vec<f64>,
}

/// The routines of the last row. There is at least one, and only odd tables have more.
pub(super) fn routines(system: &System<f64>, lead: &PhaseType, table: Table<'_>) -> Vec<Routine> {
    let sizes =
        (0..table.row_len()).map(|stock| table.order_size(usize::MAX, stock as u32) as usize);
    let row = LastRow::new(sizes.collect());
    let usage = Usage::new(system, lead, table.row_len());
    let classes = closed_classes(&row.ordering_stocks(), |from, to| row.may_follow(from, to));
    classes.iter().map(|stocks| row.routine(stocks, &usage)).collect()
}

struct LastRow {
    sizes: Vec<usize>,
    /// For each stock in hand, the stock at which the next order is placed.
    reorder_at: Vec<usize>,
}

impl LastRow {
    fn new(sizes: Vec<usize>) -> Self {
        let reorder_at = sizes.iter().enumerate().scan(0, |lower, (stock, &size)| {
            *lower = if size > 0 { stock } else { *lower };
            Some(*lower)
        });
        Self { reorder_at: reorder_at.collect(), sizes }
    }

    fn ordering_stocks(&self) -> Vec<usize> {
        (0..self.sizes.len()).filter(|&stock| self.sizes[stock] > 0).collect()
    }

    /// Where the order after the one at `stock` is placed, if `used` units go before delivery.
    fn next(&self, stock: usize, used: usize) -> usize {
        self.reorder_at[(stock - used + self.sizes[stock]).min(self.sizes.len() - 1)]
    }

    fn may_follow(&self, from: usize, to: usize) -> bool {
        (self.next(from, from)..=self.next(from, 0)).contains(&to)
    }

    fn routine(&self, stocks: &[usize], usage: &Usage) -> Routine {
        let mut chances = Matrix::zeros(stocks.len(), stocks.len());
        for (from, &stock) in stocks.iter().enumerate() {
            for used in 0..=stock {
                let to = stocks.partition_point(|&lower| lower < self.next(stock, used));
                let odds = if used < stock { &usage.exactly } else { &usage.at_least };
                chances[(from, to)] += odds[used];
            }
        }
        let shares = dense::stationary(chances);
        let mean = |of: &dyn Fn(usize) -> f64| -> f64 {
            stocks.iter().zip(&shares).map(|(&stock, share)| share * of(stock)).sum()
        };
        let size = mean(&|stock| self.sizes[stock] as f64);
        let cycle_time = size / usage.service_rate + mean(&|stock| usage.starved[stock]);
        let shares = shares.as_slice().to_vec();
        Routine { stock: stocks[0], sustained_rate: size / cycle_time, cycle_time, shares }
    }
}

/// What a machine with no end of jobs does during one lead time, by a count of units.
struct Usage {
    service_rate: f64,
    /// The chance that it wants just so many.
    exactly: Vec<f64>,
    /// The chance that it wants so many or more.
    at_least: Vec<f64>,
    /// The mean time that it stands still, if it has only so many.
    starved: Vec<f64>,
}

impl Usage {
    fn new(system: &System<f64>, lead: &PhaseType, counts: usize) -> Self {
        let service_rate = system.service_rate();
        let (one_job, remaining) = (Sojourn::new(lead, service_rate), lead.earnings(|_| 1.0));
        let mut usage = Self { service_rate, exactly: vec![], at_least: vec![], starved: vec![] };
        // The chance of each phase once so many jobs are finished, and then the time spent in it.
        let mut phases = lead.initial().to_vec();
        for _ in 0..counts {
            usage.at_least.push(phases.iter().sum());
            usage.starved.push(weighted(&remaining, &phases));
            one_job.times(&mut phases);
            usage.exactly.push(weighted(lead.exit_rates(), &phases));
            phases.iter_mut().for_each(|time| *time *= service_rate);
        }
        usage
    }
}

/// The sets of `nodes`, each in ascending order, that all lead to each other and to no others.
fn closed_classes(nodes: &[usize], leads: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let spread = |start: usize, joins: &dyn Fn(usize, usize) -> bool| {
        let (mut found, mut others) = (vec![start], nodes.to_vec());
        others.retain(|&node| node != start);
        let mut done = 0;
        while let Some(&from) = found.get(done) {
            found.extend(others.extract_if(.., |&mut to| joins(from, to)));
            done += 1;
        }
        found.sort_unstable();
        found
    };
    let (mut classes, mut candidates) = (Vec::new(), nodes.to_vec());
    while let Some(&node) = candidates.last() {
        let (after, before) = (spread(node, &leads), spread(node, &|to, from| leads(from, to)));
        let is_before = |other: &usize| before.binary_search(other).is_ok();
        // Whatever leads to this node is in its class, or in no closed one.
        candidates.retain(|other| !is_before(other));
        if after.iter().all(is_before) {
            classes.push(after);
        }
    }
    classes
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rates(last_row: &[u32]) -> Vec<f64> {
        let system = System::new(0.1, 1.0, 1.0, 1.0).unwrap();
        let table = Table::new(last_row, last_row.len()).unwrap();
        let routines = routines(&system, &PhaseType::exponential(5.0).unwrap(), table);
        routines.iter().map(|routine| routine.sustained_rate).collect()
    }

    #[test]
    fn rates_match_their_closed_forms() {
        // Stock runs out before delivery with the chance (5/6)^stock, and then 5 remain to wait.
        let expected = |stock, size: f64| size / (size + 5.0 * (5.0_f64 / 6.0).powi(stock));
        let found = [rates(&[2]), rates(&[4, 4, 4]), rates(&[1, 0, 4])].concat();
        let wanted = [2.0 / 7.0, expected(2, 4.0), expected(2, 4.0), 1.0 / 6.0];
        assert_eq!(found.len(), wanted.len());
        assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-15), "{found:?}");
    }

    #[test]
    fn small_orders_are_held_back_by_the_supplier() {
        assert!((rates(&[2; 200])[0] - 2.0 / 5.0).abs() < 1e-14);
    }
}
