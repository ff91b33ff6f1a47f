use crate::model::{Charges, Costs, Usage};
use crate::{Result, System};

/// Running totals. The unit of time is the mean gap between arrivals.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub jobs: u64,
    /// The jobs during whose stay work stood still for lack of material.
    pub held_up: u64,
    pub orders: u64,
    pub time: f64,
    pub stock_time: f64,
    pub queue_time: f64,
    pub starved_time: f64,
    /// The time that the same jobs spend in a twin shop with unlimited stock.
    pub twin_queue_time: f64,
}

impl Tally {
    /// What was added after `earlier`.
    pub fn since(&self, earlier: &Self) -> Self {
        Self {
            jobs: self.jobs - earlier.jobs,
            orders: self.orders - earlier.orders,
            held_up: self.held_up - earlier.held_up,
            time: self.time - earlier.time,
            stock_time: self.stock_time - earlier.stock_time,
            queue_time: self.queue_time - earlier.queue_time,
            starved_time: self.starved_time - earlier.starved_time,
            twin_queue_time: self.twin_queue_time - earlier.twin_queue_time,
        }
    }

    /// The time that jobs lost for lack of stock.
    pub fn delay(&self) -> f64 {
        (self.queue_time - self.twin_queue_time).max(0.0)
    }
}

/// The costs in a unit of money that makes the largest 1, so that their squares cannot overflow.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    pub unit: f64,
    /// Time counts in the mean gap between arrivals.
    costs: Costs,
}

impl Prices {
    pub fn new(system: &System<f64>, shortage_cost: f64) -> Result<Self> {
        let holding = system.holding_cost() / system.arrival_rate();
        let shortage = shortage_cost / system.arrival_rate();
        let order = system.order_cost();
        let unit = holding.max(order).max(shortage).max(f64::MIN_POSITIVE);
        if unit.is_infinite() {
            return Err(lotwise_core::Error::Overflow.into());
        }
        let costs =
            Costs { holding: holding / unit, order: order / unit, shortage: shortage / unit };
        Ok(Self { unit, costs })
    }

    pub fn of(&self, tally: &Tally) -> Charges {
        let (orders, stock_time) = (tally.orders as f64, tally.stock_time);
        self.costs.of(Usage { orders, stock_time, delay: tally.delay() })
    }

    /// The cost of being out of stock for `time`, until the machine has caught up.
    pub fn one_shortage(&self, system: &System<f64>, time: f64) -> f64 {
        let arrivals = time * system.arrival_rate();
        self.costs.shortage * arrivals * (1.0 + arrivals / 2.0) / system.slack()
    }
}
