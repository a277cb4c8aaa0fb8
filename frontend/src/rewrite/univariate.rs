//! Polynomials of degree up to three in one term, and the form in which they propagate best.
//!
//! A shift removes the second-highest power. A quadratic then has one occurrence, so its range is exact. A cubic
//! becomes u³ + p·u, on which repeated propagation converges to the exact projection.

use super::algebra::{Algebra, Id, Sum, Term};
use crate::Number;
use crate::number::bits;

const MAX_DEGREE: usize = 3;

/// Sums within products are read to this depth. They may share their parts, so each level can multiply the time.
const MAX_NESTING: usize = MAX_DEGREE;

/// A larger shift would turn a tame polynomial into the difference of two huge numbers.
pub(super) const MAX_SHIFT: f64 = 1e3;

#[derive(Clone, Debug)]
pub(super) struct Polynomial {
    pub base: Id,
    /// From the constant up. The last is not zero.
    coefficients: Vec<Number>,
}

impl Polynomial {
    /// A term as a polynomial: in the term itself, if in nothing simpler.
    pub(super) fn of(algebra: &Algebra, id: Id) -> Self {
        Self::of_nested(algebra, id, 0)
    }

    pub(super) fn of_factors(algebra: &Algebra, factors: &[(Id, i32)]) -> Option<Self> {
        Self::of_nested_factors(algebra, factors, 0)
    }

    /// A sum as a polynomial of degree at least one.
    pub(super) fn of_sum(algebra: &Algebra, sum: &Sum) -> Option<Self> {
        Self::of_nested_sum(algebra, sum, 0)
    }

    fn of_nested(algebra: &Algebra, id: Id, depth: usize) -> Self {
        let simpler = match algebra.term(id) {
            Term::Product(factors) => Self::of_nested_factors(algebra, factors, depth),
            _ => None,
        };
        simpler.unwrap_or_else(|| Self { base: id, coefficients: vec![Number::ZERO, Number::ONE] })
    }

    fn of_nested_factors(algebra: &Algebra, factors: &[(Id, i32)], depth: usize) -> Option<Self> {
        let mut product: Option<Self> = None;
        for &(id, exponent) in factors {
            let factor = match algebra.term(id) {
                Term::Sum(sum) if sum.terms.len() <= MAX_DEGREE && depth < MAX_NESTING => {
                    Self::of_nested_sum(algebra, sum, depth + 1)
                }
                _ => None,
            };
            let factor = factor.unwrap_or_else(|| Self::of_nested(algebra, id, depth));
            for _ in 0..usize::try_from(exponent).ok()? {
                product = Some(product.map_or(Some(factor.clone()), |product| product.times(&factor))?);
            }
        }
        product.filter(|product| product.coefficients.iter().all(|coefficient| bits(coefficient) <= 1024))
    }

    fn of_nested_sum(algebra: &Algebra, sum: &Sum, depth: usize) -> Option<Self> {
        let (mut base, mut coefficients) = (None, vec![sum.offset.clone()]);
        for (id, scale) in &sum.terms {
            let part = Self::of_nested(algebra, *id, depth);
            if *base.get_or_insert(part.base) != part.base {
                return None;
            }
            coefficients.resize(coefficients.len().max(part.coefficients.len()), Number::ZERO);
            for (total, coefficient) in coefficients.iter_mut().zip(part.coefficients) {
                *total += coefficient * scale;
            }
        }
        let degree =
            coefficients.iter().rposition(|coefficient| !coefficient.is_zero()).filter(|&degree| degree > 0)?;
        coefficients.truncate(degree + 1);
        Some(Self { base: base?, coefficients })
    }

    fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    fn times(&self, other: &Self) -> Option<Self> {
        if self.base != other.base || self.degree() + other.degree() > MAX_DEGREE {
            return None;
        }
        let mut coefficients = vec![Number::ZERO; self.degree() + other.degree() + 1];
        for (i, a) in self.coefficients.iter().enumerate() {
            for (j, b) in other.coefficients.iter().enumerate() {
                coefficients[i + j] += a * b;
            }
        }
        Some(Self { base: self.base, coefficients })
    }

    pub(super) fn to_sum(&self, algebra: &mut Algebra) -> Sum {
        let powers = self.coefficients.iter().zip(0..).skip(1).filter(|(coefficient, _)| !coefficient.is_zero());
        let terms =
            powers.map(|(coefficient, power)| (algebra.intern_product(vec![(self.base, power)]), coefficient.clone()));
        Sum::new(self.coefficients[0].clone(), terms.collect())
    }

    /// The same polynomial in a shifted base, without its second-highest power.
    pub(super) fn centred(mut self, algebra: &mut Algebra) -> Option<Self> {
        let degree = self.degree();
        let shift = &self.coefficients[degree - 1] / (&self.coefficients[degree] * Number::from(degree));
        if degree < 2 || shift.is_zero() {
            return Some(self);
        } else if shift.to_f64_fast().abs() > MAX_SHIFT {
            return None;
        }
        // Repeated synthetic division gives the coefficients of p(u − shift).
        for done in 0..degree {
            for power in (done..degree).rev() {
                let carried = &self.coefficients[power + 1] * &shift;
                self.coefficients[power] -= carried;
            }
        }
        self.base = algebra.intern_sum(Sum { offset: shift, ..Sum::of(self.base) });
        Some(self)
    }
}
