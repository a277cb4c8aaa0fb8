//! From the bytes that editors save to text whose lines end in `\n`.

use std::borrow::Cow;

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. A stray byte is taken as Latin-1.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // With no mark, the zero bytes of a first character in ASCII tell the encoding.
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] | rest @ [1..=127, 0, 0, 0, ..] => utf32(rest, u32::from_le_bytes).into(),
        [0, 0, 0xfe, 0xff, rest @ ..] | rest @ [0, 0, 0, 1..=127, ..] => utf32(rest, u32::from_be_bytes).into(),
        [0xff, 0xfe, rest @ ..] | rest @ [1..=127, 0, ..] => utf16(rest, u16::from_le_bytes).into(),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=127, ..] => utf16(rest, u16::from_be_bytes).into(),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => utf8(rest),
    };
    if text.contains('\r') { with_plain_line_ends(&text).into() } else { text }
}

fn with_plain_line_ends(text: &str) -> String {
    let mut previous = '\n';
    let plain = |character| match (std::mem::replace(&mut previous, character), character) {
        ('\r', '\n') => None,
        (_, '\r') => Some('\n'),
        _ => Some(character),
    };
    text.chars().filter_map(plain).collect()
}

fn utf8(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text.into()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, cut) = bytes.as_chunks();
    finish(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), cut)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, cut) = bytes.as_chunks();
    finish(units.iter().copied().map(unit).map(char::from_u32), cut)
}

/// Marks what could not be decoded, so that it is an error anywhere but in a comment.
fn finish(characters: impl Iterator<Item = Option<char>>, cut: &[u8]) -> String {
    characters.chain(cut.first().map(|_| None)).map(|found| found.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
