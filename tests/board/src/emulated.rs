use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Only a board that has hung takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Writing this to the Cortex-M's AIRCR resets the chip.
const RESET_REQUEST: (u32, u32) = (0xe000_ed0c, 0x05fa_0004);

const NVMC_CONFIG: u32 = 0x4001_e504;
const SAVED_STATE: u32 = 0x2_0000;

/// The real firmware on QEMU's micro:bit.
pub struct Emulated {
    qemu: Child,
    uart: Channel,
    /// QEMU's test protocol, which reaches the memory and the pins.
    probe: Channel,
    /// What it sent at its first start, up to the `ready` line.
    pub greeting: String,
}

struct Channel(BufReader<UnixStream>);

/// The path that `tests/board/run` has put in this variable.
pub fn built(variable: &str) -> PathBuf {
    std::env::var_os(variable).expect("run these tests with tests/board/run").into()
}

impl Emulated {
    /// Starts the firmware that `tests/board/run` has built.
    pub fn start() -> Self {
        Self::start_with(&built("CONTROLLER_FIRMWARE"))
    }

    pub fn start_shelf() -> Self {
        Self::start_with(&built("SHELF_FIRMWARE"))
    }

    pub fn start_with(firmware: &Path) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["uart", "probe"].map(|name| folder.path().join(name));
        let listeners = paths.each_ref().map(|path| UnixListener::bind(path).unwrap());
        let [uart, probe] = paths.map(|path| format!("unix:{}", path.display()));
        let qemu = Command::new("qemu-system-arm")
            .args(["-M", "microbit", "-accel", "tcg", "-display", "none", "-monitor", "none"])
            .args(["-serial", &uart, "-qtest", &probe, "-qtest-log", "none", "-kernel"])
            .arg(firmware)
            .stdin(Stdio::null())
            .spawn()
            .expect("QEMU is not on the PATH");
        let [uart, probe] = listeners.map(|listener| Channel::accept(&listener));
        let mut board = Self { qemu, uart, probe, greeting: String::new() };
        board.greeting = board.read_until(&["ready"]);
        board
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.uart.send(bytes);
    }

    /// Sends a line, and returns the reply without its ending.
    pub fn ask(&mut self, line: &str) -> String {
        self.send(format!("{line}\r\n").as_bytes());
        self.read_until(&["ok", "error"])
    }

    /// Sends lines that must all be accepted, and returns the last reply.
    #[track_caller]
    pub fn tell(&mut self, lines: &[impl AsRef<str>]) -> String {
        crate::hosted::tell(lines, |line| self.ask(line))
    }

    /// Sends a frame, and returns so many bytes of what comes back.
    pub fn exchange(&mut self, frame: &[u8], len: usize) -> Vec<u8> {
        self.send(frame);
        let mut reply = vec![0; len];
        self.uart.0.read_exact(&mut reply).expect("the board is silent");
        reply
    }

    pub(crate) fn uart(&self) -> &UnixStream {
        self.uart.0.get_ref()
    }

    /// The lines up to one that has one of these starts.
    pub fn read_until(&mut self, starts: &[&str]) -> String {
        let mut lines = String::new();
        loop {
            let line = self.uart.line();
            lines += &line;
            if starts.iter().any(|start| line.starts_with(start)) {
                return lines.trim_end().to_owned();
            }
        }
    }

    /// Resets the chip behind the firmware's back, and returns its greeting.
    pub fn reset(&mut self) -> String {
        self.press_reset();
        self.read_until(&["ready"])
    }

    /// The same, without waiting for anything.
    pub fn press_reset(&mut self) {
        self.write_word(RESET_REQUEST.0, RESET_REQUEST.1);
    }

    /// All the commands go in one write, so the pins change together.
    pub fn set_pins(&mut self, pins: &[u32], high: bool) {
        let command =
            |pin| format!("set_irq_in /machine/nrf51 unnamed-gpio-in {pin} {}\n", u8::from(high));
        self.probe.send(pins.iter().map(command).collect::<String>().as_bytes());
        pins.iter().for_each(|_| assert!(self.probe.line().starts_with("OK")));
    }

    /// Programs whole words at an offset into the saved state. That can only clear bits.
    pub fn write_saved_state(&mut self, offset: u32, bytes: &[u8]) {
        self.write_word(NVMC_CONFIG, 1);
        for (address, &word) in (SAVED_STATE + offset..).step_by(4).zip(bytes.as_chunks().0) {
            self.write_word(address, u32::from_le_bytes(word));
        }
    }

    pub fn write_word(&mut self, address: u32, word: u32) {
        self.probe(&format!("writel {address} {word}"));
    }

    pub fn read_word(&mut self, address: u32) -> u32 {
        u32::from_str_radix(self.probe(&format!("readl {address}")).trim_start_matches("0x"), 16)
            .unwrap()
    }

    fn probe(&mut self, command: &str) -> String {
        self.probe.send(format!("{command}\n").as_bytes());
        let reply = self.probe.line();
        reply.strip_prefix("OK").unwrap_or_else(|| panic!("{command}: {reply}")).trim().to_owned()
    }
}

impl Drop for Emulated {
    fn drop(&mut self) {
        self.qemu.kill().ok();
        self.qemu.wait().ok();
    }
}

impl Channel {
    fn accept(listener: &UnixListener) -> Self {
        listener.set_nonblocking(true).unwrap();
        let start = Instant::now();
        loop {
            if let Ok((stream, _)) = listener.accept() {
                stream.set_nonblocking(false).unwrap();
                stream.set_read_timeout(Some(PATIENCE)).unwrap();
                return Self(BufReader::new(stream));
            }
            assert!(start.elapsed() < PATIENCE, "QEMU did not start");
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    fn send(&mut self, bytes: &[u8]) {
        self.0.get_mut().write_all(bytes).unwrap();
    }

    fn line(&mut self) -> String {
        let mut line = String::new();
        assert!(self.0.read_line(&mut line).expect("the board is silent") > 0, "QEMU has stopped");
        line
    }
}
