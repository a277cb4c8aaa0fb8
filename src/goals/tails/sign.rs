//! The sign of a polynomial on an unbounded box, where plain evaluation gives ∞ − ∞.
//!
//! Dividing by the term that dominates may leave something of one sign. Or the polynomial has a sign at a variable's
//! finite end, and moves away from zero from there, which the sign of its derivative shows in the same way.

use boxwood_frontend::algebra::{Algebra, Monomial, Polynomial};
use boxwood_frontend::{Comparison, Node};

use crate::Interval;
use crate::base::Refuted;
use crate::base::cut::is_vast;
use crate::goals::blow_up::PolynomialRow;
use crate::prove::OnBox;
use crate::system::System;

// Tuning chose the constants of this file.

/// The most derivatives in a chain, and the most terms that are tried as divisors.
const MAX_DEPTH: usize = 12;
const MAX_DIVISORS: usize = 16;

/// Refutes a cell on which a row has the wrong sign.
pub(super) fn test(
    system: System,
    algebra: &mut Algebra,
    (polynomial, comparison): &PolynomialRow,
    cell: &[Interval],
) -> Result<(), Refuted> {
    if algebra.is_exhausted() {
        return Ok(());
    }
    let signs: &[i32] = if *comparison == Comparison::Equal { &[1, -1] } else { &[1] };
    let mut tail = Tail { algebra, variables: system.variables };
    let is_refuted =
        signs.iter().any(|&sign| tail.is_positive(&polynomial.scaled(&sign.into()), cell, true, MAX_DEPTH));
    if is_refuted { Err(Refuted) } else { Ok(()) }
}

struct Tail<'a> {
    algebra: &'a mut Algebra,
    variables: usize,
}

impl Tail<'_> {
    /// Whether a polynomial is above zero wherever it is defined in a cell, or else at least zero.
    fn is_positive(&mut self, polynomial: &Polynomial, cell: &[Interval], strictly: bool, depth: usize) -> bool {
        let mut on_box = OnBox::new(self.variables, cell.to_vec());
        let mut evaluate = |algebra: &mut Algebra, polynomial: &Polynomial| {
            let expr = algebra.write(polynomial);
            on_box.evaluate(&algebra.graph, expr)
        };
        let is_enough = |value: Interval| value.lo() > 0.0 || (!strictly && value.lo() == 0.0);
        let whole = evaluate(self.algebra, polynomial);
        if is_enough(whole.value) || whole.value.hi() < 0.0 || self.algebra.is_exhausted() {
            return is_enough(whole.value);
        }
        for (monomial, _) in polynomial.terms().rev().take(MAX_DIVISORS) {
            let (mut divisor, mut sign) = (Monomial::default(), 1);
            for &(atom, exponent) in monomial.powers() {
                let range = evaluate(self.algebra, &Polynomial::atom(atom)).value;
                if is_vast(range) && !range.contains(0.0) {
                    divisor = divisor.times(&Monomial::power(atom, exponent));
                    sign *= if range.hi() < 0.0 && exponent % 2 != 0 { -1 } else { 1 };
                }
            }
            let quotient = polynomial.times(&Polynomial::term(divisor.reciprocal(), sign.into()));
            if is_enough(evaluate(self.algebra, &quotient).value) {
                return true;
            }
        }
        let mut far = (0..self.variables).filter(|&k| is_vast(cell[k]) && !cell[k].contains(0.0));
        whole.continuous
            && depth > 0
            && far.any(|variable| self.rises_from_end(polynomial, cell, variable, strictly, depth - 1))
    }

    /// Whether a continuous polynomial is positive at a variable's end nearest to zero, and does not fall from there.
    fn rises_from_end(
        &mut self,
        polynomial: &Polynomial,
        cell: &[Interval],
        variable: usize,
        strictly: bool,
        depth: usize,
    ) -> bool {
        let (leaf, outward) = (
            self.algebra.graph.insert(Node::Variable(variable as u32)),
            if cell[variable].lo() > 0.0 { 1 } else { -1 },
        );
        if self.algebra.is_exhausted() {
            return false;
        }
        let slope = self.algebra.derivative(polynomial, leaf).scaled(&outward.into());
        let mut face = cell.to_vec();
        face[variable] = Interval::point(f64::from(outward) * cell[variable].mignitude());
        let written = self.algebra.write(&slope);
        !slope.is_empty()
            && OnBox::new(self.variables, cell.to_vec()).evaluate(&self.algebra.graph, written).defined
            && self.is_positive(polynomial, &face, strictly, depth)
            && self.is_positive(&slope, cell, false, depth)
    }
}
