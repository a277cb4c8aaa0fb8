//! Symbolic differentiation.
//!
//! A derivative is defined only where its function is, and where each operation on the variable is differentiable.
//! The usual formulas reach further (1/x exists where ln x does not), so terms that are zero or undefined, `0*e` and
//! `0/e`, take those points away.

mod special;

use boxwood_isa::{Binary, NaturalDomain, Unary};
use rustc_hash::FxHashMap;

use crate::{Expr, Graph, Node};

/// A derivative, or `None` for that of an expression without the variable.
type Slope = Option<Expr>;

impl Graph {
    /// The derivative of an expression by a variable or a parameter.
    #[doc(hidden)]
    pub fn derivative(&mut self, root: Expr, by: Expr) -> Expr {
        self.derivative_of_last(&self.reachable([root]), by, usize::MAX).expect("there is no limit on work")
    }

    /// The derivative of the last of `nodes`, which hold all its operands in order, unless work passes the limit.
    pub(crate) fn derivative_of_last(&mut self, nodes: &[Expr], by: Expr, work_limit: usize) -> Option<Expr> {
        let (zero, one) = (self.number(0), self.number(1));
        let mut rules = Rules { graph: self, zero, one };
        let mut slopes = FxHashMap::from_iter([(by, one)]);
        let (mut is_partial, mut root) = (false, zero);
        for &expr in nodes {
            rules.graph.work += 1;
            if rules.graph.work > work_limit {
                return None;
            }
            is_partial |= rules.graph.may_be_undefined(expr);
            if rules.graph.node(expr).operands().any(|operand| slopes.contains_key(&operand)) {
                let slope = rules.slope(expr, |operand| slopes.get(&operand).copied());
                slopes.extend(slope.map(|slope| (expr, slope)));
            }
            root = expr;
        }
        let guard = is_partial.then(|| rules.graph.mul(zero, root));
        Some(rules.plus(slopes.get(&root).copied(), guard).unwrap_or(zero))
    }

    /// Whether the outermost operation of an expression can be undefined where its operands are defined.
    pub(crate) fn may_be_undefined(&self, expr: Expr) -> bool {
        self.constant(expr).is_none()
            && match self.node(expr) {
                Node::Unary(op, _) => op.domain() != NaturalDomain::Everywhere,
                Node::Binary(Binary::Div, _, b) => !self.constant(b).is_some_and(|b| b.lo() > 0.0 || b.hi() < 0.0),
                Node::Binary(op, a, b) => !(op.is_total() || self.is_total_member(op, [a, b])),
                Node::Power(_, exponent) => exponent < 0,
                _ => false,
            }
    }

    /// Whether the operands pick a function that is defined everywhere from an operator's family.
    fn is_total_member(&self, op: Binary, operands: [Expr; 2]) -> bool {
        op.family_domain() == Some(NaturalDomain::Everywhere)
            && self.known_order(op, op.order_first(operands)[0]).is_some()
    }
}

struct Rules<'b> {
    graph: &'b mut Graph,
    zero: Expr,
    one: Expr,
}

