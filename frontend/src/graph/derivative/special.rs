//! The derivatives of the special functions. Those of Γ need `polygamma`, and each family is closed by its orders.

use boxwood_isa::{Binary, Unary};

use super::Rules;
use crate::{Expr, Node};

impl Rules<'_> {
    /// The derivative of `value`, which is `op(x)`.
    pub(super) fn special(&mut self, op: Unary, x: Expr, value: Expr) -> Expr {
        match op {
            Unary::Cbrt => {
                let three = self.graph.number(3);
                self.of_order(Binary::NthRoot, three, x, value)
            }
            Unary::Erf | Unary::Erfc => {
                let (square, pi) = (self.graph.integer_power(x, 2), self.graph.insert(Node::Pi));
                let (exponent, root) = (self.graph.neg(square), self.graph.unary(Unary::Sqrt, pi));
                let bell = self.graph.unary(Unary::Exp, exponent);
                let top = self.scaled(if op == Unary::Erf { 2 } else { -2 }, bell);
                self.graph.div(top, root)
            }
            Unary::Lgamma => self.graph.binary(Binary::Polygamma, self.zero, x),
            Unary::Gamma => {
                let digamma = self.special(Unary::Lgamma, x, value);
                self.graph.mul(value, digamma)
            }
            Unary::LambertW | Unary::LambertWm1 => {
                let (opposite, successor) = (self.graph.neg(value), self.graph.add(value, self.one));
                let decay = self.graph.unary(Unary::Exp, opposite);
                self.graph.div(decay, successor)
            }
            _ => unreachable!("{op:?} is no special function"),
        }
    }

    /// The derivative of `value`, which is the function of an order from the family `op`, at `x`.
    pub(super) fn of_order(&mut self, op: Binary, order: Expr, x: Expr, value: Expr) -> Expr {
        let [lower, higher] = [self.graph.sub(order, self.one), self.graph.add(order, self.one)];
        if op == Binary::NthRoot {
            let power = match self.graph.known_order(op, order) {
                Some(exponent) => self.graph.integer_power(value, exponent - 1),
                None => {
                    let size = self.graph.unary(Unary::Abs, value);
                    self.graph.binary(Binary::Pow, size, lower)
                }
            };
            let divisor = self.graph.mul(order, power);
            return self.graph.div(self.one, divisor);
        }
        let above = self.graph.binary(op, higher, x);
        match (op, order == self.zero) {
            (Binary::Polygamma, _) | (Binary::BesselI, true) => above,
            (_, true) => self.graph.neg(above),
            _ => {
                let below = self.graph.binary(op, lower, x);
                let is_modified = matches!(op, Binary::BesselI | Binary::BesselK);
                let twice = if is_modified { self.graph.add(below, above) } else { self.graph.sub(below, above) };
                let divisor = self.graph.number(if op == Binary::BesselK { -2 } else { 2 });
                self.graph.div(twice, divisor)
            }
        }
    }
}
