use std::io;
use std::path::{Path, PathBuf};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer. Each message names the cause and the cure.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model has no answer for these numbers.
    #[error(transparent)]
    Model(#[from] lotwise_core::Error),
    /// An input is wrong or ambiguous.
    #[error("{0}")]
    Input(String),
    /// An input is wrong, and this says which.
    #[error("{}{cause}", row.map(|line| format!("line {line}: ")).unwrap_or_default())]
    #[non_exhaustive]
    Invalid {
        /// The input, named as its scenario key is, if one alone is at fault.
        field: Option<&'static str>,
        /// The line of a file that it came from, counted from 1.
        row: Option<u64>,
        /// What is wrong, and the cure.
        cause: String,
    },
    /// The input is valid, but past a stated limit.
    #[error("{0}")]
    Limit(String),
    /// A file could not be read or written.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The caller's progress callback asked to stop.
    #[error("the work was cancelled")]
    Cancelled,
}

impl Error {
    /// Blames the input named `field`.
    pub(crate) fn invalid(field: &'static str, cause: impl Into<String>) -> Self {
        Self::Invalid { field: Some(field), row: None, cause: cause.into() }
    }

    /// The same fault, found on a line of a file.
    pub(crate) fn on_line(self, line: u64) -> Self {
        match self {
            Self::Invalid { field, cause, .. } => Self::Invalid { field, row: Some(line), cause },
            other => Self::Invalid { field: None, row: Some(line), cause: other.to_string() },
        }
    }

    /// For `map_err`: blames `path` for an I/O failure.
    pub(crate) fn file(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::File { path: path.to_owned(), cause }
    }
}
