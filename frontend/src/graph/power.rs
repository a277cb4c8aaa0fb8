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
            _ => Ok(self.binary(Binary::Pow, base, exponent)),
        }
    }

    pub(crate) fn integer_power(&mut self, base: Expr, exponent: i32) -> Expr {
        if exponent == 2 { self.unary(Unary::Sqr, base) } else { self.insert(Node::Power(base, exponent)) }
    }
}
