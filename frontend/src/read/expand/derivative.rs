//! Symbolic differentiation, for `diff`.
//!
//! A derivative is defined only where its function is, and where each operation on the variable is differentiable.
//! The usual formulas reach further (1/x exists where ln x does not), so terms that are zero or undefined, `0*e` and
//! `0/e`, take those points away.

use boxwood_isa::{Binary, Unary};
use rustc_hash::FxHashMap;

use crate::read::builder::Builder;
use crate::read::diagnostic::{Result, Span};
use crate::{Expr, Graph, Node};

/// A derivative, or `None` for that of an expression without the variable.
type Slope = Option<Expr>;

/// The derivative of the last of `nodes`, which hold all its operands in order.
pub fn derivative(build: &mut Builder, nodes: &[Expr], variable: Expr, span: Span) -> Result<Expr> {
    let (zero, one) = (build.number(0), build.number(1));
    let mut rules = Rules { build, zero, one };
    let mut slopes = FxHashMap::from_iter([(variable, one)]);
    let (mut is_partial, mut root) = (false, zero);
    for &expr in nodes {
        rules.build.spend(1, span)?;
        let node = rules.build.graph.node(expr);
        is_partial |= may_be_undefined(&rules.build.graph, expr);
        if node.operands().any(|operand| slopes.contains_key(&operand)) {
            let slope = rules.slope(expr, |operand| slopes.get(&operand).copied());
            slopes.extend(slope.map(|slope| (expr, slope)));
        }
        root = expr;
    }
    let guard = is_partial.then(|| rules.build.mul(zero, root));
    Ok(rules.plus(slopes.get(&root).copied(), guard).unwrap_or(zero))
}

fn may_be_undefined(graph: &Graph, expr: Expr) -> bool {
    use Unary::{Acos, Acosh, Asin, Atanh, Atanhc, Atanhccc, Ln, Sqrt, Tan};
    graph.constant(expr).is_none()
        && match graph.node(expr) {
            Node::Unary(op, _) => matches!(op, Sqrt | Ln | Tan | Asin | Acos | Acosh | Atanh | Atanhc | Atanhccc),
            Node::Binary(Binary::Div, _, b) => !graph.constant(b).is_some_and(|b| b.lo() > 0.0 || b.hi() < 0.0),
            Node::Binary(op, ..) => matches!(op, Binary::Atan2 | Binary::Pow),
            Node::Power(_, exponent) => exponent < 0,
            _ => false,
        }
}

struct Rules<'b> {
    build: &'b mut Builder,
    zero: Expr,
    one: Expr,
}

