//! What a table's reader has to say: its notes, and the rows that it had to leave out.

use std::path::Path;

use crate::Error;
use crate::table::input;

/// The rows that warnings name one by one.
const LISTED: usize = 10;

/// Each remark names the file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Faults {
    pub file: String,
    pub notes: Vec<String>,
    listed: Vec<String>,
    count: usize,
}

impl Faults {
    pub fn of(path: &Path) -> Self {
        Self { file: input::name(path).display().to_string(), ..Self::default() }
    }

    pub fn note(&mut self, notes: impl IntoIterator<Item = String>) {
        self.notes.extend(notes.into_iter().map(|note| format!("{}: {note}", self.file)));
    }

    /// The `cause` names its line.
    pub fn leave_out(&mut self, cause: &Error) {
        self.count += 1;
        if self.listed.len() < LISTED {
            self.listed.push(format!("{}, {cause}. That row is left out.", self.file));
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let more = self.count - self.listed.len();
        let rest = (more > 0).then(|| format!("{}: {more} more rows are left out.", self.file));
        self.listed.iter().cloned().chain(rest)
    }

    /// Refuses the whole file.
    pub fn refusal(&self, cause: impl std::fmt::Display) -> Error {
        let cause = cause.to_string();
        Error::Input(if cause.starts_with(&self.file) {
            cause
        } else {
            format!("{}: {cause}", self.file)
        })
    }

    /// Refuses a file none of whose rows could be used.
    pub fn nothing_read(&self) -> Error {
        match self.listed.first() {
            Some(first) => Error::Input(format!("no row could be used, starting with {first}")),
            None => self.refusal("it has no rows below its header; export it again"),
        }
    }
}
