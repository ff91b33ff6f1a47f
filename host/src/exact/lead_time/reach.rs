use std::collections::BTreeMap;

use super::PhaseType;
use super::grid::{Grid, Shape};
use super::last_row::{self, Routine};
use crate::{Error, Result, System, Table};

/// A sustained rate must beat the arrival rate by more than its rounding.
const RATE_ROUNDING: f64 = 1e-13;

/// The states that a table leads to. They are far fewer than those that it has entries for.
#[derive(Debug)]
pub(super) struct Reach<'a> {
    table: Table<'a>,
    /// Where the table is consulted. The last row stands for all longer queues.
    consulted: Grid<bool>,
    /// For each size on order and each stock in hand, the shortest queue. All longer ones occur.
    outstanding: BTreeMap<usize, Vec<usize>>,
}

impl<'a> Reach<'a> {
    /// The states that keep coming back in a workshop that starts empty, and the slowest routine
    /// that it may fall into. Refuses a table that cannot keep up.
    pub fn in_the_long_run(
        system: &System<f64>,
        lead: &PhaseType,
        table: Table<'a>,
    ) -> Result<(Self, Routine)> {
        let from_empty = Self::starting_at(table, 0, 0);
        let mut routines = last_row::routines(system, lead, table);
        routines.retain(|routine| from_empty.includes(routine));
        let slowest = routines.iter().min_by(|a, b| a.sustained_rate.total_cmp(&b.sustained_rate));
        let slowest = slowest.expect("a long queue falls into some routine");
        if slowest.sustained_rate <= system.arrival_rate() * (1.0 + RATE_ROUNDING) {
            let cure = "order more, or sooner";
            return Err(too_slow("this policy", slowest.sustained_rate, system, cure));
        }

        // Moving on to a routine that does not lead back ends at one that lasts.
        let after = |routine: &Routine| Self::starting_at(table, usize::MAX, routine.stock);
        let mut lasting = (after(slowest), slowest);
        for routine in routines.iter().filter(|&routine| routine != slowest) {
            if lasting.0.includes(routine) {
                lasting = (after(routine), routine);
            }
        }
        if routines.iter().any(|other| other != lasting.1 && !after(other).includes(lasting.1)) {
            return Err(Error::Input(
                "this table can settle for good into separate ranges of stock, so its cost depends \
                 on chance; in each row, order at every stock up to a reorder point"
                    .into(),
            ));
        }
        Ok((lasting.0, slowest.clone()))
    }

    fn starting_at(table: Table<'a>, queue: usize, stock: usize) -> Self {
        let last = (table.rows().len() - 1).max(1);
        let stocks = table.row_len() + table.sizes().iter().max().map_or(0, |&size| size as usize);
        let consulted = Grid::filled(Shape { cut: last, stocks }, false);
        let mut reach = Self { table, consulted, outstanding: BTreeMap::new() };
        let mut delivered_from = vec![last + 1; stocks];
        let mut open = vec![(queue.min(last), stock)];
        while let Some((queue, stock)) = open.pop() {
            if std::mem::replace(&mut reach.consulted[(queue, stock)], true) {
                continue;
            }
            let size = table.order_size(queue, stock as u32) as usize;
            if size == 0 {
                open.push(((queue + 1).min(last), stock));
                if queue > 0 && stock > 0 {
                    open.push((queue - 1, stock - 1));
                    open.extend((queue == last).then_some((last, stock - 1)));
                }
                continue;
            }
            let shortest = reach.outstanding.entry(size).or_default();
            shortest.resize(shortest.len().max(stock + 1), usize::MAX);
            for left in (0..=stock).rev() {
                let queue = queue.saturating_sub(stock - left);
                if queue >= shortest[left] {
                    break;
                }
                shortest[left] = queue;
                let known = &mut delivered_from[left + size];
                open.extend((queue..*known).map(|queue| (queue, left + size)));
                *known = queue.min(*known);
            }
        }
        reach
    }

    fn includes(&self, routine: &Routine) -> bool {
        self.consulted[(self.last_row(), routine.stock)]
    }

    pub fn table(&self) -> Table<'a> {
        self.table
    }

    /// The queue length from which nothing changes. It is at least 1.
    pub fn last_row(&self) -> usize {
        self.consulted.shape.cut
    }

    /// One more than the highest stock.
    pub fn stocks(&self) -> usize {
        self.consulted
            .entries()
            .filter(|&(_, is)| is)
            .map(|((_, stock), _)| stock + 1)
            .max()
            .unwrap_or(0)
    }

    /// The table's entry, if it is ever consulted.
    pub fn entry(&self, queue: usize, stock: usize) -> Option<u32> {
        let is_consulted = self.consulted[(queue.min(self.last_row()), stock)];
        is_consulted.then(|| self.table.order_size(queue, stock as u32))
    }

    /// The stocks that occur at this queue length with nothing on order.
    pub fn waiting(&self, queue: usize) -> impl Iterator<Item = usize> {
        (0..self.consulted.shape.stocks).filter(move |&stock| self.entry(queue, stock) == Some(0))
    }

    /// The sizes on order that occur at this queue length, each with a stock in hand.
    pub fn outstanding(&self, queue: usize) -> impl Iterator<Item = (usize, usize)> {
        self.outstanding.iter().flat_map(move |(&size, shortest)| {
            let stocks = (0..shortest.len()).filter(move |&stock| shortest[stock] <= queue);
            stocks.map(move |stock| (size, stock))
        })
    }
}

/// The refusal of `what`, which sustains no more than `rate`.
pub(super) fn too_slow(what: &str, rate: f64, system: &System<f64>, cure: &str) -> Error {
    let rate = if rate < 1e-3 { format!("{rate:.6e}") } else { format!("{rate:.6}") };
    Error::Input(format!(
        "{what} cannot keep up: it can sustain {rate} jobs per unit of time, and {} arrive; {cure}",
        system.arrival_rate()
    ))
}
