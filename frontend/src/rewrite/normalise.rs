//! From the graph to the algebra: nested sums and products are flattened, and like terms are merged.

use boxwood_isa::{Binary, Unary};
use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Budget, Factors, Id, Row, RowRole, Sum, Term};
use super::univariate::Polynomial;
use crate::number::bits;
use crate::{Comparison, Expr, Graph, Model, Node, Number};

/// Rewriting recurses, so a model that nests deeper is left as it is.
const MAX_DEPTH: usize = 48;
/// A model with a larger exponent is left as it is.
const MAX_EXPONENT: i32 = 1000;
/// A model with a longer coefficient is left as it is.
const MAX_COEFFICIENT_BITS: usize = 4096;
/// A model with more nodes is left as it is.
const MAX_NODES: usize = 400_000;

/// The rows of a model. With `expand`, small products of polynomials in one term are multiplied out.
pub(super) fn model(model: &Model, expand: bool) -> Option<(Algebra, Vec<Row>)> {
    let graph = Some(&model.graph).filter(|graph| graph.len() <= MAX_NODES)?;
    let budget = Budget(1_000_000 + 8 * graph.len());
    let mut reader = Normaliser { graph, algebra: Algebra::default(), sums: FxHashMap::default(), expand, budget };
    // Inputs come first, so that terms sort in the order of declaration.
    let mut inputs = graph.reachable(model.constraints.iter().map(|constraint| constraint.expr));
    inputs.retain(|&expr| matches!(graph.node(expr), Node::Variable(_)));
    inputs.sort_by_key(|&expr| if let Node::Variable(index) = graph.node(expr) { index } else { 0 });
    for input in inputs {
        reader.algebra.intern(Term::Input(input));
    }
    let mut rows = Vec::with_capacity(model.constraints.len());
    for (origin, constraint) in model.constraints.iter().enumerate() {
        rows.push(Row { sum: reader.sum(constraint.expr, 0)?, origin, role: RowRole::Essential });
        reader.algebra.is_equation.push(constraint.comparison == Comparison::Equal);
    }
    Some((reader.algebra, rows))
}

struct Normaliser<'a> {
    graph: &'a Graph,
    algebra: Algebra,
    /// What the nodes that are not sums have become.
    sums: FxHashMap<Expr, Sum>,
    expand: bool,
    budget: Budget,
}

