//! Writing a file, so that it is either as it was or complete.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use mvm::Error;

use super::report::io_error;

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let written = plain_file(path).and_then(|plain| match plain {
        Some(plain) => replace(&plain, bytes),
        // What is already there, as in a log that standard output is appended to, is not ours to cut.
        None => OpenOptions::new().append(true).open(path)?.write_all(bytes),
    });
    written.map_err(|cause| io_error("write the file", &cause).in_file(&path.display().to_string()))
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
            _ => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside the file, and then renames.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut scratch = tempfile::Builder::new().make_in(folder_of(path), |path| File::create_new(path))?;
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
