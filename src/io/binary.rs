//! The numbers and boxes of binary files. Files are written little-endian.

use std::io::{self, Read};

use crate::Interval;

/// Reads values in order. Memory follows what is really there, whatever a damaged count claims.
pub struct Decoder<R> {
    pub input: R,
    pub big_endian: bool,
}

impl<R: Read> Decoder<R> {
    pub fn new(input: R) -> Self {
        Self { input, big_endian: false }
    }

    fn little_endian<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.input.read_exact(&mut bytes).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => malformed("it ends too soon"),
            _ => error,
        })?;
        if self.big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    pub fn u8(&mut self) -> io::Result<u8> {
        self.little_endian().map(u8::from_le_bytes)
    }

    pub fn u32(&mut self) -> io::Result<u32> {
        self.little_endian().map(u32::from_le_bytes)
    }

    pub fn u64(&mut self) -> io::Result<u64> {
        self.little_endian().map(u64::from_le_bytes)
    }

    pub fn f64(&mut self) -> io::Result<f64> {
        self.little_endian().map(f64::from_le_bytes)
    }

    /// A count or an index, of 32 bits.
    pub fn size(&mut self) -> io::Result<usize> {
        self.u32().map(|size| size as usize)
    }

    /// A length, and then that many bytes of UTF-8.
    pub fn text(&mut self) -> io::Result<String> {
        let bytes = (0..self.size()?).map(|_| self.u8()).collect::<io::Result<_>>()?;
        String::from_utf8(bytes).map_err(|_| malformed("a text is not UTF-8"))
    }

    pub fn bounds(&mut self, variables: usize) -> io::Result<Vec<Interval>> {
        (0..variables).map(|_| Ok(Interval::new(self.f64()?, self.f64()?))).collect()
    }
}

pub fn malformed(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

/// Appends a count or an index that is known to fit in 32 bits.
pub fn push_size(bytes: &mut Vec<u8>, size: usize) {
    bytes.extend((size as u32).to_le_bytes());
}

pub fn push_text(bytes: &mut Vec<u8>, text: &str) {
    push_size(bytes, text.len());
    bytes.extend(text.as_bytes());
}

pub fn push_bounds(bytes: &mut Vec<u8>, bounds: &[Interval]) {
    for bound in bounds.iter().flat_map(|interval| [interval.lo(), interval.hi()]) {
        bytes.extend(bound.to_le_bytes());
    }
}

pub fn push_words(bytes: &mut Vec<u8>, words: impl IntoIterator<Item = u64>) {
    bytes.extend(words.into_iter().flat_map(u64::to_le_bytes));
}
