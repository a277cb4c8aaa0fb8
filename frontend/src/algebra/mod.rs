//! Exact algebra for the solver's proofs: expressions multiplied out into polynomials with rational coefficients.
//!
//! An *atom* is a variable, a parameter, π, or a function whose arguments are themselves multiplied out. The expansion
//! of an expression equals it wherever the expression is defined, and may be defined in more places: x/x is 1. So an
//! expansion of zero proves an identity, once definedness is shown apart. The converse fails for many identities.

mod collect;
mod division;
mod functions;
mod polynomial;
mod span;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use boxwood_isa::{Binary, Unary};
pub use polynomial::{Monomial, Polynomial};
use rustc_hash::FxHashMap;
pub use span::Span;

use crate::number::{MAX_BITS, bits};
use crate::{Expr, Graph, Node, Number};

// Tuning chose these limits. Beyond them an expression stays one atom, which can cost a proof but never falsify one.
const MAX_PRODUCTS: usize = 4000;
const MAX_EXPONENT: u32 = 200;
const MAX_WORK: u64 = 400_000_000;

/// The work of handling one term, in the solver's units of roughly a nanosecond.
const TERM_WORK: u64 = 300;

/// A graph, and the expansions of its expressions.
pub struct Algebra {
    /// It only grows, so the expressions of the graph that it started from stay valid.
    pub graph: Graph,
    expansions: FxHashMap<Expr, Rc<Polynomial>>,
    work: u64,
    work_limit: u64,
}

impl Algebra {
    /// Starts with a full allowance of work.
    pub fn new(graph: Graph) -> Self {
        Self { graph, expansions: FxHashMap::default(), work: 0, work_limit: MAX_WORK }
    }

    /// The cost of all that it has done.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Whether the allowance of work is used up, so that new expressions stay as they are.
    pub fn is_exhausted(&self) -> bool {
        self.work > self.work_limit
    }

    /// Replaces what is left of the allowance.
    pub fn allow_work(&mut self, work: u64) {
        self.work_limit = self.work + work;
    }

    /// Multiplies an expression out.
    pub fn expand(&mut self, root: Expr) -> Polynomial {
        let mut stack = vec![root];
        while let Some(&expr) = stack.last() {
            if self.is_exhausted() {
                return Polynomial::atom(root);
            }
            let before = stack.len();
            if !self.expansions.contains_key(&expr) {
                stack.extend(self.graph.node(expr).operands().filter(|operand| !self.expansions.contains_key(operand)));
                if stack.len() > before {
                    continue;
                }
                let expansion = self.expand_node(expr).unwrap_or_else(|| Polynomial::atom(expr));
                self.work += TERM_WORK * (1 + expansion.len() as u64);
                self.expansions.insert(expr, Rc::new(expansion));
            }
            stack.pop();
        }
        Polynomial::clone(&self.expansions[&root])
    }

    /// An expression for a polynomial. Equal polynomials give the same one.
    pub fn write(&mut self, polynomial: &Polynomial) -> Expr {
        let (graph, mut sum) = (&mut self.graph, None);
        for (monomial, coefficient) in polynomial.terms() {
            let mut product = (!coefficient.is_one()).then(|| graph.number(coefficient.clone()));
            for &(atom, exponent) in monomial.powers() {
                let power = if exponent == 1 { atom } else { graph.insert(Node::Power(atom, exponent)) };
                product = Some(product.map_or(power, |product| graph.mul(product, power)));
            }
            let term = product.unwrap_or_else(|| graph.number(1));
            sum = Some(sum.map_or(term, |sum| graph.add(sum, term)));
        }
        self.work += TERM_WORK * polynomial.len() as u64;
        sum.unwrap_or_else(|| self.graph.number(0))
    }

    /// Multiplies an expression out, with the first of each pair replaced by the second.
    pub fn substitute(&mut self, expr: Expr, pairs: &[(Expr, Expr)]) -> Polynomial {
        let copy = self.graph.substitute([expr], pairs.iter().copied())[expr];
        self.expand(copy)
    }

    /// The derivative by a variable. It holds wherever the polynomial and the result are both continuous.
    pub fn derivative(&mut self, polynomial: &Polynomial, by: Expr) -> Polynomial {
        let expr = self.write(polynomial);
        let slope = self.graph.derivative(expr, by);
        self.expand(slope)
    }

