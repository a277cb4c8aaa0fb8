//! An expression as a sum of constants times terms.

use std::collections::BTreeMap;

use boxwood_frontend::{Expr, Graph, Node};
use boxwood_isa::Binary;

/// A constant `weight` times a `term` that is no sum and no multiple. The term 1 carries the constant part.
#[derive(Clone, Copy)]
pub(crate) struct Summand {
    pub weight: Expr,
    pub term: Expr,
}

/// Each term comes once. One whose weights cancel is kept, since it may be undefined somewhere.
pub(crate) fn summands(graph: &mut Graph, root: Expr) -> Vec<Summand> {
    let one = graph.number(1);
    // Operands come before their users, so taking the last expression first visits each once.
    let (mut open, mut found, mut constant) = (BTreeMap::from([(root, one)]), Vec::new(), None);
    while let Some((expr, weight)) = open.pop_last() {
        let is_constant = |graph: &Graph, expr| graph.constant(expr).is_some();
        let times = |graph: &mut Graph, factor| if weight == one { factor } else { graph.mul(weight, factor) };
        let parts = match graph.node(expr) {
            _ if is_constant(graph, expr) => {
                let value = times(graph, expr);
                constant = Some(constant.map_or(value, |sum| graph.add(sum, value)));
                continue;
            }
            Node::Add(a, b) => [Some((a, weight)), Some((b, weight))],
            Node::Sub(a, b) => [Some((a, weight)), Some((b, graph.neg(weight)))],
            Node::Neg(a) => [Some((a, graph.neg(weight))), None],
            Node::Power(a, 1) => [Some((a, weight)), None],
            Node::Binary(Binary::Mul, a, b) if is_constant(graph, a) => [Some((b, times(graph, a))), None],
            Node::Binary(Binary::Mul, a, b) if is_constant(graph, b) => [Some((a, times(graph, b))), None],
            Node::Binary(Binary::Div, a, b) if graph.constant(b).is_some_and(|b| b.lo() > 0.0 || b.hi() < 0.0) => {
                [Some((a, graph.div(weight, b))), None]
            }
            _ => {
                found.push(Summand { weight, term: expr });
                continue;
            }
        };
        for (part, weight) in parts.into_iter().flatten() {
            open.entry(part).and_modify(|sum| *sum = graph.add(*sum, weight)).or_insert(weight);
        }
    }
    found.reverse();
    found.extend(constant.map(|weight| Summand { weight, term: one }));
    found
}

/// Adds summands up again.
pub(crate) fn sum(graph: &mut Graph, summands: impl IntoIterator<Item = Summand>) -> Expr {
    let (one, mut total) = (graph.number(1), None);
    for Summand { weight, term } in summands {
        let product = if weight == one { term } else { graph.mul(weight, term) };
        total = Some(total.map_or(product, |total| graph.add(total, product)));
    }
    total.unwrap_or_else(|| graph.number(0))
}
