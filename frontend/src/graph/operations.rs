//! Short ways to insert the operations that the front end itself writes.

use boxwood_isa::{Binary, Unary};

use crate::{Expr, Graph, Node, Number};

impl Graph {
    pub(crate) fn neg(&mut self, a: Expr) -> Expr {
        self.insert(Node::Neg(a))
    }

    pub(crate) fn add(&mut self, a: Expr, b: Expr) -> Expr {
        self.insert(Node::Add(a, b))
    }

    pub(crate) fn sub(&mut self, a: Expr, b: Expr) -> Expr {
        self.insert(Node::Sub(a, b))
    }

    pub(crate) fn mul(&mut self, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Mul, a, b)
    }

    pub(crate) fn div(&mut self, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Div, a, b)
    }

    pub(crate) fn unary(&mut self, op: Unary, a: Expr) -> Expr {
        self.insert(Node::Unary(op, a))
    }

    pub(crate) fn binary(&mut self, op: Binary, a: Expr, b: Expr) -> Expr {
        self.insert(Node::Binary(op, a, b))
    }

    pub(crate) fn chi(&mut self, condition: Expr, at_most_zero: Expr, above_zero: Expr) -> Expr {
        self.insert(Node::Chi(condition, at_most_zero, above_zero))
    }

    /// `a - b`, or just `a` if `b` is the number 0.
    #[doc(hidden)]
    pub fn difference(&mut self, a: Expr, b: Expr) -> Expr {
        if self.as_number(b).is_some_and(Number::is_zero) { a } else { self.sub(a, b) }
    }
}
