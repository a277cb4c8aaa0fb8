//! The limits on a model's text. `docs/language.md` states them. They bound time and memory, and no proof rests on one.

use super::diagnostic::{Diagnostic, Fault, ModelError, Result, Span};

pub const MAX_FILE_BYTES: u64 = 64 << 20;
pub const MAX_TOKENS: usize = 6_000_000;
/// The most scalar variables in a model, and the most entries in one vector or matrix.
pub const MAX_ENTRIES: usize = 1_000_000;
/// The most digits of a literal, and the greatest size of its exponent.
pub const MAX_DIGITS: usize = 1000;
pub const MAX_WARNINGS: usize = 20;

pub const MAX_NESTING: usize = 5000;
/// The nesting that is read on the caller's stack.
pub const SHALLOW_NESTING: usize = 64;
/// More stack than one level of nesting takes in an unoptimised build.
pub const STACK_PER_LEVEL: usize = 16 << 10;

/// The steps that expanding a model may take. A token or a term is one step; a turn of a loop, a new node, a new
/// number and anything with a name cost more.
pub const MAX_WORK: usize = 32_000_000;
/// The steps that one turn of a loop or a sum counts for.
pub const TURN_WORK: usize = 4;
/// The steps that a name, a parameter or a constraint counts for.
pub const NAMED_WORK: usize = 16;

pub fn check_file_size(name: &str, size: u64) -> Result<(), ModelError> {
    if size > MAX_FILE_BYTES {
        return Err(Diagnostic::unplaced(name, format!("the model is over the limit of {} MiB", MAX_FILE_BYTES >> 20)));
    }
    Ok(())
}

/// How deep a recursion is, and may be.
#[derive(Clone, Copy)]
pub struct Nesting {
    depth: usize,
    limit: usize,
}

impl Nesting {
    pub fn new(limit: usize) -> Self {
        Self { depth: 0, limit }
    }

    pub fn enter(&mut self, span: Span) -> Result<()> {
        self.depth += 1;
        if self.depth > self.limit { Err(Fault::too_deep(span, self.limit)) } else { Ok(()) }
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }
}
