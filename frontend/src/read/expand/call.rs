//! Calls of the built-in functions and of the model's own.

use boxwood_isa::{Binary, Unary};
use rustc_hash::FxHashMap;

use super::Expander;
use super::scope::Meaning;
use super::value::{Shape, Value};
use crate::read::diagnostic::{Result, Span};
use crate::read::limits::MAX_ENTRIES;
use crate::read::names::NameKey;
use crate::read::syntax::{Form, Function, Name, Term};
use crate::{Expr, Node};

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Unary(Unary),
    /// `min` or `max`.
    Extreme(Binary),
    Atan2,
    Pow,
    Chi,
    Inf,
    Mid,
    Sup,
    Cross,
    Trace,
    Diff,
}

/// The functions beside those that [`Unary`] names.
const BUILTINS: [(&str, Builtin); 13] = [
    ("pow", Builtin::Pow),
    ("log", Builtin::Unary(Unary::Ln)),
    ("sgn", Builtin::Unary(Unary::Sign)),
    ("min", Builtin::Extreme(Binary::Min)),
    ("max", Builtin::Extreme(Binary::Max)),
    ("atan2", Builtin::Atan2),
    ("chi", Builtin::Chi),
    ("inf", Builtin::Inf),
    ("mid", Builtin::Mid),
    ("sup", Builtin::Sup),
    ("cross", Builtin::Cross),
    ("trace", Builtin::Trace),
    ("diff", Builtin::Diff),
];

pub(super) fn builtin_names() -> impl Iterator<Item = &'static str> {
    Unary::ALL.iter().map(|op| op.mnemonic()).chain(BUILTINS.map(|(name, _)| name))
}

impl<'a> Expander<'a> {
    pub(super) fn builtin(&self, key: NameKey) -> Option<Builtin> {
        let word = self.names.resolve(key);
        let other = || BUILTINS.iter().find(|(name, _)| *name == word).map(|&(_, builtin)| builtin);
        Unary::from_mnemonic(word).map(Builtin::Unary).or_else(other)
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

    fn check_count(&self, name: Name, given: usize, wanted: usize, or_more: bool) -> Result<()> {
        if given == wanted || (or_more && given > wanted) {
            return Ok(());
        }
        let arguments = if or_more {
            "or more arguments"
        } else if wanted == 1 {
            "argument"
        } else {
            "arguments"
        };
        name.span.fail(format!("`{}` takes {wanted} {arguments}, and has {given} here", self.quote(name.span)))
    }

    fn call_builtin(&mut self, builtin: Builtin, name: Name, arguments: &[Term<'a>], span: Span) -> Result<Value> {
        let wanted = match builtin {
            Builtin::Unary(_) | Builtin::Inf | Builtin::Mid | Builtin::Sup | Builtin::Trace => 1,
            Builtin::Extreme(_) | Builtin::Atan2 | Builtin::Pow | Builtin::Cross | Builtin::Diff => 2,
            Builtin::Chi => 3,
        };
        self.check_count(name, arguments.len(), wanted, matches!(builtin, Builtin::Extreme(_) | Builtin::Diff))?;
        let (first, rest) = (&arguments[0], &arguments[1..]);
        let node = match builtin {
            Builtin::Unary(op) => Node::Unary(op, self.scalar(first)?),
            Builtin::Atan2 => Node::Binary(Binary::Atan2, self.scalar(first)?, self.scalar(&rest[0])?),
            Builtin::Chi => Node::Chi(self.scalar(first)?, self.scalar(&rest[0])?, self.scalar(&rest[1])?),
            Builtin::Extreme(op) => return self.extreme(op, first, rest).map(Value::Scalar),
            Builtin::Pow => {
                let (base, exponent) = (self.scalar(first)?, self.scalar(&rest[0])?);
                return self.power(base, exponent, rest[0].span).map(Value::Scalar);
            }
            Builtin::Inf | Builtin::Mid | Builtin::Sup => return self.point_of(builtin, first).map(Value::Scalar),
            Builtin::Cross => return self.cross(first, &rest[0], span),
            Builtin::Trace => return self.diagonal(first),
            Builtin::Diff => return self.jacobian(first, rest, span),
        };
        Ok(Value::Scalar(self.build.insert(node)))
    }

    fn extreme(&mut self, op: Binary, first: &Term<'a>, rest: &[Term<'a>]) -> Result<Expr> {
        let first = self.scalar(first)?;
        rest.iter().try_fold(first, |best, term| self.scalar(term).map(|next| self.build.binary(op, best, next)))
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

    fn cross(&mut self, left: &Term<'a>, right: &Term<'a>, span: Span) -> Result<Value> {
        let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
        if left.shape().len() != 3 || left.shape() != right.shape() {
            return span.fail(format!("`cross` takes two vectors of 3, not {} and {}", left.shape(), right.shape()));
        }
        let (u, v): (Vec<_>, Vec<_>) = left.entries().zip(right.entries()).unzip();
        self.fill(left.shape(), span, |this, row, column| {
            let (i, j) = ((row + column + 1) % 3, (row + column + 2) % 3);
            let (plus, minus) = (this.build.mul(u[i], v[j]), this.build.mul(u[j], v[i]));
            Ok(this.build.sub(plus, minus))
        })
    }

    fn diagonal(&mut self, term: &Term<'a>) -> Result<Value> {
        let matrix = self.evaluate(term)?;
        let Shape { rows, columns } = matrix.shape();
        if rows != columns {
            return term.span.fail(format!("`trace` takes a square matrix, not {}", matrix.shape()));
        }
        self.fill(Shape { rows, columns: 1 }, term.span, |_, row, _| Ok(matrix.at(row, row)))
    }

    /// A row for each entry of the function, and a column for each entry of the variables.
    fn jacobian(&mut self, function: &Term<'a>, by: &[Term<'a>], span: Span) -> Result<Value> {
        let value = self.evaluate(function)?;
        if value.shape().rows > 1 && value.shape().columns > 1 {
            return function.span.fail(format!("`diff` takes a scalar or a vector, not {}", value.shape()));
        }
        let mut variables = Vec::new();
        for term in by {
            let more = self.evaluate(term)?;
            self.build.spend(more.shape().len(), span)?;
            if !more.entries().all(|entry| matches!(self.build.graph.node(entry), Node::Variable(_))) {
                return term.span.fail("`diff` differentiates by variables, and this is not one");
            }
            variables.extend(more.entries());
        }
        let functions: Vec<_> = value.entries().collect();
        let shape = Shape { rows: functions.len(), columns: variables.len() };
        let mut nodes = Vec::new();
        self.fill(shape, span, |this, row, column| {
            if column == 0 {
                nodes = this.build.walk(functions[row], span)?;
            }
            this.build.within_limit(span, |graph, limit| graph.derivative_of_last(&nodes, variables[column], limit))
        })
    }

    fn call(&mut self, function: &'a Function<'a>, name: Name, arguments: &[Term<'a>]) -> Result<Value> {
        self.check_count(name, arguments.len(), function.arguments.len(), false)?;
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
