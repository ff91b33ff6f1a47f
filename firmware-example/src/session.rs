use core::fmt::Write;

use embedded_storage_async::nor_flash::NorFlash;
use lotwise_core::Error;
use lotwise_core::controller::{Counts, Event};

use crate::machine::Machine;
use crate::protocol::reply::{self, Line};
use crate::protocol::{Command, Listener, Query, Received, Refusal, Report, parse, usages};
use crate::saved::{Found, Storage, record};
use crate::{Button, WORKSPACE_LEN};

/// What the board is to do after a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Next {
    /// Go on.
    Continue,
    /// Reset, once the reply has been sent.
    Reboot,
}

/// The controller from one reset to the next. Every change is in flash before its reply is begun.
///
/// Each `uptime` is in seconds since the reset. Replies go to `out`.
pub struct Session<'a, F> {
    machine: Machine<'a>,
    storage: Storage<F>,
    listener: Listener,
}

// Some functions are kept out of line, so that their large frames never share the stack.
impl<'a, F: NorFlash> Session<'a, F> {
    /// A session with the default settings. Call [`start`](Self::start) before anything else.
    ///
    /// It takes all of `flash`, which must have at least four pages of 512 bytes or more.
    /// Min/max rules make longer records, which need eight pages of 1 KiB.
    #[inline]
    pub fn new(flash: F, workspace: &'a mut [f32; WORKSPACE_LEN]) -> Result<Self, Error> {
        let machine = Machine::new(workspace)?;
        Ok(Self { machine, storage: Storage::new(flash), listener: Listener::default() })
    }

    /// Goes on from the saved state, or says why it cannot, and then sends the `ready` line.
    #[inline(never)]
    pub fn start(&mut self, out: &mut dyn Write) {
        let found = self.load();
        let cleared = match found {
            Ok(Found::Record | Found::Blank) => Ok(()),
            Ok(Found::Zeros) => {
                Line::new(out, &reply::FORMATTING);
                self.storage.erase()
            }
            Err(refusal @ Refusal::CorruptFlash) => {
                Line::new(out, &refusal);
                // Nobody may be listening yet, so the loss is saved for `status` to tell.
                self.machine.notes.state_lost = true;
                self.storage.start_over(&|sink| record::write(&self.machine, sink))
            }
            Err(refusal) => Err(refusal),
        };
        if let Err(refusal) = cleared {
            Line::new(out, &refusal);
        }
        // The clock stood still while the board was off.
        self.machine.clock_offset = self.machine.controller.state().clock.unwrap_or(0);
        Line::new(out, &"ready").ready(&self.machine, matches!(found, Ok(Found::Record)));
    }

    /// Takes a byte from the serial port, and answers if that ends a line.
    pub fn receive(&mut self, byte: u8, uptime: u32, out: &mut dyn Write) -> Next {
        self.take(Received::sound(byte), uptime, out)
    }

    /// The same for a byte from a [`Receiver`](crate::protocol::Receiver).
    pub fn take(&mut self, received: Received, uptime: u32, out: &mut dyn Write) -> Next {
        let Some(line) = self.listener.take(received, uptime) else { return Next::Continue };
        let command = line.and_then(parse);
        self.answer(&command, uptime, out)
    }

    /// Refuses a line whose ending a fault may have taken. Call it while no byte is waiting.
    #[inline(never)]
    pub fn notice_silence(&mut self, uptime: u32, out: &mut dyn Write) {
        if self.listener.has_lost_ending(uptime) {
            let _ = self.receive(b'\n', uptime, out);
        }
    }

    /// Takes a press as the event that it stands for, and sends a `button` line.
    #[inline(never)]
    pub fn press(&mut self, button: Button, uptime: u32, out: &mut dyn Write) {
        let (start, event) = match button {
            Button::Arrived => ("button arrived ", Event::JobArrived),
            Button::Finished => ("button finished ", Event::JobFinished),
            Button::Delivered => ("button delivered ", Event::Delivered(None)),
        };
        out.write_str(start).ok();
        let report = Report { event, time: None, id: None };
        let _ = self.answer(&Ok(Command::Report(report)), uptime, out);
    }

