//! The file `CHECKPOINT.boxes`, to which the pieces of a set are appended. It exists only once there is a piece.

use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use xxhash_rust::xxh64::Xxh64;

use super::record;
use crate::Region;
use crate::io::binary::{Decoder, malformed};

const BUFFER_BYTES: usize = 1 << 16;

/// The part of a journal that a save vouches for. What follows it was found later, and will be found again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mark {
    pub length: u64,
    pub checksum: u64,
}

pub struct Journal {
    path: PathBuf,
    file: Option<BufWriter<File>>,
    length: u64,
    hasher: Xxh64,
    record: Vec<u8>,
}

impl Journal {
    pub fn beside(checkpoint: &Path) -> Self {
        let mut path = checkpoint.as_os_str().to_owned();
        path.push(".boxes");
        Self { path: path.into(), file: None, length: 0, hasher: Xxh64::new(0), record: Vec::new() }
    }

    /// Checks the journal up to a mark, and goes on from there.
    pub fn reopen(&mut self, mark: Mark) -> io::Result<()> {
        if mark.length == 0 {
            return Ok(());
        }
        let file = self.open(false)?;
        let mut saved = BufReader::with_capacity(BUFFER_BYTES, (&file).take(mark.length));
        while let chunk @ [_, ..] = saved.fill_buf()? {
            let length = chunk.len();
            self.hasher.update(chunk);
            self.length += length as u64;
            saved.consume(length);
        }
        if self.mark() != mark {
            return Err(malformed(format!("{} is damaged (the checksum is wrong)", self.path.display())));
        }
        self.write_to(file)
    }

    /// Two runs would interleave their pieces, so the file is locked where the file system can do that.
    fn open(&self, create: bool) -> io::Result<File> {
        let named = |cause: io::Error| io::Error::new(cause.kind(), format!("{}: {cause}", self.path.display()));
        let file = File::options().read(true).write(true).create(create).truncate(false).open(&self.path);
        let file = file.map_err(named)?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => Err(io::Error::other("another run is using it")),
            Ok(()) | Err(TryLockError::Error(_)) => Ok(file),
        }
    }

    fn write_to(&mut self, file: File) -> io::Result<()> {
        file.set_len(self.length)?;
        self.file = Some(BufWriter::with_capacity(BUFFER_BYTES, file));
        Ok(())
    }

    pub fn append(&mut self, region: &Region) -> io::Result<()> {
        if self.file.is_none() {
            self.write_to(self.open(true)?)?;
        }
        self.record.clear();
        record::push(&mut self.record, region);
        self.hasher.update(&self.record);
        self.length += self.record.len() as u64;
        self.file.iter_mut().try_for_each(|file| file.write_all(&self.record))
    }

    /// Puts everything on the disk.
    pub fn sync(&mut self) -> io::Result<Mark> {
        if let Some(file) = &mut self.file {
            file.flush()?;
            file.get_ref().sync_data()?;
        }
        Ok(self.mark())
    }

    fn mark(&self) -> Mark {
        Mark { length: self.length, checksum: self.hasher.digest() }
    }

    /// The pieces, up to the first error.
    pub fn into_regions(self, variables: usize) -> io::Result<impl Iterator<Item = io::Result<Region>>> {
        let mut file = self.file.map(BufWriter::into_inner).transpose()?;
        file.iter_mut().try_for_each(Seek::rewind)?;
        let mut decoder = file.map(|file| Decoder::new(BufReader::with_capacity(BUFFER_BYTES, file).take(self.length)));
        Ok(std::iter::from_fn(move || {
            let region = record::read(decoder.as_mut().filter(|decoder| decoder.input.limit() > 0)?, variables);
            decoder.take_if(|_| region.is_err());
            Some(region)
        }))
    }
}