impl Rules<'_> {
    fn slope(&mut self, expr: Expr, of: impl Fn(Expr) -> Slope) -> Slope {
        match self.build.graph.node(expr) {
            Node::Variable(_) | Node::Parameter(_) | Node::Number(_) | Node::Pi | Node::Power(_, 0) => None,
            Node::Neg(a) => self.minus(None, of(a)),
            Node::Add(a, b) => self.plus(of(a), of(b)),
            Node::Sub(a, b) => self.minus(of(a), of(b)),
            Node::Unary(op, a) => {
                let outer = self.unary(op, a, expr);
                self.times(outer, of(a))
            }
            Node::Binary(op, a, b) => self.binary(op, (a, of(a)), (b, of(b)), expr),
            Node::Power(a, 1) => of(a),
            Node::Power(a, exponent) => {
                let lower = if exponent == 2 { a } else { self.build.power(a, exponent.saturating_sub(1)) };
                let outer = self.scaled(exponent, lower);
                self.times(outer, of(a))
            }
            Node::Chi(a, b, c) => self.branches((a, of(a)), of(b), of(c)),
        }
    }

    /// The derivative of `value`, which is `op(a)`, by `a`.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn unary(&mut self, op: Unary, a: Expr, value: Expr) -> Expr {
        let one = self.one;
        match op {
            Unary::Sqr => self.scaled(2, a),
            Unary::Sqrt => {
                let twice = self.scaled(2, value);
                self.build.div(one, twice)
            }
            Unary::Exp => value,
            Unary::Ln => self.build.div(one, a),
            Unary::Abs => {
                let (sign, kink) = (self.build.unary(Unary::Sign, a), self.hole(a));
                self.build.add(sign, kink)
            }
            Unary::Sign => self.hole(a),
            Unary::Floor | Unary::Ceil => {
                let offset = self.build.unary(Unary::Saw, a);
                self.hole(offset)
            }
            Unary::Saw => {
                let twice = self.scaled(2, value);
                let offset = self.build.add(twice, one);
                self.build.div(offset, offset)
            }
            Unary::Sin => self.build.unary(Unary::Cos, a),
            Unary::Cos => {
                let sine = self.build.unary(Unary::Sin, a);
                self.build.neg(sine)
            }
            Unary::Tan => self.one_and_square(Node::Add, value),
            Unary::Tanh => self.one_and_square(Node::Sub, value),
            Unary::Sinh => self.build.unary(Unary::Cosh, a),
            Unary::Cosh => self.build.unary(Unary::Sinh, a),
            Unary::Atan | Unary::Atanh => {
                let divisor = self.one_and_square(if op == Unary::Atan { Node::Add } else { Node::Sub }, a);
                self.build.div(one, divisor)
            }
            Unary::Asin => self.inverse_root(1, Node::Sub, a),
            Unary::Acos => self.inverse_root(-1, Node::Sub, a),
            Unary::Asinh => self.inverse_root(1, Node::Add, a),
            Unary::Acosh => self.inverse_root(1, |one, square| Node::Sub(square, one), a),
            Unary::Sinc => {
                let cosine = self.build.unary(Unary::Cos, a);
                self.even_quotient(cosine, value, a)
            }
            Unary::Atanhc => {
                let (first, second) = (self.unary(Unary::Atanh, a, value), self.build.unary(Unary::Atanhccc, a));
                let difference = self.build.sub(first, second);
                self.build.mul(a, difference)
            }
            Unary::Atanhccc => {
                let (first, second) = (self.unary(Unary::Atanh, a, value), self.scaled(3, value));
                self.even_quotient(first, second, a)
            }
            _ => unreachable!("a rule is missing"),
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn binary(&mut self, op: Binary, (a, da): (Expr, Slope), (b, db): (Expr, Slope), value: Expr) -> Slope {
        match op {
            Binary::Mul => {
                let (left, right) = (self.times(b, da), self.times(a, db));
                self.plus(left, right)
            }
            Binary::Div => {
                let right = self.times(value, db);
                self.minus(da, right).map(|top| self.build.div(top, b))
            }
            Binary::Min | Binary::Max => {
                let gap = (self.build.sub(a, b), Some(self.one));
                if op == Binary::Min { self.branches(gap, da, db) } else { self.branches(gap, db, da) }
            }
            Binary::Atan2 => {
                let (left, right) = (self.times(b, da), self.times(a, db));
                let (a_squared, b_squared) = (self.build.power(a, 2), self.build.power(b, 2));
                let norm = self.build.add(a_squared, b_squared);
                let smooth = self.minus(left, right).map(|top| self.build.div(top, norm));
                // The cut is where a = 0 and b ≤ 0, and only a change of a crosses it.
                let jump = da.map(|_| {
                    let height = self.build.unary(Unary::Abs, a);
                    let distance = self.build.binary(Binary::Max, height, b);
                    self.hole(distance)
                });
                self.plus(smooth, jump)
            }
            Binary::Pow => {
                let by_base = da.and_then(|_| {
                    let lower = self.build.sub(b, self.one);
                    let power = self.build.binary(Binary::Pow, a, lower);
                    let outer = self.build.mul(b, power);
                    self.times(outer, da)
                });
                let by_exponent = db.and_then(|_| {
                    let logarithm = self.build.unary(Unary::Ln, a);
                    let outer = self.build.mul(value, logarithm);
                    self.times(outer, db)
                });
                self.plus(by_base, by_exponent)
            }
            _ => unreachable!("a rule is missing"),
        }
    }

    /// The slope of a choice between two branches, which is undefined where the variable can switch them.
    fn branches(&mut self, (condition, slope): (Expr, Slope), at_most_zero: Slope, above_zero: Slope) -> Slope {
        let chosen = self.build.chi(condition, at_most_zero.unwrap_or(self.zero), above_zero.unwrap_or(self.zero));
        let hole = self.hole(condition);
        let switch = self.times(hole, slope);
        self.plus(Some(chosen), switch)
    }

    /// Zero, but undefined where `at` is zero.
    fn hole(&mut self, at: Expr) -> Expr {
        self.build.div(self.zero, at)
    }

    /// (first − second)/a, and 0 at a = 0.
    fn even_quotient(&mut self, first: Expr, second: Expr, a: Expr) -> Expr {
        let (top, size) = (self.build.sub(first, second), self.build.unary(Unary::Abs, a));
        let quotient = self.build.div(top, a);
        self.build.chi(size, self.zero, quotient)
    }

    fn one_and_square(&mut self, combine: fn(Expr, Expr) -> Node, a: Expr) -> Expr {
        let square = self.build.power(a, 2);
        self.build.insert(combine(self.one, square))
    }

    /// top/√combine(1, a²).
    fn inverse_root(&mut self, top: i32, combine: fn(Expr, Expr) -> Node, a: Expr) -> Expr {
        let radicand = self.one_and_square(combine, a);
        let (top, root) = (self.build.number(top), self.build.unary(Unary::Sqrt, radicand));
        self.build.div(top, root)
    }

    fn scaled(&mut self, factor: i32, a: Expr) -> Expr {
        let factor = self.build.number(factor);
        self.build.mul(factor, a)
    }

    fn times(&mut self, factor: Expr, slope: Slope) -> Slope {
        slope.map(|slope| if slope == self.one { factor } else { self.build.mul(factor, slope) })
    }

    fn plus(&mut self, a: Slope, b: Slope) -> Slope {
        a.zip(b).map(|(a, b)| self.build.add(a, b)).or(a).or(b)
    }

    fn minus(&mut self, a: Slope, b: Slope) -> Slope {
        match (a, b) {
            (_, None) => a,
            (None, Some(b)) => Some(self.build.neg(b)),
            (Some(a), Some(b)) => Some(self.build.sub(a, b)),
        }
    }
}
