//! Opening the files that are read, of which `-` is standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

/// A stream with only zeros in so many bytes is not going to end.
const SAMPLE_BYTES: u64 = 1 << 20;

/// Whether the path stands for standard input or output. A file of that name is `./-`.
pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the input at `path`.
pub(crate) fn name(path: &Path) -> &Path {
    if is_standard(path) { Path::new("standard input") } else { path }
}

/// A file that can be read more than once, and its size.
///
/// A stream is copied aside, as far as one byte past `limit`.
pub(crate) fn open(path: &Path, limit: u64) -> io::Result<(File, u64)> {
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if is_standard(path) {
        if IS_TAKEN.swap(true, Ordering::Relaxed) {
            return Err(io::Error::other("only one input can be -; give the others by name"));
        }
        return set_aside(io::stdin().lock(), limit);
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() { Ok((file, metadata.len())) } else { set_aside(file, limit) }
}

fn set_aside(stream: impl Read, limit: u64) -> io::Result<(File, u64)> {
    let (mut stream, mut first) = (stream.take(limit + 1), Vec::new());
    let is_over = ((&mut stream).take(SAMPLE_BYTES).read_to_end(&mut first)? as u64) < SAMPLE_BYTES;
    if !first.is_empty() && first.iter().all(|&byte| byte == 0) {
        return Err(io::Error::other("this is a stream of zeros, not a file of text"));
    }
    // A terminal would wait for a second end of file.
    if is_over {
        stream.set_limit(0);
    }
    let mut copy = tempfile::tempfile()?;
    let size = io::copy(&mut first.chain(stream), &mut copy)?;
    Ok((copy, size))
}
