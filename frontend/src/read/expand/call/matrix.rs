//! The built-in functions of vectors and matrices.

use crate::read::diagnostic::{Result, Span};
use crate::read::expand::Expander;
use crate::read::expand::value::{Shape, Value};
use crate::read::syntax::Term;
use crate::{Expr, Node};

impl<'a> Expander<'a> {
    pub(super) fn norm(&mut self, term: &Term<'a>) -> Result<Expr> {
        let vector = self.vector("norm", term)?;
        self.build.spend(vector.len(), term.span)?;
        self.build.call("hypot", &vector).map_err(|reason| term.span.fault(reason))
    }

    pub(super) fn determinant(&mut self, term: &Term<'a>) -> Result<Expr> {
        let (matrix, size) = self.square("det", term)?;
        self.build.spend(size * size, term.span)?;
        let rows: Vec<_> = (0..size).map(|row| (0..size).map(|column| matrix.at(row, column)).collect()).collect();
        self.build.determinant(&rows).map_err(|reason| term.span.fault(reason))
    }

    pub(super) fn cross(&mut self, left: &Term<'a>, right: &Term<'a>, span: Span) -> Result<Value> {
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

    pub(super) fn diagonal(&mut self, term: &Term<'a>) -> Result<Value> {
        let (matrix, rows) = self.square("trace", term)?;
        self.fill(Shape { rows, columns: 1 }, term.span, |_, row, _| Ok(matrix.at(row, row)))
    }

    /// A row for each entry of the function, and a column for each entry of the variables.
    pub(super) fn jacobian(&mut self, function: &Term<'a>, by: &[Term<'a>], span: Span) -> Result<Value> {
        let functions = self.vector("diff", function)?;
        let mut variables = Vec::new();
        for term in by {
            let more = self.evaluate(term)?;
            self.build.spend(more.shape().len(), span)?;
            if !more.entries().all(|entry| matches!(self.build.graph.node(entry), Node::Variable(_))) {
                return term.span.fail("`diff` differentiates by variables, and this is not one");
            }
            variables.extend(more.entries());
        }
        let shape = Shape { rows: functions.len(), columns: variables.len() };
        let mut nodes = Vec::new();
        self.fill(shape, span, |this, row, column| {
            if column == 0 {
                nodes = this.build.walk(functions[row], span)?;
            }
            this.build.within_limit(span, |graph, limit| graph.derivative_of_last(&nodes, variables[column], limit))
        })
    }

    fn vector(&mut self, function: &str, term: &Term<'a>) -> Result<Vec<Expr>> {
        let value = self.evaluate(term)?;
        if value.shape().rows > 1 && value.shape().columns > 1 {
            return term.span.fail(format!("`{function}` takes a scalar or a vector, not {}", value.shape()));
        }
        Ok(value.entries().collect())
    }

    /// A square matrix, and how many rows it has.
    fn square(&mut self, function: &str, term: &Term<'a>) -> Result<(Value, usize)> {
        let matrix = self.evaluate(term)?;
        let shape = matrix.shape();
        if shape.rows != shape.columns {
            return term.span.fail(format!("`{function}` takes a square matrix, not {shape}"));
        }
        Ok((matrix, shape.rows))
    }
}
