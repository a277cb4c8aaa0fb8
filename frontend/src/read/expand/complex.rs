//! Complex unknowns, the imaginary unit, and the functions that take a complex number apart.

use std::sync::Arc;

use boxwood_isa::Binary;

use super::Expander;
use super::interval::Ends;
use super::value::Value;
use crate::complex::{Parts, Splitter};
use crate::read::diagnostic::{Result, Span, one_line};
use crate::read::limits::MAX_ENTRIES;
use crate::read::syntax::{Form, Term};
use crate::{Domain, Expr, Model, Node, PART_SUFFIXES};

/// The state of a model that has complex unknowns.
pub(super) struct Complex<'a> {
    pub splitter: Splitter,
    /// The names that are to be complex, each with whether it has been declared.
    names: Vec<(&'a str, bool)>,
    unknowns: Vec<Expr>,
    /// The equations that every solution satisfies, before they were split.
    pub equations: Vec<Expr>,
    /// Those of the constraint that is being expanded.
    pub compared: Vec<Expr>,
}

impl<'a> Expander<'a> {
    /// Makes the variables of these names complex, once they are declared.
    pub fn expect_complex(&mut self, names: &'a [String]) -> Result<()> {
        if !names.is_empty() {
            let unit = self.parameter(Ends { lower: None, upper: None }, Span::NOWHERE)?;
            let (splitter, names) =
                (Splitter::new(&mut self.build.graph, unit), names.iter().map(|name| (&**name, false)));
            self.complex = Some(Complex {
                splitter,
                names: names.collect(),
                unknowns: Vec::new(),
                equations: Vec::new(),
                compared: Vec::new(),
            });
        }
        Ok(())
    }

    pub fn check_complex_names(&self) -> Result<()> {
        match self.complex.iter().flat_map(|complex| &complex.names).find(|(_, is_declared)| !is_declared) {
            Some((name, _)) => Span::NOWHERE.fail(format!("`{}` is to be complex, but is no variable", one_line(name))),
            None => Ok(()),
        }
    }

    pub(super) fn imaginary_unit(&self) -> Option<Expr> {
        self.complex.as_ref().map(|complex| complex.splitter.unit)
    }

    pub(super) fn is_complex_name(&self, word: &str) -> bool {
        self.complex.iter().flat_map(|complex| &complex.names).any(|&(name, _)| name == word)
    }

    /// A new unknown, which is an entry of the variable `word`. A real one has the first of the domains.
    pub(super) fn new_unknown(
        &mut self,
        word: &str,
        entry: Arc<str>,
        domains: [Domain; 2],
        span: Span,
    ) -> Result<Expr> {
        if !self.is_complex_name(word) {
            return self.new_variable(entry, domains[0], span);
        }
        let mut part = |k: usize| self.new_variable(format!("{entry}{}", PART_SUFFIXES[k]).into(), domains[k], span);
        let (re, im) = (part(0)?, part(1)?);
        let complex = self.complex.as_mut().expect("the name is complex");
        complex.names.iter_mut().for_each(|(name, is_declared)| *is_declared |= *name == word);
        let unknown = complex.splitter.join(&mut self.build.graph, re, im);
        complex.unknowns.push(unknown);
        Ok(unknown)
    }

    /// The domains of the two parts, if an interval such as `[-1 - i, 1 + 2*i]` gives the corners of a rectangle.
    pub(super) fn rectangle(&mut self, domain: &Term<'a>) -> Result<Option<[Domain; 2]>> {
        let Form::Interval([first, last]) = domain.form else { return Ok(None) };
        if [first, last].iter().any(|corner| matches!(corner.form, Form::Infinity { .. })) {
            return Ok(None);
        }
        let mut corner = |term| self.scalar(term).and_then(|corner| self.parts(corner, domain.span));
        let corners = [corner(first)?, corner(last)?];
        if corners.iter().all(|corner| corner.im.is_none()) {
            return Ok(None);
        }
        let [first, last] = corners.map(|corner| corner.written(&mut self.build.graph));
        let side = |k: usize| self.domain(Ends { lower: Some(first[k]), upper: Some(last[k]) }, domain.span);
        Ok(Some([side(0)?, side(1)?]))
    }

