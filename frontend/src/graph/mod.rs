//! The expression graph. Equal expressions are one node, and a node's operands come before it.
//!
//! Building folds arithmetic on exact numbers and changes nothing else: `x - x` and `0*ln(x)` stay as written, since
//! simplifying them could change where an expression is defined.

mod copy;
mod derivative;
mod determinant;
mod display;
mod functions;
mod horner;
mod operations;
mod order;
mod power;

use boxwood_isa::{Binary, Unary};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use copy::Copies;
pub use display::Symbol;
pub(crate) use functions::{arity, function_names};

use crate::enclosure::Enclosure;
use crate::number::{self, MAX_BITS, Number};

/// The work of a new operation and of a new constant, where finding a node that exists is 1. They are tuning: the
/// readers limit work so as to bound their time and memory.
pub(crate) const NODE_WORK: usize = 8;
pub(crate) const NUMBER_WORK: usize = 12;

/// An expression: a node of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expr(u32);

impl Expr {
    /// The node's place in its graph, which is greater than that of each operand.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The outermost operation of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The model's variable with this index.
    Variable(u32),
    /// The model's parameter with this index.
    Parameter(u32),
    /// An exact number; [`Graph::as_number`] gives its value.
    Number(u32),
    /// π.
    Pi,
    /// −a.
    Neg(Expr),
    /// a + b.
    Add(Expr, Expr),
    /// a − b.
    Sub(Expr, Expr),
    /// A function of one argument.
    Unary(Unary, Expr),
    /// A function of two arguments.
    Binary(Binary, Expr, Expr),
    /// An integer power, whose base may be negative.
    Power(Expr, i32),
    /// b where a ≤ 0, and c elsewhere.
    Chi(Expr, Expr, Expr),
}

impl Node {
    /// The operands, from left to right.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Expr> {
        let (slots, count) = match self {
            Self::Variable(_) | Self::Parameter(_) | Self::Number(_) | Self::Pi => ([Expr(0); 3], 0),
            Self::Neg(a) | Self::Unary(_, a) | Self::Power(a, _) => ([a; 3], 1),
            Self::Add(a, b) | Self::Sub(a, b) | Self::Binary(_, a, b) => ([a, b, b], 2),
            Self::Chi(a, b, c) => ([a, b, c], 3),
        };
        (0..count).map(move |place| slots[place])
    }

    /// The same operation on other operands.
    pub fn map(self, mut replace: impl FnMut(Expr) -> Expr) -> Self {
        match self {
            Self::Variable(_) | Self::Parameter(_) | Self::Number(_) | Self::Pi => self,
            Self::Neg(a) => Self::Neg(replace(a)),
            Self::Add(a, b) => Self::Add(replace(a), replace(b)),
            Self::Sub(a, b) => Self::Sub(replace(a), replace(b)),
            Self::Unary(op, a) => Self::Unary(op, replace(a)),
            Self::Binary(op, a, b) => Self::Binary(op, replace(a), replace(b)),
            Self::Power(a, k) => Self::Power(replace(a), k),
            Self::Chi(a, b, c) => Self::Chi(replace(a), replace(b), replace(c)),
        }
    }
}

/// A store of expressions. They can be very deep, so code that walks them does not recurse.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    /// For each node, an enclosure of its value if that is one real number.
    constants: Vec<Option<Enclosure>>,
    numbers: IndexMap<Number, Expr, FxBuildHasher>,
    /// For each node, the first one to have it as its latest operand. That finds most nodes with no hashing.
    first_users: Vec<Option<Expr>>,
    /// The operations that are not in `first_users`.
    known_nodes: FxHashMap<Node, Expr>,
    work: usize,
}

impl Graph {
    /// How many nodes there are.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// Every node, with operands before their users.
    pub(crate) fn exprs(&self) -> impl Iterator<Item = Expr> + use<> {
        (0..self.nodes.len() as u32).map(Expr)
    }

    /// The work that building it has taken.
    pub(crate) fn work(&self) -> usize {
        self.work
    }

    /// The outermost operation of an expression.
    pub fn node(&self, expr: Expr) -> Node {
        self.nodes[expr.index()]
    }

    /// The value of an expression that is an exact number.
    pub fn as_number(&self, expr: Expr) -> Option<&Number> {
        match self.node(expr) {
            Node::Number(k) => self.numbers.get_index(k as usize).map(|(value, _)| value),
            _ => None,
        }
    }

    /// An enclosure of an expression that has no variable or parameter, and is certainly defined.
    pub fn constant(&self, expr: Expr) -> Option<Enclosure> {
        self.constants[expr.index()]
    }

    /// The expression for an exact number.
    pub fn number(&mut self, value: impl Into<Number>) -> Expr {
        let (before, value) = (self.len(), value.into());
        self.work += 1 + arithmetic_work(&value);
        let expr = self.intern_number(value);
        self.work += (self.len() - before) * NUMBER_WORK;
        expr
    }

    fn intern_number(&mut self, value: Number) -> Expr {
        if let Some(&known) = self.numbers.get(&value) {
            return known;
        }
        let expr = self.push(Node::Number(self.numbers.len() as u32), Some(number::enclose(&value)));
        self.numbers.insert(value, expr);
        expr
    }

