//! Complex expressions as pairs of real ones.
//!
//! While a model is read, the imaginary unit is a parameter, and a complex unknown is `x + i*y` for two real variables.
//! An expression that has the unit is complex, and its functions take their principal values. Any other keeps its real
//! meaning. A complex expression is defined just where both its parts are.

mod arithmetic;
mod functions;
mod polynomial;

use boxwood_isa::{Binary, Unary};
use rustc_hash::FxHashMap;

use crate::{Expr, Graph, Node};
use arithmetic::Arithmetic;
pub use polynomial::ComplexForm;

/// What the names of the two variables of a complex unknown end in, and those of the two parts of a complex value.
pub const PART_SUFFIXES: [&str; 2] = [".re", ".im"];

/// The real and the imaginary part. One that is missing is zero.
#[derive(Clone, Copy)]
pub struct Parts {
    /// The real part.
    pub re: Option<Expr>,
    /// The imaginary part.
    pub im: Option<Expr>,
}

#[derive(Clone, Copy)]
enum Split {
    Real(Expr),
    Complex(Parts),
}

impl Split {
    fn parts(self) -> Parts {
        match self {
            Self::Real(expr) => Parts { re: Some(expr), im: None },
            Self::Complex(parts) => parts,
        }
    }
}

/// Splits the expressions of one graph.
pub struct Splitter {
    /// The parameter that stands for i.
    pub unit: Expr,
    known: FxHashMap<Expr, Split>,
}

impl Splitter {
    /// Prepares to take a parameter for the imaginary unit.
    pub fn new(graph: &mut Graph, unit: Expr) -> Self {
        let parts = Parts { re: None, im: Some(graph.number(1)) };
        Self { unit, known: FxHashMap::from_iter([(unit, Split::Complex(parts))]) }
    }

    /// The expression `re + i*im`.
    pub fn join(&self, graph: &mut Graph, re: Expr, im: Expr) -> Expr {
        let imaginary = graph.mul(self.unit, im);
        graph.add(re, imaginary)
    }

    /// The parts of an expression, or the name of a function in it that takes no complex argument. It gives neither if
    /// the graph's work passes the limit.
    pub fn split(&mut self, graph: &mut Graph, root: Expr, work_limit: usize) -> Option<Result<Parts, &'static str>> {
        let mut stack = vec![(root, false)];
        while let Some((expr, has_operands)) = stack.pop() {
            if graph.work() > work_limit {
                return None;
            } else if has_operands {
                match self.split_node(graph, expr) {
                    Ok(split) => self.known.insert(expr, split),
                    Err(name) => return Some(Err(name)),
                };
            } else if !self.known.contains_key(&expr) {
                stack.push((expr, true));
                stack.extend(graph.node(expr).operands().map(|operand| (operand, false)));
            }
        }
        Some(Ok(self.known[&root].parts()))
    }

    fn split_node(&self, graph: &mut Graph, expr: Expr) -> Result<Split, &'static str> {
        let (node, of) = (graph.node(expr), |operand| self.known[&operand].parts());
        let real = |operand| if let Split::Real(real) = self.known[&operand] { Some(real) } else { None };
        if node.operands().all(|operand| real(operand).is_some()) {
            return Ok(Split::Real(graph.insert(node.map(|operand| real(operand).unwrap_or(operand)))));
        }
        let is_conditional_power = graph.is_conditional_power(expr);
        let mut complex = Arithmetic::new(graph);
        Ok(Split::Complex(match node {
            Node::Variable(_) | Node::Parameter(_) | Node::Number(_) | Node::Pi => unreachable!("a leaf is real"),
            Node::Neg(a) => complex.neg(of(a)),
            Node::Add(a, b) => complex.add(of(a), of(b)),
            Node::Sub(a, b) => complex.sub(of(a), of(b)),
            Node::Power(a, exponent) => complex.power(of(a), exponent),
            Node::Unary(Unary::Abs, a) => return Ok(Split::Real(complex.abs(of(a)))),
            Node::Unary(op, a) => complex.unary(op, of(a)).ok_or(op.mnemonic())?,
            Node::Binary(Binary::Mul, a, b) => complex.mul(of(a), of(b)),
            Node::Binary(Binary::Div, a, b) => complex.div(of(a), of(b)),
            Node::Binary(Binary::Pow, a, b) => complex.pow(of(a), of(b)),
            Node::Binary(op, ..) => return Err(op.mnemonic()),
            // The outer choice is there for the sign of a real base.
            Node::Chi(_, either, _) if is_conditional_power => of(either),
            Node::Chi(a, b, c) => complex.chi(real(a).ok_or("chi")?, of(b), of(c)),
        }))
    }
}

impl Parts {
    /// Both parts, with a missing one written as 0.
    pub fn written(self, graph: &mut Graph) -> [Expr; 2] {
        [self.re, self.im].map(|part| part.unwrap_or_else(|| graph.number(0)))
    }
}
