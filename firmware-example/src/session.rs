use core::fmt::Write;

use embedded_storage_async::nor_flash::NorFlash;
use lotwise_core::Error;
use lotwise_core::controller::{Event, Shop};

use crate::machine::Machine;
use crate::protocol::reply::{self, Line};
use crate::protocol::{Command, LineReader, Query, Refusal, Report, parse};
use crate::saved::{Found, Record, Storage};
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
    reader: LineReader,
}

// Some functions are kept out of line, so that their large frames never share the stack.
impl<'a, F: NorFlash> Session<'a, F> {
    /// A session with the default settings. Call [`start`](Self::start) before anything else.
    ///
    /// It takes all of `flash`, which must have at least four pages of 512 bytes or more.
    pub fn new(flash: F, workspace: &'a mut [f32; WORKSPACE_LEN]) -> Result<Self, Error> {
        let machine = Machine::new(workspace)?;
        Ok(Self { machine, storage: Storage::new(flash), reader: LineReader::default() })
    }

    /// Goes on from the saved state, or says why it cannot, and then sends the `ready` line.
    #[inline(never)]
    pub fn start(&mut self, out: &mut dyn Write) {
        let found = self.storage.load(|record| record.restore(&mut self.machine).is_ok());
        match found {
            Ok(Found::Record | Found::Blank) => {}
            Ok(Found::Zeros) => drop(Line::new(out, &"info formatting flash that is all zeros")),
            Err(refusal) => drop(Line::new(out, &refusal)),
        }
        if matches!(found, Ok(Found::Zeros) | Err(Refusal::CorruptFlash))
            && let Err(refusal) = self.storage.erase()
        {
            Line::new(out, &refusal);
        }
        // The clock stood still while the board was off.
        self.machine.clock_offset = self.machine.controller.state().clock.unwrap_or(0);
        Line::new(out, &"ready").ready(&self.machine, matches!(found, Ok(Found::Record)));
    }

    /// Takes a byte from the serial port, and answers if that ends a line.
    pub fn receive(&mut self, byte: u8, uptime: u32, out: &mut dyn Write) -> Next {
        match self.reader.push(byte).map(|line| line.and_then(parse)) {
            Some(command) => self.answer(&command, uptime, out),
            None => Next::Continue,
        }
    }

    /// Takes a press as the event that it stands for, and sends a `button` line.
    pub fn press(&mut self, button: Button, uptime: u32, out: &mut dyn Write) {
        let (start, event) = match button {
            Button::Arrived => ("button arrived ", Event::JobArrived),
            Button::Finished => ("button finished ", Event::JobFinished),
        };
        out.write_str(start).ok();
        let report = Report { event, time: None, id: None };
        let _ = self.answer(&Ok(Command::Report(report)), uptime, out);
    }

    /// Takes one step of planning in idle time. Returns whether there is more to do.
    pub fn work(&mut self) -> bool {
        self.machine.steps.is_none() && !self.machine.controller.plan(1)
    }

    /// The queue, the stock and the outstanding order.
    pub fn shop(&self) -> Shop {
        self.machine.controller.state().shop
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
            Ok(_) => _ = self.machine.controller.plan(self.machine.steps.unwrap_or(0)),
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
                let decision = match self.machine.repeat(*report)? {
                    Some(decision) => decision,
                    None => self.commit(|machine| machine.report(*report, uptime))?,
                };
                Line::ok(out).decision(&self.machine, decision, report.id);
            }
            Command::Change(change) => {
                self.commit(|machine| Ok(machine.change(change, uptime)?))?;
                Line::ok(out);
            }
            Command::Query(query) => self.tell(query, out)?,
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

    /// Makes a change and saves it, or undoes it if it cannot be saved.
    #[inline(never)]
    fn commit<R>(
        &mut self,
        change: impl FnOnce(&mut Machine<'a>) -> Result<R, Refusal>,
    ) -> Result<R, Refusal> {
        let (before, clock_offset) = (Record::of(&self.machine), self.machine.clock_offset);
        let outcome = change(&mut self.machine)?;
        if let Err(refusal) = self.storage.save(&Record::of(&self.machine)) {
            before.restore(&mut self.machine)?;
            self.machine.clock_offset = clock_offset;
            return Err(refusal);
        }
        Ok(outcome)
    }

    #[inline(never)]
    fn tell(&mut self, query: &Query, out: &mut dyn Write) -> Result<(), Refusal> {
        match query {
            Query::Status => Line::ok(out).status(&self.machine),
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
            Query::Help => reply::help(out),
        }
        Ok(())
    }
}
