//! Comparing two constants that doubles cannot tell apart, such as the ends of `[pi, 3.141592653589793]`.

use boxwood_isa::Binary;
use rustc_hash::FxHashMap;

use super::NODE_WORK;
use crate::number::{self, MAX_BITS};
use crate::{Expr, Graph, Node, Number};

/// π, rounded down. Rigour needs every digit to be right.
const PI_DIGITS: &str = "314159265358979323846264338327950288419716939937510582097494459";
/// The most terms that a comparison visits. It is tuning: beyond it the order is unknown.
const MAX_TERMS: usize = 200;

impl Graph {
    /// Whether one constant is at most another, if that can be told.
    pub(crate) fn is_at_most(&mut self, a: Expr, b: Expr) -> Option<bool> {
        let (first, second) = (self.constant(a)?, self.constant(b)?);
        if a == b || first.hi() <= second.lo() {
            return Some(true);
        }
        if first.lo() > second.hi() {
            return Some(false);
        }
        let (mut least, mut greatest) = (Number::ZERO, Number::ZERO);
        for (term, coefficient) in self.terms_of_difference(b, a)? {
            let [one, other] = self.rational_bounds(term)?.map(|bound| bound * &coefficient);
            least += (&one).min(&other);
            greatest += one.max(other);
        }
        (least >= Number::ZERO || greatest < Number::ZERO).then(|| least >= Number::ZERO)
    }

    /// a − b as exact multiples of distinct terms, so that `3*pi/3 - pi` has none.
    fn terms_of_difference(&mut self, a: Expr, b: Expr) -> Option<FxHashMap<Expr, Number>> {
        let (mut terms, mut stack) = (FxHashMap::default(), vec![(a, Number::ONE), (b, Number::NEG_ONE)]);
        for _ in 0..MAX_TERMS {
            let Some((expr, scale)) = stack.pop() else {
                terms.retain(|_, coefficient: &mut Number| !coefficient.is_zero());
                return Some(terms);
            };
            self.work += NODE_WORK + super::arithmetic_work(&scale);
            let exact = |expr| self.as_number(expr);
            match self.node(expr) {
                _ if number::bits(&scale) > MAX_BITS => return None,
                Node::Neg(a) => stack.push((a, -scale)),
                Node::Add(a, b) => stack.extend([(a, scale.clone()), (b, scale)]),
                Node::Sub(a, b) => stack.extend([(a, scale.clone()), (b, -scale)]),
                Node::Binary(Binary::Mul, a, b) if exact(a).is_some() => stack.push((b, scale * exact(a)?)),
                Node::Binary(Binary::Mul, a, b) if exact(b).is_some() => stack.push((a, scale * exact(b)?)),
                // The quotient is a constant, so it is defined, and the divisor is not zero.
                Node::Binary(Binary::Div, a, b) if exact(b).is_some() => stack.push((a, scale / exact(b)?)),
                _ => *terms.entry(expr).or_default() += scale,
            }
        }
        None
    }

    fn rational_bounds(&self, expr: Expr) -> Option<[Number; 2]> {
        if let Some(exact) = self.as_number(expr) {
            return Some([exact.clone(), exact.clone()]);
        }
        if self.node(expr) == Node::Pi {
            let (digits, scale) = (PI_DIGITS.parse::<Number>().ok()?, Number::from(10).pow(PI_DIGITS.len() - 1));
            return Some([&digits / &scale, (digits + Number::ONE) / scale]);
        }
        let value = self.constant(expr)?;
        Some([value.lo().try_into().ok()?, value.hi().try_into().ok()?])
    }
}
