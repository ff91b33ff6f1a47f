//! A shelf whose every change is in flash before it is answered, or else is undone.

use embedded_storage_async::nor_flash::NorFlash;
use lotwise_core::shelf::Event;

use super::command::{Change, Report, Setting};
use super::record::{self, SLOTS};
use super::state::{Answer, Place, Shelf};
use crate::protocol::Refusal;
use crate::saved::{Found, Slots};

/// Makes a change, given its bin as it was. Says whether that has to be saved.
type Edit<'e, 'a> = &'e mut dyn FnMut(&mut Shelf<'a>, &Place) -> Result<bool, Refusal>;

pub struct Ledger<'a, F> {
    pub shelf: Shelf<'a>,
    slots: Slots<F, SLOTS>,
}

impl<'a, F: NorFlash> Ledger<'a, F> {
    pub fn new(flash: F, shelf: Shelf<'a>) -> Self {
        Self { shelf, slots: Slots::new(flash) }
    }

    /// Goes on from the saved state, or from what is left of it.
    #[inline(never)]
    pub fn load(&mut self) -> Result<Found, Refusal> {
        let shelf = &mut self.shelf;
        let found = self.slots.load(&mut |slot, is_newest, source| {
            record::read(shelf, slot, is_newest, source).is_some()
        });
        shelf.catch_up();
        // The clock stood still while the board was off.
        shelf.common.clock_offset = shelf.common.notes.clock.unwrap_or(0);
        found
    }

    /// Saves what is left of a damaged state, and the loss for `status` to tell.
    pub fn start_over(&mut self) -> Result<(), Refusal> {
        self.shelf.common.notes.state_lost = true;
        self.slots.start_over(&|slot, sink| record::write(&self.shelf, slot, sink))
    }

    pub fn erase(&mut self) -> Result<(), Refusal> {
        self.slots.erase()
    }

    /// Returns the order, and whether the event had been counted already.
    pub fn report(
        &mut self,
        index: usize,
        report: Report,
        uptime: u32,
    ) -> Result<(Answer, bool), Refusal> {
        if let Some(order) = self.shelf.repeat(index, report)? {
            return Ok((order, true));
        }
        let mut order = None;
        self.commit(index + 1, &mut |shelf, before| {
            order = shelf.report(index, report, uptime)?;
            let is_reading = matches!(report.event, Event::Weighed(_));
            Ok(!is_reading || shelf.places[index].bin.has_news_since(&before.bin))
        })?;
        Ok((order, false))
    }

    pub fn set(&mut self, index: usize, setting: &Setting) -> Result<(), Refusal> {
        self.commit(index + 1, &mut |shelf, _| shelf.set(index, setting).and(Ok(true)))
    }

    pub fn change(&mut self, change: &Change, uptime: u32) -> Result<(), Refusal> {
        self.commit(0, &mut |shelf, _| {
            shelf.change(*change, uptime);
            Ok(true)
        })
    }

    #[inline(never)]
    fn commit(&mut self, slot: usize, edit: Edit<'_, 'a>) -> Result<(), Refusal> {
        let shelf = &mut self.shelf;
        self.slots.settle(&|slot, sink| record::write(shelf, slot, sink))?;
        // Slot 0 has no bin, and leaves the first one as it is.
        let index = slot.saturating_sub(1);
        let (common, place) = (shelf.common, shelf.places[index].clone());
        if !edit(shelf, &place)? {
            return Ok(());
        }
        if let Err(refusal) = self.slots.save(slot, &|slot, sink| record::write(shelf, slot, sink))
        {
            (shelf.common, shelf.places[index]) = (common, place);
            return Err(refusal);
        }
        shelf.catch_up();
        self.slots.refresh(&|slot, sink| record::write(shelf, slot, sink));
        Ok(())
    }
}
