//! The readers: from a model's text to a [`Model`].
//!
//! Bytes are decoded (`encoding`), cut into tokens (`lexer`) and parsed into statements (`parse`). Every language
//! gives the same statements (`syntax`), which `expand` runs: loops, functions and matrices become scalar constraints.
//! AMPL's `.nl` files are scalar already, and have a reader of their own (`nl`).

mod builder;
mod constrain;
mod diagnostic;
mod encoding;
mod expand;
mod lexer;
mod limits;
mod literal;
mod names;
mod nl;
mod parse;
mod reader;
mod sniff;
mod syntax;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use bumpalo::Bump;

pub(crate) use diagnostic::one_line;
pub use diagnostic::{Diagnostic, ModelError};
pub use encoding::decode;
pub use nl::{NlHeader, read_nl};
pub use reader::Reader;

use crate::{Derived, Domain, Model};
use diagnostic::{Result, Source, Topic};
use expand::Expander;
use lexer::Dialect;
use limits::{MAX_FILE_BYTES, MAX_WARNINGS, SHALLOW_NESTING};
use parse::Parser;

/// A modelling language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Ibex's language, in `.bch` and `.mbx` files.
    Minibex,
    /// RealPaver's language, of version 1.1 or 0.4, in `.rp` files.
    RealPaver,
}

impl Language {
    fn from_extension(name: &str) -> Option<Self> {
        match Path::new(name).extension()?.to_ascii_lowercase().to_str()? {
            "bch" | "mbx" => Some(Self::Minibex),
            "rp" => Some(Self::RealPaver),
            _ => None,
        }
    }
}

/// A model, and what looked like a mistake in its text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The model.
    pub model: Model,
    /// The values that a [`Reader`] was asked to show.
    pub derived: Derived,
    /// The warnings, in the order of the text.
    pub warnings: Vec<Diagnostic>,
}

impl Model {
    /// Reads a model in either language, and drops the warnings.
    ///
    /// ```
    /// # use boxwood_frontend::Model;
    /// let model = Model::parse("variables x in [0, 2]; constraints x^2 = 2; end")?;
    /// assert_eq!(&*model.variables[0].name, "x");
    /// # Ok::<(), boxwood_frontend::ModelError>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, ModelError> {
        Ok(read("<model>", text.as_bytes(), None)?.model)
    }

    /// A reader's warnings about the file `name`, brought up to date after the caller has set some domains.
    #[doc(hidden)]
    pub fn revise_warnings(&self, name: &str, warnings: &[Diagnostic], given: &[&str]) -> Vec<Diagnostic> {
        let mut parts = self.undefined_parts(MAX_WARNINGS);
        let mut revised = warnings.to_vec();
        revised.retain(|warning| match warning.topic {
            Topic::Text => true,
            Topic::FreeName(word) => !given.contains(&word),
            Topic::UndefinedPart => parts.iter().any(|(_, message)| message == warning.message()),
        });
        if revised.iter().all(|warning| warning.topic != Topic::UndefinedPart) {
            // The turns of a loop would each repeat the first one's warning.
            parts.dedup_by_key(|(index, _)| self.constraints[*index].source.split(" for ").next());
            for (index, message) in parts {
                revised
                    .push(Diagnostic::unplaced_warning(name, format!("{}: {message}", self.constraints[index].source)));
            }
        }
        revised
    }
}

/// Reads a model from the contents of a file, which messages call `name`.
///
/// Unless it is given, the language is that of the name's extension, or else is told from the text. A name that
/// ends in `.nl` is of a file for AMPL's solvers.
pub fn read(name: &str, bytes: &[u8], language: Option<Language>) -> Result<Parsed, ModelError> {
    Reader::new().read(name, bytes, language)
}

/// As [`read`], but one constant, such as `Tc` or `k(2)`, becomes a parameter that may take any value in a range.
///
/// The constants and the domains that depend on it follow it. If it names a variable, the model is read as it is.
pub fn read_with_parameter(
    name: &str,
    bytes: &[u8],
    language: Option<Language>,
    constant: &str,
    range: Domain,
) -> Result<Parsed, ModelError> {
    Reader::new().sweep(constant, range).read(name, bytes, language)
}

