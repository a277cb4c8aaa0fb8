//! Turning expressions into sums of columns, with a new column for each nonlinear operation.

use std::collections::{HashMap, HashSet};

use boxwood_frontend::{Expr, Graph, Node};
use boxwood_isa::{Binary, Unary};

use super::lifted::{Atom, Linear, MAX_COLUMNS, ONE, entropy, times};
use crate::Interval;
use crate::contract::relax::Curve;
use crate::system::summands;

/// Lifting gives up at this many columns. Convexifying may still drop most of them.
const MAX_DRAFT_COLUMNS: usize = 6000;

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
    pub(super) fn new(variables: usize, graph: Graph) -> Self {
        Self { variables, graph, ..Self::default() }
    }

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

    /// Forgets the products that are in none of these rows, as those of a convex form no longer are.
    pub(super) fn keep_products_of<'a>(&mut self, rows: impl Iterator<Item = &'a Linear>) {
        let used: HashSet<_> = rows.flat_map(|row| &row.terms).map(|term| term.0).collect();
        self.products.retain(|_, column| used.contains(column));
    }

    /// A linear equation times each variable that already has products with a third of its own (the
    /// reformulation-linearisation technique).
    pub(super) fn multiples(&mut self, equation: &Linear) -> Vec<Linear> {
        let mut multiples = Vec::new();
        if equation.terms.len() < 2 || equation.terms.iter().any(|term| term.0 >= self.variables) {
            return multiples;
        }
        for factor in 0..self.variables {
            let is_known =
                |term: &&(usize, Interval)| self.products.contains_key(&[term.0.min(factor), term.0.max(factor)]);
            let known = equation.terms.iter().filter(is_known).count();
            let missing = equation.terms.len() - known;
            let has_room = missing == 0 || self.variables + self.atoms.len() + missing <= MAX_COLUMNS / 2;
            if known >= 2 && missing <= 2 * known && has_room {
                let products = equation.terms.iter().map(|&(column, value)| (self.product(column, factor), value));
                multiples.push(Linear::new(Interval::ZERO, products.chain([(factor, equation.constant)]).collect()));
            }
        }
        multiples
    }

    pub(super) fn lift(&mut self, root: Expr) -> Option<Linear> {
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

    /// Whether the product of two columns is x², x·ln x or x·ln(x/s), each of which is convex.
    fn makes_curve(&self, x: usize, other: usize) -> bool {
        x == other || entropy(|column| self.atoms.get(column.checked_sub(self.variables)?), x, other).is_some()
    }

    /// Multiplies out where that loses nothing, or shows a convex term. Otherwise each long factor is one column.
    fn multiply(&mut self, a: Expr, b: Expr) -> Linear {
        let mut factors = [a, b].map(|factor| self.linear(factor));
        for (side, expr) in [a, b].into_iter().enumerate() {
            let shows_curve = |only: usize| factors[side].terms.iter().any(|term| self.makes_curve(only, term.0));
            if factors[side].terms.len() > 1 && !matches!(factors[1 - side].terms[..], [only] if shows_curve(only.0)) {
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
