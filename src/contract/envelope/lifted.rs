//! A model in factorable form: linear rows over the variables and over one new column for each nonlinear operation.

use std::collections::HashMap;

use boxwood_frontend::{Comparison, Expr, Graph, Model, Node};
use boxwood_isa::{Binary, Unary};

use super::convex::convexify;
use crate::Interval;
use crate::contract::relax::Curve;
use crate::system::summands;
use crate::vm::scalar;

/// The basis is dense, so a model with more columns gets no linear program. Tuning chose it.
const MAX_COLUMNS: usize = 400;

/// Lifting gives up at this many columns. Convexifying may still drop most of them.
const MAX_DRAFT_COLUMNS: usize = 6000;

pub(super) const ONE: Interval = Interval::point(1.0);

/// A constant plus multiples of columns. Each interval stands for one number.
#[derive(Clone, Debug)]
pub(super) struct Linear {
    pub constant: Interval,
    /// By rising column.
    pub terms: Vec<(usize, Interval)>,
}

impl Linear {
    pub(super) fn new(constant: Interval, mut terms: Vec<(usize, Interval)>) -> Self {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, kept| next.0 == kept.0 && (kept.1 = scalar::sum(kept.1, next.1), true).1);
        terms.retain(|term| term.1 != Interval::ZERO);
        Self { constant, terms }
    }

    fn column(column: usize) -> Self {
        Self { constant: Interval::ZERO, terms: vec![(column, ONE)] }
    }

    pub(super) fn combination<'a>(parts: impl IntoIterator<Item = (Interval, &'a Self)>) -> Self {
        let (mut constant, mut terms) = (Interval::ZERO, Vec::new());
        for (factor, part) in parts {
            constant = scalar::sum(constant, times(factor, part.constant));
            terms.extend(part.terms.iter().map(|&(column, coefficient)| (column, times(factor, coefficient))));
        }
        Self::new(constant, terms)
    }
}

/// A product that stays exact where it can.
fn times(a: Interval, b: Interval) -> Interval {
    if b == ONE { a } else { scalar::binary(Binary::Mul, a, b).value }
}

/// What a new column is, in terms of earlier ones.
#[derive(Clone)]
pub(super) enum Atom {
    Sum(Linear),
    Product(usize, usize),
    Quotient(usize, usize),
    Curve(Curve, usize),
    /// An operation that has bounds, and no rows.
    Other(Binary, usize, usize),
}

impl Atom {
    pub(super) fn operands(&mut self) -> Vec<&mut usize> {
        match self {
            Self::Sum(sum) => sum.terms.iter_mut().map(|term| &mut term.0).collect(),
            Self::Product(a, b) | Self::Quotient(a, b) | Self::Other(_, a, b) => vec![a, b],
            Self::Curve(_, a) => vec![a],
        }
    }
}

/// Every solution of the model, with the values of the atoms there, meets all rows.
pub(crate) struct Lifted {
    /// The first columns. The last of them bounds the objective.
    pub(super) variables: usize,
    pub(super) atoms: Vec<Atom>,
    /// Each sum, and whether it is zero and not just at most zero.
    pub(super) rows: Vec<(Linear, bool)>,
    /// It is at most the objective.
    pub(super) objective: Linear,
}

