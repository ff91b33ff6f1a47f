//! Output files, which are replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, Result};

/// A file being written. Its destination is untouched until [`OutputFile::commit`].
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    writer: BufWriter<File>,
    /// `None` for a device or a pipe, which cannot be replaced.
    draft: Option<TempPath>,
}

impl OutputFile {
    /// Starts a file at `path`, unless that is one of `inputs` under any name.
    pub fn create(path: &Path, inputs: &[&Path]) -> Result<Self> {
        if inputs.iter().any(|input| is_same_file(path, input)) {
            return Err(Error::Input(format!(
                "{} is an input of this command and would be lost; choose another output file",
                path.display()
            )));
        }
        Self::open(path).map_err(Error::file(path))
    }

    /// Writes a whole file in one call.
    pub fn replace(path: &Path, inputs: &[&Path], contents: &str) -> Result<()> {
        let mut file = Self::create(path, inputs)?;
        file.write_all(contents.as_bytes()).map_err(Error::file(path))?;
        file.commit()
    }

    /// Puts what was written in the destination's place.
    pub fn commit(mut self) -> Result<()> {
        let blame = Error::file(&self.path);
        self.writer.flush().map_err(&blame)?;
        if let Some(draft) = self.draft {
            self.writer.get_ref().sync_all().map_err(&blame)?;
            draft.persist(&self.path).map_err(|failure| blame(failure.error))?;
        }
        Ok(())
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            let writer = BufWriter::new(File::options().write(true).open(path)?);
            return Ok(Self { path: path.to_owned(), writer, draft: None });
        }
        // Write through a symbolic link, and keep the link.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let (file, draft) = tempfile::Builder::new()
            .prefix(".lotwise")
            .make_in(folder.unwrap_or(Path::new(".")), |draft| File::create_new(draft))?
            .into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { path, writer: BufWriter::new(file), draft: Some(draft) })
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    // Comparing opens both, and opening a pipe can block.
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}
