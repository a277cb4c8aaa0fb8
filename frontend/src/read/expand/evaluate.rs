//! The values of terms: names, operators, brackets and indices.

use std::ops::Range;

use boxwood_isa::{Binary, Unary};

use super::Expander;
use super::declare::check_size;
use super::scope::Meaning;
use super::value::{Shape, Value};
use crate::graph::NODE_WORK;
use crate::read::diagnostic::{Result, Span};
use crate::read::names::NameKey;
use crate::read::syntax::{Counter, Form, Link, Operator, Term};
use crate::{Expr, Node};

impl<'a> Expander<'a> {
    pub(super) fn evaluate(&mut self, term: &Term<'a>) -> Result<Value> {
        let span = term.span;
        self.build.spend(1, span)?;
        self.nesting.enter(span)?;
        let value = match term.form {
            Form::Number(expr) => Ok(Value::Scalar(expr)),
            Form::Name(key) => self.look_up(key, span),
            Form::Neg(operand) => self.negate(operand),
            Form::Abs(operand) => self.scalar(operand).map(|inner| Value::Scalar(self.build.unary(Unary::Abs, inner))),
            Form::Transpose(operand) => self.evaluate(operand).map(|value| value.transposed()),
            Form::Chain(first, links) => self.chain(first, links),
            Form::Apply(target, arguments) => {
                self.complex_call(target, arguments).transpose().unwrap_or_else(|| self.apply(target, arguments, span))
            }
            Form::Subscript([target, index]) => self.select(target, std::slice::from_ref(index), 0),
            Form::Interval(_) | Form::Ball(_) => self.interval_literal(term).map(Value::Scalar),
            Form::Row(parts) => self.stack(parts, true, span),
            Form::Column(parts) => self.stack(parts, false, span),
            Form::Neighbour { is_above, of } => self.neighbour(of, is_above).map(Value::Scalar),
            Form::Sum(counter, body) => self.sum(counter, body),
            Form::Infinity { .. } => span.fail("infinity stands only as a bound of an interval"),
            Form::Range(_) => span.fail("a range stands only as an index"),
            Form::Set(_) => span.fail("a set stands only after `in`"),
        };
        self.nesting.leave();
        value
    }

    pub(super) fn scalar(&mut self, term: &Term<'a>) -> Result<Expr> {
        as_scalar(&self.evaluate(term)?, term.span)
    }

    pub(super) fn integer(&mut self, term: &Term<'a>, role: &str) -> Result<i64> {
        let expr = self.scalar(term)?;
        if let Some(integer) = self.build.as_integer(expr) {
            return Ok(integer);
        }
        self.refuse_swept([expr], role, term.span)?;
        let point = self.ends(expr, term.span).ok().and_then(|ends| ends.point());
        match point.and_then(|point| self.build.as_integer(point)) {
            Some(integer) => Ok(integer),
            None if self.build.graph.constant(expr).is_some_and(|value| value.lo().abs() > 1e15) => {
                term.span.fail(format!("this is too large for {role}"))
            }
            None => term.span.fail(format!("{role} must be a constant integer")),
        }
    }

    /// The value of this shape that has the entries which `entry` gives for each row and column.
    pub(super) fn fill(
        &mut self,
        shape: Shape,
        span: Span,
        mut entry: impl FnMut(&mut Self, usize, usize) -> Result<Expr>,
    ) -> Result<Value> {
        if shape == Shape::SCALAR {
            return entry(self, 0, 0).map(Value::Scalar);
        }
        check_size(shape, span)?;
        let mut entries = Vec::with_capacity(shape.len());
        for (row, column) in shape.places() {
            self.build.spend(1, span)?;
            entries.push(entry(self, row, column)?);
        }
        Ok(Value::new(shape, entries))
    }

    fn look_up(&mut self, key: NameKey, span: Span) -> Result<Value> {
        match self.scope.mention(key) {
            Some(Meaning::Variable(_)) if self.scope.in_function() => self.unknown_name(key, span),
            Some(Meaning::Constant(value) | Meaning::Variable(value) | Meaning::Local(value)) => Ok(value),
            None if matches!(self.names.resolve(key), "pi" | "Pi" | "PI" | "π") => {
                Ok(Value::Scalar(self.build.insert(Node::Pi)))
            }
            None if self.complex.is_some() && self.names.resolve(key) == "i" && !self.is_complex_name("i") => {
                Ok(Value::Scalar(self.imaginary_unit().expect("the model is complex")))
            }
            None if self.builtin(key).is_none() || self.free_variables.is_some() => {
                match self.free_variable(key, span)? {
                    Some(variable) => Ok(Value::Scalar(variable)),
                    None => self.unknown_name(key, span),
                }
            }
            _ => span.fail(format!("`{}` is a function, and needs its arguments in brackets", self.quote(span))),
        }
    }

