//! Errors and warnings, and the source text that they point into.

use std::borrow::Cow;
use std::fmt;

use super::{encoding, limits};

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 60;
/// How many characters of the user's text a message quotes.
const QUOTED: usize = 100;

pub type Result<T, E = Fault> = std::result::Result<T, E>;

/// A range of bytes in the decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of what the caller gave beside the text.
    pub const NOWHERE: Self = Self { start: u32::MAX, end: u32::MAX };

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn moved(self, by: u32) -> Self {
        Self { start: self.start + by, end: self.end + by }
    }

    pub fn of(self, text: &str) -> &str {
        text.get(self.start as usize..self.end as usize).unwrap_or_default()
    }

    #[cold]
    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault(Box::new(Remark { span: self, message: message.into(), too_deep: false, topic: Topic::Text }))
    }

    pub fn fail<T>(self, message: impl Into<String>) -> Result<T> {
        Err(self.fault(message))
    }
}

/// A message about a span. It is boxed to keep results small.
#[derive(Debug)]
pub struct Fault(Box<Remark>);

#[derive(Debug)]
struct Remark {
    span: Span,
    message: String,
    too_deep: bool,
    topic: Topic,
}

/// What a warning rests on, which says whether a later change of domains can make it untrue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// The text alone.
    Text,
    /// This name was given no domain.
    FreeName(&'static str),
    /// A part of a constraint is undefined on the domains.
    UndefinedPart,
}

impl Fault {
    pub fn too_deep(span: Span, limit: usize) -> Self {
        let mut fault = span.fault(format!("brackets, loops and calls nest deeper than the limit of {limit} levels"));
        fault.0.too_deep = true;
        fault
    }

    pub fn moved(mut self, by: u32) -> Self {
        self.0.span = self.0.span.moved(by);
        self
    }

    pub fn is_too_deep(&self) -> bool {
        self.0.too_deep
    }
}

/// The first few warnings.
#[derive(Default)]
pub struct Warnings(Vec<Fault>);

impl Warnings {
    pub fn add(&mut self, span: Span, message: impl FnOnce() -> String) {
        self.add_about(Topic::Text, span, message);
    }

    /// Adds a warning, unless an earlier turn of a loop, or an earlier call, gave this place one on the topic.
    pub fn add_about(&mut self, topic: Topic, span: Span, message: impl FnOnce() -> String) {
        let repeats = |fault: &Fault| span != Span::NOWHERE && (fault.0.span, fault.0.topic) == (span, topic);
        if self.0.len() < limits::MAX_WARNINGS && !self.0.iter().any(repeats) {
            self.0.push(Fault(Box::new(Remark { span, message: message(), too_deep: false, topic })));
        }
    }
}

/// A decoded text and its name.
pub struct Source<'a> {
    name: &'a str,
    text: Cow<'a, str>,
    line_starts: Vec<u32>,
    /// The lines after the model's own, each an expression whose value is wanted.
    shown: Vec<Span>,
}

impl<'a> Source<'a> {
    pub fn decode(name: &'a str, bytes: &'a [u8]) -> Result<Self, ModelError> {
        // Every reader starts here, and encloses constants as it goes.
        crate::check_arithmetic().map_err(|cause| Diagnostic::unplaced(name, cause.to_owned()))?;
        limits::check_file_size(name, bytes.len() as u64)?;
        let text = encoding::decode(bytes);
        let breaks = text.bytes().zip(1..).filter_map(|(byte, next)| (byte == b'\n').then_some(next));
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Ok(Self { name, text, line_starts, shown: Vec::new() })
    }

    /// Appends expressions, so that a span can point into them as it does into the functions that they call.
    pub fn append(&mut self, shown: &[String]) -> Result<(), ModelError> {
        for line in shown {
            limits::check_file_size(self.name, (self.text.len() + line.len()) as u64)?;
            let (text, start) = (self.text.to_mut(), self.line_starts.len());
            text.push('\n');
            self.line_starts.push(text.len() as u32);
            text.push_str(&line.replace('\n', " "));
            self.shown.push(Span { start: self.line_starts[start], end: text.len() as u32 });
        }
        Ok(())
    }