impl Lifted {
    /// Lifts a model whose constraint `objective` is f − y ≤ 0, with y its last variable.
    pub(crate) fn new(model: &Model, objective: usize) -> Option<Self> {
        let variables = model.variables.len();
        let mut lifter = Lifter { variables, graph: model.graph.clone(), ..Lifter::default() };
        // A branch that is not taken may be undefined, so no column can stand for a part of it.
        let has_branch =
            |expr| model.graph.reachable([expr]).iter().any(|&e| matches!(model.graph.node(e), Node::Chi(..)));
        let (mut rows, mut bounding) = (Vec::new(), None);
        for (index, constraint) in model.constraints.iter().enumerate().filter(|row| !has_branch(row.1.expr)) {
            let (mut row, is_equation) = (lifter.lift(constraint.expr)?, constraint.comparison == Comparison::Equal);
            if is_equation {
                let sides = [ONE, -ONE].map(|sign| Linear::combination([(sign, &row)]));
                rows.extend(
                    sides.iter().filter_map(|side| convexify(&mut lifter, side, false)).map(|row| (row, false)),
                );
            } else {
                row = convexify(&mut lifter, &row, true).unwrap_or(row);
            }
            bounding = bounding.or((index == objective).then_some(rows.len()));
            rows.push((row, is_equation));
        }
        let (bounding, unset) = (bounding?, Linear::column(0));
        let mut lifted = Self { variables, atoms: lifter.atoms, rows, objective: unset };
        lifted.drop_unused_atoms();
        lifted.objective =
            Linear::combination([(ONE, &lifted.rows[bounding].0), (ONE, &Linear::column(variables - 1))]);
        (lifted.columns() <= MAX_COLUMNS).then_some(lifted)
    }

    pub(crate) fn columns(&self) -> usize {
        self.variables + self.atoms.len()
    }

    pub(crate) fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    pub(super) fn atom(&self, column: usize) -> Option<&Atom> {
        self.atoms.get(column.checked_sub(self.variables)?)
    }

    fn drop_unused_atoms(&mut self) {
        let mut is_used: Vec<_> = (0..self.columns()).map(|column| column < self.variables).collect();
        self.rows.iter().flat_map(|row| &row.0.terms).for_each(|term| is_used[term.0] = true);
        for (index, atom) in self.atoms.iter_mut().enumerate().rev() {
            if is_used[self.variables + index] {
                atom.operands().into_iter().for_each(|operand| is_used[*operand] = true);
            }
        }
        let places: Vec<_> =
            is_used.iter().scan(0, |next, &used| Some(std::mem::replace(next, *next + usize::from(used)))).collect();
        let mut kept = is_used[self.variables..].iter();
        self.atoms.retain(|_| kept.next() == Some(&true));
        let in_rows = self.rows.iter_mut().flat_map(|row| &mut row.0.terms).map(|term| &mut term.0);
        in_rows.chain(self.atoms.iter_mut().flat_map(Atom::operands)).for_each(|column| *column = places[*column]);
    }
}

#[derive(Default)]
pub(super) struct Lifter {
    pub variables: usize,
    pub atoms: Vec<Atom>,
    graph: Graph,
    /// The form of each term. Expressions tell equal sums apart from those whose rounded coefficients merely agree.
    terms: HashMap<Expr, Linear>,
    sums: HashMap<Expr, usize>,
    products: HashMap<[usize; 2], usize>,
}

impl Lifter {
    pub(super) fn push(&mut self, atom: Atom) -> usize {
        self.atoms.push(atom);
        self.variables + self.atoms.len() - 1
    }

    /// The column of a product or a square.
    pub(super) fn product(&mut self, a: usize, b: usize) -> usize {
        let key = [a.min(b), a.max(b)];
        if let Some(&known) = self.products.get(&key) {
            return known;
        }
        let column = self.push(if a == b { Atom::Curve(Curve::Unary(Unary::Sqr), a) } else { Atom::Product(a, b) });
        self.products.insert(key, column);
        column
    }

    fn lift(&mut self, root: Expr) -> Option<Linear> {
        for expr in self.graph.reachable([root]) {
            if self.graph.constant(expr).is_none() && !self.terms.contains_key(&expr) {
                let term = self.term(expr);
                self.terms.extend(term.map(|term| (expr, term)));
            }
            (self.variables + self.atoms.len() <= MAX_DRAFT_COLUMNS).then_some(())?;
        }
        Some(self.linear(root))
    }

    fn constant(&self, expr: Expr) -> Option<Interval> {
        self.graph.constant(expr).map(|value| Interval::new(value.lo(), value.hi()))
    }

    /// The form of an expression whose terms have theirs.
    fn linear(&mut self, expr: Expr) -> Linear {
        let (summands, one) = (summands(&mut self.graph, expr), Linear { constant: ONE, terms: Vec::new() });
        Linear::combination(summands.iter().map(|summand| {
            (self.constant(summand.weight).unwrap_or(Interval::ENTIRE), self.terms.get(&summand.term).unwrap_or(&one))
        }))
    }

