//! The words of one line of the text form. An error is a message that lacks only the line's number.

use std::str::FromStr;

use crate::{Constant, Reg};

const PUNCTUATION: [char; 6] = ['[', ']', ',', '*', '"', ';'];

/// What is left of a line.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a>(pub &'a str);

/// The complaint about a word that is not the one needed.
pub(super) fn unexpected(wanted: &str, found: &str) -> String {
    match found.chars().take(40).collect::<String>() {
        found if found.is_empty() => format!("expected {wanted}, found the end of the line"),
        found => format!("expected {wanted}, found `{}`", found.escape_debug()),
    }
}

impl<'a> Tokens<'a> {
    /// The next word or punctuation mark. It is empty at a comment and at the end.
    pub fn word(&mut self) -> &'a str {
        let text = self.0.trim_start();
        let length = match text.find(|c: char| c.is_whitespace() || PUNCTUATION.contains(&c)) {
            Some(0) => usize::from(!text.starts_with(';')),
            length => length.unwrap_or(text.len()),
        };
        self.0 = &text[length..];
        &text[..length]
    }

    pub fn peek(mut self) -> &'a str {
        self.word()
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), String> {
        match self.word() {
            found if found == wanted => Ok(()),
            found if wanted.is_empty() => Err(unexpected("the end of the line", found)),
            found => Err(unexpected(&format!("`{wanted}`"), found)),
        }
    }

    pub fn parse<T: FromStr>(&mut self, wanted: &str) -> Result<T, String> {
        let word = self.word();
        word.parse().map_err(|_| unexpected(wanted, word))
    }

    pub fn register(&mut self) -> Result<Reg, String> {
        let word = self.word();
        let index = word.strip_prefix('r').and_then(|digits| digits.parse().ok());
        index.map(Reg).ok_or_else(|| unexpected("a register", word))
    }

    pub fn constant(&mut self) -> Result<Constant, String> {
        if self.peek() != "[" {
            return self.parse("a number").map(Constant::exact);
        }
        self.word();
        let lo = self.parse("a number")?;
        self.expect(",")?;
        let hi = self.parse("a number")?;
        self.expect("]")?;
        Ok(Constant { lo, hi })
    }

    pub fn quoted(&mut self) -> Result<String, String> {
        self.expect("\"")?;
        let mut text = String::new();
        loop {
            match self.character()? {
                '"' => return Ok(text),
                '\\' => text.push(self.escaped()?),
                c => text.push(c),
            }
        }
    }

    fn character(&mut self) -> Result<char, String> {
        let c = self.0.chars().next().ok_or("the closing quote is missing")?;
        self.0 = &self.0[c.len_utf8()..];
        Ok(c)
    }

    fn escaped(&mut self) -> Result<char, String> {
        let code_point = |text: &'a str| {
            let (digits, rest) = text.strip_prefix("u{")?.split_once('}')?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        };
        if self.0.starts_with(['"', '\\']) {
            return self.character();
        }
        let (c, rest) = code_point(self.0).ok_or(r#"a backslash must start \", \\ or \u{hex digits}"#)?;
        self.0 = rest;
        Ok(c)
    }
}
