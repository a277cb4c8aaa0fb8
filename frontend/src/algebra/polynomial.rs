//! Polynomials in atoms, with rational coefficients. Exponents may be negative.

use std::collections::BTreeMap;

use crate::{Expr, Number};

/// A product of powers of distinct atoms, in the order of the atoms. The default is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(Vec<(Expr, i32)>);

impl Monomial {
    /// A power of one atom.
    pub fn power(atom: Expr, exponent: i32) -> Self {
        Self(if exponent == 0 { Vec::new() } else { vec![(atom, exponent)] })
    }

    /// Each atom with its exponent, which is not zero.
    pub fn powers(&self) -> &[(Expr, i32)] {
        &self.0
    }

    /// It is zero for an atom that is not in the product.
    pub fn exponent(&self, atom: Expr) -> i32 {
        self.0.iter().find(|power| power.0 == atom).map_or(0, |power| power.1)
    }

    /// The product.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        let mut powers = [&self.0[..], &other.0].concat();
        powers.sort_unstable();
        powers.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += next.1;
            }
            next.0 == kept.0
        });
        powers.retain(|power| power.1 != 0);
        Self(powers)
    }

    /// The same with each exponent negated.
    #[must_use]
    pub fn reciprocal(&self) -> Self {
        Self(self.0.iter().map(|&(atom, exponent)| (atom, -exponent)).collect())
    }
}

/// A sum of multiples of distinct monomials. No coefficient is zero, so the default is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(BTreeMap<Monomial, Number>);

impl Polynomial {
    /// A number.
    pub fn constant(value: impl Into<Number>) -> Self {
        Self::term(Monomial::default(), value.into())
    }

    /// One atom.
    pub fn atom(atom: Expr) -> Self {
        Self::term(Monomial::power(atom, 1), Number::ONE)
    }

    /// A multiple of one monomial.
    pub fn term(monomial: Monomial, coefficient: Number) -> Self {
        Self::from_iter([(monomial, coefficient)])
    }

    /// The monomials with their coefficients, the constant first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Number)> + Clone {
        self.0.iter()
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no terms, and so is zero.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// It is zero for a monomial that is not among the terms.
    pub fn coefficient(&self, monomial: &Monomial) -> Number {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    /// Its value, if it has no atom.
    pub fn as_number(&self) -> Option<Number> {
        self.0.keys().all(|monomial| monomial.0.is_empty()).then(|| self.coefficient(&Monomial::default()))
    }

    /// The coefficient of the last term, or zero.
    pub fn leading_coefficient(&self) -> Number {
        self.0.values().next_back().cloned().unwrap_or_default()
    }

    /// The multiple whose leading coefficient is 1, or zero.
    #[must_use]
    pub fn monic(&self) -> Self {
        if self.is_empty() { Self::default() } else { self.scaled(&(Number::ONE / self.leading_coefficient())) }
    }

    /// factor·self.
    #[must_use]
    pub fn scaled(&self, factor: &Number) -> Self {
        Self::default().plus_multiple(factor, self)
    }

    /// self + factor·other.
    #[must_use]
    pub fn plus_multiple(mut self, factor: &Number, other: &Self) -> Self {
        self.extend(other.terms().map(|(monomial, coefficient)| (monomial.clone(), factor * coefficient)));
        self
    }

    /// The product.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        self.terms().flat_map(|(a, p)| other.terms().map(move |(b, q)| (a.times(b), p * q))).collect()
    }

    pub(super) fn greatest_exponent(&self) -> u32 {
        self.0.keys().flat_map(Monomial::powers).map(|power| power.1.unsigned_abs()).max().unwrap_or(0)
    }
}

impl Extend<(Monomial, Number)> for Polynomial {
    fn extend<Terms: IntoIterator<Item = (Monomial, Number)>>(&mut self, terms: Terms) {
        for (monomial, coefficient) in terms {
            let sum = self.0.remove(&monomial).unwrap_or_default() + coefficient;
            if !sum.is_zero() {
                self.0.insert(monomial, sum);
            }
        }
    }
}

impl FromIterator<(Monomial, Number)> for Polynomial {
    fn from_iter<Terms: IntoIterator<Item = (Monomial, Number)>>(terms: Terms) -> Self {
        let mut sum = Self::default();
        sum.extend(terms);
        sum
    }
}