    pub(super) fn parts(&mut self, expr: Expr, span: Span) -> Result<Parts> {
        let Some(complex) = &mut self.complex else { return Ok(Parts { re: Some(expr), im: None }) };
        let parts = self.build.within_limit(span, |graph, limit| complex.splitter.split(graph, expr, limit))?;
        parts.map_err(|name| span.fault(format!("`{name}` takes no complex argument")))
    }

    /// An expression without the imaginary unit, where only a real number makes sense.
    pub(super) fn real(&mut self, expr: Expr, span: Span) -> Result<Expr> {
        match self.parts(expr, span)? {
            Parts { re: Some(real), im: None } => Ok(real),
            _ => span.fail("this needs a real number, and has a complex one; take its `re`, `im` or `abs`"),
        }
    }

    /// The value of a call, if its function has a meaning of its own on complex numbers.
    pub(super) fn complex_call(&mut self, target: &Term<'a>, arguments: &[Term<'a>]) -> Result<Option<Value>> {
        let (Some(unit), Form::Name(key), span) = (self.imaginary_unit(), target.form, target.span) else {
            return Ok(None);
        };
        let word =
            ["re", "im", "conj", "arg", "norm", "hypot"].into_iter().find(|&word| word == self.names.resolve(key));
        let Some(word) = word.filter(|_| self.scope.get(key).is_none()) else { return Ok(None) };
        if word != "hypot" && arguments.len() != 1 {
            return span.fail(format!("`{word}` takes 1 argument, and has {} here", arguments.len()));
        }
        let values = arguments.iter().map(|term| self.evaluate(term)).collect::<Result<Vec<_>>>()?;
        if matches!(word, "norm" | "hypot") {
            let mut sizes = Vec::new();
            for entry in values.iter().flat_map(Value::entries) {
                sizes.extend(self.parts_of_argument(entry, span)?);
            }
            return self
                .build
                .call("hypot", &sizes)
                .map(|norm| Some(Value::Scalar(norm)))
                .map_err(|fault| span.fault(fault));
        }
        let value = self.fill(values[0].shape(), span, |this, row, column| {
            let [re, im] = this.parts_of_argument(values[0].at(row, column), span)?;
            Ok(match word {
                "re" => this.only_where_defined(re, im, span)?,
                "im" => this.only_where_defined(im, re, span)?,
                "arg" => this.build.binary(Binary::Atan2, im, re),
                _ => {
                    let imaginary = this.build.mul(unit, im);
                    this.build.sub(re, imaginary)
                }
            })
        });
        value.map(Some)
    }

    /// A function that differentiates has stand-ins for its arguments, and those would pass for real numbers.
    fn parts_of_argument(&mut self, expr: Expr, span: Span) -> Result<[Expr; 2]> {
        let nodes = if self.placeholders > 0 { self.build.walk(expr, span)? } else { Vec::new() };
        if nodes.iter().any(|&node| matches!(self.build.node(node), Node::Variable(k) if k as usize > MAX_ENTRIES)) {
            return span.fail(format!("a function that uses `diff` cannot take `{}` of an argument", self.quote(span)));
        }
        Ok(self.parts(expr, span)?.written(&mut self.build.graph))
    }

    /// One part of a number, made undefined wherever the other is.
    fn only_where_defined(&mut self, kept: Expr, dropped: Expr, span: Span) -> Result<Expr> {
        let own = self.build.walk(kept, span)?;
        let has_choice = own.iter().any(|&node| matches!(self.build.node(node), Node::Chi(..)));
        let others =
            self.build.walk(dropped, span)?.into_iter().filter(|node| has_choice || own.binary_search(node).is_err());
        if !others.into_iter().any(|node| self.build.may_be_undefined(node)) {
            return Ok(kept);
        }
        let guard = self.build.zero_where_defined(dropped);
        Ok(self.build.add(kept, guard))
    }

    /// The equations in the unknowns themselves, if all are complex and there is one equation for each.
    pub(super) fn unsplit(&mut self) -> Option<Model> {
        let Complex { splitter, unknowns, equations, .. } = self.complex.as_ref()?;
        let is_square = 2 * unknowns.len() == self.model.variables.len() && equations.len() == unknowns.len();
        is_square.then(|| splitter.unsplit(&mut self.build.graph, unknowns, equations))?
    }
}
