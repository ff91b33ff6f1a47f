//! What the advice for a catalogue comes to in a year.

use super::learned::{Served, TrackRecord};

/// What the advice for some parts comes to. Costs are those of holding, ordering and shortage.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Totals {
    /// The parts that got advice.
    pub parts: u64,
    /// Those of them that are never used.
    pub unused: u64,
    /// Those whose advice has a warning.
    pub doubtful: u64,
    /// Those with a unit cost.
    pub valued: u64,
    /// The value of their mean stock.
    pub stock_value: f64,
    /// The cost of all parts in a year.
    pub yearly_cost: f64,
    /// The parts with a current rule that keeps up.
    pub compared: u64,
    /// Those whose current rule misses its service level.
    pub short: u64,
    /// What the advice saves over those rules in a year. Better service can make it negative.
    pub yearly_saving: f64,
    /// The parts that were advised from a forecast.
    pub learned: u64,
    /// Those of them that have stopped being used.
    pub stopped: u64,
    /// The parts' track records together.
    pub record: TotalRecord,
}

/// The track records of some parts.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct TotalRecord {
    /// The time that they cover, or 0 if no part has one.
    pub days: f64,
    /// Whether service counts jobs, and not units.
    pub counts_jobs: bool,
    /// Whether some part has a machine that its record leaves out.
    pub leaves_machine_out: bool,
    /// The advice, on all parts.
    pub advice: TotalServed,
    /// The advice on the parts that have a current rule, and those rules.
    pub compared: [TotalServed; 2],
}

/// How some parts' rules fared.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct TotalServed {
    /// The parts.
    pub parts: u64,
    /// Their mean stock, in units.
    pub stock: f64,
    /// Its value, where a part has a unit cost.
    pub stock_value: f64,
    /// The parts that were needed, and the sum of their service levels.
    needed: u64,
    service: f64,
}

impl TotalServed {
    /// That of the average part, among those that were needed.
    pub fn service_level(&self) -> Option<f64> {
        (self.needed > 0).then(|| self.service / self.needed as f64)
    }

    fn add(&mut self, other: &Self) {
        self.parts += other.parts;
        self.stock += other.stock;
        self.stock_value += other.stock_value;
        self.needed += other.needed;
        self.service += other.service;
    }
}

impl TotalRecord {
    pub(crate) fn of_part(record: &TrackRecord, unit_cost: Option<f64>) -> Self {
        let total = |served: Served| TotalServed {
            parts: 1,
            stock: served.mean_stock,
            stock_value: served.mean_stock * unit_cost.unwrap_or(0.0),
            needed: served.service_level.is_some().into(),
            service: served.service_level.unwrap_or(0.0),
        };
        let compared = record.current.map(|current| [record.advice, current].map(total));
        let TrackRecord { days, counts_jobs, leaves_machine_out, .. } = *record;
        Self {
            days,
            counts_jobs,
            leaves_machine_out,
            advice: total(record.advice),
            compared: compared.unwrap_or_default(),
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.days = self.days.max(other.days);
        self.counts_jobs |= other.counts_jobs;
        self.leaves_machine_out |= other.leaves_machine_out;
        self.advice.add(&other.advice);
        self.compared.iter_mut().zip(&other.compared).for_each(|(sum, part)| sum.add(part));
    }
}

/// Its sums are of finite numbers.
impl Eq for Totals {}

impl Totals {
    pub(super) fn add(&mut self, other: &Self) {
        self.parts += other.parts;
        self.unused += other.unused;
        self.doubtful += other.doubtful;
        self.valued += other.valued;
        self.stock_value += other.stock_value;
        self.yearly_cost += other.yearly_cost;
        self.compared += other.compared;
        self.short += other.short;
        self.yearly_saving += other.yearly_saving;
        self.learned += other.learned;
        self.stopped += other.stopped;
        self.record.add(&other.record);
    }
}
