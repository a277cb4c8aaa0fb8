//! The file `CHECKPOINT.boxes`, to which the pieces of a set are appended. It exists only once there is a piece.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use xxhash_rust::xxh64::Xxh64;

use super::record;
use crate::Region;
use crate::io::binary::{Decoder, malformed};
use crate::io::lock::Lock;

const BUFFER_BYTES: usize = 1 << 16;
/// While the file cannot be written, this much waits in memory before the journal is full.
const MAX_UNWRITTEN_BYTES: usize = 256 << 20;

/// The part of a journal that a save vouches for. What follows it was found later, and will be found again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mark {
    pub length: u64,
    pub checksum: u64,
}

pub struct Journal {
    path: PathBuf,
    file: Option<Lock>,
    /// The bytes that are in the file.
    written: u64,
    /// The bytes that follow those.
    unwritten: Vec<u8>,
    /// The last write failed, so the next waits for a save.
    is_failing: bool,
    hasher: Xxh64,
}

impl Journal {
    pub fn path_beside(checkpoint: &Path) -> PathBuf {
        let mut path = checkpoint.as_os_str().to_owned();
        path.push(".boxes");
        path.into()
    }

    pub fn beside(checkpoint: &Path) -> Self {
        let path = Self::path_beside(checkpoint);
        Self { path, file: None, written: 0, unwritten: Vec::new(), is_failing: false, hasher: Xxh64::new(0) }
    }

    /// Checks the journal up to a mark, and goes on from there.
    pub fn reopen(&mut self, mark: Mark) -> io::Result<()> {
        if mark.length == 0 {
            return Ok(());
        }
        let lock = self.open(false)?;
        let mut saved = BufReader::with_capacity(BUFFER_BYTES, lock.file().take(mark.length));
        while let chunk @ [_, ..] = saved.fill_buf()? {
            let length = chunk.len();
            self.hasher.update(chunk);
            self.written += length as u64;
            saved.consume(length);
        }
        if self.mark() != mark {
            return Err(malformed(format!("{} is damaged (the checksum is wrong)", self.path.display())));
        }
        self.adopt(lock)
    }

    /// Opens the file and locks it, since two runs would interleave their pieces.
    fn open(&self, create: bool) -> io::Result<Lock> {
        let named = |cause: io::Error| io::Error::new(cause.kind(), format!("{}: {cause}", self.path.display()));
        let file = File::options().read(true).write(true).create(create).truncate(false).open(&self.path);
        Lock::on(file.map_err(named)?, &self.path)?.ok_or_else(super::file::in_use)
    }

    fn adopt(&mut self, lock: Lock) -> io::Result<()> {
        lock.file().set_len(self.written)?;
        self.file = Some(lock);
        Ok(())
    }

    /// Keeps a piece. If the file cannot take it, it stays in memory, and [`sync`](Self::sync) tells why.
    pub fn append(&mut self, region: &Region) {
        let start = self.unwritten.len();
        record::push(&mut self.unwritten, region);
        self.hasher.update(&self.unwritten[start..]);
        if self.unwritten.len() >= BUFFER_BYTES && !self.is_failing {
            self.is_failing = self.flush().is_err();
        }
    }

    /// Whether so much waits in memory that the search should stop.
    pub fn is_full(&self) -> bool {
        self.unwritten.len() >= MAX_UNWRITTEN_BYTES
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.file.is_none() && !self.unwritten.is_empty() {
            self.adopt(self.open(true)?)?;
        }
        if let Some(mut file) = self.file.as_ref().map(Lock::file) {
            // A write that failed may have left a part of itself.
            file.seek(SeekFrom::Start(self.written))?;
            file.write_all(&self.unwritten)?;
            self.written += self.unwritten.len() as u64;
            self.unwritten.clear();
        }
        self.is_failing = false;
        Ok(())
    }

    /// Puts everything on the disk.
    pub fn sync(&mut self) -> io::Result<Mark> {
        self.flush()?;
        if let Some(lock) = &self.file {
            lock.file().sync_data()?;
        }
        Ok(self.mark())
    }

    fn mark(&self) -> Mark {
        Mark { length: self.written + self.unwritten.len() as u64, checksum: self.hasher.digest() }
    }

    /// The pieces, up to the first error.
    pub fn into_regions(self, variables: usize) -> io::Result<impl Iterator<Item = io::Result<Region>>> {
        let length = self.mark().length;
        let on_disk: Box<dyn Read + Send + Sync> = match self.file {
            Some(lock) => {
                lock.file().rewind()?;
                Box::new(lock.take(self.written))
            }
            None => Box::new(io::empty()),
        };
        let bytes = BufReader::with_capacity(BUFFER_BYTES, on_disk.chain(Cursor::new(self.unwritten)));
        let mut decoder = Some(Decoder::new(bytes.take(length)));
        Ok(std::iter::from_fn(move || {
            let region = record::read(decoder.as_mut().filter(|decoder| decoder.input.limit() > 0)?, variables);
            decoder.take_if(|_| region.is_err());
            Some(region)
        }))
    }
}
