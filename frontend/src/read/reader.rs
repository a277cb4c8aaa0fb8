//! Reading a model with what the caller adds to its text: complex unknowns, and values to show.

use std::path::Path;

use bumpalo::Bump;

use super::diagnostic::{Diagnostic, Fault, ModelError, Result, Source, one_line};
use super::expand::Expander;
use super::lexer::Dialect;
use super::limits::{MAX_NESTING, SHALLOW_NESTING, STACK_PER_LEVEL};
use super::parse::Parser;
use super::{Language, Parsed, load, nl, sniff};
use crate::{Derived, Domain, Model};

/// Reads models that have complex unknowns, or values to show at their solutions.
///
/// ```
/// # use boxwood_frontend::Reader;
/// let parsed = Reader::new().complex("z").show("size = abs(z)").read_inline("z^2 = i", &[])?;
/// assert_eq!([&*parsed.model.variables[0].name, &*parsed.model.variables[1].name], ["z.re", "z.im"]);
/// assert!(parsed.derived.names().eq(["size"]));
/// # Ok::<(), boxwood_frontend::ModelError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    complex: Vec<String>,
    shown: Vec<String>,
    swept: Option<(String, Domain)>,
}

/// What a text should hold.
#[derive(Clone, Copy)]
enum Goal<'a> {
    System,
    Expression,
    /// Nothing that counts: the model is this one.
    Values(&'a Model),
}

impl Reader {
    /// A reader of real models, which shows nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes a variable, or each entry of an array, complex. `z` becomes the real variables `z.re` and `z.im`.
    ///
    /// The text can then use `i`, `re`, `im`, `conj` and `arg`, unless it declares those names.
    #[must_use]
    pub fn complex(mut self, name: &str) -> Self {
        self.complex.push(name.into());
        self
    }

    /// Adds `name = expression`, or just an expression, to [`Parsed::derived`].
    ///
    /// It may use the model's variables, constants, functions, aliases, and temporary symbols outside loops.
    #[must_use]
    pub fn show(mut self, definition: &str) -> Self {
        self.shown.push(definition.into());
        self
    }

    /// Reads a constant as [`read_with_parameter`](crate::read_with_parameter) does.
    #[doc(hidden)]
    #[must_use]
    pub fn sweep(self, constant: &str, range: Domain) -> Self {
        Self { swept: Some((constant.into(), range)), ..self }
    }

    /// As [`read`](crate::read).
    pub fn read(&self, name: &str, bytes: &[u8], language: Option<Language>) -> Result<Parsed, ModelError> {
        let refuse = |message| Diagnostic::unplaced(name, message);
        self.swept.iter().try_for_each(|(constant, range)| range.check(constant)).map_err(refuse)?;
        let parsed = if language.is_none() && nl::has_extension(Path::new(name)) {
            self.read_nl(name, bytes, None)?
        } else {
            let source = Source::decode(name, bytes)?;
            let dialect = match language.or_else(|| Language::from_extension(name)) {
                Some(Language::Minibex) => Dialect::Minibex,
                Some(Language::RealPaver) => Dialect::RealPaver,
                None => sniff::dialect(source.text()),
            };
            self.translate(source, dialect, Goal::System, &[])?
        };
        if let Some((constant, _)) = &self.swept
            && !parsed.model.variables.iter().chain(&parsed.model.parameters).any(|each| *each.name == **constant)
        {
            let constant = one_line(constant);
            return Err(refuse(format!("no constraint depends on a scalar constant or a variable `{constant}`")));
        }
        Ok(parsed)
    }

    /// As [`read_file`](crate::read_file).
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Parsed, ModelError> {
        self.read_loaded(path.as_ref(), &load(path.as_ref())?)
    }

    /// As [`read_file`](Self::read_file), for a caller that has the file's contents already.
    #[doc(hidden)]
    pub fn read_loaded(&self, path: &Path, bytes: &[u8]) -> Result<Parsed, ModelError> {
        let name = path.to_string_lossy();
        if nl::has_extension(path) { self.read_nl(&name, bytes, Some(path)) } else { self.read(&name, bytes, None) }
    }

