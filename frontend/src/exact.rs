//! The exact numbers that people write as the ends of domains, and that roots often are.

use boxwood_isa::Binary;

use crate::{Expr, Graph, Node, Number};

/// An end written with more operations than this is not recognised.
const MAX_DEPTH: usize = 8;

/// A fraction, or a fraction of π.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExactNumber {
    /// It has the sign.
    pub numerator: i128,
    /// It is not zero.
    pub denominator: u128,
    /// Whether the fraction is multiplied by π.
    pub times_pi: bool,
}

impl ExactNumber {
    /// The value of an expression, if it has this form.
    pub fn of(graph: &Graph, expr: Expr) -> Option<Self> {
        let [plain, of_pi] = parts(graph, expr, MAX_DEPTH).filter(|parts| parts.iter().any(Number::is_zero))?;
        let (times_pi, fraction) = (!of_pi.is_zero(), plain + of_pi);
        let (numerator, denominator) = (fraction.numerator().try_into().ok()?, fraction.denominator().try_into().ok()?);
        Some(Self { numerator, denominator, times_pi })
    }

    /// An expression for it.
    pub fn write(self, graph: &mut Graph) -> Expr {
        let fraction = graph.number(Number::from_parts(self.numerator.into(), self.denominator.into()));
        if !self.times_pi {
            return fraction;
        }
        let pi = graph.insert(Node::Pi);
        graph.mul(fraction, pi)
    }
}

/// The rational a and b for which an expression is a + b·π.
fn parts(graph: &Graph, expr: Expr, depth: usize) -> Option<[Number; 2]> {
    let of = |operand| parts(graph, operand, depth.checked_sub(1)?);
    Some(match graph.node(expr) {
        Node::Pi => [Number::ZERO, Number::ONE],
        Node::Neg(a) => of(a)?.map(|part| -part),
        Node::Add(a, b) | Node::Sub(a, b) => {
            let ([a0, a1], [b0, b1]) = (of(a)?, of(b)?);
            if graph.node(expr) == Node::Add(a, b) { [a0 + b0, a1 + b1] } else { [a0 - b0, a1 - b1] }
        }
        Node::Binary(Binary::Mul, a, b) => {
            let (factor, other) = graph.as_number(a).map(|a| (a, b)).or_else(|| Some((graph.as_number(b)?, a)))?;
            of(other)?.map(|part| part * factor)
        }
        Node::Binary(Binary::Div, a, b) => {
            let divisor = graph.as_number(b).filter(|divisor| !divisor.is_zero())?;
            of(a)?.map(|part| part / divisor)
        }
        _ => [graph.as_number(expr)?.clone(), Number::ZERO],
    })
}
