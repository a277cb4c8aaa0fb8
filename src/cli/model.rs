//! Loading a model from a file, from standard input or from the command line.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use boxwood_frontend::{Domain, ModelError, PART_SUFFIXES, Parsed, Quantity, Reader, decode};
use clap::{Args, ValueHint};

use super::exit::{Failure, tell};
use crate::io::notes;
use crate::isa::Program;
use crate::{Layout, Model};

/// The readers' own limit, which here stops an endless input.
const MAX_MIB: u64 = 64;
/// Room for most models, which then take one read.
const TYPICAL_BYTES: usize = 8 << 10;

#[derive(Args)]
pub struct ModelArguments {
    /// A Minibex, RealPaver or .nl file, `-` for standard input, or the constraints themselves, such as 'x^2 = 2'
    #[arg(value_name = "MODEL", value_hint = ValueHint::FilePath)]
    source: OsString,

    /// Set the domain of a variable or a parameter, such as x=-pi:2.5, or a=3 for one value (may be repeated)
    #[arg(long = "var", value_name = "NAME=LO:HI", value_parser = parse_domain)]
    domains: Vec<(String, Domain)>,

    /// Make these variables complex, and `i` the imaginary unit. --var then sets z.re, z.im, or both as z
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub complex: Vec<String>,

    /// The definitions of the values to show.
    #[arg(skip)]
    pub shown: Vec<String>,

    /// A constant that is read as a parameter with this range.
    #[arg(skip)]
    pub swept: Option<(String, Domain)>,
}

impl ModelArguments {
    /// What messages and results call the model.
    pub fn name(&self) -> String {
        match (self.path(), self.inline()) {
            (Some(path), _) => path.to_string_lossy().into_owned(),
            (None, Some(_)) => "<inline>".into(),
            (None, None) => "<stdin>".into(),
        }
    }

    /// The model's file, if it has one.
    pub fn path(&self) -> Option<&Path> {
        (self.source != "-" && self.inline().is_none()).then(|| Path::new(&self.source))
    }

    /// Reads the model, and prints the reader's warnings.
    pub fn load(&self) -> Result<Model, Failure> {
        self.load_with_values().map(|parsed| parsed.model)
    }

    /// As [`load`](Self::load), with the values in [`shown`](Self::shown) too.
    pub fn load_with_values(&self) -> Result<Parsed, Failure> {
        self.parsed_from(&self.read()?)
    }