    /// As [`read_inline`](crate::read_inline). The domain of a complex unknown is that of both its parts.
    pub fn read_inline(&self, text: &str, domains: &[(&str, Domain)]) -> Result<Parsed, ModelError> {
        self.translate(Source::decode("<inline>", text.as_bytes())?, Dialect::Inline, Goal::System, domains)
    }

    /// As [`read_expression`](crate::read_expression).
    pub fn read_expression(&self, text: &str, domains: &[(&str, Domain)]) -> Result<Parsed, ModelError> {
        self.translate(Source::decode("<inline>", text.as_bytes())?, Dialect::Inline, Goal::Expression, domains)
    }

    fn read_nl(&self, name: &str, bytes: &[u8], path: Option<&Path>) -> Result<Parsed, ModelError> {
        if !self.complex.is_empty() {
            return Err(Diagnostic::unplaced(name, "the variables of a .nl file cannot be complex".into()));
        }
        let parsed = nl::read(name, bytes, path)?.0;
        Ok(Parsed { derived: Derived::parse(&parsed.model, &self.shown)?, ..parsed })
    }

    /// Parsing and expanding recurse, so the rare text that nests deeply is read again on a thread with a large stack.
    fn translate(
        &self,
        mut source: Source,
        dialect: Dialect,
        goal: Goal,
        given: &[(&str, Domain)],
    ) -> Result<Parsed, ModelError> {
        source.append(&self.shown)?;
        let attempt = |nesting| self.attempt(&source, dialect, goal, given, nesting);
        let retry = |fault: Fault| {
            if !fault.is_too_deep() {
                return Err(fault);
            }
            std::thread::scope(|scope| {
                let roomy = std::thread::Builder::new().stack_size(MAX_NESTING * STACK_PER_LEVEL);
                let reader = roomy.spawn_scoped(scope, || attempt(MAX_NESTING)).map_err(|_| fault)?;
                reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        };
        attempt(SHALLOW_NESTING).or_else(retry).map_err(|fault| source.error(fault))
    }

    fn attempt(
        &self,
        source: &Source,
        dialect: Dialect,
        goal: Goal,
        given: &[(&str, Domain)],
        nesting: usize,
    ) -> Result<Parsed> {
        let arena = Bump::new();
        let mut parser = Parser::new(source.model_text(), dialect, &arena, nesting)?;
        let statements = match (goal, dialect) {
            (Goal::Values(_), _) => Vec::new(),
            (Goal::Expression, _) => vec![parser.lone_objective()?],
            (Goal::System, Dialect::Minibex) => parser.minibex()?,
            (Goal::System, Dialect::RealPaver) => parser.realpaver()?,
            (Goal::System, Dialect::Inline) => parser.inline()?,
        };
        let shown =
            source.shown().iter().map(|&piece| parser.shown(source.text(), piece)).collect::<Result<Vec<_>>>()?;
        let mut expander = Expander::new(source, parser.finish(), dialect == Dialect::Inline);
        if let Goal::Values(model) = goal {
            return Ok(Parsed {
                derived: expander.show_in(model, &shown)?,
                model: Model::default(),
                warnings: Vec::new(),
            });
        }
        expander.expect_complex(&self.complex)?;
        given.iter().try_for_each(|&(name, domain)| expander.give_variable(name, domain))?;
        if let Some((constant, range)) = &self.swept {
            expander.sweep(constant, *range);
        }
        expander.run(&statements)?;
        expander.check_complex_names()?;
        expander.show(&shown)?;
        Ok(expander.finish())
    }
}

impl Derived {
    /// Reads definitions such as `pH = -log10(H)` for a model that has no text, as one from a builder.
    ///
    /// They can use those of its variables and parameters whose names are plain words.
    pub fn parse(model: &Model, definitions: &[impl AsRef<str>]) -> Result<Self, ModelError> {
        let reader = definitions.iter().fold(Reader::new(), |reader, definition| reader.show(definition.as_ref()));
        // A parser needs some text to start from.
        let source = Source::decode("<model>", b"0")?;
        Ok(reader.translate(source, Dialect::Inline, Goal::Values(model), &[])?.derived)
    }
}
