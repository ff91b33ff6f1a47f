use std::fs::File;
use std::io::{Read, Write};
use std::process::{Command, Output, Stdio};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

use crate::Emulated;

/// How often to look whether the program has ended.
const GLANCE: Timespec = Timespec { tv_sec: 0, tv_nsec: 10_000_000 };

/// A pseudo-terminal, which programs take for a serial port.
pub struct Terminal {
    near_end: File,
    /// Held open, so that the near end lasts from one program to the next.
    _far_end: File,
    pub path: String,
}

impl Terminal {
    pub fn open() -> Self {
        let near_end = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        grantpt(&near_end).and_then(|()| unlockpt(&near_end)).unwrap();
        let path = ptsname(&near_end, []).unwrap().into_string().unwrap();
        let far_end = File::open(&path).unwrap();
        let mut modes = tcgetattr(&far_end).unwrap();
        modes.make_raw();
        tcsetattr(&far_end, OptionalActions::Now, &modes).unwrap();
        Self { near_end: near_end.into(), _far_end: far_end, path }
    }

    /// Runs a program with the board at the other end of the line. `pass_on` is given what the
    /// program sends, and may tamper with it or with the board.
    pub fn run(
        &mut self,
        program: &mut Command,
        board: &mut Emulated,
        mut pass_on: impl FnMut(&mut Emulated, &[u8]),
    ) -> Output {
        let started = program.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = started.unwrap_or_else(|error| panic!("{program:?}: {error}"));
        let mut buffer = [0; 1024];
        while child.try_wait().unwrap().is_none() {
            let mut ends = [
                PollFd::new(&self.near_end, PollFlags::IN),
                PollFd::new(board.uart(), PollFlags::IN),
            ];
            poll(&mut ends, Some(&GLANCE)).unwrap();
            let [from_program, from_board] = ends.map(|end| !end.revents().is_empty());
            if from_board {
                let len = board.uart().read(&mut buffer).unwrap();
                self.near_end.write_all(&buffer[..len]).unwrap();
            }
            if from_program {
                let len = self.near_end.read(&mut buffer).unwrap();
                pass_on(board, &buffer[..len]);
            }
        }
        child.wait_with_output().unwrap()
    }
}
