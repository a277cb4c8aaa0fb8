//! Horner's scheme: an expression is expanded into a polynomial, whose commonest factor is taken out again and again.
//!
//! Whatever is no polynomial, such as `sin(x + y)`, counts as one more unknown, and its arguments are nested too.

use std::collections::BTreeMap;

use boxwood_isa::{Binary, Unary};
use rustc_hash::FxHashMap;

use crate::number::{self, MAX_BITS};
use crate::{Expr, Graph, Node, Number};

/// A subexpression whose expansion could have more terms than this, or a higher degree, is not expanded. Both are
/// tuning: they bound time.
const MAX_TERMS: usize = 1024;
const MAX_DEGREE: usize = 64;

/// The factors of a term in rising order, each as often as its exponent says.
type Monomial = Vec<Expr>;

/// The coefficient of each monomial. None is zero.
#[derive(Clone, Default)]
struct Polynomial(BTreeMap<Monomial, Number>);

impl Graph {
    /// An expression in Horner's form. It has the same value wherever the original is defined.
    ///
    /// ```
    /// let mut model = boxwood_frontend::read_expression("x^3 + 2*x^2 + 14*x", &[])?.model;
    /// let nested = model.graph.horner(model.objective.unwrap());
    /// assert_eq!(model.graph.display(nested, |symbol| model.name(symbol)).to_string(), "x*(x*(x + 2) + 14)");
    /// # Ok::<(), boxwood_frontend::ModelError>(())
    /// ```
    pub fn horner(&mut self, root: Expr) -> Expr {
        let order = self.reachable([root]);
        let mut uses = FxHashMap::<Expr, usize>::default();
        for operand in order.iter().flat_map(|&expr| self.node(expr).operands()) {
            *uses.entry(operand).or_default() += 1;
        }
        let mut expanded = FxHashMap::<Expr, Polynomial>::default();
        for expr in order {
            let mut take = |operand: Expr| {
                let left = uses.entry(operand).and_modify(|count| *count -= 1).or_default();
                if *left == 0 { expanded.remove(&operand) } else { expanded.get(&operand).cloned() }
            };
            let mut operands: Vec<_> = self.node(expr).operands().filter_map(&mut take).collect();
            let polynomial = self.expand(expr, &mut operands).unwrap_or_else(|| {
                let mut nested = operands.into_iter();
                let node = self.node(expr).map(|operand| nested.next().map_or(operand, |part| part.nest(self)));
                Polynomial::term(vec![self.insert(node)], Number::ONE)
            });
            expanded.insert(expr, polynomial);
        }
        expanded.remove(&root).map_or(root, |polynomial| polynomial.nest(self))
    }

    /// The polynomial of an expression from those of its operands, which it leaves as they are if there is none.
    fn expand(&self, expr: Expr, operands: &mut [Polynomial]) -> Option<Polynomial> {
        match (self.node(expr), operands) {
            (Node::Number(_), _) => Some(Polynomial::term(Vec::new(), self.as_number(expr)?.clone())),
            (Node::Neg(_), [a]) => Polynomial::default().plus(a, Number::NEG_ONE),
            (Node::Add(..), [a, b]) => a.plus(b, Number::ONE),
            (Node::Sub(..), [a, b]) => a.plus(b, Number::NEG_ONE),
            (Node::Binary(Binary::Mul, ..), [a, b]) => a.times(b),
            (Node::Binary(Binary::Div, _, divisor), [a, _]) => {
                let divisor = self.as_number(divisor).filter(|divisor| !divisor.is_zero())?;
                a.times(&Polynomial::term(Vec::new(), Number::ONE / divisor))
            }
            (Node::Unary(Unary::Sqr, _), [a]) => a.times(a),
            (Node::Power(_, exponent), [a]) if (1..=MAX_DEGREE as i32).contains(&exponent) => {
                (1..exponent).try_fold(a.clone(), |power, _| power.times(a))
            }
            _ => None,
        }
    }
}

impl Polynomial {
    fn term(monomial: Monomial, coefficient: Number) -> Self {
        let mut polynomial = Self::default();
        polynomial.add(monomial, coefficient);
        polynomial
    }

    fn add(&mut self, monomial: Monomial, coefficient: Number) {
        let sum = self.0.remove(&monomial).unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.0.insert(monomial, sum);
        }
    }

    /// Moves `self` into the sum with `sign` times `other`, unless that could be too large.
    fn plus(&mut self, other: &Self, sign: Number) -> Option<Self> {
        (self.0.len() + other.0.len() <= MAX_TERMS && other.bits() <= MAX_BITS).then(|| {
            for (monomial, coefficient) in &other.0 {
                self.add(monomial.clone(), coefficient * &sign);
            }
            std::mem::take(self)
        })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let fits = self.0.len() * other.0.len() <= MAX_TERMS
            && self.degree() + other.degree() <= MAX_DEGREE
            && self.bits() + other.bits() <= MAX_BITS;
        fits.then(|| {
            let mut product = Self::default();
            for (left, a) in &self.0 {
                for (right, b) in &other.0 {
                    let mut monomial = [left.as_slice(), right].concat();
                    monomial.sort_unstable();
                    product.add(monomial, a * b);
                }
            }
            product
        })
    }

    fn degree(&self) -> usize {
        self.0.keys().map(Vec::len).max().unwrap_or(0)
    }

    fn bits(&self) -> usize {
        self.0.values().map(number::bits).max().unwrap_or(0)
    }

    /// The factor that the most terms have, and its least exponent in them.
    fn commonest_factor(&self) -> Option<(Expr, usize)> {
        let mut found = BTreeMap::<Expr, (usize, usize)>::new();
        for run in self.0.keys().flat_map(|monomial| monomial.chunk_by(Expr::eq)) {
            let (terms, exponent) = found.entry(run[0]).or_insert((0, run.len()));
            (*terms, *exponent) = (*terms + 1, run.len().min(*exponent));
        }
        found.into_iter().rev().max_by_key(|&(_, (terms, _))| terms).map(|(factor, (_, exponent))| (factor, exponent))
    }

    /// Writes it in Horner's form. The recursion is no deeper than the degree.
    fn nest(mut self, graph: &mut Graph) -> Expr {
        let mut parts = Vec::new();
        while let Some((factor, exponent)) = self.commonest_factor() {
            let mut quotient = Self::default();
            for (mut monomial, coefficient) in std::mem::take(&mut self.0) {
                if let Some(first) = monomial.iter().position(|&other| other == factor) {
                    monomial.drain(first..first + exponent);
                    quotient.0.insert(monomial, coefficient);
                } else {
                    self.0.insert(monomial, coefficient);
                }
            }
            let power = if exponent == 1 { factor } else { graph.insert(Node::Power(factor, exponent as i32)) };
            let cofactor = quotient.nest(graph);
            let is_one = graph.as_number(cofactor) == Some(&Number::ONE);
            parts.push(if is_one { power } else { graph.insert(Node::Binary(Binary::Mul, power, cofactor)) });
        }
        parts.extend(self.0.into_values().map(|constant| graph.number(constant)));
        let sum = parts.into_iter().reduce(|sum, part| graph.insert(Node::Add(sum, part)));
        sum.unwrap_or_else(|| graph.number(0))
    }
}
