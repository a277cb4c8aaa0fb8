//! A checkpoint's own file: sealed, tied to one problem, locked, and replaced whole at each save.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::fingerprint::Fingerprint;
use super::seal::Seal;
use crate::Error;
use crate::io::binary::Decoder;
use crate::io::lock::Lock;
use crate::io::replace::Replacement;

/// Version 2 adds fields to a region. A file of version 1 reads as one whose regions lack them.
const SEAL: Seal = Seal { name: "a checkpoint", signature: b"boxwood checkpoint\n", version: 2 };

pub struct CheckpointFile {
    path: PathBuf,
    fingerprint: Fingerprint,
    /// Each save is locked before it takes the place of the last, so the path is never free.
    lock: Option<Lock>,
    /// It has been neither written nor read, so a file at its path is another run's.
    is_new: bool,
}

impl CheckpointFile {
    pub fn at(path: &Path, fingerprint: Fingerprint) -> Self {
        Self { path: path.into(), fingerprint, lock: None, is_new: true }
    }

    /// Locks the file, checks it, and gives what follows its fingerprint to `read`.
    pub fn load<T>(&mut self, read: impl FnOnce(&[u8]) -> io::Result<T>) -> Result<T, Error> {
        let load = || {
            let bytes = SEAL.open(self.lock.insert(Lock::open(&self.path)?.ok_or_else(in_use)?))?;
            let mut file = Decoder::new(bytes.as_slice());
            self.fingerprint.check(&mut file)?;
            self.is_new = false;
            read(file.input)
        };
        load().map_err(|cause| self.failure("resume from", &cause))
    }

    /// If the process dies meanwhile, the file holds either this save or the one before.
    pub fn save(&mut self, push_state: impl FnOnce(&mut Vec<u8>)) -> Result<(), Error> {
        if self.is_new && self.path.exists() {
            return Err(Error::invalid(format!("{} exists: resume from it, or remove it", self.path.display())));
        }
        let bytes = SEAL.around(|bytes| {
            self.fingerprint.push(bytes);
            push_state(bytes);
        });
        let written = Replacement::create(&self.path).and_then(|mut file| {
            file.write_all(&bytes)?;
            if self.is_new { file.commit_new() } else { file.commit() }
        });
        self.lock = written.map_err(|cause| match cause.kind() {
            io::ErrorKind::AlreadyExists if self.is_new => self.failure("create", &in_use()),
            _ => self.failure("save", &cause),
        })?;
        self.is_new = false;
        Ok(())
    }

    pub fn failure(&self, action: &str, cause: &io::Error) -> Error {
        failure(action, &self.path, cause)
    }

    /// Frees the file for other runs.
    pub fn into_path(self) -> PathBuf {
        self.path
    }
}

pub fn failure(action: &str, path: &Path, cause: &io::Error) -> Error {
    Error::invalid(format!("cannot {action} the checkpoint {}: {cause}", path.display()))
}

pub fn in_use() -> io::Error {
    io::Error::other("another run is using it")
}
