//! Giving an expression a value where it is undefined.
//!
//! A *test* is an expression that is defined everywhere, and is at most zero exactly where another is defined. Since a
//! `chi` needs only its chosen branch to be defined, `chi(test, e, 1)` is e where e is defined, and 1 elsewhere.

use boxwood_isa::{Binary, NaturalDomain, Unary};
use rustc_hash::FxHashMap;

use crate::{Expr, Graph, Node, Number};

/// The test of each expression met so far, or `None` for one that is defined everywhere.
#[derive(Debug, Default)]
pub(super) struct Definedness(FxHashMap<Expr, Option<Expr>>);

impl Definedness {
    /// The expression where it is defined, and elsewhere 1, which fails every comparison with zero.
    pub(super) fn total(&mut self, graph: &mut Graph, root: Expr) -> Expr {
        let mut stack = vec![(root, false)];
        while let Some((expr, has_operands)) = stack.pop() {
            if has_operands {
                let test = self.test(graph, expr);
                self.0.insert(expr, test);
            } else if graph.constant(expr).is_some() {
                self.0.insert(expr, None);
            } else if !self.0.contains_key(&expr) {
                stack.push((expr, true));
                stack.extend(graph.node(expr).operands().map(|operand| (operand, false)));
            }
        }
        let one = graph.number(1);
        self.0[&root].map_or(root, |test| graph.chi(test, root, one))
    }

    /// The test of an expression whose operands have theirs.
    fn test(&self, graph: &mut Graph, expr: Expr) -> Option<Expr> {
        let (first, then) = match graph.node(expr) {
            Node::Chi(a, b, c) => {
                let (zero, b, c) = (graph.number(0), self.0[&b], self.0[&c]);
                (self.0[&a], b.or(c).map(|_| graph.chi(a, b.unwrap_or(zero), c.unwrap_or(zero))))
            }
            node => {
                let tests = node.operands().filter_map(|operand| self.0[&operand]);
                let all = tests.reduce(|a, b| if a == b { a } else { graph.binary(Binary::Max, a, b) });
                (all, graph.may_be_undefined(expr).then(|| own_test(graph, node)))
            }
        };
        let (Some(first), Some(then)) = (first, then) else { return first.or(then) };
        let one = graph.number(1);
        Some(graph.chi(first, then, one))
    }
}

/// The test of a partial operation, where its operands are defined.
fn own_test(graph: &mut Graph, node: Node) -> Expr {
    match node {
        Node::Unary(op, a) => domain_test(graph, op.domain(), a),
        Node::Binary(Binary::Div, _, divisor) | Node::Power(divisor, _) => nonzero_test(graph, divisor),
        Node::Binary(Binary::Atan2, a, b) => {
            let [a, b] = [a, b].map(|side| graph.unary(Unary::Abs, side));
            let size = graph.add(a, b);
            positive_test(graph, size)
        }
        Node::Binary(Binary::Pow, base, exponent) => {
            let (zero, one, size) = (graph.number(0), graph.number(1), graph.unary(Unary::Abs, base));
            let at_zero = positive_test(graph, exponent);
            let not_positive = graph.chi(size, at_zero, one);
            graph.chi(base, not_positive, zero)
        }
        Node::Binary(op, a, b) => {
            domain_test(graph, op.family_domain().expect("a rule is missing"), op.order_first([a, b])[1])
        }
        _ => unreachable!("no other operation is partial"),
    }
}

fn domain_test(graph: &mut Graph, domain: NaturalDomain, x: Expr) -> Expr {
    let (lo, hi, is_open) = match domain {
        NaturalDomain::Everywhere => return graph.number(0),
        NaturalDomain::AwayFromZerosOf(op) => {
            let divisor = graph.unary(op, x);
            return nonzero_test(graph, divisor);
        }
        NaturalDomain::AwayFromWholeNonPositives => {
            let offset = graph.unary(Unary::Saw, x);
            let distance = graph.unary(Unary::Abs, offset);
            let margin = graph.binary(Binary::Max, x, distance);
            return positive_test(graph, margin);
        }
        NaturalDomain::FromMinusInverseOfE { below_zero } => {
            let (minus_one, one) = (graph.number(-1), graph.number(1));
            let inverse = graph.unary(Unary::Exp, minus_one);
            let (margin, opposite) = (graph.add(x, inverse), graph.neg(x));
            let test = graph.neg(margin);
            return if below_zero { graph.chi(opposite, one, test) } else { test };
        }
        NaturalDomain::AtLeast(lo) => (lo, None, false),
        NaturalDomain::Above(lo) => (lo, None, true),
        NaturalDomain::Closed(lo, hi) => (lo, Some(hi), false),
        NaturalDomain::Open(lo, hi) => (lo, Some(hi), true),
    };
    let mut exact = |bound: f64| graph.number(Number::try_from(bound).expect("the table's bounds are finite"));
    let (lo, hi) = (exact(lo), hi.map(exact));
    let mut margin = graph.difference(x, lo);
    if let Some(hi) = hi {
        let headroom = graph.sub(hi, x);
        margin = graph.binary(Binary::Min, margin, headroom);
    }
    if is_open { positive_test(graph, margin) } else { graph.neg(margin) }
}

/// At most zero exactly where x > 0.
fn positive_test(graph: &mut Graph, x: Expr) -> Expr {
    let (zero, one) = (graph.number(0), graph.number(1));
    graph.chi(x, one, zero)
}

fn nonzero_test(graph: &mut Graph, x: Expr) -> Expr {
    let size = graph.unary(Unary::Abs, x);
    positive_test(graph, size)
}
