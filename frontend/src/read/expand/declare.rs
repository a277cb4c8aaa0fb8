//! Declarations of names, and of variables in particular.

use std::sync::Arc;

use boxwood_isa::Unary;

use super::Expander;
use super::interval::Ends;
use super::scope::Meaning;
use super::value::{Shape, Value};
use crate::read::diagnostic::{Result, Span, Topic, one_line};
use crate::read::lexer;
use crate::read::limits::{MAX_ENTRIES, NAMED_WORK};
use crate::read::names::NameKey;
use crate::read::syntax::{Declaration, Form, Name, Term, Values};
use crate::{Comparison, Domain, Expr, Node, Quantity};

/// The names that would be variables in inline text, and what their author may have taken them for.
const MISTAKEN_NAMES: [(&str, &str); 2] = [
    ("e", "Euler's number: write `exp(1)` for that, and `exp(x)` for `e^x`"),
    ("i", "the imaginary unit: every number is real unless some unknown is named as complex, as by `--complex z`"),
];

impl<'a> Expander<'a> {
    pub(super) fn declare(&mut self, name: Name, meaning: Meaning<'a>) -> Result<()> {
        let word = || one_line(self.names.resolve(name.key));
        if matches!(self.names.resolve(name.key), "oo" | "inf" | "∞") {
            return name.span.fail(format!("`{}` means infinity, and cannot be declared", word()));
        }
        match self.scope.get(name.key).map(|earlier| earlier.span) {
            Some(Span::NOWHERE) => return name.span.fail(format!("`{}` is given twice", word())),
            Some(span) => {
                return name.span.fail(format!("`{}` is already declared, on line {}", word(), self.source.line(span)));
            }
            None => self.scope.bind(name.key, name.span, meaning),
        }
        Ok(())
    }

    pub(super) fn shape(&mut self, declaration: Declaration<'a>) -> Result<Shape> {
        let mut sizes = [1; 2];
        for (size, term) in sizes.iter_mut().zip(declaration.sizes) {
            *size = match self.integer(term, "a size")? {
                wanted @ ..=0 => return term.span.fail(format!("a size is at least 1, and this is {wanted}")),
                wanted => usize::try_from(wanted).unwrap_or(usize::MAX),
            };
        }
        let shape = Shape { rows: sizes[0], columns: sizes[1] };
        check_size(shape, declaration.name.span)?;
        Ok(shape)
    }

    /// Evaluates what fills a declaration: a value of its shape, or a scalar.
    pub(super) fn filling(&mut self, name: Name, shape: Shape, term: &Term<'a>) -> Result<Value> {
        let value = self.evaluate(term)?;
        if value.shape() != shape && value.shape() != Shape::SCALAR {
            let (name, found) = (self.quote(name.span), value.shape());
            let hint = if found == shape.transposed() { "; `,` makes a row and `;` a column" } else { "" };
            return term.span.fail(format!("`{name}` is {shape}, but this is {found}{hint}"));
        }
        Ok(value)
    }

    pub(super) fn variable(
        &mut self,
        declaration: Declaration<'a>,
        domain: Option<&Term<'a>>,
        values: Values,
    ) -> Result<()> {
        let (name, shape) = (declaration.name, self.shape(declaration)?);
        let whole = domain.map_or(name.span, |term| name.span.to(term.span));
        let mut members = Vec::new();
        let mut each = None;
        let word = self.names.resolve(name.key).to_owned();
        let rectangle =
            domain.filter(|_| self.is_complex_name(&word)).map(|term| self.rectangle(term)).transpose()?.flatten();
        let common = match domain {
            _ if rectangle.is_some() => Domain::ENTIRE,
            None if values == Values::Binary => Domain::exact(0.0, 1.0),
            None => Domain::ENTIRE,
            Some(term @ Term { form: Form::Interval(_), .. }) => {
                let ends = self.range(term)?;
                self.domain(ends, term.span)?
            }
            Some(Term { form: Form::Set(terms), span }) => {
                members = terms.iter().map(|term| self.range(term)).collect::<Result<_>>()?;
                let hull = self.hull(&members);
                self.domain(hull, *span)?
            }
            Some(term) => {
                each = Some((self.filling(name, shape, term)?, term.span));
                Domain::ENTIRE
            }
        };
        self.declarations.push((name.span, self.model.variables.len()));
        let value = self.fill(shape, name.span, |this, row, column| {
            let mut domain = common;
            if let Some((domains, span)) = &each {
                let ends = this.ends(domains.at(row, column), *span)?;
                domain = this.domain(ends, *span)?;
            }
            let entry_name = this.entry_name(declaration, shape, row, column)?;
            this.new_unknown(&word, entry_name, rectangle.unwrap_or([domain; 2]), name.span)
        })?;
        self.restrict(value.at(0, 0), &members, values, whole)?;
        self.declare(name, Meaning::Variable(value))
    }

