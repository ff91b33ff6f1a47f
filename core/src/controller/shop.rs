/// Something that happened in the workshop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event {
    /// A job that needs one unit joined the queue.
    JobArrived,
    /// The oldest job left, and took the units that it needed.
    JobFinished,
    /// This many units came, or with `None` all that the oldest order lacks. `Some(0)` cancels it.
    ///
    /// Where [deliveries may be partial](super::State::takes_partial_deliveries), the units go to
    /// the oldest order that lacks just so many, or else to the oldest orders in turn. Elsewhere
    /// any number of units is taken, and closes the order.
    Delivered(Option<u32>),
    /// Someone counted this many units, those on the machine included.
    StockCounted(u32),
    /// Someone counted this many jobs, the one on the machine included. Jobs that are missing are
    /// taken to be the oldest, and jobs that are found to need one unit.
    QueueCounted(u32),
    /// A job that needs this many units joined the queue.
    JobArrivedFor(u32),
    /// The oldest job left, and took this many units, whatever it was thought to need.
    JobFinishedWith(u32),
    /// Units came for one order. What it still lacks stays open.
    OrderDelivered {
        /// The order's number.
        number: u16,
        /// The units, or `None` for all that it lacks. `Some(0)` cancels it.
        units: Option<u32>,
    },
    /// This many units are on their way, in an order that the controller did not ask for.
    Ordered(u32),
}

/// What is in the workshop, and what is on its way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Counts {
    /// The jobs, the one on the machine included.
    pub queue: u32,
    /// The units in hand, those on the machine included.
    pub stock: u32,
    /// The units that open orders still lack.
    pub on_order: u32,
}

/// How many jobs were held up: work stood still for lack of material while they were in the shop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct HoldUps {
    /// The jobs that have been finished. It stops at `u32::MAX`.
    pub finished: u32,
    /// Those of them that were held up.
    pub held_up: u32,
    /// The jobs still in the shop that have been held up, which are the oldest.
    pub waiting: u32,
}

impl HoldUps {
    pub(super) fn finish_job(&mut self) {
        if let Some(finished) = self.finished.checked_add(1) {
            self.finished = finished;
            self.held_up = self.held_up.saturating_add(self.waiting.min(1));
        }
        self.waiting = self.waiting.saturating_sub(1);
    }
}
