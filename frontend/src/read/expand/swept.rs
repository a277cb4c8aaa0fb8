//! Reading a model with one of its constants as a parameter, so that the result is right for each value of it.
//!
//! Elsewhere a parameter that bounds an interval stands for all its values at once. So a domain that the swept constant
//! bounds gets an inequality too, and any other interval that it bounds is refused.

use super::Expander;
use super::interval::Ends;
use super::value::Shape;
use crate::read::diagnostic::{Result, Span, one_line};
use crate::read::syntax::{Declaration, Form, Term, Values};
use crate::{Comparison, Domain, Expr, Node, Number};

pub(super) struct Swept {
    name: String,
    range: Domain,
    /// Set once the constant is declared.
    parameter: Option<Expr>,
    /// Whether the interval that is being read is a domain that will get its inequalities.
    is_followed: bool,
}

impl<'a> Expander<'a> {
    /// Has the constant or entry with this name read as a parameter.
    pub fn sweep(&mut self, name: &str, range: Domain) {
        self.swept = Some(Swept { name: name.into(), range, parameter: None, is_followed: false });
    }

    /// The parameter that replaces an entry of a constant, if that is the swept one.
    pub(super) fn swept_entry(
        &mut self,
        declaration: Declaration,
        shape: Shape,
        [row, column]: [usize; 2],
    ) -> Result<Option<Expr>> {
        let word = self.names.resolve(declaration.name.key);
        let Some(range) = self.swept.as_ref().filter(|swept| swept.name.starts_with(word)).map(|swept| swept.range)
        else {
            return Ok(None);
        };
        let name = self.entry_name(declaration, shape, row, column)?;
        if self.swept.as_ref().is_some_and(|swept| swept.name != *name) {
            return Ok(None);
        }
        let [lower, upper] = range.outer().map(|end| Some(self.build.number(Number::try_from(end).ok()?)));
        let parameter = self.parameter(Ends { lower, upper }, declaration.name.span)?;
        self.model.parameters.last_mut().expect("one was just added").name = name;
        self.swept.iter_mut().for_each(|swept| swept.parameter = Some(parameter));
        Ok(Some(parameter))
    }

    /// Whether an expression depends on the swept constant.
    pub(super) fn is_swept(&mut self, expr: Expr, span: Span) -> Result<bool> {
        let Some(parameter) = self.swept.as_ref().and_then(|swept| swept.parameter) else { return Ok(false) };
        Ok(self.build.constant(expr).is_none() && self.build.walk(expr, span)?.contains(&parameter))
    }

    /// Refuses expressions that depend on the swept constant, where they serve in a `role` that cannot follow it.
    pub(super) fn refuse_swept(&mut self, exprs: impl IntoIterator<Item = Expr>, role: &str, span: Span) -> Result<()> {
        for expr in exprs {
            if self.is_swept(expr, span)?
                && let Some(swept) = &self.swept
            {
                return span.fail(format!("`{}` cannot be swept, since {role} depends on it", one_line(&swept.name)));
            }
        }
        Ok(())
    }

    /// Refuses an interval whose written ends depend on the swept constant, unless it is a domain that follows them.
    pub(super) fn refuse_swept_ends(&mut self, ends: Ends, span: Span) -> Result<()> {
        if self.swept.as_ref().is_none_or(|swept| swept.is_followed) {
            return Ok(());
        }
        self.refuse_swept(ends.lower.into_iter().chain(ends.upper), "this interval or set", span)
    }

    /// Declares variables, with an inequality for each end of their domain that depends on the swept constant.
    pub(super) fn variable_in_sweep(
        &mut self,
        declaration: Declaration<'a>,
        domain: Option<&Term<'a>>,
        values: Values,
    ) -> Result<()> {
        let Some(term) = domain.filter(|term| self.swept.is_some() && !matches!(term.form, Form::Set(_))) else {
            return self.variable(declaration, domain, values);
        };
        if !matches!(term.form, Form::Interval(_)) {
            let domains = self.evaluate(term)?;
            self.refuse_swept(domains.entries(), "this domain, which is not written as `[a, b]`,", term.span)?;
            return self.variable(declaration, domain, values);
        }
        let (first, ends) = (self.model.variables.len(), self.written_ends(term)?);
        self.swept.iter_mut().for_each(|swept| swept.is_followed = true);
        self.variable(declaration, domain, values)?;
        self.swept.iter_mut().for_each(|swept| swept.is_followed = false);
        let mut rows = Vec::new();
        for (end, is_upper) in [(ends.lower, false), (ends.upper, true)] {
            let Some(end) = end else { continue };
            if !self.is_swept(end, term.span)? {
                continue;
            }
            for index in first..self.model.variables.len() {
                let variable = self.build.insert(Node::Variable(index as u32));
                let (less, more) = if is_upper { (variable, end) } else { (end, variable) };
                rows.push((self.build.difference(less, more), Comparison::AtMost));
            }
        }
        self.record(&rows, declaration.name.span.to(term.span))
    }
}