    /// A column that equals an expression.
    fn column(&mut self, expr: Expr) -> usize {
        if let Some(&known) = self.sums.get(&expr) {
            return known;
        }
        let column = match self.linear(expr) {
            Linear { constant: Interval::ZERO, terms } if matches!(terms[..], [(_, ONE)]) => terms[0].0,
            sum => self.push(Atom::Sum(sum)),
        };
        self.sums.insert(expr, column);
        column
    }

    fn curve(&mut self, curve: Curve, argument: Expr) -> Linear {
        let argument = self.column(argument);
        Linear::column(self.push(Atom::Curve(curve, argument)))
    }

    /// The form of an expression that is not constant, unless it is a sum or a multiple.
    fn term(&mut self, expr: Expr) -> Option<Linear> {
        Some(match self.graph.node(expr) {
            Node::Variable(index) => Linear::column(index as usize),
            Node::Unary(Unary::Sqr, a) | Node::Power(a, 2) => self.multiply(a, a),
            Node::Unary(operator, a) => self.curve(Curve::Unary(operator), a),
            Node::Power(_, 1) => return None,
            Node::Power(a, exponent) => self.curve(Curve::Power(exponent), a),
            Node::Binary(operator, a, b) => match (operator, self.constant(a), self.constant(b)) {
                (Binary::Mul, None, None) => self.multiply(a, b),
                (Binary::Mul, ..) => return None,
                (Binary::Div, _, Some(divisor)) if !divisor.contains(0.0) => return None,
                (Binary::Div, Some(dividend), None) => {
                    Linear::combination([(dividend, &self.curve(Curve::Power(-1), b))])
                }
                (Binary::Pow, None, Some(exponent)) => self.curve(Curve::RealPower(exponent), a),
                (Binary::Pow, Some(base), None) if base.lo() > 0.0 => {
                    let logarithm = self.graph.unary(Unary::Ln, a);
                    let exponent = self.graph.mul(logarithm, b);
                    self.curve(Curve::Unary(Unary::Exp), exponent)
                }
                (Binary::Min | Binary::Max, ..) => {
                    // The greater of two numbers is half of their sum and their distance.
                    let (half, difference) = (Interval::point(0.5), self.graph.sub(a, b));
                    let (distance, a, b) =
                        (self.curve(Curve::Unary(Unary::Abs), difference), self.linear(a), self.linear(b));
                    Linear::combination([
                        (half, &a),
                        (half, &b),
                        (if operator == Binary::Max { half } else { -half }, &distance),
                    ])
                }
                _ => {
                    let (a, b) = (self.column(a), self.column(b));
                    let atom = if operator == Binary::Div { Atom::Quotient(a, b) } else { Atom::Other(operator, a, b) };
                    Linear::column(self.push(atom))
                }
            },
            _ => return None,
        })
    }

    /// Multiplies out where that loses nothing, or shows a square. Otherwise each long factor is one column.
    fn multiply(&mut self, a: Expr, b: Expr) -> Linear {
        let mut factors = [a, b].map(|factor| self.linear(factor));
        let reads = |long: &Linear, short: &Linear| matches!(short.terms[..], [only] if long.terms.iter().any(|term| term.0 == only.0));
        for (side, expr) in [a, b].into_iter().enumerate() {
            if factors[side].terms.len() > 1 && !reads(&factors[side], &factors[1 - side]) {
                factors[side] = Linear::column(self.column(expr));
            }
        }
        let [a, b] = factors;
        let mut terms: Vec<_> = b.terms.iter().map(|&(column, value)| (column, times(a.constant, value))).collect();
        for &(left, value) in &a.terms {
            terms.push((left, times(value, b.constant)));
            terms.extend(b.terms.iter().map(|&(right, other)| (self.product(left, right), times(value, other))));
        }
        Linear::new(times(a.constant, b.constant), terms)
    }
}