impl Rules<'_> {
    fn slope(&mut self, expr: Expr, of: impl Fn(Expr) -> Slope) -> Slope {
        match self.graph.node(expr) {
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
                let lower = if exponent == 2 { a } else { self.graph.integer_power(a, exponent.saturating_sub(1)) };
                let outer = self.scaled(exponent, lower);
                self.times(outer, of(a))
            }
            Node::Chi(a, b, c) if self.graph.is_conditional_power(expr) => {
                Some(self.graph.chi(a, of(b).unwrap_or(self.zero), of(c).unwrap_or(self.zero)))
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
                self.graph.div(one, twice)
            }
            Unary::Exp => value,
            Unary::Ln => self.graph.div(one, a),
            Unary::Abs => {
                let (sign, kink) = (self.graph.unary(Unary::Sign, a), self.hole(a));
                self.graph.add(sign, kink)
            }
            Unary::Sign => self.hole(a),
            Unary::Floor | Unary::Ceil => {
                let offset = self.graph.unary(Unary::Saw, a);
                self.hole(offset)
            }
            Unary::Saw => {
                let twice = self.scaled(2, value);
                let offset = self.graph.add(twice, one);
                self.graph.div(offset, offset)
            }
            Unary::Sin => self.graph.unary(Unary::Cos, a),
            Unary::Cos => {
                let sine = self.graph.unary(Unary::Sin, a);
                self.graph.neg(sine)
            }
            Unary::Tan => self.one_and_square(Node::Add, value),
            Unary::Tanh => self.one_and_square(Node::Sub, value),
            Unary::Sinh => self.graph.unary(Unary::Cosh, a),
            Unary::Cosh => self.graph.unary(Unary::Sinh, a),
            Unary::Atan | Unary::Atanh => {
                let divisor = self.one_and_square(if op == Unary::Atan { Node::Add } else { Node::Sub }, a);
                self.graph.div(one, divisor)
            }
            Unary::Asin => self.inverse_root(1, Node::Sub, a),
            Unary::Acos => self.inverse_root(-1, Node::Sub, a),
            Unary::Asinh => self.inverse_root(1, Node::Add, a),
            Unary::Acosh => self.inverse_root(1, |one, square| Node::Sub(square, one), a),
            Unary::Sinc => {
                let cosine = self.graph.unary(Unary::Cos, a);
                self.even_quotient(cosine, value, a)
            }
            Unary::Atanhc => {
                let (first, second) = (self.unary(Unary::Atanh, a, value), self.graph.unary(Unary::Atanhccc, a));
                let difference = self.graph.sub(first, second);
                self.graph.mul(a, difference)
            }
            Unary::Atanhccc => {
                let (first, second) = (self.unary(Unary::Atanh, a, value), self.scaled(3, value));
                self.even_quotient(first, second, a)
            }
            Unary::Cbrt
            | Unary::Erf
            | Unary::Erfc
            | Unary::Gamma
            | Unary::Lgamma
            | Unary::LambertW
            | Unary::LambertWm1 => self.special(op, a, value),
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
                self.minus(da, right).map(|top| self.graph.div(top, b))
            }
            Binary::Min | Binary::Max => {
                let gap = (self.graph.sub(a, b), Some(self.one));
                if op == Binary::Min { self.branches(gap, da, db) } else { self.branches(gap, db, da) }
            }
            Binary::Atan2 => {
                let (left, right) = (self.times(b, da), self.times(a, db));
                let (a_squared, b_squared) = (self.graph.integer_power(a, 2), self.graph.integer_power(b, 2));
                let norm = self.graph.add(a_squared, b_squared);
                let smooth = self.minus(left, right).map(|top| self.graph.div(top, norm));
                // The cut is where a = 0 and b ≤ 0, and only a change of a crosses it.
                let jump = da.map(|_| {
                    let height = self.graph.unary(Unary::Abs, a);
                    let distance = self.graph.binary(Binary::Max, height, b);
                    self.hole(distance)
                });
                self.plus(smooth, jump)
            }
            Binary::Pow => {
                let by_base = da.and_then(|_| {
                    let lower = self.graph.sub(b, self.one);
                    let power = self.graph.binary(Binary::Pow, a, lower);
                    let outer = self.graph.mul(b, power);
                    self.times(outer, da)
                });
                let by_exponent = db.and_then(|_| {
                    let logarithm = self.graph.unary(Unary::Ln, a);
                    let outer = self.graph.mul(value, logarithm);
                    self.times(outer, db)
                });
                self.plus(by_base, by_exponent)
            }
            Binary::NthRoot
            | Binary::Polygamma
            | Binary::BesselJ
            | Binary::BesselY
            | Binary::BesselI
            | Binary::BesselK => {
                let [(order, by_order), (x, dx)] = op.order_first([(a, da), (b, db)]);
                let outer = self.of_order(op, order, x, value);
                // There is no derivative by an order, which takes only whole values.
                let (by_x, nowhere) = (self.times(outer, dx), by_order.map(|_| self.hole(self.zero)));
                self.plus(by_x, nowhere)
            }
            _ => unreachable!("a rule is missing"),
        }
    }

    /// The slope of a choice between two branches, which is undefined where the variable can switch them.
    fn branches(&mut self, (condition, slope): (Expr, Slope), at_most_zero: Slope, above_zero: Slope) -> Slope {
        let chosen = self.graph.chi(condition, at_most_zero.unwrap_or(self.zero), above_zero.unwrap_or(self.zero));
        let hole = self.hole(condition);
        let switch = self.times(hole, slope);
        self.plus(Some(chosen), switch)
    }

    /// Zero, but undefined where `at` is zero.
    fn hole(&mut self, at: Expr) -> Expr {
        self.graph.div(self.zero, at)
    }

    /// (first − second)/a, and 0 at a = 0.
    fn even_quotient(&mut self, first: Expr, second: Expr, a: Expr) -> Expr {
        let (top, size) = (self.graph.sub(first, second), self.graph.unary(Unary::Abs, a));
        let quotient = self.graph.div(top, a);
        self.graph.chi(size, self.zero, quotient)
    }

    fn one_and_square(&mut self, combine: fn(Expr, Expr) -> Node, a: Expr) -> Expr {
        let square = self.graph.integer_power(a, 2);
        self.graph.insert(combine(self.one, square))
    }

    /// top/√combine(1, a²).
    fn inverse_root(&mut self, top: i32, combine: fn(Expr, Expr) -> Node, a: Expr) -> Expr {
        let radicand = self.one_and_square(combine, a);
        let (top, root) = (self.graph.number(top), self.graph.unary(Unary::Sqrt, radicand));
        self.graph.div(top, root)
    }

    fn scaled(&mut self, factor: i32, a: Expr) -> Expr {
        let factor = self.graph.number(factor);
        self.graph.mul(factor, a)
    }

    fn times(&mut self, factor: Expr, slope: Slope) -> Slope {
        slope.map(|slope| if slope == self.one { factor } else { self.graph.mul(factor, slope) })
    }

    fn plus(&mut self, a: Slope, b: Slope) -> Slope {
        a.zip(b).map(|(a, b)| self.graph.add(a, b)).or(a).or(b)
    }

    fn minus(&mut self, a: Slope, b: Slope) -> Slope {
        match (a, b) {
            (_, None) => a,
            (None, Some(b)) => Some(self.graph.neg(b)),
            (Some(a), Some(b)) => Some(self.graph.sub(a, b)),
        }
    }
}
