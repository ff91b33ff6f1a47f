//! Bytes that can be read more than once.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::limits::{MIB, TABLE_BYTES};
use crate::table::input;
use crate::{Error, Result};

pub(super) const HEAD_BYTES: usize = 4096;

pub(super) trait Input: Read + Seek + Send {}

impl<T: Read + Seek + Send> Input for T {}

/// A file or a buffer, and the name by which errors call it.
#[derive(Clone)]
pub(crate) struct Source {
    path: PathBuf,
    contents: Contents,
}

#[derive(Clone)]
enum Contents {
    File(Arc<File>),
    Memory(Arc<[u8]>),
}

impl Source {
    /// Opens a file that holds a table, or standard input for `-`.
    pub(crate) fn table(path: &Path) -> Result<Self> {
        Self::open(path, TABLE_BYTES)
    }

    /// Opens a file of at most `limit` bytes.
    pub(super) fn open(path: &Path, limit: u64) -> Result<Self> {
        let name = input::name(path);
        let (file, size) = input::open(path, limit).map_err(Error::file(name))?;
        let source = Self { path: name.to_owned(), contents: Contents::File(Arc::new(file)) };
        if size > limit {
            return Err(source.past_limit(format_args!(
                "the file is larger than the limit of {} MiB; check that it is the right one, or \
                 split it",
                limit / MIB
            )));
        }
        Ok(source)
    }

    pub(crate) fn memory(name: &str, bytes: &[u8]) -> Self {
        Self { path: name.into(), contents: Contents::Memory(bytes.into()) }
    }

    /// A reader at the first byte. It shares a file's position with earlier readers.
    pub(super) fn reader(&self) -> Result<Box<dyn Input>> {
        let mut reader: Box<dyn Input> = match &self.contents {
            Contents::File(file) => Box::new(Arc::clone(file)),
            Contents::Memory(bytes) => Box::new(Cursor::new(Arc::clone(bytes))),
        };
        reader.rewind().map_err(|cause| self.unreadable(cause))?;
        Ok(reader)
    }

    /// The first bytes, which tell what kind of file this is.
    pub(super) fn head(&self) -> Result<Vec<u8>> {
        let mut head = Vec::new();
        self.reader()?
            .take(HEAD_BYTES as u64)
            .read_to_end(&mut head)
            .map_err(|cause| self.unreadable(cause))?;
        Ok(head)
    }

    pub(super) fn unreadable(&self, cause: io::Error) -> Error {
        Error::file(&self.path)(cause)
    }

    pub(super) fn invalid(&self, message: impl Display) -> Error {
        Error::Input(format!("{}: {message}", self.path.display()))
    }

    pub(super) fn past_limit(&self, message: impl Display) -> Error {
        Error::Limit(format!("{}: {message}", self.path.display()))
    }
}
