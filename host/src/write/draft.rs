//! A file that has no name until it is whole, so that an interrupted run leaves nothing behind.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

#[derive(Debug)]
pub(super) struct Draft {
    /// The file to replace, which is no link.
    target: PathBuf,
    /// The target cannot be replaced without loss, or at all, so it is written over.
    is_in_place: bool,
}

impl Draft {
    /// The draft for `target`, and the file to write it in.
    pub fn new(target: PathBuf) -> io::Result<(Self, File)> {
        let existing = fs::metadata(&target).ok();
        if let Some(existing) = &existing {
            // A rename asks only the folder, and the superuser may open anything.
            if existing.permissions().readonly() {
                let cause = "the file is read-only; make it writable, or choose another";
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause));
            }
            if is_entangled(&File::options().write(true).open(&target)?, existing) {
                return Ok((Self { target, is_in_place: true }, tempfile::tempfile()?));
            }
        }
        let file = nameless(folder(&target)).and_then(|file| adopt(file, existing.as_ref()));
        match file {
            Ok(file) => Ok((Self { target, is_in_place: false }, file)),
            Err(cause) if existing.is_some() && cause.kind() == io::ErrorKind::PermissionDenied => {
                Ok((Self { target, is_in_place: true }, tempfile::tempfile()?))
            }
            Err(cause) => Err(cause),
        }
    }

    /// Puts `file` in the target's place, to stay there through a power cut.
    pub fn publish(self, file: &File) -> io::Result<()> {
        if self.is_in_place {
            return copy(file, &File::create(&self.target)?);
        }
        file.sync_all()?;
        let folder = folder(&self.target);
        let named = tempfile::Builder::new().prefix(".lotwise").make_in(folder, |name| {
            link(file, name).or_else(|_| {
                let existing = fs::metadata(&self.target).ok();
                let copied = adopt(File::create_new(name)?, existing.as_ref())
                    .and_then(|named| copy(file, &named));
                copied.inspect_err(|_| _ = fs::remove_file(name))
            })
        })?;
        match named.persist(&self.target).map_err(|failure| failure.error) {
            // A file that is mounted in its place cannot be renamed over.
            Err(cause)
                if matches!(
                    cause.kind(),
                    io::ErrorKind::ResourceBusy | io::ErrorKind::CrossesDevices
                ) =>
            {
                return copy(file, &File::create(&self.target)?);
            }
            other => other?,
        };
        // Not every system can open a folder or sync one, and the file is in place by now.
        File::open(folder).and_then(|folder| folder.sync_all()).ok();
        Ok(())
    }
}

pub(super) fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn copy(mut from: &File, mut to: &File) -> io::Result<()> {
    from.rewind()?;
    io::copy(&mut from, &mut to)?;
    to.sync_all()
}

/// Whether a new file would lack something of this one's: its other names, or an access list.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
fn is_entangled(file: &File, metadata: &Metadata) -> bool {
    #[cfg(target_os = "linux")]
    {
        let mut names = [0; 4096];
        // SELinux labels every file, and gives a new one its label too.
        let is_own = |name: &[u8]| !name.is_empty() && name != b"security.selinux";
        match rustix::fs::flistxattr(file, &mut names) {
            Ok(length) if names[..length].split(|&byte| byte == 0).any(is_own) => return true,
            Err(rustix::io::Errno::RANGE) => return true,
            _ => {}
        }
    }
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::nlink(metadata) > 1;
    #[cfg(not(unix))]
    false
}

/// Gives the file the owner and the permissions of the one that it will replace.
fn adopt(file: File, existing: Option<&Metadata>) -> io::Result<File> {
    let Some(existing) = existing else { return Ok(file) };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let own = file.metadata()?;
        if (own.uid(), own.gid()) != (existing.uid(), existing.gid()) {
            fchown(&file, Some(existing.uid()), Some(existing.gid()))?;
        }
    }
    file.set_permissions(existing.permissions())?;
    Ok(file)
}

/// The file that `tempfile` makes would keep other users out for good.
#[cfg(target_os = "linux")]
fn nameless(folder: &Path) -> io::Result<File> {
    use rustix::fs::{Mode, OFlags};
    let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
    let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666));
    file.map(File::from).or_else(|_| portable(folder))
}

#[cfg(not(target_os = "linux"))]
use portable as nameless;

/// A nameless file that cannot be linked, and so is copied.
fn portable(folder: &Path) -> io::Result<File> {
    // The system's own words for a folder that is missing, without a made-up file's name.
    fs::metadata(folder)?;
    tempfile::tempfile_in(folder)
}

#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD};
    use std::os::fd::AsRawFd;
    let own = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(rustix::fs::linkat(CWD, own, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_draft_that_cannot_be_linked_is_copied() {
        for is_in_place in [false, true] {
            let folder = tempfile::tempdir().unwrap();
            let target = folder.path().join("out");
            fs::write(&target, "the old contents").unwrap();
            let mut file = tempfile::NamedTempFile::new().unwrap().into_file();
            file.write_all(b"fresh").unwrap();
            Draft { target: target.clone(), is_in_place }.publish(&file).unwrap();
            assert_eq!(fs::read_to_string(target).unwrap(), "fresh");
            assert_eq!(folder.path().read_dir().unwrap().count(), 1);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_file_keeps_its_other_names_and_its_access_list() {
        use rustix::fs::{XattrFlags, getxattr, setxattr};
        const ACCESS: &str = "system.posix_acl_access";
        let folder = tempfile::tempdir().unwrap();
        let [linked, other, listed] =
            ["linked", "other", "listed"].map(|name| folder.path().join(name));
        [&linked, &listed].iter().for_each(|path| fs::write(path, "the old contents").unwrap());
        fs::hard_link(&linked, &other).unwrap();
        // Version 2, and then the rights of the owner, one more user, the group, the mask and others.
        let mut list = 2_u32.to_le_bytes().to_vec();
        for (tag, id) in
            [(1_u8, u32::MAX), (2, 1234), (4, u32::MAX), (16, u32::MAX), (32, u32::MAX)]
        {
            list.extend([tag, 0, 6, 0].into_iter().chain(id.to_le_bytes()));
        }
        setxattr(&listed, ACCESS, &list, XattrFlags::empty()).unwrap();
        for target in [&linked, &listed] {
            let (draft, mut file) = Draft::new(target.clone()).unwrap();
            file.write_all(b"fresh").unwrap();
            assert_eq!(fs::read_to_string(target).unwrap(), "the old contents");
            draft.publish(&file).unwrap();
        }
        assert_eq!([&other, &listed].map(|path| fs::read_to_string(path).unwrap()), ["fresh"; 2]);
        assert_eq!(getxattr(&listed, ACCESS, &mut [0; 64]), Ok(list.len()));
    }
}