    /// The expression for an operation on expressions of this graph.
    pub fn insert(&mut self, node: Node) -> Expr {
        self.work += 1;
        let may_fold = node.operands().all(|operand| self.as_number(operand).is_some());
        if let Some(latest) = node.operands().max().filter(|_| !may_fold) {
            let user = self.first_users[latest.index()].unwrap_or_else(|| self.create(node));
            self.first_users[latest.index()] = Some(user);
            if self.node(user) == node {
                return user;
            }
        }
        if let Some(&known) = self.known_nodes.get(&node) {
            return known;
        }
        let expr = self.create(node);
        self.known_nodes.insert(node, expr);
        expr
    }

    /// Every node that the roots depend on, the roots included, with operands before their users.
    pub fn reachable(&self, roots: impl IntoIterator<Item = Expr>) -> Vec<Expr> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut stack: Vec<_> = roots.into_iter().collect();
        let mut found = Vec::new();
        while let Some(expr) = stack.pop() {
            if seen.insert(expr) {
                found.push(expr);
                stack.extend(self.node(expr).operands());
            }
        }
        found.sort_unstable();
        found
    }

    fn create(&mut self, node: Node) -> Expr {
        let before = self.len();
        let expr = match self.fold(node) {
            Some(value) => self.intern_number(value),
            None => self.push(node, self.enclose(node)),
        };
        let numbers = node.operands().chain([expr]).filter_map(|expr| self.as_number(expr));
        self.work += NODE_WORK + numbers.map(arithmetic_work).sum::<usize>();
        if self.len() > before && self.constant(expr).is_some() {
            self.work += NUMBER_WORK;
        }
        expr
    }

    fn push(&mut self, node: Node, constant: Option<Enclosure>) -> Expr {
        let index = u32::try_from(self.nodes.len()).expect("readers limit the size of a model");
        self.nodes.push(node);
        self.constants.push(constant);
        self.first_users.push(None);
        Expr(index)
    }

    /// The exact value of an operation on exact numbers, if it is rational and not too large.
    fn fold(&self, node: Node) -> Option<Number> {
        let number = |expr| self.as_number(expr);
        let value = match node {
            Node::Number(k) => self.numbers.get_index(k as usize)?.0.clone(),
            Node::Neg(a) => -number(a)?,
            Node::Add(a, b) => number(a)? + number(b)?,
            Node::Sub(a, b) => number(a)? - number(b)?,
            Node::Binary(Binary::Mul, a, b) => number(a)? * number(b)?,
            Node::Binary(Binary::Div, a, b) => number(a)? / number(b).filter(|b| !b.is_zero())?,
            Node::Binary(Binary::Min, a, b) => number(a)?.min(number(b)?).clone(),
            Node::Binary(Binary::Max, a, b) => number(a)?.max(number(b)?).clone(),
            Node::Unary(Unary::Sqr, a) => number(a)?.sqr(),
            Node::Unary(Unary::Abs, a) => number(a)?.clone() * number(a)?.sign(),
            Node::Unary(Unary::Sign, a) => number(a)?.signum(),
            Node::Unary(Unary::Floor, a) => number(a)?.floor().into(),
            Node::Unary(Unary::Ceil, a) => number(a)?.ceil().into(),
            Node::Power(a, k) => power(number(a)?, k)?,
            _ => return None,
        };
        (number::bits(&value) <= MAX_BITS).then_some(value)
    }

    fn enclose(&self, node: Node) -> Option<Enclosure> {
        let value = |expr| self.constant(expr);
        let image = match node {
            Node::Variable(_) | Node::Parameter(_) | Node::Number(_) => return None,
            Node::Pi => return Some(Enclosure::PI),
            Node::Neg(a) => return Some(-value(a)?),
            Node::Add(a, b) => return Some(value(a)? + value(b)?),
            Node::Sub(a, b) => return Some(value(a)? - value(b)?),
            Node::Unary(op, a) => value(a)?.unary(op),
            Node::Binary(op, a, b) => value(a)?.binary(op, value(b)?),
            Node::Power(a, k) => value(a)?.power(k),
            Node::Chi(a, b, _) if value(a)?.hi() <= 0.0 => return value(b),
            Node::Chi(a, _, c) if value(a)?.lo() > 0.0 => return value(c),
            Node::Chi(..) => return None,
        };
        image.defined.then_some(image.value)
    }
}

/// Arithmetic on long fractions is dear.
fn arithmetic_work(value: &Number) -> usize {
    let words = number::bits(value) / 64;
    words * (16 + words / 4)
}

fn power(base: &Number, exponent: i32) -> Option<Number> {
    let count = exponent.unsigned_abs() as usize;
    if number::bits(base).saturating_mul(count) > MAX_BITS || (exponent < 0 && base.is_zero()) {
        return None;
    }
    Some(if exponent < 0 { Number::ONE / base.pow(count) } else { base.pow(count) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_expressions_are_one_node() {
        let mut graph = Graph::default();
        let (x, two) = (graph.insert(Node::Variable(0)), graph.number(2));
        let nodes = [Node::Neg(two), Node::Add(x, two), Node::Add(two, x), Node::Sub(x, two), Node::Neg(x)];
        let first = nodes.map(|node| graph.insert(node));
        assert_eq!(nodes.map(|node| graph.insert(node)), first);
        assert_eq!(first.map(Expr::index), [2, 3, 4, 5, 6]);
        assert_eq!(graph.number(-2), first[0]);
        assert_eq!(graph.len(), 7);
    }
}
