//! Calls of the built-in functions and of the model's own.

mod matrix;

use boxwood_isa::Binary;
use rustc_hash::FxHashMap;

use super::Expander;
use super::scope::Meaning;
use super::value::Value;
use crate::graph::{arity, function_names};
use crate::read::diagnostic::{Result, Span};
use crate::read::limits::MAX_ENTRIES;
use crate::read::names::NameKey;
use crate::read::syntax::{Form, Function, Name, Term};
use crate::{Expr, Node};

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    /// One of the graph's functions of scalars, with the least and the most arguments that it takes.
    Scalar(usize, usize),
    Pow,
    Inf,
    Mid,
    Sup,
    Cross,
    Trace,
    Norm,
    Det,
    Diff,
}

const BUILTINS: [(&str, Builtin); 9] = [
    ("pow", Builtin::Pow),
    ("inf", Builtin::Inf),
    ("mid", Builtin::Mid),
    ("sup", Builtin::Sup),
    ("cross", Builtin::Cross),
    ("trace", Builtin::Trace),
    ("norm", Builtin::Norm),
    ("det", Builtin::Det),
    ("diff", Builtin::Diff),
];

pub(super) fn builtin_names() -> impl Iterator<Item = &'static str> {
    function_names().chain(BUILTINS.map(|(name, _)| name))
}

impl<'a> Expander<'a> {
    pub(super) fn builtin(&self, key: NameKey) -> Option<Builtin> {
        let word = self.names.resolve(key);
        let other = || BUILTINS.iter().find(|(name, _)| *name == word).map(|&(_, builtin)| builtin);
        arity(word).map(|counts| Builtin::Scalar(*counts.start(), *counts.end())).or_else(other)
    }