    /// Takes one step of planning in idle time. Returns whether there is more to do.
    pub fn work(&mut self) -> bool {
        self.machine.notes.steps.is_none() && !self.machine.controller.plan(1)
    }

    /// The queue, the stock and the units on order.
    pub fn shop(&self) -> Counts {
        self.machine.controller.state().shop
    }

    /// Whether the LED is lit. It is while an order is open, and blinks while one is overdue.
    #[inline(never)]
    pub fn is_lit(&self, uptime: u32) -> bool {
        let controller = &self.machine.controller;
        let blinks = || {
            controller.state().takes_partial_deliveries()
                && controller.overdue(self.machine.now(uptime)).is_some()
        };
        self.shop().on_order > 0 && (uptime.is_multiple_of(2) || !blinks())
    }

    fn answer(
        &mut self,
        command: &Result<Command, Refusal>,
        uptime: u32,
        out: &mut dyn Write,
    ) -> Next {
        let command = command.as_ref().map_err(|&refusal| refusal);
        let next = command.and_then(|command| self.obey(command, uptime, out));
        match next {
            Ok(_) => _ = self.machine.controller.plan(self.machine.notes.steps.unwrap_or(0)),
            Err(refusal) => drop(Line::new(out, &refusal)),
        }
        next.unwrap_or(Next::Continue)
    }

    fn obey(
        &mut self,
        command: &Command,
        uptime: u32,
        out: &mut dyn Write,
    ) -> Result<Next, Refusal> {
        match command {
            Command::Report(report) => {
                let mut decision = self.machine.repeat(*report)?;
                if decision.is_none() {
                    self.commit(&mut |machine| {
                        machine.report(*report, uptime).map(|made| decision = Some(made))
                    })?;
                }
                if let Some(decision) = decision {
                    Line::ok(out).decision(&self.machine, decision, report.id, uptime);
                }
            }
            Command::Change(change) => {
                self.commit(&mut |machine| Ok(machine.change(change, uptime)?))?;
                Line::ok(out);
            }
            Command::Query(query) => self.tell(query, uptime, out)?,
            Command::EraseAll | Command::Reboot => {
                if matches!(command, Command::EraseAll) {
                    self.storage.erase()?;
                }
                Line::ok(out);
                return Ok(Next::Reboot);
            }
        }
        Ok(Next::Continue)
    }

    #[inline(never)]
    fn load(&mut self) -> Result<Found, Refusal> {
        self.storage
            .load(|version, source| record::read(&mut self.machine, version, source).is_some())
    }

    /// Makes a change and saves it, or undoes it if it cannot be saved.
    #[inline(never)]
    fn commit(
        &mut self,
        change: &mut dyn FnMut(&mut Machine<'a>) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let Machine { notes, clock_offset, .. } = self.machine;
        let state = self.machine.snapshot();
        let follows_table = self.machine.controller.table().is_some();
        change(&mut self.machine)?;
        let saved = self.storage.save(&|sink| record::write(&self.machine, sink));
        if saved.is_err() {
            self.machine.restore(&state, follows_table, notes)?;
            self.machine.clock_offset = clock_offset;
        }
        saved
    }

    #[inline(never)]
    fn tell(&mut self, query: &Query, uptime: u32, out: &mut dyn Write) -> Result<(), Refusal> {
        match query {
            Query::Status => Line::ok(out).status(&self.machine, uptime),
            Query::Orders => Line::ok(out).orders(&self.machine),
            Query::Settings => Line::ok(out).settings(&self.machine),
            Query::Policy => Line::ok(out).policy(&self.machine),
            Query::Plan => {
                while !self.machine.controller.plan(u32::MAX) {}
                Line::ok(out).policy(&self.machine);
            }
            Query::Price(sizes) => {
                let price = self.machine.price(sizes.as_ref())?;
                Line::ok(out).price(&price);
            }
            Query::Help => reply::help(out, usages()),
        }
        Ok(())
    }
}
