//! Reading a program. The reader knows the syntax alone, and leaves every other check to the verifier.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::tokens::{Tokens, unexpected};
use super::{ROLES, TITLE, VERSION, keyword};
use crate::verify::Place;
use crate::{
    Binary, Constant, ConstantId, Constraint, Draft, Input, Instruction, Program, Reg, Relation, Term, Terms, Unary,
};

/// Why a text is not a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    line: usize,
    reason: String,
}

impl ReadError {
    /// The line at fault, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.reason)
    }
}

impl std::error::Error for ReadError {}

impl FromStr for Program {
    type Err = ReadError;

    /// Reads the text form, and verifies it.
    fn from_str(text: &str) -> Result<Self, ReadError> {
        let numbered = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(Tokens));
        let mut lines = numbered.filter(|(_, tokens)| !tokens.peek().is_empty());
        let (line, first) = lines.next().unwrap_or((1, Tokens("")));
        check_version(first).map_err(|reason| ReadError { line, reason })?;
        let mut reader = Reader { line, ..Reader::default() };
        for (line, tokens) in lines {
            reader.line = line;
            reader.statement(tokens).map_err(|reason| ReadError { line, reason })?;
        }
        if reader.open.is_some() {
            return Err(ReadError { line: reader.line, reason: "the last constraint lacks its `require`".into() });
        }
        Self::new(reader.draft).map_err(|invalid| {
            let line = reader.places.iter().find(|entry| entry.0 == invalid.place).map_or(reader.line, |entry| entry.1);
            ReadError { line, reason: invalid.to_string() }
        })
    }
}

fn check_version(mut tokens: Tokens<'_>) -> Result<(), String> {
    if !TITLE.split(' ').all(|word| tokens.word() == word) {
        return Err(format!("bytecode must start with `{TITLE} {VERSION}`"));
    }
    match tokens.word() {
        VERSION => tokens.expect(""),
        other => Err(unexpected(&format!("version {VERSION}, the only one that this release reads"), other)),
    }
}

fn table_index(length: usize) -> Result<u32, String> {
    u32::try_from(length).map_err(|_| format!("a table has more than {} entries", u32::MAX))
}

#[derive(Default)]
struct Reader {
    draft: Draft,
    /// The source and first instruction of a constraint whose `require` is still to come.
    open: Option<(Arc<str>, usize)>,
    known_constants: HashMap<[u64; 2], ConstantId>,
    line: usize,
    /// The line of each entry of the draft.
    places: Vec<(Place, usize)>,
}

impl Reader {
    fn statement(&mut self, mut tokens: Tokens<'_>) -> Result<(), String> {
        let tokens = &mut tokens;
        let inputs = self.draft.inputs.len();
        match self.open.clone() {
            Some((source, start)) if tokens.peek() == "require" => self.requirement(tokens, source, start)?,
            Some((_, start)) => {
                Self::target(tokens, inputs + self.draft.code.len() - start, "require")?;
                self.mark(Place::Instruction(self.draft.code.len()));
                let instruction = self.instruction(tokens)?;
                self.draft.code.push(instruction);
            }
            None if tokens.peek() == "constraint" || !self.draft.constraints.is_empty() => {
                tokens.expect("constraint")?;
                tokens.expect(&self.draft.constraints.len().to_string())?;
                self.open = Some((tokens.quoted()?.into(), self.draft.code.len()));
            }
            None => {
                Self::target(tokens, inputs, "constraint")?;
                let word = tokens.word();
                let role = ROLES.into_iter().find(|&role| keyword(role) == word);
                let role = role.ok_or_else(|| unexpected("`variable`, `parameter` or `auxiliary`", word))?;
                self.mark(Place::Input(inputs));
                self.draft.inputs.push(Input { name: tokens.quoted()?.into(), role });
            }
        }
        tokens.expect("")
    }

    /// Reads `rN =`, where N must be the next free register.
    fn target(tokens: &mut Tokens<'_>, next: usize, alternative: &str) -> Result<(), String> {
        let word = tokens.peek();
        if tokens.register().map(Reg::index) != Ok(next) {
            return Err(unexpected(&format!("`r{next}` or `{alternative}`"), word));
        }
        tokens.expect("=")
    }

    fn requirement(&mut self, tokens: &mut Tokens<'_>, source: Arc<str>, start: usize) -> Result<(), String> {
        tokens.word();
        let value = tokens.register()?;
        let relation = match tokens.word() {
            "=" if tokens.peek().starts_with('r') => Relation::Defines(tokens.register()?),
            "=" => tokens.expect("0").map(|()| Relation::Zero)?,
            "<=" => tokens.expect("0").map(|()| Relation::NonPositive)?,
            "<" => tokens.expect("0").map(|()| Relation::Negative)?,
            other => return Err(unexpected("`=`, `<=` or `<`", other)),
        };
        self.mark(Place::Constraint(self.draft.constraints.len()));
        self.draft.constraints.push(Constraint { code: start..self.draft.code.len(), value, relation, source });
        self.open = None;
        Ok(())
    }

    fn instruction(&mut self, tokens: &mut Tokens<'_>) -> Result<Instruction, String> {
        Ok(match tokens.word() {
            "constant" => Instruction::Constant(self.constant(tokens)?),
            "occurrence" => Instruction::Occurrence(tokens.register()?),
            "linear" => Instruction::Linear(self.constant(tokens)?, self.terms(tokens)?),
            "power" => Instruction::Power(tokens.register()?, tokens.parse("a 32-bit integer")?),
            "chi" => Instruction::Chi(tokens.register()?, tokens.register()?, tokens.register()?),
            word => match (Unary::from_mnemonic(word), Binary::from_mnemonic(word)) {
                (Some(op), _) => Instruction::Unary(op, tokens.register()?),
                (_, Some(op)) => Instruction::Binary(op, tokens.register()?, tokens.register()?),
                _ => return Err(unexpected("an operation", word)),
            },
        })
    }

    fn constant(&mut self, tokens: &mut Tokens<'_>) -> Result<ConstantId, String> {
        let constant = tokens.constant()?;
        let fresh = ConstantId(table_index(self.draft.constants.len())?);
        let id = *self.known_constants.entry([constant.lo.to_bits(), constant.hi.to_bits()]).or_insert(fresh);
        if id == fresh {
            self.mark(Place::Constant(self.draft.constants.len()));
            self.draft.constants.push(constant);
        }
        Ok(id)
    }

    fn terms(&mut self, tokens: &mut Tokens<'_>) -> Result<Terms, String> {
        let start = table_index(self.draft.terms.len())?;
        loop {
            let coefficient = match tokens.word() {
                "+" => tokens.constant()?,
                "-" => tokens.constant().map(|Constant { lo, hi }| Constant { lo: -hi, hi: -lo })?,
                "" => return Ok(Terms { start, end: table_index(self.draft.terms.len())? }),
                other => return Err(unexpected("`+` or `-`, and then a space", other)),
            };
            tokens.expect("*")?;
            self.mark(Place::Term(self.draft.terms.len()));
            self.draft.terms.push(Term { coefficient, operand: tokens.register()? });
        }
    }

    fn mark(&mut self, place: Place) {
        self.places.push((place, self.line));
    }
}
