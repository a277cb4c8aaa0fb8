//! The items of a `.nl` file. In text a record is a line; in binary, items follow each other with nothing between.

use std::ops::Range;

use super::Result;
use crate::read::diagnostic::{Diagnostic, ModelError, Source, Span, one_line};

enum Encoding<'a> {
    Text(&'a Source<'a>),
    Binary { is_big_endian: bool },
}

pub struct Cursor<'a> {
    name: &'a str,
    bytes: &'a [u8],
    encoding: Encoding<'a>,
    /// The item that was read last, which an error points to. The next one comes after it.
    item: Range<usize>,
}

impl<'a> Cursor<'a> {
    pub fn text(name: &'a str, source: &'a Source<'a>) -> Self {
        Self { name, bytes: source.text().as_bytes(), encoding: Encoding::Text(source), item: 0..0 }
    }

    pub fn binary(name: &'a str, bytes: &'a [u8], start: usize, is_big_endian: bool) -> Self {
        Self { name, bytes, encoding: Encoding::Binary { is_big_endian }, item: start..start }
    }

    /// An error at the item that was read last.
    pub fn error(&self, message: impl Into<String>) -> ModelError {
        let Range { start, end } = self.item;
        match self.encoding {
            Encoding::Text(source) => source.error(Span { start: start as u32, end: end as u32 }.fault(message)),
            Encoding::Binary { .. } => Diagnostic::unplaced(self.name, format!("at byte {start}: {}", message.into())),
        }
    }

    pub fn unexpected(&self, wanted: &str) -> ModelError {
        let found = match (&self.bytes[self.item.clone()], &self.encoding) {
            ([], _) if self.rest().is_empty() => "the end of the file".into(),
            ([], _) => "the end of the line".into(),
            (item, Encoding::Text(_)) => format!("`{}`", one_line(&String::from_utf8_lossy(item))),
            (item, Encoding::Binary { .. }) => format!("the bytes {item:02x?}"),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }

    /// The one character that opens a record, unless the file ends here.
    pub fn letter(&mut self) -> Option<u8> {
        let continuation = |byte: &&u8| matches!(self.encoding, Encoding::Text(_)) && *byte & 0xc0 == 0x80;
        let length = self.rest().split_first().map_or(0, |(_, rest)| 1 + rest.iter().take_while(continuation).count());
        self.take(length).first().copied()
    }

    /// Whether the line has one more item.
    pub fn has_item(&mut self) -> bool {
        self.skip(|byte| matches!(byte, b' ' | b'\t'));
        !matches!(self.rest().first(), None | Some(b'#' | b'\n'))
    }

    /// Goes on to the next record. A last line must have its line break, or else its number may have been cut short.
    pub fn end_record(&mut self) -> Result<()> {
        if let Encoding::Text(_) = self.encoding {
            if self.has_item() {
                self.word();
                return Err(self.unexpected("the end of the line"));
            }
            self.skip(|byte| byte != b'\n');
            if self.rest().is_empty() {
                return Err(self
                    .error("the last line has no line break, so the file may be cut short; if it is whole, add one"));
            }
            self.skip(|byte| byte.is_ascii_whitespace());
        }
        Ok(())
    }

    pub fn integer(&mut self) -> Result<i32> {
        self.value("an integer", i32::from_le_bytes)
    }

    pub fn short_integer(&mut self) -> Result<i16> {
        self.value("a short integer", i16::from_le_bytes)
    }

    pub fn count(&mut self) -> Result<usize> {
        usize::try_from(self.integer()?).map_err(|_| self.unexpected("a count"))
    }

    /// The place of one of `count` things, from zero.
    pub fn index(&mut self, what: &str, count: usize) -> Result<usize> {
        let index = self.integer()?;
        let valid = usize::try_from(index).ok().filter(|&index| index < count);
        valid.ok_or_else(|| self.error(format!("there is no {what} {index}: the header counts {count}, from 0")))
    }

    /// A double, which may be infinite.
    pub fn real(&mut self) -> Result<f64> {
        let value = self.value("a number", f64::from_le_bytes)?;
        if value.is_nan() { Err(self.unexpected("a number")) } else { Ok(value) }
    }

    pub fn finite(&mut self) -> Result<f64> {
        Some(self.real()?).filter(|value| value.is_finite()).ok_or_else(|| self.unexpected("a finite number"))
    }

    /// The name of a suffix or a function, fit for a message.
    pub fn name(&mut self) -> Result<String> {
        let bytes = match self.encoding {
            Encoding::Text(_) => self.word(),
            Encoding::Binary { .. } => self.count().map(|length| self.take(length))?,
        };
        if bytes.is_empty() { Err(self.unexpected("a name")) } else { Ok(one_line(&String::from_utf8_lossy(bytes))) }
    }

    fn value<T: std::str::FromStr, const N: usize>(&mut self, wanted: &str, decode: fn([u8; N]) -> T) -> Result<T> {
        let value = match self.encoding {
            Encoding::Text(_) => str::from_utf8(self.word()).ok().and_then(|word| word.parse().ok()),
            Encoding::Binary { is_big_endian } => <[u8; N]>::try_from(self.take(N)).ok().map(|mut bytes| {
                if is_big_endian {
                    bytes.reverse();
                }
                decode(bytes)
            }),
        };
        value.ok_or_else(|| self.unexpected(wanted))
    }

    fn word(&mut self) -> &'a [u8] {
        self.has_item();
        self.take(self.rest().iter().take_while(|&&byte| !byte.is_ascii_whitespace() && byte != b'#').count())
    }

    /// The next bytes, or none if the file ends sooner.
    fn take(&mut self, length: usize) -> &'a [u8] {
        let (start, end) = (self.item.end, self.bytes.len());
        self.item = if length <= end - start { start..start + length } else { end..end };
        &self.bytes[self.item.clone()]
    }

    fn skip(&mut self, is_skipped: impl Fn(u8) -> bool) {
        let end = self.item.end + self.rest().iter().take_while(|&&byte| is_skipped(byte)).count();
        self.item = end..end;
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.item.end..]
    }
}