    /// `target(arguments)`, which is a call or an indexing. The model's own names hide the built-in ones.
    pub(super) fn apply(&mut self, target: &Term<'a>, arguments: &[Term<'a>], span: Span) -> Result<Value> {
        let Form::Name(key) = target.form else { return self.select(target, arguments, 1) };
        let name = Name { key, span: target.span };
        match self.scope.get(key).map(|binding| &binding.meaning) {
            Some(&Meaning::Function(function)) => self.call(function, name, arguments),
            Some(_) => self.select(target, arguments, 1),
            None => match self.builtin(key) {
                Some(builtin) => self.call_builtin(builtin, name, arguments, span),
                None if self.names.resolve(key) == "sum" => span.fail("a sum is written `sum(i = 1:n, e)`"),
                None => self.unknown_function(key, target.span),
            },
        }
    }

    fn check_count(&self, name: Name, given: usize, least: usize, most: usize) -> Result<()> {
        let wanted = match most {
            _ if (least..=most).contains(&given) => return Ok(()),
            1 => "1 argument".into(),
            usize::MAX => format!("{least} or more arguments"),
            _ if least < most => format!("{least} or {most} arguments"),
            _ => format!("{least} arguments"),
        };
        name.span.fail(format!("`{}` takes {wanted}, and has {given} here", self.quote(name.span)))
    }

    fn call_builtin(&mut self, builtin: Builtin, name: Name, arguments: &[Term<'a>], span: Span) -> Result<Value> {
        let (least, most) = match builtin {
            Builtin::Scalar(least, most) => (least, most),
            Builtin::Inf | Builtin::Mid | Builtin::Sup | Builtin::Trace | Builtin::Norm | Builtin::Det => (1, 1),
            Builtin::Pow | Builtin::Cross => (2, 2),
            Builtin::Diff => (2, usize::MAX),
        };
        self.check_count(name, arguments.len(), least, most)?;
        let (first, rest) = (&arguments[0], &arguments[1..]);
        Ok(Value::Scalar(match builtin {
            Builtin::Scalar(..) => {
                let values = arguments.iter().map(|term| self.scalar(term)).collect::<Result<Vec<_>>>()?;
                self.build.call(self.names.resolve(name.key), &values).map_err(|reason| span.fault(reason))?
            }
            Builtin::Pow => {
                let (base, exponent) = (self.scalar(first)?, self.scalar(&rest[0])?);
                self.power(base, exponent, rest[0].span)?
            }
            Builtin::Inf | Builtin::Mid | Builtin::Sup => self.point_of(builtin, first)?,
            Builtin::Norm => self.norm(first)?,
            Builtin::Det => self.determinant(first)?,
            Builtin::Cross => return self.cross(first, &rest[0], span),
            Builtin::Trace => return self.diagonal(first),
            Builtin::Diff => return self.jacobian(first, rest, span),
        }))
    }

    fn point_of(&mut self, which: Builtin, interval: &Term<'a>) -> Result<Expr> {
        let ends = self.range(interval)?;
        let point = match which {
            Builtin::Inf => ends.lower,
            Builtin::Sup => ends.upper,
            _ => ends.lower.zip(ends.upper).map(|(lower, upper)| {
                let (sum, two) = (self.build.add(lower, upper), self.build.number(2));
                self.build.div(sum, two)
            }),
        };
        point.ok_or_else(|| interval.span.fault("this interval is unbounded, so the value is not a real number"))
    }

    fn call(&mut self, function: &'a Function<'a>, name: Name, arguments: &[Term<'a>]) -> Result<Value> {
        self.check_count(name, arguments.len(), function.arguments.len(), function.arguments.len())?;
        self.build.spend(4, name.span)?;
        let values = arguments.iter().map(|term| self.evaluate(term)).collect::<Result<Vec<_>>>()?;
        let caller = self.scope.enter(name.key);
        let mut actual = FxHashMap::default();
        for ((declaration, mut value), term) in function.arguments.iter().zip(values).zip(arguments) {
            let shape = self.shape(*declaration)?;
            if value.shape() != shape {
                let (argument, found) = (self.quote(declaration.name.span), value.shape());
                return term.span.fail(format!("the argument `{argument}` is {shape}, but this is {found}"));
            }
            // A derivative by an argument must not see what was passed: two arguments may be the same variable.
            if function.differentiates {
                value = self.fill(shape, term.span, |this, row, column| {
                    let placeholder = this.placeholder();
                    actual.insert(placeholder, value.at(row, column));
                    Ok(placeholder)
                })?;
            }
            self.bind_once(declaration.name, value)?;
        }
        for (local, term) in function.locals {
            let value = self.evaluate(term)?;
            self.bind_once(*local, value)?;
        }
        let result = self.evaluate(&function.result)?;
        self.scope.leave(caller);
        if function.differentiates { self.substitute(&result, actual, name.span) } else { Ok(result) }
    }

    fn bind_once(&mut self, name: Name, value: Value) -> Result<()> {
        if self.scope.is_own(name.key) {
            return name.span.fail(format!("`{}` already has a value in this function", self.quote(name.span)));
        }
        self.scope.bind(name.key, name.span, Meaning::Local(value));
        Ok(())
    }

    /// A variable that no model has.
    fn placeholder(&mut self) -> Expr {
        self.placeholders += 1;
        self.build.insert(Node::Variable(MAX_ENTRIES as u32 + self.placeholders))
    }

    /// Puts the actual arguments in place of the placeholders. An exponent that becomes an integer admits a negative
    /// base, as it would in a function that does not differentiate.
    fn substitute(&mut self, value: &Value, mut replaced: FxHashMap<Expr, Expr>, span: Span) -> Result<Value> {
        self.fill(value.shape(), span, |this, row, column| {
            let root = value.at(row, column);
            for expr in this.build.walk(root, span)? {
                if !replaced.contains_key(&expr) {
                    let image = match this.build.graph.node(expr) {
                        Node::Binary(Binary::Pow, base, exponent) if replaced[&exponent] != exponent => {
                            this.power(replaced[&base], replaced[&exponent], span)?
                        }
                        node => this.build.insert(node.map(|operand| replaced[&operand])),
                    };
                    replaced.insert(expr, image);
                }
            }
            Ok(replaced[&root])
        })
    }
}
