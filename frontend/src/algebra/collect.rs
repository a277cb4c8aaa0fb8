//! An equation as a polynomial in some unknowns, with all other atoms in its coefficients.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Algebra, Monomial, Polynomial, TERM_WORK};
use crate::{Expr, Node, Number};

/// Fractions within fractions are cleared to this depth. Tuning chose it.
const MAX_NESTING: usize = 4;

/// For each list of exponents, one for each unknown, its coefficient. No coefficient reads an unknown.
pub type Collected = BTreeMap<Vec<u16>, Polynomial>;

impl Algebra {
    /// A polynomial in `unknowns` that is zero wherever an expression is defined and zero, if one is found.
    ///
    /// Denominators are cleared, so it may also be zero where the expression is undefined.
    pub fn collect(&mut self, expr: Expr, unknowns: &[Expr]) -> Option<Collected> {
        let mut polynomial = self.expand_sum(expr)?;
        for _ in 0..MAX_NESTING {
            if let Some(collected) = self.sort_terms(&polynomial, unknowns) {
                return Some(collected);
            }
            polynomial.terms().flat_map(|term| term.0.powers()).find(|power| power.1 < 0)?;
            polynomial = self.clear_denominators(&polynomial, false);
        }
        self.sort_terms(&polynomial, unknowns)
    }

    /// As [`expand`](Self::expand), but in linear time on a long sum, since it keeps no partial sums.
    fn expand_sum(&mut self, expr: Expr) -> Option<Polynomial> {
        let (mut sum, mut stack) = (Polynomial::default(), vec![(expr, Number::ONE)]);
        while let Some((expr, sign)) = stack.pop() {
            self.work += TERM_WORK;
            match self.graph.node(expr) {
                _ if self.is_exhausted() => return None,
                Node::Add(a, b) => stack.extend([(a, sign.clone()), (b, sign)]),
                Node::Sub(a, b) => stack.extend([(a, sign.clone()), (b, -sign)]),
                _ => {
                    let summand = self.expand(expr);
                    self.work += TERM_WORK * summand.len() as u64;
                    sum = sum.plus_multiple(&sign, &summand);
                }
            }
        }
        Some(sum)
    }

    /// Returns none if an unknown is in a denominator, or in the argument of a function.
    fn sort_terms(&mut self, polynomial: &Polynomial, unknowns: &[Expr]) -> Option<Collected> {
        self.work += TERM_WORK * polynomial.len() as u64;
        let (mut collected, mut reads_unknown) = (Collected::new(), FxHashMap::default());
        for (monomial, coefficient) in polynomial.terms() {
            let (mut exponents, mut rest) = (vec![0; unknowns.len()], Monomial::default());
            for &(atom, exponent) in monomial.powers() {
                let reads = || self.graph.reachable([atom]).iter().any(|part| unknowns.contains(part));
                match unknowns.iter().position(|&unknown| unknown == atom) {
                    Some(place) => exponents[place] = exponent.try_into().ok()?,
                    None if *reads_unknown.entry(atom).or_insert_with(reads) => return None,
                    None => rest = rest.times(&Monomial::power(atom, exponent)),
                }
            }
            collected.entry(exponents).or_default().extend([(rest, coefficient.clone())]);
        }
        Some(collected)
    }
}
