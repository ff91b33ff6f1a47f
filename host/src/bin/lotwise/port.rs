//! A conversation with a board over a serial port, which outlasts noise and resets.

use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use lotwise::{Error, Result};
use serial2::SerialPort;

/// How long a board may take to start and answer, and to save a change.
const GREETING_WAIT: Duration = Duration::from_millis(1500);
const REPLY_WAIT: Duration = Duration::from_secs(4);
const ATTEMPTS: usize = 3;

/// Replies to earlier greetings are over after this silence, or so many lines.
const QUIET: Duration = Duration::from_millis(200);
const MOST_LATE_LINES: usize = 20;

/// A byte that spoils any line which was left half typed, and then a question that changes nothing.
const GREETING: &str = "\x01\r\nstatus";

/// Only the reply to `status` has this, on a shelf and on a controller.
const IN_STATUS: &str = " state_lost=";

pub struct Port {
    path: PathBuf,
    reader: BufReader<SerialPort>,
}

impl Port {
    /// Returns once the board has answered.
    pub fn open(path: &Path, baud: u32) -> Result<Self> {
        let port = SerialPort::open(path, baud).map_err(|cause| {
            let cure = match cause.kind() {
                io::ErrorKind::PermissionDenied => "your user may need to join the group dialout",
                _ => "plug the board in, and name its port, such as /dev/ttyACM0 or COM3",
            };
            Error::Input(format!(
                "{} is no serial port that opens: {cause}; {cure}",
                path.display()
            ))
        })?;
        let mut port = Self { path: path.to_owned(), reader: BufReader::new(port) };
        port.reader.get_ref().discard_buffers().ok();
        port.greet()?;
        Ok(port)
    }

    /// Returns the `ok` reply to a line, which must be one that can be sent twice.
    pub fn ask(&mut self, line: &str) -> Result<String> {
        for _ in 0..ATTEMPTS {
            // A greeting that was sent twice may get its second reply late.
            let is_reply = |heard: &str| match heard.split(' ').next() {
                Some("ok") => heard.contains(IN_STATUS) == (line == "status"),
                first => matches!(first, Some("error" | "ready")),
            };
            match self.exchange(line, REPLY_WAIT, &is_reply)? {
                Some(reply) if reply.starts_with("ok") => return Ok(reply),
                Some(reply) if reply.starts_with("error") && !reply.starts_with("error noise") => {
                    return Err(Error::Input(format!("the board answered {line:?} with {reply}")));
                }
                _ => self.greet()?,
            }
        }
        Err(self.fault(&format!("kept losing {line:?}; check its cable and its power")))
    }

    /// Passes over all that the board still has to say.
    fn greet(&mut self) -> Result<()> {
        for _ in 0..ATTEMPTS {
            if self.exchange(GREETING, GREETING_WAIT, &|heard| heard.contains(IN_STATUS))?.is_some()
            {
                for _ in 0..MOST_LATE_LINES {
                    if read_line(&mut self.reader, Instant::now() + QUIET).is_err() {
                        break;
                    }
                }
                return Ok(());
            }
        }
        Err(self.fault(
            "does not answer; check the port and --baud, and if it speaks Modbus, send it the line: modbus off",
        ))
    }

    /// Sends a line, and returns the first one back that `is_reply`, unless that takes too long.
    fn exchange(
        &mut self,
        line: &str,
        wait: Duration,
        is_reply: &dyn Fn(&str) -> bool,
    ) -> Result<Option<String>> {
        let deadline = Instant::now() + wait;
        let mut converse = || {
            self.reader.get_ref().write_all(format!("{line}\r\n").as_bytes())?;
            loop {
                let heard = read_line(&mut self.reader, deadline)?;
                if is_reply(&heard) {
                    return io::Result::Ok(heard);
                }
            }
        };
        match converse() {
            Ok(reply) => Ok(Some(reply)),
            Err(cause) if cause.kind() == io::ErrorKind::TimedOut => Ok(None),
            Err(cause) => Err(self.fault(&format!("was cut off: {cause}; run the command again"))),
        }
    }

    fn fault(&self, what: &str) -> Error {
        Error::Input(format!("the board on {} {what}", self.path.display()))
    }
}

/// The deadline holds even if another kind of device talks without end.
fn read_line(reader: &mut BufReader<SerialPort>, deadline: Instant) -> io::Result<String> {
    let mut line = Vec::new();
    while !line.ends_with(b"\n") {
        let left =
            deadline.checked_duration_since(Instant::now()).ok_or(io::ErrorKind::TimedOut)?;
        reader.get_mut().set_read_timeout(left)?;
        line.push(*reader.fill_buf()?.first().ok_or(io::ErrorKind::UnexpectedEof)?);
        reader.consume(1);
    }
    let line = String::from_utf8_lossy(&line);
    // A reset can cut a reply short, and what is left of it must not pass for the whole.
    Ok(line[line.find("ready protocol=").unwrap_or(0)..].trim().to_owned())
}