    /// Reads the text form of a program, or else reads a model and compiles it.
    pub fn load_program(&self) -> Result<Program, Failure> {
        let bytes = self.read()?;
        let text = decode(&bytes);
        let first_line = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with(';'));
        if first_line.is_some_and(|line| line.split_whitespace().take(2).eq(["boxwood", "bytecode"])) {
            return text.parse().map_err(|error| Failure::in_file(Path::new(&self.name()), error));
        }
        Ok(self.parsed_from(&bytes)?.model.compile(Layout::Occurrences))
    }

    fn read(&self) -> Result<Vec<u8>, Failure> {
        match (self.path(), self.inline()) {
            (Some(path), _) => read_file(path),
            (None, Some(text)) => Ok(text.into()),
            (None, None) => read_bounded(Path::new(&self.name()), Ok(io::stdin())),
        }
    }

    fn parsed_from(&self, bytes: &[u8]) -> Result<Parsed, Failure> {
        let parsed = self.parse(bytes).map_err(|error| match notes::not_a_model(bytes) {
            Some(cause) => Failure::in_file(Path::new(&self.name()), cause),
            None => error.into(),
        })?;
        self.with_domains(parsed, bytes)
    }

    /// Applies `--var`, and prints the warnings that still hold.
    fn with_domains(&self, mut parsed: Parsed, bytes: &[u8]) -> Result<Parsed, Failure> {
        let Parsed { model, derived, warnings, .. } = &mut parsed;
        for (name, domain) in &self.domains {
            let quantities =
                model.variables.iter_mut().chain(&mut model.parameters).chain(&mut derived.model.parameters);
            let mut named = quantities.filter(|quantity| is_named(quantity, name)).peekable();
            if named.peek().is_none() {
                let hint = notes::constant_hint(name, bytes).map(|hint| format!(": {hint}")).unwrap_or_default();
                return Err(Failure::input(format!("--var: the model has no variable or parameter {name:?}{hint}")));
            }
            named.for_each(|quantity| quantity.domain = *domain);
        }
        if self.domains.is_empty() {
            warnings.iter().for_each(tell);
        } else {
            model.revise_warnings(&self.name(), warnings, &[]).iter().for_each(tell);
        }
        Ok(parsed)
    }

    /// As [`load_with_values`](Self::load_with_values), but an argument that is no model is read as an objective.
    pub fn load_or_expression(&self) -> Result<Parsed, Failure> {
        let Some(text) = self.text().filter(|&text| text != "-" && self.inline().is_none()) else {
            return self.load_with_values();
        };
        self.with_domains(self.reader().read_expression(text, &self.given())?, text.as_bytes())
    }

    /// The argument is the model's text if it compares something, and does not look like a file.
    fn inline(&self) -> Option<&str> {
        self.text().filter(|text| text.contains(['=', '<', '>', '≤', '≥', '≠']) || text.contains(" in "))
    }

    /// The argument, unless it looks like a file.
    fn text(&self) -> Option<&str> {
        let is_file = |text: &str| {
            [".bch", ".mbx", ".rp", ".nl"].iter().any(|end| text.ends_with(end)) || Path::new(text).exists()
        };
        self.source.to_str().filter(|text| !is_file(text))
    }

    /// The variables that bare constraints start with. The parts of a complex one get their own domains afterwards.
    fn given(&self) -> Vec<(&str, Domain)> {
        let domains = self.domains.iter().chain(&self.swept).map(|(name, domain)| (name.as_str(), *domain));
        domains.filter(|(name, _)| !PART_SUFFIXES.iter().any(|part| name.ends_with(part))).collect()
    }

    fn reader(&self) -> Reader {
        let reader = self.complex.iter().fold(Reader::new(), |reader, name| reader.complex(name.trim()));
        let reader = self.shown.iter().fold(reader, |reader, definition| reader.show(definition));
        self.swept.iter().fold(reader, |reader, (constant, range)| reader.sweep(constant, *range))
    }

    /// Text that is not in a file may be bare constraints, with no block of variables.
    fn parse(&self, bytes: &[u8]) -> Result<Parsed, ModelError> {
        if let Some(path) = self.path() {
            return self.reader().read_loaded(path, bytes);
        }
        let text = decode(bytes);
        let mut words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        if words.any(|word| word.eq_ignore_ascii_case("variables")) {
            return self.reader().read(&self.name(), bytes, None);
        }
        self.reader().read_inline(&text, &self.given())
    }
}

/// Whether a quantity is the one with a name, or one of its two parts.
fn is_named(quantity: &Quantity, name: &str) -> bool {
    quantity.name.strip_prefix(name).is_some_and(|rest| rest.is_empty() || PART_SUFFIXES.contains(&rest))
}

/// Reads a file of text that is no larger than a model may be.
pub fn read_file(path: &Path) -> Result<Vec<u8>, Failure> {
    read_bounded(path, File::open(path))
}

fn read_bounded(name: &Path, input: io::Result<impl Read>) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::with_capacity(TYPICAL_BYTES);
    match input.and_then(|input| input.take((MAX_MIB << 20) + 1).read_to_end(&mut bytes)) {
        Ok(size) if size as u64 <= MAX_MIB << 20 => Ok(bytes),
        Ok(_) => Err(Failure::in_file(name, format_args!("the file is over the limit of {MAX_MIB} MiB"))),
        Err(error) => Err(Failure::in_file(name, format_args!("cannot read the file: {error}"))),
    }
}

pub fn parse_domain(text: &str) -> Result<(String, Domain), String> {
    let expected = "expected NAME=LO:HI or NAME=VALUE, such as x=-1:2.5";
    let (name, ends) = text.split_once('=').ok_or(expected)?;
    let domain = match ends.split_once(':') {
        Some((lower, upper)) => Domain::parse(lower, upper).map_err(|error| error.message().to_owned())?,
        None => Domain::parse(ends, ends).map_err(|_| expected)?,
    };
    Ok((name.trim().to_owned(), domain))
}
