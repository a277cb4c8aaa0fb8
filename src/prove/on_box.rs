//! The model's expressions on one box: their values, the branches that they take, and the factors that can be zero.

use std::collections::{BTreeSet, HashMap};

use boxwood_frontend::{Expr, Graph, Node};
use boxwood_isa::{Binary, Unary};

use crate::vm::scalar;
use crate::{Evaluation, Interval};

/// An expression that is one of two others, by the sign of a third.
#[derive(Clone, Copy)]
pub(crate) struct Switch {
    pub test: Expr,
    pub at_most_zero: Expr,
    pub above_zero: Expr,
    /// The two agree where the test is zero.
    is_continuous: bool,
}

impl Switch {
    pub(crate) fn of(graph: &mut Graph, expr: Expr) -> Option<Self> {
        let (test, at_most_zero, above_zero, is_continuous) = match graph.node(expr) {
            Node::Chi(test, yes, no) => (test, yes, no, false),
            Node::Binary(Binary::Min, a, b) => (graph.sub(a, b), a, b, true),
            Node::Binary(Binary::Max, a, b) => (graph.sub(a, b), b, a, true),
            Node::Unary(Unary::Abs, a) => (a, graph.neg(a), a, true),
            Node::Unary(Unary::Sign, a) => {
                let ([below, zero, above], opposite) = ([-1, 0, 1].map(|sign| graph.number(sign)), graph.neg(a));
                (a, graph.chi(opposite, zero, below), above, false)
            }
            _ => return None,
        };
        Some(Self { test, at_most_zero, above_zero, is_continuous })
    }
}

pub(crate) struct OnBox {
    variables: usize,
    /// An interval for each variable, and then for each parameter.
    inputs: Vec<Interval>,
    known: HashMap<Expr, Evaluation>,
}

impl OnBox {
    pub(crate) fn new(variables: usize, inputs: Vec<Interval>) -> Self {
        Self { variables, inputs, known: HashMap::new() }
    }

    /// The natural interval extension.
    pub(crate) fn evaluate(&mut self, graph: &Graph, root: Expr) -> Evaluation {
        let mut stack = vec![root];
        while let Some(&expr) = stack.last() {
            let before = stack.len();
            if !self.known.contains_key(&expr) {
                stack.extend(graph.node(expr).operands().filter(|operand| !self.known.contains_key(operand)));
                if stack.len() > before {
                    continue;
                }
                self.known.insert(expr, self.evaluate_node(graph, expr));
            }
            stack.pop();
        }
        self.known[&root]
    }

    fn evaluate_node(&self, graph: &Graph, expr: Expr) -> Evaluation {
        if let Some(constant) = graph.constant(expr) {
            return scalar::smooth(Interval::new(constant.lo(), constant.hi()));
        }
        let (node, of) = (graph.node(expr), |operand| self.known[&operand].value);
        if let Node::Chi(test, yes, no) = node {
            let taken = [(yes, of(test).lo() <= 0.0), (no, of(test).hi() > 0.0)].into_iter().filter(|branch| branch.1);
            let value = taken.clone().fold(Interval::EMPTY, |hull, (branch, _)| hull.hull(of(branch)));
            let own = Evaluation { continuous: taken.clone().count() == 1, ..scalar::smooth(value) };
            return self.inherit(own, taken.map(|branch| branch.0).chain([test]));
        }
        let own = match node {
            _ if node.operands().any(|operand| of(operand).is_empty()) => scalar::smooth(Interval::EMPTY),
            Node::Variable(index) => scalar::smooth(self.inputs[index as usize]),
            Node::Parameter(index) => scalar::smooth(self.inputs[self.variables + index as usize]),
            Node::Neg(a) => scalar::smooth(-of(a)),
            Node::Add(a, b) => scalar::smooth(scalar::sum(of(a), of(b))),
            Node::Sub(a, b) => scalar::smooth(scalar::sum(of(a), -of(b))),
            Node::Unary(operator, a) => scalar::unary(operator, of(a)),
            Node::Binary(operator, a, b) => scalar::binary(operator, of(a), of(b)),
            Node::Power(a, exponent) => scalar::power(of(a), exponent),
            Node::Number(_) | Node::Pi | Node::Chi(..) => unreachable!("these have returned"),
        };
        self.inherit(own, node.operands())
    }

    fn inherit(&self, own: Evaluation, operands: impl Iterator<Item = Expr>) -> Evaluation {
        operands.map(|operand| self.known[&operand]).fold(own, |all, part| Evaluation {
            value: all.value,
            defined: all.defined && part.defined,
            continuous: all.continuous && part.continuous,
        })
    }

    /// An expression that equals this one on the box, with each switch that is decided there replaced by its branch.
    pub(crate) fn resolve(&mut self, graph: &mut Graph, root: Expr) -> Expr {
        let mut copies = HashMap::new();
        for expr in graph.reachable([root]) {
            let node = graph.node(expr).map(|operand| copies[&operand]);
            let mut copy = if node == graph.node(expr) { expr } else { graph.insert(node) };
            while let Some(branch) = Switch::of(graph, copy).and_then(|switch| self.branch(graph, switch)) {
                copy = branch;
            }
            copies.insert(expr, copy);
        }
        copies[&root]
    }

    fn branch(&mut self, graph: &Graph, switch: Switch) -> Option<Expr> {
        let test = Some(self.evaluate(graph, switch.test)).filter(|test| test.defined)?.value;
        if test.hi() <= 0.0 {
            return Some(switch.at_most_zero);
        }
        (test.lo() > 0.0 || (switch.is_continuous && test.lo() == 0.0)).then_some(switch.above_zero)
    }

    /// Where an expression is defined in the box, it is zero just where one of these is.
    pub(crate) fn vanishing_factors(&mut self, graph: &Graph, root: Expr) -> Vec<Expr> {
        let is_zero = |expr| graph.as_number(expr).is_some_and(|number| number.is_zero());
        let (mut open, mut factors) = (BTreeSet::from([root]), Vec::new());
        while let Some(expr) = open.pop_last() {
            match graph.node(expr) {
                _ if !self.evaluate(graph, expr).value.contains(0.0) => {}
                Node::Binary(Binary::Mul, a, b) => open.extend([a, b]),
                Node::Add(a, b) | Node::Sub(a, b) if is_zero(a) || is_zero(b) => {
                    _ = open.insert(if is_zero(a) { b } else { a })
                }
                Node::Neg(a)
                | Node::Unary(Unary::Sqr | Unary::Sqrt | Unary::Abs, a)
                | Node::Power(a, 1..)
                | Node::Binary(Binary::Div | Binary::Pow, a, _) => _ = open.insert(a),
                _ => factors.push(expr),
            }
        }
        factors
    }
}
