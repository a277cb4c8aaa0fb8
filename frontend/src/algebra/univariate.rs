//! Polynomials in one atom.

use super::{Algebra, Monomial, Polynomial, TERM_WORK};
use crate::number::bits;
use crate::{Expr, Number};

impl Algebra {
    /// For a polynomial in one atom that has a multiple root, one that has the same roots, each once.
    pub fn square_free_part(&mut self, polynomial: &Polynomial) -> Option<Polynomial> {
        let &(atom, _) = polynomial.terms().next_back()?.0.powers().first()?;
        let is_plain = |monomial: &Monomial| monomial.powers().iter().all(|power| power.0 == atom && power.1 > 0);
        if !polynomial.terms().all(|(monomial, _)| is_plain(monomial)) {
            return None;
        }
        let slope = |(monomial, coefficient): (&Monomial, &Number)| {
            (monomial.times(&Monomial::power(atom, -1)), coefficient * Number::from(monomial.exponent(atom)))
        };
        // Euclid's algorithm finds the common factor of the polynomial and its derivative.
        let (mut common, mut next) = (polynomial.clone(), polynomial.terms().map(slope).collect::<Polynomial>());
        while !next.is_empty() {
            let (_, remainder) = self.divide(common, &next, atom)?;
            (common, next) = (next, remainder.monic());
        }
        if common.as_number().is_some() {
            return None;
        }
        Some(self.divide(polynomial.clone(), &common, atom)?.0.monic())
    }

    /// The quotient and the remainder, unless the work runs out.
    fn divide(&mut self, mut rest: Polynomial, divisor: &Polynomial, atom: Expr) -> Option<(Polynomial, Polynomial)> {
        let degree = |p: &Polynomial| p.terms().next_back().map_or(-1, |(monomial, _)| monomial.exponent(atom));
        let mut quotient = Polynomial::default();
        while degree(&rest) >= degree(divisor) {
            let factor = rest.leading_coefficient() / divisor.leading_coefficient();
            self.work += TERM_WORK * (divisor.len() * (1 + bits(&factor) / 128).pow(2)) as u64;
            if self.is_exhausted() {
                return None;
            }
            let term = Polynomial::term(Monomial::power(atom, degree(&rest) - degree(divisor)), factor);
            rest = rest.plus_multiple(&Number::NEG_ONE, &term.times(divisor));
            quotient = quotient.plus_multiple(&Number::ONE, &term);
        }
        Some((quotient, rest))
    }
}
