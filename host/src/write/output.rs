//! Output files, which are replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::draft::{self, Draft};
use super::workbook;
use crate::table::input::is_standard;
use crate::{Error, Result};

/// As many links as Linux follows in one path.
const MOST_LINKS: usize = 40;

/// A file being written. Its destination is untouched until [`OutputFile::commit`].
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    writer: BufWriter<File>,
    /// `None` for a stream or a device, which cannot be replaced.
    draft: Option<Draft>,
    /// The destination of a workbook. The writer then holds its table until it is whole.
    workbook: Option<File>,
}

impl OutputFile {
    /// Starts a file at `path`, unless that is one of `inputs` under any name.
    ///
    /// The path `-` is standard output. A link is followed, and a file that is replaced keeps its
    /// owner and its permissions. Plain CSV that is written to a name in `.xlsx` becomes a workbook.
    ///
    /// # Errors
    ///
    /// If the destination is an input or read-only, or cannot be written.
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
    ///
    /// # Errors
    ///
    /// As [`OutputFile::create`] and [`OutputFile::commit`].
    pub fn replace(path: &Path, inputs: &[&Path], contents: &str) -> Result<()> {
        let mut file = Self::create(path, inputs)?;
        file.write_all(contents.as_bytes()).map_err(Error::file(path))?;
        file.commit()
    }

    /// Puts what was written in the destination's place.
    ///
    /// # Errors
    ///
    /// If the system refuses, as when the disk is full.
    pub fn commit(mut self) -> Result<()> {
        let blame = Error::file(&self.path);
        self.writer.flush().map_err(&blame)?;
        let written = self.writer.get_ref();
        self.workbook
            .iter()
            .try_for_each(|file| workbook::convert(written, file))
            .map_err(&blame)?;
        let file = self.workbook.as_ref().unwrap_or(written);
        self.draft.map_or(Ok(()), |draft| draft.publish(file)).map_err(blame)
    }

    fn open(path: &Path) -> io::Result<Self> {
        let (draft, file) = if is_standard(path) || path == Path::new("/dev/stdout") {
            (None, Handle::stdout()?.as_file().try_clone()?)
        } else if let Some(target) = replaceable(path)? {
            Draft::new(target).map(|(draft, file)| (Some(draft), file))?
        } else {
            (None, stream(path)?)
        };
        let (file, workbook) = match workbook::is_asked_for(path) {
            true => (tempfile::tempfile()?, Some(file)),
            false => (file, None),
        };
        Ok(Self { path: path.to_owned(), writer: BufWriter::new(file), draft, workbook })
    }
}

/// Where the links from `path` end, unless that is a device, a pipe or a file that is already open.
fn replaceable(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(draft::folder(&path))?;
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok((path.is_file() || !path.exists()).then_some(path)),
        }
    }
    Err(io::Error::other("its links go round in a circle; remove one, or choose another file"))
}

/// Adds to what is there. This program's own streams keep their position, so no line is overwritten.
fn stream(path: &Path) -> io::Result<File> {
    let opened = Handle::from_file(File::options().append(true).open(path)?)?;
    let own = [Handle::stdout(), Handle::stderr()].into_iter().flatten().find(|own| *own == opened);
    own.unwrap_or(opened).as_file().try_clone()
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

fn is_same_file(output: &Path, input: &Path) -> bool {
    // Opening a pipe can block, and one terminal is both input and output.
    let file = |path: &Path, standard: fn() -> io::Result<Handle>| {
        let handle = match is_standard(path) {
            true => standard(),
            false => Handle::from_path(path.is_file().then_some(path)?),
        };
        handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|found| found.is_file()))
    };
    file(output, Handle::stdout).is_some_and(|output| Some(output) == file(input, Handle::stdin))
}
