//! What the advice for a catalogue comes to in a year.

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
    }
}