    pub fn shown(&self) -> &[Span] {
        &self.shown
    }

    /// The text without what was appended.
    pub fn model_text(&self) -> &str {
        self.shown.first().map_or(&self.text, |first| &self.text[..first.start as usize - 1])
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn line(&self, span: Span) -> usize {
        self.line_starts.partition_point(|&start| start <= span.start)
    }

    pub fn error(&self, fault: Fault) -> ModelError {
        self.locate(fault, "error")
    }

    pub fn warnings(&self, Warnings(mut faults): Warnings) -> Vec<Diagnostic> {
        faults.sort_by_key(|fault| fault.0.span);
        faults.into_iter().map(|fault| self.locate(fault, "warning")).collect()
    }

    fn locate(&self, Fault(remark): Fault, severity: &'static str) -> Diagnostic {
        let mut place = (remark.span != Span::NOWHERE).then(|| self.place(remark.span));
        let mut name = self.name;
        if let Some(place) = place.as_mut().filter(|_| remark.span.start as usize > self.model_text().len()) {
            (name, place.line) = ("<show>", 1);
        }
        Diagnostic { severity, place, topic: remark.topic, ..Diagnostic::unplaced(name, remark.message) }
    }

    fn place(&self, span: Span) -> Box<Place> {
        let line = self.line(span);
        let before = &self.text[self.line_starts[line - 1] as usize..span.start as usize];
        let after = self.text[span.start as usize..].lines().next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let hidden = (column - 1).saturating_sub(CONTEXT);
        let mut excerpt = String::from(if hidden > 0 { "..." } else { "" });
        excerpt.extend(before.chars().skip(hidden).map(harmless));
        let indent = excerpt.chars().count();
        let mut rest = after.chars().map(harmless);
        excerpt.extend(rest.by_ref().take(CONTEXT));
        let width = span.of(&self.text).chars().take(excerpt.chars().count() - indent).count().max(1);
        excerpt.extend(rest.next().map(|_| "..."));
        Box::new(Place { line, column, excerpt, indent, width })
    }
}

/// A character that cannot move a terminal's cursor or reorder its text.
fn harmless(character: char) -> char {
    match character {
        _ if character.is_whitespace() => ' ',
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' => '\u{fffd}',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    }
}

/// A piece of the user's text as one short line.
pub fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len().min(QUOTED + 3));
    let mut characters = text.chars().map(harmless);
    for character in characters.by_ref().take(4 * QUOTED) {
        if character != ' ' || !line.ends_with(' ') {
            line.push(character);
        }
        if line.len() >= QUOTED {
            break;
        }
    }
    line.extend(characters.next().map(|_| "..."));
    line
}

/// An error or a warning about a model. It displays as its file, line, column and message, over the marked source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: &'static str,
    file: String,
    message: String,
    place: Option<Box<Place>>,
    pub(super) topic: Topic,
}

/// Why a model was refused.
pub type ModelError = Diagnostic;

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
    indent: usize,
    width: usize,
}

impl Diagnostic {
    pub(super) fn unplaced(file: &str, message: String) -> Self {
        let clean = |text: &str| text.chars().map(harmless).collect();
        Self { severity: "error", file: clean(file), message: clean(&message), place: None, topic: Topic::Text }
    }

    pub(super) fn unplaced_warning(file: &str, message: String) -> Self {
        Self { severity: "warning", ..Self::unplaced(file, message) }
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line, from 1. A fault of the whole file has none.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The column, in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { severity, file, message, place, .. } = self;
        let Some(Place { line, column, excerpt, indent, width }) = place.as_deref() else {
            return write!(f, "{file}: {severity}: {message}");
        };
        let gutter = line.to_string().len();
        writeln!(f, "{file}:{line}:{column}: {severity}: {message}")?;
        writeln!(f, " {line} | {}", excerpt.trim_end())?;
        write!(f, " {:gutter$} | {:indent$}{:^<width$}", "", "", "")
    }
}

impl std::error::Error for Diagnostic {}
