//! Ibex's binary COV format, as `ibexsolve --format` specifies it.
//!
//! A file is a list of boxes, and then one section after another that says more about some of them, by index.

mod read;

use std::fs::File;
use std::io::{self, Seek, Write};

pub use read::read_cov;

use super::{Encoder, Header};
use crate::io::binary::{push_bounds, push_size};
use crate::{Kind, Region, Stats, Status};

pub const SIGNATURE: &[u8] = b"IBEX COVERING FILE \0";
/// The version of each section, down to the solver's own.
const VERSIONS: [usize; 6] = [1, 1, 1, 1, 1, 2];
/// The weakest of the claims that a file can make for its boundary boxes.
const WEAKEST_BOUNDARY: usize = 0;

/// The bytes of one list that are held in memory.
const HELD_BYTES: usize = 16 << 20;

/// A count, and then that many records.
#[derive(Default)]
struct List {
    count: usize,
    /// The earlier records of a long list, in a file that has no name and so cannot be left behind.
    spilled: Option<File>,
    bytes: Vec<u8>,
}

impl List {
    /// Where to put one more record.
    fn next(&mut self) -> io::Result<&mut Vec<u8>> {
        if self.bytes.len() >= HELD_BYTES {
            let placed = |cause| format!("a temporary file in {} failed: {cause}", std::env::temp_dir().display());
            self.spill().map_err(|cause| io::Error::other(placed(cause)))?;
        }
        self.count += 1;
        Ok(&mut self.bytes)
    }

    fn spill(&mut self) -> io::Result<()> {
        let file = match &mut self.spilled {
            Some(file) => file,
            none => none.insert(tempfile::tempfile()?),
        };
        file.write_all(&self.bytes)?;
        self.bytes.clear();
        Ok(())
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_sizes(out, &[self.count])?;
        if let Some(mut file) = self.spilled.as_ref() {
            file.rewind()?;
            io::copy(&mut file, out)?;
        }
        out.write_all(&self.bytes)
    }
}

/// The sections of a file. Their counts come first, so nothing is written until the end.
#[derive(Default)]
pub struct Cov {
    boxes: List,
    inner: List,
    /// The indices of `solutions`.
    inhabited: List,
    solutions: List,
    boundary: List,
    pending: List,
}

impl Encoder for Cov {
    /// A claim that the format cannot make for these numbers of equations and variables is dropped.
    fn add(&mut self, _out: &mut dyn Write, header: &Header, region: &Region) -> io::Result<()> {
        let (index, equations) = (self.boxes.count, header.equations);
        if index == u32::MAX as usize {
            return Err(io::Error::other("a COV file cannot count this many boxes"));
        }
        push_bounds(self.boxes.next()?, &region.bounds);
        let is_determined = equations > 0 && equations + region.free.len() == header.variables.len();
        match region.kind {
            Kind::Inner if equations == 0 => push_size(self.inner.next()?, index),
            Kind::Unique | Kind::Manifold if is_determined => {
                push_size(self.inhabited.next()?, index);
                let record = self.solutions.next()?;
                for &size in [index].iter().chain(&region.free) {
                    push_size(record, size);
                }
                push_bounds(record, region.proof.as_ref().unwrap_or(&region.bounds));
            }
            Kind::Boundary if is_determined && region.free.is_empty() => push_size(self.boundary.next()?, index),
            Kind::Pending => push_size(self.pending.next()?, index),
            Kind::Unique | Kind::Boundary | Kind::Inner | Kind::Manifold | Kind::Unknown => {}
        }
        Ok(())
    }

    fn end(&mut self, out: &mut dyn Write, header: &Header, status: Status, stats: &Stats) -> io::Result<()> {
        out.write_all(SIGNATURE)?;
        for sizes in [&[VERSIONS.len() - 1][..], &[0; VERSIONS.len()], &VERSIONS, &[header.variables.len()]] {
            write_sizes(out, sizes)?;
        }
        self.boxes.write(out)?;
        self.inner.write(out)?;
        write_sizes(out, &[WEAKEST_BOUNDARY])?;
        self.inhabited.write(out)?;
        write_sizes(out, &[header.equations, header.inequalities, WEAKEST_BOUNDARY])?;
        if header.equations > 0 {
            self.solutions.write(out)?;
        }
        self.boundary.write(out)?;
        header.variables.iter().try_for_each(|name| write!(out, "{}\0", name.replace('\0', "")))?;
        write_sizes(out, &[self.status_code(status)])?;
        out.write_all(&stats.seconds.to_le_bytes())?;
        write_sizes(out, &[stats.nodes.min(u32::MAX.into()) as usize])?;
        self.pending.write(out)
    }
}

impl Cov {
    /// Ibex's codes: success, infeasible, not all validated, time out, buffer overflow and user break.
    fn status_code(&self, status: Status) -> usize {
        match status {
            Status::Complete if self.boxes.count == 0 => 1,
            Status::Complete if self.boxes.count == self.inner.count + self.solutions.count => 0,
            Status::Complete => 2,
            Status::Timeout => 3,
            Status::Limit => 4,
            Status::Interrupted => 5,
        }
    }
}

fn write_sizes(out: &mut dyn Write, sizes: &[usize]) -> io::Result<()> {
    sizes.iter().try_for_each(|&size| out.write_all(&(size as u32).to_le_bytes()))
}
