//! Dividing polynomials.

use super::{Algebra, Monomial, Polynomial, TERM_WORK};
use crate::Number;
use crate::number::bits;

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
            let remainder = self.remainder(common, std::slice::from_ref(&next))?;
            (common, next) = (next, remainder.monic());
        }
        if common.as_number().is_some() {
            return None;
        }
        Some(self.divide(polynomial.clone(), &[common])?.0.monic())
    }

    /// What is left when multiples of some divisors are subtracted, unless the work runs out. It equals the
    /// polynomial where the divisors are zero.
    pub fn remainder(&mut self, polynomial: Polynomial, divisors: &[Polynomial]) -> Option<Polynomial> {
        Some(self.divide(polynomial, divisors)?.1)
    }

    /// The sum of the quotients, and the remainder.
    fn divide(&mut self, mut rest: Polynomial, divisors: &[Polynomial]) -> Option<(Polynomial, Polynomial)> {
        let divisors: Vec<_> = divisors.iter().filter_map(|divisor| Some((leading_term(divisor)?, divisor))).collect();
        let (mut quotient, mut remainder) = (Polynomial::default(), Polynomial::default());
        while let Some((monomial, coefficient)) = leading_term(&rest) {
            let goes_into = |((leading, _), _): &&((Monomial, _), _)| {
                leading.powers().iter().all(|&(atom, exponent)| 0 < exponent && exponent <= monomial.exponent(atom))
            };
            self.work += TERM_WORK * ((rest.len() + divisors.len()) * (1 + bits(&coefficient) / 128).pow(2)) as u64;
            if self.is_exhausted() {
                return None;
            }
            let taken = match divisors.iter().find(goes_into) {
                Some(((leading, factor), divisor)) => {
                    let term = Polynomial::term(monomial.times(&leading.reciprocal()), coefficient / factor);
                    quotient = quotient.plus_multiple(&Number::ONE, &term);
                    term.times(divisor)
                }
                None => {
                    remainder.extend([(monomial.clone(), coefficient.clone())]);
                    Polynomial::term(monomial, coefficient)
                }
            };
            rest = rest.plus_multiple(&Number::NEG_ONE, &taken);
        }
        Some((quotient, remainder))
    }
}

/// The term of the highest degree, and of those the one with the highest powers of the latest atoms.
fn leading_term(polynomial: &Polynomial) -> Option<(Monomial, Number)> {
    let degree = |monomial: &Monomial| monomial.powers().iter().map(|power| power.1).sum::<i32>();
    let order = |a: &Monomial, b: &Monomial| {
        degree(a).cmp(&degree(b)).then_with(|| a.powers().iter().rev().cmp(b.powers().iter().rev()))
    };
    polynomial
        .terms()
        .max_by(|a, b| order(a.0, b.0))
        .map(|(monomial, coefficient)| (monomial.clone(), coefficient.clone()))
}
