use lotwise_firmware::protocol::Received;
use lotwise_firmware::{Button, Session, WORKSPACE_LEN};

use crate::MockFlash;

pub type Workspace = [f32; WORKSPACE_LEN];

/// A workspace whose contents would spoil any answer that relied on them.
pub fn workspace() -> Workspace {
    [f32::NAN; WORKSPACE_LEN]
}

/// The firmware's library on the host, from one reset to the next.
pub struct Hosted<'a> {
    session: Session<'a, MockFlash>,
    /// What it sent at its start, up to the `ready` line.
    pub greeting: String,
    /// The board's clock, which stands still unless a test moves it.
    pub uptime: u32,
}

impl<'a> Hosted<'a> {
    pub fn start(flash: &MockFlash, workspace: &'a mut Workspace) -> Self {
        let mut session = Session::new(flash.clone(), workspace).unwrap();
        let mut greeting = String::new();
        session.start(&mut greeting);
        Self { session, greeting: greeting.trim_end().to_owned(), uptime: 0 }
    }

    /// Sends bytes, and returns all that comes back.
    pub fn send(&mut self, bytes: &[u8]) -> String {
        let mut replies = String::new();
        for &byte in bytes {
            let _ = self.session.receive(byte, self.uptime, &mut replies);
        }
        replies
    }

    /// Passes on a byte from a UART, and returns all that comes back.
    pub fn take(&mut self, received: Received) -> String {
        let mut replies = String::new();
        let _ = self.session.take(received, self.uptime, &mut replies);
        replies
    }

    /// Lets seconds pass with nothing sent, and returns all that comes back.
    pub fn wait(&mut self, seconds: u32) -> String {
        let mut replies = String::new();
        self.uptime += seconds;
        self.session.notice_silence(self.uptime, &mut replies);
        replies
    }

    pub fn is_lit(&self) -> bool {
        self.session.is_lit(self.uptime)
    }

    /// Sends a line, and returns the reply without its ending.
    pub fn ask(&mut self, line: &str) -> String {
        self.send(format!("{line}\n").as_bytes()).trim_end().to_owned()
    }

    /// Sends lines that must all be accepted, and returns the last reply.
    #[track_caller]
    pub fn tell(&mut self, lines: &[&str]) -> String {
        tell(lines, |line| self.ask(line))
    }

    pub fn press(&mut self, button: Button) -> String {
        let mut reply = String::new();
        self.session.press(button, self.uptime, &mut reply);
        reply.trim_end().to_owned()
    }

    /// Leaves the board alone until it has nothing to do.
    pub fn idle(&mut self) {
        while self.session.work() {}
    }

    /// All that the board says about itself.
    pub fn describe(&mut self) -> String {
        self.send(b"status\nsettings\npolicy\norders\n")
    }
}

#[track_caller]
pub fn tell(lines: &[impl AsRef<str>], mut ask: impl FnMut(&str) -> String) -> String {
    let mut reply = String::new();
    for line in lines.iter().map(AsRef::as_ref) {
        reply = ask(line);
        assert!(reply.starts_with("ok"), "{line}: {reply}");
    }
    reply
}

/// The value of `name=value` in a reply.
#[track_caller]
pub fn field<'a>(reply: &'a str, name: &str) -> &'a str {
    let value =
        reply.split_whitespace().find_map(|word| word.strip_prefix(name)?.strip_prefix('='));
    value.unwrap_or_else(|| panic!("no {name} in {reply:?}"))
}
