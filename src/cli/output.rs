//! Where output goes: standard output, a device, or a file that is replaced whole.

use std::fmt;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::exit::Failure;
use super::pipe;
use crate::io::replace::{Replacement, follow_links};

/// Standard output, or a file that takes its new contents only when they are complete.
pub struct Destination {
    name: String,
    file: Option<Replacement>,
}

impl Destination {
    pub fn standard() -> Self {
        Self { name: "to standard output".into(), file: None }
    }

    /// Opens a path, or standard output for none. Call it before the work, so that a wrong path costs nothing.
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != Path::new("-") && path != Path::new("/dev/stdout")) else {
            return Ok(Self::standard());
        };
        let name = path.display().to_string();
        let file = pipe::open_fifo(path)
            .and_then(|fifo| fifo.map_or_else(|| Replacement::create(path), |fifo| Ok(Replacement::Direct(fifo))))
            .map_err(|error| Failure::input(format!("cannot write {name}: {error}")))?;
        Ok(Self { name, file: Some(file) })
    }

    /// Writes everything at once.
    pub fn print(mut self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        let mut buffer = BufWriter::new(&mut self);
        let written = contents(&mut buffer).and_then(|()| buffer.flush());
        // Dropping the buffer would try a failed write again.
        drop(buffer.into_parts());
        written.map_err(|error| Failure::writing(&self.name, &error))?;
        self.commit()
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_standard(&self) -> bool {
        self.file.is_none()
    }

    pub fn is_file(&self) -> bool {
        matches!(self.file, Some(Replacement::Staged { .. }))
    }

    pub fn commit(self) -> Result<(), Failure> {
        let committed = self.file.map(Replacement::commit).transpose();
        committed.map(drop).map_err(|error| Failure::writing(self.name, &error))
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.file {
            None => pipe::write(io::stdout(), bytes),
            Some(Replacement::Direct(device)) => pipe::write(device, bytes),
            Some(file) => file.write(bytes),
        }
    }

    /// Nothing is buffered here.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Prints on standard output. Unlike `print!`, it does not panic on a closed pipe or a full disk.
pub fn print(text: impl fmt::Display) -> Result<(), Failure> {
    Destination::standard().print(|out| write!(out, "{text}"))
}

/// Refuses to use one file for two purposes, since one would overwrite the other.
pub fn check_distinct(files: &[(&str, Option<&Path>)]) -> Result<(), Failure> {
    let named: Vec<_> = files.iter().filter_map(|&(purpose, path)| Some((purpose, path?))).collect();
    let place = |path: &Path| follow_links(path).ok().flatten().filter(|place| place.is_file() || !place.exists());
    for (index, (first, path)) in named.iter().enumerate() {
        for (second, other) in &named[index + 1..] {
            if place(path).is_some_and(|place_of_first| Some(place_of_first) == place(other)) {
                return Err(Failure::input(format!("{} is both {first} and {second}", other.display())));
            }
        }
    }
    Ok(())
}
