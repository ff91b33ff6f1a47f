use core::fmt::Write;

use embedded_storage_async::nor_flash::NorFlash;

use super::command::{BinCommand, Change, Command};
use super::ledger::Ledger;
use super::modbus::{Framer, Server};
use super::state::Shelf;
use super::{BINS, Place, parse, reply};
use crate::Next;
use crate::protocol::reply::{FORMATTING, Line, help};
use crate::protocol::{Listener, RawByte, Received, Refusal};
use crate::saved::Found;

/// The one line that a shelf heeds while it speaks Modbus.
const BACK_TO_LINES: &[u8] = b"modbus off";

/// Where a shelf's lines and frames go.
pub trait Port: Write {
    /// Sends a Modbus frame.
    fn send(&mut self, frame: &[u8]);
}

/// The time since the reset.
#[derive(Clone, Copy, Debug, Default)]
pub struct Moment {
    /// In whole seconds.
    pub seconds: u32,
    /// In microseconds, which wrap around.
    pub micros: u32,
}

/// A shelf from one reset to the next.
pub struct Session<'a, F> {
    ledger: Ledger<'a, F>,
    listener: Listener,
    framer: Framer,
    server: Server,
    /// How much of [`BACK_TO_LINES`] the last bytes were.
    spelt: usize,
}

impl<'a, F: NorFlash> Session<'a, F> {
    /// A shelf with no bin in use. Call [`start`](Self::start) before anything else.
    ///
    /// It takes all of `flash`, which must have six pages of 1 KiB, and two more for each bin in use.
    pub fn new(flash: F, places: &'a mut [Place; BINS]) -> Self {
        Self {
            ledger: Ledger::new(flash, Shelf::new(places)),
            listener: Listener::keeping_case(),
            framer: Framer::default(),
            server: Server::default(),
            spelt: 0,
        }
    }

    /// Goes on from the saved state. Unless it speaks Modbus, it tells of any trouble with that,
    /// and then sends the `ready` line.
    #[inline(never)]
    pub fn start(&mut self, out: &mut dyn Write) {
        let found = self.ledger.load();
        let cleared = match found {
            Ok(Found::Zeros) => self.ledger.erase(),
            Err(Refusal::CorruptShelf) => self.ledger.start_over(),
            _ => Ok(()),
        };
        if self.speaks_modbus() {
            return;
        }
        if matches!(found, Ok(Found::Zeros)) {
            Line::new(out, &FORMATTING);
        }
        for refusal in [found.err(), cleared.err()].iter().flatten() {
            Line::new(out, refusal);
        }
        let restored = matches!(found, Ok(Found::Record));
        reply::ready(&mut Line::new(out, &"ready"), &self.ledger.shelf, restored);
    }

    /// Takes a byte from the serial port, and answers if that ends a line.
    pub fn take(&mut self, raw: RawByte, now: Moment, out: &mut dyn Write) -> Next {
        if !self.speaks_modbus() {
            return self.take_text(raw.into(), now.seconds, out);
        }
        self.framer.take(raw.byte, now.micros);
        let spelt = core::mem::take(&mut self.spelt);
        match (BACK_TO_LINES.get(spelt), raw.byte.to_ascii_lowercase()) {
            (None, b'\r' | b'\n') => {
                return self.answer(Ok(Command::Change(Change::Modbus(None))), now.seconds, out);
            }
            (Some(&next), byte) if byte == next => self.spelt = spelt + 1,
            (_, byte) => self.spelt = usize::from(byte == BACK_TO_LINES[0]),
        }
        Next::Continue
    }

    /// Answers a frame that has ended, or refuses a line whose ending a fault may have taken. Call
    /// it while no byte is waiting. Returns whether it must be called again within a millisecond.
    pub fn notice_silence(&mut self, now: Moment, out: &mut dyn Port) -> bool {
        let Some(address) = self.ledger.shelf.common.modbus else {
            if self.listener.has_lost_ending(now.seconds) {
                let _ = self.take_text(Received::sound(b'\n'), now.seconds, out);
            }
            return false;
        };
        self.framer.notice_silence(now.micros, |frame| {
            self.server.answer(address, frame, &mut self.ledger, now.seconds, out);
        })
    }

    fn speaks_modbus(&self) -> bool {
        self.ledger.shelf.common.modbus.is_some()
    }

    fn take_text(&mut self, received: Received, uptime: u32, out: &mut dyn Write) -> Next {
        let Some(line) = self.listener.take(received, uptime) else { return Next::Continue };
        let command = line.and_then(|line| parse::parse(line, &self.ledger.shelf));
        self.answer(command, uptime, out)
    }

    fn answer(
        &mut self,
        command: Result<Command, Refusal>,
        uptime: u32,
        out: &mut dyn Write,
    ) -> Next {
        let next = command.and_then(|command| self.obey(&command, uptime, out));
        next.inspect_err(|refusal| drop(Line::new(out, refusal))).unwrap_or(Next::Continue)
    }

    fn obey(
        &mut self,
        command: &Command,
        uptime: u32,
        out: &mut dyn Write,
    ) -> Result<Next, Refusal> {
        match command {
            Command::Bin(index, command) => self.obey_bin(*index, command, uptime, out)?,
            Command::Change(change) => {
                self.ledger.change(change, uptime)?;
                Line::ok(out);
            }
            Command::Status => reply::status(&mut Line::ok(out), &self.ledger.shelf),
            Command::Help => help(out, parse::usages()),
            Command::EraseAll | Command::Reboot => {
                if matches!(command, Command::EraseAll) {
                    self.ledger.erase()?;
                }
                Line::ok(out);
                return Ok(Next::Reboot);
            }
        }
        Ok(Next::Continue)
    }

    fn obey_bin(
        &mut self,
        index: usize,
        command: &BinCommand,
        uptime: u32,
        out: &mut dyn Write,
    ) -> Result<(), Refusal> {
        let shelf = &self.ledger.shelf;
        let (place, now) = (&shelf.places[index], shelf.now(uptime));
        match command {
            BinCommand::Report(report) => {
                let (order, is_repeat) = self.ledger.report(index, *report, uptime)?;
                let (shelf, line) = (&self.ledger.shelf, &mut Line::ok(out));
                reply::decision(line, index, &shelf.places[index].bin, order, shelf.now(uptime));
                line.id(report.id, is_repeat);
            }
            BinCommand::Set(setting) => {
                self.ledger.set(index, setting)?;
                Line::ok(out);
            }
            _ if !place.is_used => return Err(Refusal::UnusedBin),
            BinCommand::Status => reply::bin_status(&mut Line::ok(out), index, place, now),
            BinCommand::Orders => {
                let clock = shelf.common.notes.clock.unwrap_or(now);
                reply::orders(&mut Line::ok(out), &place.bin, clock);
            }
            BinCommand::Settings => reply::settings(&mut Line::ok(out), &place.bin),
        }
        Ok(())
    }
}
