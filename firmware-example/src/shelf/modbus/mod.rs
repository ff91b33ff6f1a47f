//! A Modbus RTU server for a shelf, on `rmodbus`.

mod framer;
mod registers;

pub use framer::Framer;

use embedded_storage_async::nor_flash::NorFlash;
use heapless::Vec;
use rmodbus::server::{ModbusFrame, Read, ReadWords, Write, WriteWords};
use rmodbus::{ErrorKind, ModbusProto};

use super::Port;
use super::ledger::Ledger;
use super::state::Shelf;
use crate::protocol::Refusal;
use framer::LONGEST_FRAME;
use registers::{BLOCK, REQUEST_VALUES, Request};

/// Function codes from here on are other servers' exceptions.
const FIRST_EXCEPTION: u8 = 0x80;

/// The bytes of a request for functions 1 to 6, and those around the data for 15 and 16.
const PLAIN_LEN: usize = 8;
const BULK_LEN: usize = 9;

type Response = Vec<u8, LONGEST_FRAME>;

#[derive(Default)]
pub struct Server {
    /// Why the last write was refused.
    refusal: Option<Refusal>,
}

impl Server {
    /// Takes a frame whose checksum is good, and answers it if it is a request to `address`.
    #[inline(never)]
    pub fn answer<F: NorFlash>(
        &mut self,
        address: u8,
        frame: &[u8],
        ledger: &mut Ledger<'_, F>,
        uptime: u32,
        out: &mut dyn Port,
    ) {
        let mut response = Response::new();
        let mut exchange = ModbusFrame::new(address, frame, ModbusProto::Rtu, &mut response);
        if is_request(frame)
            && exchange.parse().is_ok()
            && self.process(&mut exchange, ledger, uptime).is_ok()
            && exchange.response_required
            && exchange.finalize_response().is_ok()
        {
            out.send(&response);
        }
    }

    fn process<F: NorFlash>(
        &mut self,
        exchange: &mut ModbusFrame<'_, Response>,
        ledger: &mut Ledger<'_, F>,
        uptime: u32,
    ) -> Result<(), ErrorKind> {
        if !exchange.processing_required {
            return Ok(());
        }
        let outcome = if exchange.readonly {
            match exchange.get_external_read()? {
                Read::Words(words) => self.read(words, &ledger.shelf, uptime),
                Read::Bits(_) => Err(ErrorKind::IllegalFunction),
            }
        } else {
            match exchange.get_external_write() {
                Ok(Write::Words(words)) => self.write(words, ledger, uptime),
                _ => Err(ErrorKind::IllegalFunction),
            }
        };
        if exchange.readonly {
            exchange.process_external_read(outcome)
        } else {
            exchange.process_external_write(outcome)
        }
    }

    #[inline(never)]
    fn read(&self, words: ReadWords<'_>, shelf: &Shelf<'_>, uptime: u32) -> Result<(), ErrorKind> {
        let (block, first) = (words.address / BLOCK, words.address % BLOCK);
        if words.count == 0 {
            return Err(ErrorKind::IllegalDataValue);
        }
        let values = registers::values(block, shelf, self.refusal, shelf.now(uptime))
            .filter(|_| first + words.count <= BLOCK)
            .ok_or(ErrorKind::IllegalDataAddress)?;
        let bytes =
            values.iter().flat_map(|value| value.to_be_bytes()).skip(2 * usize::from(first));
        words.buf.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
        Ok(())
    }

    /// A request comes in one frame, so that it is whole and can be sent again.
    fn write<F: NorFlash>(
        &mut self,
        words: WriteWords<'_>,
        ledger: &mut Ledger<'_, F>,
        uptime: u32,
    ) -> Result<(), ErrorKind> {
        if words.count == 0 || words.data.len() != 2 * usize::from(words.count) {
            return Err(ErrorKind::IllegalDataValue);
        }
        let (given, rest) = words.data.as_chunks();
        if words.address != 0 || !REQUEST_VALUES.contains(&given.len()) || !rest.is_empty() {
            return Err(ErrorKind::IllegalDataAddress);
        }
        let values = core::array::from_fn(|at| given.get(at).map_or(0, |&b| u32::from_be_bytes(b)));
        let outcome = registers::request(values).and_then(|request| match request {
            Request::Report(index, report) => ledger.report(index, report, uptime).map(drop),
            Request::Change(change) => ledger.change(&change, uptime),
        });
        self.refusal = outcome.err();
        outcome.map_err(|refusal| match refusal {
            Refusal::FlashFailed | Refusal::NewerFormat => ErrorKind::SlaveDeviceFailure,
            _ => ErrorKind::IllegalDataValue,
        })
    }
}

/// `rmodbus` trusts a frame's function and length, and a response is no request.
fn is_request(frame: &[u8]) -> bool {
    match *frame {
        [_, 1..=6, ..] => frame.len() == PLAIN_LEN,
        [_, 15 | 16, _, _, _, _, bytes, ..] => frame.len() == BULK_LEN + usize::from(bytes),
        [_, 15 | 16 | FIRST_EXCEPTION.., ..] => false,
        _ => true,
    }
}
