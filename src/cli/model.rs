//! Loading a model from a file, from standard input or from the command line.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::Path;

use boxwood_frontend::{Domain, Parsed, read, read_file, read_inline};
use clap::{Args, ValueHint};

use super::exit::{Failure, tell};
use crate::Model;

/// More than the readers accept, so that they refuse an endless input with their own message.
const MAX_INPUT_BYTES: u64 = 65 << 20;

#[derive(Args)]
pub struct ModelArguments {
    /// A Minibex or RealPaver file, `-` for standard input, or the constraints themselves, such as 'x^2 = 2'
    #[arg(value_name = "MODEL", value_hint = ValueHint::FilePath)]
    source: OsString,

    /// Set a variable's domain, such as x=-pi:2.5 (may be repeated)
    #[arg(long = "var", value_name = "NAME=LO:HI", value_parser = parse_domain)]
    domains: Vec<(String, Domain)>,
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
        let Parsed { mut model, warnings, .. } = match (self.path(), self.inline()) {
            (Some(path), _) => read_file(path)?,
            (None, Some(text)) => self.parse(text.as_bytes())?,
            (None, None) => self.parse(&read_standard_input()?)?,
        };
        warnings.iter().for_each(tell);
        for (name, domain) in &self.domains {
            let mut quantities = model.variables.iter_mut().chain(&mut model.parameters);
            let unknown = || Failure::input(format!("--var: the model has no variable or parameter {name:?}"));
            quantities.find(|quantity| *quantity.name == **name).ok_or_else(unknown)?.domain = *domain;
        }
        Ok(model)
    }

    /// The argument is the model's text if it compares something, and does not look like a file.
    fn inline(&self) -> Option<&str> {
        let text = self.source.to_str()?;
        let compares = text.contains(['=', '<', '>', '≤', '≥']) || text.contains(" in ");
        let is_file = || [".bch", ".mbx", ".rp"].iter().any(|end| text.ends_with(end)) || Path::new(text).exists();
        (compares && !is_file()).then_some(text)
    }

    /// Reads a whole model, or bare constraints if the text has no block of variables.
    fn parse(&self, bytes: &[u8]) -> Result<Parsed, Failure> {
        let text = boxwood_frontend::decode(bytes);
        let mut words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        if words.any(|word| word.eq_ignore_ascii_case("variables")) {
            return Ok(read(&self.name(), bytes, None)?);
        }
        let domains: Vec<_> = self.domains.iter().map(|(name, domain)| (name.as_str(), *domain)).collect();
        Ok(read_inline(&text, &domains)?)
    }
}

fn read_standard_input() -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let outcome = io::stdin().lock().take(MAX_INPUT_BYTES).read_to_end(&mut bytes);
    outcome.map_err(|error| Failure::input(format!("cannot read standard input: {error}")))?;
    Ok(bytes)
}

fn parse_domain(text: &str) -> Result<(String, Domain), String> {
    let parts = text.split_once('=').and_then(|(name, ends)| Some((name, ends.split_once(':')?)));
    let (name, (lower, upper)) = parts.ok_or("expected NAME=LO:HI, such as x=-1:2.5")?;
    let domain = Domain::parse(lower, upper).map_err(|error| error.message().to_owned())?;
    Ok((name.trim().to_owned(), domain))
}
