use super::Deliveries;
use crate::Error;

/// Something that happened in the workshop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event {
    /// A job joined the queue.
    JobArrived,
    /// A job left, and took one unit of stock with it.
    JobFinished,
    /// This many units came, or with `None` as many as were ordered. Either way the order is
    /// closed, so `Some(0)` cancels it.
    Delivered(Option<u32>),
    /// Someone counted this many units, the one on the machine included.
    StockCounted(u32),
    /// Someone counted this many jobs, the one on the machine included.
    QueueCounted(u32),
}

/// What is in the workshop, and what is on its way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Shop {
    /// The jobs, the one on the machine included.
    pub queue: u32,
    /// The units in hand, the one on the machine included.
    pub stock: u32,
    /// The size of the outstanding order, or 0.
    pub on_order: u32,
}

impl Shop {
    pub(super) fn is_working(self) -> bool {
        self.queue > 0 && self.stock > 0
    }

    pub(super) fn after(mut self, event: Event) -> Result<Self, Error> {
        match event {
            Event::JobArrived => {
                self.queue = self.queue.checked_add(1).ok_or(Error::CountTooLarge)?;
            }
            Event::JobFinished => {
                self.queue = self.queue.checked_sub(1).ok_or(Error::NoJobWaiting)?;
                self.stock = self.stock.checked_sub(1).ok_or(Error::NoStock)?;
            }
            Event::Delivered(None) if self.on_order == 0 => return Err(Error::NothingOnOrder),
            Event::Delivered(units) => {
                let units = units.unwrap_or(self.on_order);
                self.stock = self.stock.checked_add(units).ok_or(Error::CountTooLarge)?;
                self.on_order = 0;
            }
            Event::StockCounted(stock) => self.stock = stock,
            Event::QueueCounted(queue) => self.queue = queue,
        }
        Ok(self)
    }

    pub(super) fn order(&mut self, size: u32, deliveries: Deliveries) {
        let count = match deliveries {
            Deliveries::Reported => &mut self.on_order,
            Deliveries::Instant => &mut self.stock,
        };
        *count = count.saturating_add(size);
    }
}