    /// A multiple of a polynomial that has no negative exponent. With `keep_sign` the factor is a square.
    pub fn clear_denominators(&mut self, polynomial: &Polynomial, keep_sign: bool) -> Polynomial {
        let mut factor = Monomial::default();
        for &(atom, exponent) in polynomial.terms().flat_map(|(monomial, _)| monomial.powers()) {
            let needed = -exponent + i32::from(keep_sign && exponent % 2 != 0) - factor.exponent(atom);
            if exponent < 0 && needed > 0 {
                factor = factor.times(&Monomial::power(atom, needed));
            }
        }
        let cleared = self.write(&polynomial.times(&Polynomial::term(factor, Number::ONE)));
        self.expand(cleared)
    }

    /// Whether adding `period` to a variable certainly changes neither the value of an expression nor where it is
    /// defined.
    pub fn has_period(&mut self, root: Expr, variable: Expr, period: Expr) -> bool {
        let moved = self.graph.add(variable, period);
        let copies = self.graph.substitute([root], [(variable, moved)]);
        let mut checks = vec![(root, false)];
        for expr in self.graph.reachable([root]).into_iter().filter(|&expr| self.graph.may_be_undefined(expr)) {
            match self.graph.node(expr) {
                Node::Binary(Binary::Div, _, divisor) | Node::Power(divisor, _) => checks.push((divisor, true)),
                Node::Unary(Unary::Tan, _) => checks.push((expr, false)),
                node => checks.extend(node.operands().map(|operand| (operand, false))),
            }
        }
        checks.into_iter().all(|(expr, only_its_zeros_count)| {
            let (before, after) = (self.expand(expr), self.expand(copies[expr]));
            before == after || (only_its_zeros_count && before.monic() == after.monic())
        })
    }

    /// Returns none if the node is best left as an atom.
    fn expand_node(&mut self, expr: Expr) -> Option<Polynomial> {
        let node = self.graph.node(expr);
        let operands: Vec<_> = node.operands().map(|operand| Rc::clone(&self.expansions[&operand])).collect();
        match (node, &operands[..]) {
            (Node::Neg(_), [a]) => Some(a.scaled(&Number::NEG_ONE)),
            (Node::Add(..), [a, b]) => Some(Polynomial::clone(a).plus_multiple(&Number::ONE, b)),
            (Node::Sub(..), [a, b]) => Some(Polynomial::clone(a).plus_multiple(&Number::NEG_ONE, b)),
            (Node::Binary(Binary::Mul, ..), [a, b]) => self.product(a, b),
            (Node::Binary(Binary::Div, ..), [a, b]) => self.power(b, -1).and_then(|inverse| self.product(a, &inverse)),
            (Node::Unary(Unary::Sqr, _), [a]) => self.power(a, 2),
            (Node::Power(_, exponent), [a]) => self.power(a, exponent),
            (Node::Unary(operator, _), [a]) => self.unary(operator, a),
            (Node::Binary(operator, ..), [a, b]) => self.binary(operator, a, b),
            (Node::Chi(..), [test, yes, no]) => Some(self.chi(test, yes, no)),
            _ => self.graph.as_number(expr).cloned().map(Polynomial::constant),
        }
    }

    fn product(&mut self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let size = |p: &Polynomial| p.terms().map(|(_, coefficient)| bits(coefficient)).max().unwrap_or(0);
        let is_small = a.len() * b.len() <= MAX_PRODUCTS.max(a.len()).max(b.len())
            && size(a) + size(b) <= MAX_BITS
            && a.greatest_exponent() + b.greatest_exponent() <= MAX_EXPONENT;
        if !is_small || self.is_exhausted() {
            return None;
        }
        self.work += TERM_WORK * (a.len() * b.len()) as u64;
        self.reduce_squares(a.times(b))
    }

    fn power(&mut self, base: &Polynomial, exponent: i32) -> Option<Polynomial> {
        if exponent.unsigned_abs() > MAX_EXPONENT {
            return None;
        }
        let base = if exponent < 0 { &self.reciprocal(base)? } else { base };
        (0..exponent.unsigned_abs()).try_fold(Polynomial::constant(1), |power, _| self.product(&power, base))
    }

    fn reciprocal(&mut self, divisor: &Polynomial) -> Option<Polynomial> {
        let (monomial, coefficient) = divisor.terms().next_back()?;
        let monomial = if divisor.len() == 1 { monomial } else { &Monomial::power(self.write(&divisor.monic()), 1) };
        Some(Polynomial::term(monomial.reciprocal(), Number::ONE / coefficient))
    }
}
