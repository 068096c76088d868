//! Writing a file, so that it is either as it was or complete.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use mvm::Error;
use tempfile::NamedTempFile;

use super::report::io_error;

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let written = plain_file(path).and_then(|plain| match plain {
        Some(plain) => replace(&plain, bytes),
        // What is already there, as in a log that standard output is appended to, is not ours to cut.
        None => OpenOptions::new().append(true).open(path)?.write_all(bytes),
    });
    written.map_err(|cause| unwritable(path, &cause))
}

/// Fails as [`write`] would for want of a folder or of permission, but changes nothing.
pub fn rehearse(path: &Path) -> Result<(), Error> {
    let rehearsed = plain_file(path).and_then(|plain| match plain {
        _ if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) => {
            Err(io::ErrorKind::IsADirectory.into())
        }
        Some(plain) => scratch_beside(&plain).map(drop),
        // Opening a pipe would wait for its reader.
        None => Ok(()),
    });
    rehearsed.map_err(|cause| unwritable(path, &cause))
}

/// The one name of the file that [`write`] would make or replace, however `path` spells it.
pub fn replaced_by(path: &Path) -> Option<PathBuf> {
    let plain = plain_file(path).ok()??;
    Some(fs::canonicalize(folder_of(&plain)).ok()?.join(plain.file_name()?))
}

fn unwritable(path: &Path, cause: &io::Error) -> Error {
    io_error("write the file", cause).in_file(&path.display().to_string())
}

/// Where the links from `path` end, if a plain file is there or nothing yet. `None` for a device, a pipe or a descriptor.
fn plain_file(path: &Path) -> io::Result<Option<PathBuf>> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = fs::canonicalize(folder_of(&path))?;
        // A descriptor looks like a link to its file, but stands for that file as it was opened.
        if folder.starts_with("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd")) {
            return Ok(None);
        }
        match fs::symlink_metadata(&path) {
            Ok(metadata) if metadata.is_symlink() => path = folder.join(fs::read_link(&path)?),
            Ok(metadata) if !metadata.is_file() => return Ok(None),
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
            _ => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn scratch_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().make_in(folder_of(path), |path| File::create_new(path))
}

/// Writes beside the file, and then renames.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut scratch = scratch_beside(path)?;
    if let Ok(old) = fs::metadata(path) {
        inherit(scratch.as_file(), &old);
    }
    scratch.write_all(bytes)?;
    // Or a crash could keep the rename and lose the bytes.
    scratch.as_file().sync_all()?;
    scratch.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Keeps the owner, the group and the mode, each as far as the system allows.
fn inherit(file: &File, old: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
    }
    let _ = file.set_permissions(old.permissions());
}

/// What all the names of one file share.
#[cfg(unix)]
pub type Identity = (u64, u64);
#[cfg(not(unix))]
pub type Identity = PathBuf;

#[cfg(unix)]
pub fn identity(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).ok().map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
pub fn identity(path: &Path) -> Option<Identity> {
    fs::canonicalize(path).ok()
}