    /// Adds the constraints that keep a variable in a set, or among the integers.
    fn restrict(&mut self, variable: Expr, members: &[Ends], values: Values, span: Span) -> Result<()> {
        let mut conditions = Vec::new();
        if !members.is_empty() {
            conditions.push(self.member_of(variable, members, span)?);
        }
        let is_integer = |ends: &Ends| ends.point().and_then(|point| self.build.as_integer(point)).is_some();
        if values != Values::Real && (members.is_empty() || !members.iter().all(is_integer)) {
            conditions.push((self.build.unary(Unary::Saw, variable), Comparison::Equal));
        }
        self.record(&conditions, span)
    }

    /// Declares a variable that the caller names beside the text.
    pub fn give_variable(&mut self, word: &str, domain: Domain) -> Result<()> {
        let span = Span::NOWHERE;
        if !lexer::is_name(word) {
            return span.fail(format!("`{}` cannot be the name of a variable", one_line(word)));
        }
        domain.check(word).map_err(|fault| span.fault(fault))?;
        let key = self.names.intern(word);
        self.declarations.push((span, self.model.variables.len()));
        let variable = self.new_unknown(word, word.into(), [domain; 2], span)?;
        self.declare(Name { key, span }, Meaning::Variable(Value::Scalar(variable)))
    }

    /// The variable that an undeclared name stands for, if the text may have such.
    pub(super) fn free_variable(&mut self, key: NameKey, span: Span) -> Result<Option<Expr>> {
        let Some(free) = &self.free_variables else { return Ok(None) };
        if let Some(&known) = free.get(&key) {
            return Ok(Some(known));
        }
        if let Some(&(word, mistaken)) = MISTAKEN_NAMES.iter().find(|(word, _)| *word == self.names.resolve(key)) {
            self.warnings.add_about(Topic::FreeName(word), span, || {
                format!("`{word}` is a variable here, and not {mistaken}; if you mean a variable, give it a domain")
            });
        }
        self.declarations.push((span, self.model.variables.len()));
        let word = Arc::<str>::from(self.names.resolve(key));
        let variable = self.new_unknown(&word, word.clone(), [Domain::ENTIRE; 2], span)?;
        self.free_variables.get_or_insert_default().insert(key, variable);
        Ok(Some(variable))
    }

    pub(super) fn new_variable(&mut self, name: Arc<str>, domain: Domain, span: Span) -> Result<Expr> {
        let index = self.model.variables.len();
        if index == MAX_ENTRIES {
            return span.fail(format!("the model has more variables than the limit of {MAX_ENTRIES}"));
        }
        self.model.variables.push(Quantity { name, domain });
        Ok(self.build.insert(Node::Variable(index as u32)))
    }

    pub(super) fn entry_name(
        &mut self,
        declaration: Declaration,
        shape: Shape,
        row: usize,
        column: usize,
    ) -> Result<Arc<str>> {
        let name = self.names.resolve(declaration.name.key);
        self.build.spend(NAMED_WORK / 2 + name.len() / 4, declaration.name.span)?;
        Ok(match declaration.sizes {
            [] => name.into(),
            _ => indexed_name(name, shape, row, column).into(),
        })
    }
}

pub(super) fn indexed_name(name: &str, shape: Shape, row: usize, column: usize) -> String {
    if shape.rows == 1 || shape.columns == 1 {
        format!("{name}({})", row + column + 1)
    } else {
        format!("{name}({},{})", row + 1, column + 1)
    }
}

pub(super) fn check_size(shape: Shape, span: Span) -> Result<()> {
    if shape.len() > MAX_ENTRIES {
        return span.fail(format!("this is {shape}, and the limit is {MAX_ENTRIES} entries"));
    }
    Ok(())
}
