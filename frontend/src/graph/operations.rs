//! Short ways to insert the operations that Boxwood itself writes.

use boxwood_isa::{Binary, Unary};

use crate::{Expr, Graph, Node, Number};

impl Graph {
    #[doc(hidden)]
    pub fn neg(&mut self, a: Expr) -> Expr {
        self.insert(Node::Neg(a))
    }

    #[doc(hidden)]
    pub fn add(&mut self, a: Expr, b: Expr) -> Expr {
        self.insert(Node::Add(a, b))
    }

    #[doc(hidden)]
    pub fn sub(&mut self, a: Expr, b: Expr) -> Expr {
        self.insert(Node::Sub(a, b))
    }

    #[doc(hidden)]
    pub fn mul(&mut self, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Mul, a, b)
    }

    #[doc(hidden)]
    pub fn div(&mut self, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Div, a, b)
    }

    #[doc(hidden)]
    pub fn unary(&mut self, op: Unary, a: Expr) -> Expr {
        self.insert(Node::Unary(op, a))
    }

    #[doc(hidden)]
    pub fn binary(&mut self, op: Binary, a: Expr, b: Expr) -> Expr {
        self.insert(Node::Binary(op, a, b))
    }

    #[doc(hidden)]
    pub fn chi(&mut self, condition: Expr, at_most_zero: Expr, above_zero: Expr) -> Expr {
        self.insert(Node::Chi(condition, at_most_zero, above_zero))
    }

    /// Zero wherever `a` is defined.
    #[doc(hidden)]
    pub fn zero_where_defined(&mut self, a: Expr) -> Expr {
        let zero = self.number(0);
        self.mul(zero, a)
    }

    /// `a - b`, or just `a` if `b` is the number 0.
    #[doc(hidden)]
    pub fn difference(&mut self, a: Expr, b: Expr) -> Expr {
        if self.as_number(b).is_some_and(Number::is_zero) { a } else { self.sub(a, b) }
    }
}