impl Normaliser<'_> {
    fn sum(&mut self, root: Expr, depth: usize) -> Option<Sum> {
        let (mut offset, mut terms) = (Number::ZERO, Vec::new());
        let mut stack = vec![(root, Number::ONE)];
        while let Some((expr, scale)) = stack.pop() {
            if depth > MAX_DEPTH || !self.budget.spend(1) || bits(&scale) > MAX_COEFFICIENT_BITS {
                return None;
            }
            let number = |expr| self.graph.as_number(expr).filter(|number| !number.is_zero());
            match self.graph.node(expr) {
                Node::Number(_) => offset += scale * self.graph.as_number(expr)?,
                Node::Neg(a) => stack.push((a, -scale)),
                Node::Add(a, b) => stack.extend([(b, scale.clone()), (a, scale)]),
                Node::Sub(a, b) => stack.extend([(b, -&scale), (a, scale)]),
                Node::Binary(Binary::Mul, a, b) if number(a).is_some() => stack.push((b, scale * number(a)?)),
                Node::Binary(Binary::Mul, a, b) if number(b).is_some() => stack.push((a, scale * number(b)?)),
                Node::Binary(Binary::Div, a, b) if number(b).is_some() => stack.push((a, scale / number(b)?)),
                _ => {
                    if !self.sums.contains_key(&expr) {
                        let sum = self.operation(expr, depth + 1)?;
                        self.sums.insert(expr, sum);
                    }
                    let part = &self.sums[&expr];
                    offset += &scale * &part.offset;
                    terms.extend(part.terms.iter().map(|(id, coefficient)| (*id, &scale * coefficient)));
                }
            }
        }
        Some(Sum::new(offset, terms))
    }

    fn argument(&mut self, expr: Expr, depth: usize) -> Option<Id> {
        let sum = self.sum(expr, depth)?;
        Some(self.algebra.intern_sum(sum))
    }

    /// A node that is not a sum as it stands.
    fn operation(&mut self, expr: Expr, depth: usize) -> Option<Sum> {
        if let Some(offset) = self.hidden_number(expr) {
            return Some(Sum { offset, terms: Vec::new() });
        }
        let term = match self.graph.node(expr) {
            _ if self.graph.constant(expr).is_some() => Term::Constant(expr),
            Node::Variable(_) | Node::Parameter(_) => Term::Input(expr),
            Node::Binary(Binary::Mul | Binary::Div, ..) | Node::Power(..) | Node::Unary(Unary::Sqr, _) => {
                return self.product(expr, depth);
            }
            Node::Unary(operator, a) => Term::Unary(operator, self.argument(a, depth)?),
            Node::Binary(operator, a, b) => Term::Binary(operator, self.argument(a, depth)?, self.argument(b, depth)?),
            Node::Chi(..) | Node::Number(_) | Node::Pi | Node::Neg(_) | Node::Add(..) | Node::Sub(..) => {
                Term::Opaque(expr)
            }
        };
        Some(Sum::of(self.algebra.intern(term)))
    }

    /// The value of a constant such as cos(π/2), which would otherwise keep terms alive that are exactly zero.
    fn hidden_number(&self, expr: Expr) -> Option<Number> {
        self.graph.constant(expr).filter(|value| (2.0 * value.lo()).ceil() <= 2.0 * value.hi())?;
        let mut exact = crate::algebra::Algebra::new(Graph::default());
        let copy = exact.graph.import(self.graph, [expr], |leaf| leaf)[expr];
        exact.expand(copy).as_number()
    }

    fn product(&mut self, root: Expr, depth: usize) -> Option<Sum> {
        let (mut scale, mut factors) = (Number::ONE, Factors::new());
        let mut stack = vec![(root, 1i32)];
        while let Some((expr, exponent)) = stack.pop() {
            if exponent.unsigned_abs() > MAX_EXPONENT as u32 || !self.budget.spend(1) {
                return None;
            }
            match self.graph.node(expr) {
                Node::Binary(Binary::Mul, a, b) => stack.extend([(b, exponent), (a, exponent)]),
                Node::Binary(Binary::Div, a, b) => stack.extend([(b, -exponent), (a, exponent)]),
                Node::Unary(Unary::Sqr, a) => stack.push((a, 2 * exponent)),
                Node::Power(a, power) => stack.push((a, exponent.checked_mul(power)?)),
                _ => {
                    let sum = self.sum(expr, depth)?;
                    let (number, base) = self.split_off_number(sum);
                    if bits(&scale) + bits(&number) * exponent.unsigned_abs() as usize > MAX_COEFFICIENT_BITS
                        || (number.is_zero() && exponent < 0)
                    {
                        return None;
                    }
                    let power = number.pow(exponent.unsigned_abs() as usize);
                    scale = if exponent < 0 { scale / power } else { scale * power };
                    for (id, power) in base.map_or_else(Vec::new, |base| self.algebra.factors(base)) {
                        factors.push((id, power.checked_mul(exponent).filter(|power| power.abs() <= MAX_EXPONENT)?));
                    }
                }
            }
        }
        factors.sort_unstable();
        let merged = factors.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|factor| factor.1).sum()));
        let factors: Factors = merged.filter(|factor| factor.1 != 0).collect();
        Some(match factors[..] {
            [] => Sum { offset: scale, terms: Vec::new() },
            [(id, 1)] => {
                if let Term::Sum(sum) = self.algebra.term(id) {
                    sum.times(&scale)
                } else {
                    Sum::of(id).times(&scale)
                }
            }
            _ => match Polynomial::of_factors(&self.algebra, &factors).filter(|_| self.expand && factors.len() > 1) {
                Some(polynomial) => polynomial.to_sum(&mut self.algebra).times(&scale),
                None => Sum::of(self.algebra.intern_product(factors)).times(&scale),
            },
        })
    }

    /// A sum as a number times a term, so that `x - y` and `y - x` are the same factor.
    fn split_off_number(&mut self, sum: Sum) -> (Number, Option<Id>) {
        match &sum.terms[..] {
            [] => (sum.offset, None),
            [(id, coefficient)] if sum.offset.is_zero() => (coefficient.clone(), Some(*id)),
            [(_, first), ..] => {
                let sign = first.signum();
                let id = self.algebra.intern_sum(sum.times(&sign));
                (sign, Some(id))
            }
        }
    }
}
