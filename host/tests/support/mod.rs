//! Runs the built `lotwise` as a user would.
#![allow(dead_code, reason = "each test binary uses a part of this")]

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

/// The paper's Example 1, and the policy of its Table 1.
pub const SHOP: &str = "--arrival-rate 0.3 --service-rate 1 --order-cost 30 --holding-cost 1";
pub const TABLE_1: &str = "--policy 0,4,5,6,7,8,8,9,8,7,7,8";

/// A command whose arguments are the words of `line`, to be run in `folder`.
pub fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lotwise"));
    command.current_dir(folder).args(line.split_whitespace());
    command
}

pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn run_in(folder: &Path, line: &str) -> Run {
    let Output { status, stdout, stderr } = command(folder, line).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: status.code(), stdout: text(stdout), stderr: text(stderr) }
}

/// Runs at the root of the checkout.
pub fn run(line: &str) -> Run {
    run_in(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/..")), line)
}

impl Run {
    /// The output of a command that must succeed.
    #[track_caller]
    pub fn text(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    /// Fails unless the input was refused, with no output and a message that contains `cause`.
    #[track_caller]
    pub fn refused(self, cause: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (Some(2), ""), "{}", self.stderr);
        assert!(self.stderr.contains(cause), "{cause:?} is not in: {}", self.stderr);
    }
}
