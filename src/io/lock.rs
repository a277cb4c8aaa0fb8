//! Advisory locks, by which runs tell a file in use from one that a dead run left. They end with their process.

use std::fs::{File, TryLockError};
use std::io::{self, Read};
use std::path::Path;

/// A file that no other run is using, as far as the file system can tell.
#[derive(Debug)]
pub struct Lock {
    file: File,
    /// The file system has locks.
    is_enforced: bool,
}

impl Lock {
    /// Locks the file at a path. It is `None` if another run has it, or has just replaced or removed it.
    pub fn open(path: &Path) -> io::Result<Option<Self>> {
        // A network file system locks only what is open for writing.
        Self::on(File::options().read(true).write(true).open(path)?, path)
    }

    /// As [`open`](Self::open), for a file that was opened at that path.
    pub fn on(file: File, path: &Path) -> io::Result<Option<Self>> {
        // Elsewhere a lock is mandatory, and would get in the way of the run that holds it.
        let is_enforced = cfg!(unix)
            && match file.try_lock() {
                Ok(()) => true,
                Err(TryLockError::WouldBlock) => return Ok(None),
                Err(TryLockError::Error(_)) => false,
            };
        Ok(is_at(&file, path)?.then_some(Self { file, is_enforced }))
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn is_enforced(&self) -> bool {
        self.is_enforced
    }
}

impl Read for Lock {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.file.read(bytes)
    }
}

impl Drop for Lock {
    /// Closing the file is not enough while a forked child shares it.
    fn drop(&mut self) {
        let _ = self.file.unlock();
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let opened = file.metadata()?;
    Ok(path.metadata().is_ok_and(|named| (named.dev(), named.ino()) == (opened.dev(), opened.ino())))
}

#[cfg(not(unix))]
fn is_at(_file: &File, path: &Path) -> io::Result<bool> {
    Ok(path.exists())
}