/// Reads a model from a file. One that is too large is refused without being loaded.
///
/// A `.nl` file takes its names from the `.col` and `.row` files beside it, if there are any.
pub fn read_file(path: impl AsRef<Path>) -> Result<Parsed, ModelError> {
    Reader::new().read_file(path)
}

/// As [`read_file`], for a caller that has the file's contents already.
pub fn read_loaded(path: &Path, bytes: &[u8]) -> Result<Parsed, ModelError> {
    Reader::new().read_loaded(path, bytes)
}

fn load(path: &Path) -> Result<Vec<u8>, ModelError> {
    let name = path.to_string_lossy();
    let unreadable = |error| Diagnostic::unplaced(&name, format!("cannot read the file: {error}"));
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    limits::check_file_size(&name, size)?;
    // A pipe reports no size, so the reading is bounded too.
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    limits::check_file_size(&name, bytes.len() as u64)?;
    Ok(bytes)
}

/// Reads Minibex constraints with no blocks around them.
///
/// The variables are the given ones, and then every other name, unbounded, in order of appearance.
///
/// ```
/// # use boxwood_frontend::{Domain, read_inline};
/// let model = read_inline("x^2 + y^2 = 1; y = x^2", &[("y", Domain::exact(0.0, 2.0))])?.model;
/// assert_eq!([&*model.variables[0].name, &*model.variables[1].name], ["y", "x"]);
/// # Ok::<(), boxwood_frontend::ModelError>(())
/// ```
pub fn read_inline(text: &str, domains: &[(&str, Domain)]) -> Result<Parsed, ModelError> {
    Reader::new().read_inline(text, domains)
}

/// Reads one expression, such as `x^3 - x`, as a model's objective. Its variables are as in [`read_inline`].
pub fn read_expression(text: &str, domains: &[(&str, Domain)]) -> Result<Parsed, ModelError> {
    Reader::new().read_expression(text, domains)
}

/// Reads one end of a [`Domain`], such as `0.1`, `2*pi`, `-oo` or `inf`, and returns the two doubles around it.
pub fn read_bound(text: &str) -> Result<[f64; 2], ModelError> {
    read_end(text).map(|end| end.lower)
}

fn read_end(text: &str) -> Result<Domain, ModelError> {
    let source = Source::decode("<bound>", text.as_bytes())?;
    let arena = Bump::new();
    let bound = || {
        let mut parser = Parser::new(source.text(), Dialect::Inline, &arena, SHALLOW_NESTING)?;
        let term = parser.lone_expression()?;
        Expander::new(&source, parser.finish(), false).lone_bound(&term)
    };
    bound().map_err(|fault| source.error(fault))
}

impl Domain {
    /// The domain between two ends, each an exact constant such as `0.1` or `2*pi`, or else `-inf` or `inf`.
    pub fn parse(lower: &str, upper: &str) -> Result<Self, ModelError> {
        let domain = read_end(lower)?.up_to(read_end(upper)?);
        let fault = match domain.inner() {
            _ if domain.is_empty() => "is empty",
            [lo, hi] if lo <= hi => return Ok(domain),
            _ => match is_at_most(lower, upper)? {
                Some(true) => return Ok(domain),
                Some(false) => "is empty",
                None => "may be empty: its ends are too close to tell which is greater",
            },
        };
        Err(Diagnostic::unplaced("<bound>", format!("the domain from {lower} to {upper} {fault}")))
    }
}

/// Whether one finite bound is at most another, if that can be told.
fn is_at_most(lower: &str, upper: &str) -> Result<Option<bool>, ModelError> {
    let (mut first, second) = (read_expression(lower, &[])?.model, read_expression(upper, &[])?.model);
    Ok(first.objective.zip(second.objective).and_then(|(lower, upper)| {
        let upper = first.graph.import(&second.graph, [upper], |leaf| leaf)[upper];
        first.graph.is_at_most(lower, upper)
    }))
}