    fn negate(&mut self, operand: &Term<'a>) -> Result<Value> {
        let value = self.evaluate(operand)?;
        self.fill(value.shape(), operand.span, |this, row, column| Ok(this.build.neg(value.at(row, column))))
    }

    fn chain(&mut self, first: &Term<'a>, links: &[Link<'a>]) -> Result<Value> {
        let (mut value, mut span) = (self.evaluate(first)?, first.span);
        for Link { operator, operand } in links {
            let right = self.evaluate(operand)?;
            value = self.operate(*operator, (&value, span), (&right, operand.span))?;
            span = span.to(operand.span);
        }
        Ok(value)
    }

    fn operate(&mut self, operator: Operator, left: (&Value, Span), right: (&Value, Span)) -> Result<Value> {
        let ((a, a_span), (b, b_span)) = (left, right);
        let span = a_span.to(b_span);
        let (shape, node): (_, fn(Expr, Expr) -> Node) = match operator {
            Operator::Add | Operator::Sub if a.shape() != b.shape() => {
                return span.fail(format!(
                    "the sizes differ: {} on the left, and {} on the right",
                    a.shape(),
                    b.shape()
                ));
            }
            Operator::Add => (a.shape(), Node::Add),
            Operator::Sub => (a.shape(), Node::Sub),
            Operator::Mul if a.shape() == Shape::SCALAR => (b.shape(), |a, b| Node::Binary(Binary::Mul, a, b)),
            Operator::Mul if b.shape() == Shape::SCALAR => (a.shape(), |a, b| Node::Binary(Binary::Mul, a, b)),
            Operator::Mul => return self.matrix_product(a, b, span),
            Operator::Div => return Ok(Value::Scalar(self.build.div(as_scalar(a, a_span)?, as_scalar(b, b_span)?))),
            Operator::Pow => {
                return self.power(as_scalar(a, a_span)?, as_scalar(b, b_span)?, b_span).map(Value::Scalar);
            }
        };
        self.fill(shape, span, |this, row, column| Ok(this.build.insert(node(a.at(row, column), b.at(row, column)))))
    }

    pub(super) fn power(&mut self, base: Expr, exponent: Expr, span: Span) -> Result<Expr> {
        if let Some(integer) = self.integer_as_written(exponent, span)? {
            // The caller can still change the parameter, so the power must be right for its other values too.
            return Ok(self.build.conditional_power(base, exponent, integer));
        }
        let power = self.build.raise(base, exponent).map_err(|message| span.fault(message))?;
        if self.build.is_conditional_power(power) {
            self.warnings.add(span, || {
                "this exponent may be an integer, but that cannot be proved, so a solution with a negative base stays \
                 undecided; if it is one, write it as a number"
                    .into()
            });
        }
        Ok(power)
    }

    /// The value of an expression of parameters such as `n in [2, 2]`, if that is an integer.
    fn integer_as_written(&mut self, root: Expr, span: Span) -> Result<Option<i32>> {
        if self.point_parameters.is_empty() || self.build.constant(root).is_some() {
            return Ok(None);
        }
        let varies = |this: &Self, expr| {
            matches!(this.build.node(expr), Node::Variable(_) | Node::Parameter(_))
                && !this.point_parameters.contains(&expr)
        };
        if self.build.walk(root, span)?.into_iter().any(|expr| varies(self, expr)) {
            return Ok(None);
        }
        let point = self.ends(root, span)?.point();
        Ok(point.and_then(|point| self.build.as_integer(point)?.try_into().ok()))
    }

    fn matrix_product(&mut self, a: &Value, b: &Value, span: Span) -> Result<Value> {
        let (left, right) = (a.shape(), b.shape());
        if left.columns != right.rows {
            let hint = if left == right && left.columns == 1 { "; a dot product is `u'*v`" } else { "" };
            return span.fail(format!("the sizes differ: {left} cannot multiply {right}{hint}"));
        }
        let shape = Shape { rows: left.rows, columns: right.columns };
        self.build.afford(shape.len().saturating_mul(left.columns * NODE_WORK), span)?;
        self.fill(shape, span, |this, row, column| {
            let mut sum = this.build.mul(a.at(row, 0), b.at(0, column));
            for inner in 1..left.columns {
                this.build.spend(1, span)?;
                let product = this.build.mul(a.at(row, inner), b.at(inner, column));
                sum = this.build.add(sum, product);
            }
            Ok(sum)
        })
    }

    /// Puts values one above another, or side by side.
    fn stack(&mut self, parts: &[Term<'a>], sideways: bool, span: Span) -> Result<Value> {
        let turn = |value: Value| if sideways { value.transposed() } else { value };
        let mut entries = Vec::new();
        let (mut shape, mut first) = (Shape { rows: 0, columns: 0 }, None);
        for part in parts {
            let value = self.evaluate(part)?;
            let (found, first) = (value.shape(), *first.get_or_insert(value.shape()));
            let value = turn(value);
            if shape.rows > 0 && value.shape().columns != shape.columns {
                let place = if sideways { "beside" } else { "under" };
                return part.span.fail(format!("the sizes differ: {found} cannot stand {place} {first}"));
            }
            shape = Shape { rows: shape.rows + value.shape().rows, columns: value.shape().columns };
            check_size(shape, span)?;
            self.build.spend(found.len(), span)?;
            entries.extend(value.entries());
        }
        Ok(turn(Value::new(shape, entries)))
    }

    fn sum(&mut self, counter: &Counter<'a>, body: &Term<'a>) -> Result<Value> {
        let counts = self.counts(counter)?;
        let mut total = None;
        for count in counts.clone() {
            let mark = self.bind_counter(counter, count)?;
            let value = self.evaluate(body)?;
            self.scope.truncate(mark);
            total = Some(match total {
                Some(total) => self.operate(Operator::Add, (&total, body.span), (&value, body.span))?,
                None => value,
            });
        }
        let empty = || format!("this sum has no terms: it runs from {} to {}", counts.start(), counts.end());
        total.ok_or_else(|| counter.first.span.to(counter.last.span).fault(empty()))
    }

    /// The part of a value that indices name, counting from `base`.
    pub(super) fn select(&mut self, target: &Term<'a>, indices: &[Term<'a>], base: i64) -> Result<Value> {
        let value = self.evaluate(target)?;
        let Shape { rows, columns } = value.shape();
        let part = match indices {
            [index] if rows == 1 => self.indices(index, columns, base).map(|columns| value.part(0..1, columns)),
            [index] => self.indices(index, rows, base).map(|rows| value.part(rows, 0..columns)),
            [row, column] => Ok(value.part(self.indices(row, rows, base)?, self.indices(column, columns, base)?)),
            _ => indices[2].span.fail("there are at most two indices, a row and a column"),
        };
        let is_named = matches!(target.form, Form::Name(_));
        match part {
            // `2(1)` and `(a + b)(1)` are far more likely slips than indices.
            Ok(part) if is_named || value.shape() != Shape::SCALAR || is_index(target) => Ok(part),
            Err(fault) if value.shape() != Shape::SCALAR || fault.is_too_deep() => Err(fault),
            _ => target
                .span
                .fail(format!("`{}` is a scalar, and has no entries; a product needs `*`", self.quote(target.span))),
        }
    }

    fn indices(&mut self, term: &Term<'a>, size: usize, base: i64) -> Result<Range<usize>> {
        let mut position = |term: &Term<'a>| {
            let (index, last) = (self.integer(term, "an index")?, size as i64 - 1 + base);
            if (base..=last).contains(&index) {
                return Ok((index - base) as usize);
            }
            let brackets = if base == 0 { "square" } else { "round" };
            term.span
                .fail(format!("index {index} is out of range: in {brackets} brackets it runs from {base} to {last}"))
        };
        match term.form {
            Form::Range(None) => Ok(0..size),
            Form::Range(Some([first, last])) => match position(first)?..position(last)? + 1 {
                range if range.is_empty() => term.span.fail("this range is empty"),
                range => Ok(range),
            },
            _ => position(term).map(|index| index..index + 1),
        }
    }
}

fn is_index(term: &Term) -> bool {
    matches!(term.form, Form::Apply(..) | Form::Subscript(_))
}

fn as_scalar(value: &Value, span: Span) -> Result<Expr> {
    match value {
        Value::Scalar(expr) => Ok(*expr),
        Value::Matrix(_) => span.fail(format!("expected a scalar, found {}", value.shape())),
    }
}
