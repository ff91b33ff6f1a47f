use std::fmt;

use lotwise_firmware::protocol::RawByte;
use lotwise_firmware::shelf::{BINS, Moment, Place, Port, Session};

use crate::MockFlash;

/// The shelf's library on the host, from one reset to the next.
pub struct HostedShelf<'a> {
    session: Session<'a, MockFlash>,
    /// What it sent at its start.
    pub greeting: String,
    /// The board's clock, which stands still unless a test moves it.
    pub now: Moment,
}

#[derive(Default)]
struct Sent(Vec<u8>);

impl fmt::Write for Sent {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.send(text.as_bytes());
        Ok(())
    }
}

impl Port for Sent {
    fn send(&mut self, frame: &[u8]) {
        self.0.extend(frame);
    }
}

/// Runs `work` on a shelf that has just been started with `flash`.
pub fn with_shelf<R>(flash: &MockFlash, work: impl FnOnce(&mut HostedShelf<'_>) -> R) -> R {
    let mut places = [Place::UNUSED; BINS];
    let (mut session, mut greeting) = (Session::new(flash.clone(), &mut places), String::new());
    session.start(&mut greeting);
    let greeting = greeting.trim_end().to_owned();
    work(&mut HostedShelf { session, greeting, now: Moment::default() })
}

impl HostedShelf<'_> {
    /// Sends bytes, stays silent for so many microseconds, and returns all that comes back.
    pub fn send(&mut self, bytes: &[u8], silence: u32) -> Vec<u8> {
        let mut sent = Sent::default();
        for &byte in bytes {
            let _ = self.session.take(RawByte { byte, is_suspect: false }, self.now, &mut sent);
        }
        self.now.micros = self.now.micros.wrapping_add(silence);
        self.session.notice_silence(self.now, &mut sent);
        sent.0
    }

    /// Sends a line, and returns the reply without its ending.
    pub fn ask(&mut self, line: &str) -> String {
        let reply = self.send(format!("{line}\n").as_bytes(), 0);
        String::from_utf8(reply).unwrap().trim_end().to_owned()
    }

    /// Sends lines that must all be accepted, and returns the last reply.
    #[track_caller]
    pub fn tell(&mut self, lines: &[impl AsRef<str>]) -> String {
        crate::hosted::tell(lines, |line| self.ask(line))
    }

    /// All that the shelf says about itself and its bins.
    pub fn describe(&mut self) -> String {
        let status = self.ask("status");
        let bins = crate::field(&status, "bins").split(',').filter(|&bin| bin != "none");
        let asks = ["status", "orders", "settings"];
        let lines = bins.flat_map(|bin| asks.map(|query| format!("bin {bin} {query}")));
        lines.fold(status.clone(), |all, line| all + "\n" + &self.ask(&line))
    }
}

/// A Modbus frame of these bytes and their checksum.
pub fn frame(bytes: &[u8]) -> Vec<u8> {
    let checksum = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS).checksum(bytes);
    [bytes, &checksum.to_le_bytes()].concat()
}

/// The frame that writes these 32-bit values from register 0 on.
pub fn write_frame(address: u8, values: &[u32]) -> Vec<u8> {
    let head = [address, 16, 0, 0, 0, 2 * values.len() as u8, 4 * values.len() as u8];
    let data = values.iter().flat_map(|value| value.to_be_bytes());
    frame(&head.into_iter().chain(data).collect::<Vec<_>>())
}

/// The frame that reads so many holding registers.
pub fn read_frame(address: u8, first: u16, count: u16) -> Vec<u8> {
    frame(&[[address, 3], first.to_be_bytes(), count.to_be_bytes()].concat())
}
