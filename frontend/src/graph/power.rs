//! The one rule for `a^b`, which the languages, the builder and Python share.

use boxwood_isa::{Binary, Unary};

use crate::{Expr, Graph, Node};

impl Graph {
    /// `base^exponent`. The base may be negative only if the exponent is a constant integer.
    #[doc(hidden)]
    pub fn raise(&mut self, base: Expr, exponent: Expr) -> Result<Expr, String> {
        let limit = f64::from(i32::MAX);
        match self.constant(exponent).map(|value| (value.lo(), value.hi())) {
            Some((lo, hi)) if lo > limit || hi < -limit => Err(format!("this exponent is past the limit of ±{limit}")),
            Some((lo, hi)) if lo == hi && lo.fract() == 0.0 => Ok(self.integer_power(base, lo as i32)),
            Some((lo, hi)) if lo.ceil() == hi.floor() && self.as_number(exponent).is_none() => {
                Ok(self.conditional_power(base, exponent, lo.ceil() as i32))
            }
            _ => Ok(self.binary(Binary::Pow, base, exponent)),
        }
    }

    /// A power whose exponent c may be the integer k, as `ln(8)/ln(2)` may be 3 for all that an enclosure shows.
    ///
    /// It is `chi(x, chi(abs(c - k), x^k, x^c), x^c)`: a negative base stays possible, and a positive one smooth.
    pub(crate) fn conditional_power(&mut self, base: Expr, exponent: Expr, integer: i32) -> Expr {
        let real = self.binary(Binary::Pow, base, exponent);
        if self.constant(real).is_some() {
            return real;
        }
        let (whole, integer) = (self.integer_power(base, integer), self.number(integer));
        let gap = self.sub(exponent, integer);
        let distance = self.unary(Unary::Abs, gap);
        let either = self.chi(distance, whole, real);
        self.chi(base, either, real)
    }

    /// Whether an expression has the shape of a [`conditional_power`](Self::conditional_power), whose outer branches
    /// are one function.
    pub(crate) fn is_conditional_power(&self, expr: Expr) -> bool {
        let Node::Chi(base, either, real) = self.node(expr) else { return false };
        let (Node::Chi(distance, whole, same), Node::Binary(Binary::Pow, own, exponent)) =
            (self.node(either), self.node(real))
        else {
            return false;
        };
        let integer = match self.node(whole) {
            Node::Unary(Unary::Sqr, a) if a == base => 2,
            Node::Power(a, integer) if a == base => integer,
            _ => return false,
        };
        let Node::Unary(Unary::Abs, gap) = self.node(distance) else { return false };
        let Node::Sub(first, second) = self.node(gap) else { return false };
        (own, same, first) == (base, real, exponent) && self.as_number(second) == Some(&integer.into())
    }

    pub(crate) fn integer_power(&mut self, base: Expr, exponent: i32) -> Expr {
        if exponent == 2 { self.unary(Unary::Sqr, base) } else { self.insert(Node::Power(base, exponent)) }
    }
}
