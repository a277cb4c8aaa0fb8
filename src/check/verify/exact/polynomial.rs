//! Polynomials with rational coefficients in numbered terms, and their reduction by others that are known to be zero.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use boxwood_frontend::Number;
use dashu_base::BitTest;

use crate::check::verify::budget::Budget;

/// What one operation on short fractions takes from a budget. Tuning chose it, like the limits below.
const WORK_PER_TERM: usize = 16;
/// The size of a coefficient, and of an exponent, beyond which a polynomial is no longer worth computing with.
const MAX_BITS: usize = 1 << 14;
const MAX_EXPONENT: i64 = 1 << 20;
/// Division by polynomials that are no Gröbner basis need not end, so it stops after this many steps.
const MAX_DIVISIONS: usize = 1000;
/// How many rows are divided by the others, which takes quadratic time.
const MAX_INTERREDUCED: usize = 64;

/// Terms in falling order, each with an exponent other than zero. A term with a negative one is not zero.
pub(super) type Monomial = Vec<(usize, i64)>;

/// `a` times `b` raised to `power`.
fn multiply(a: &Monomial, b: &Monomial, power: i64) -> Monomial {
    let mut factors: Monomial = b.iter().map(|&(term, exponent)| (term, power * exponent)).collect();
    factors.extend(a);
    factors.sort_unstable_by(|a, b| b.cmp(a));
    let merged = factors.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|f| f.1).sum()));
    merged.filter(|factor| factor.1 != 0).collect()
}

fn bits(number: &Number) -> usize {
    number.numerator().bit_len() + number.denominator().bit_len()
}

/// What computing a number takes from a budget. Reducing a fraction takes time that is quadratic in its length.
pub(super) fn work_for(number: &Number) -> usize {
    WORK_PER_TERM + (bits(number) / u64::BITS as usize).pow(2)
}

/// No coefficient is zero, so equal polynomials compare equal. The last monomial is the leading one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(pub BTreeMap<Monomial, Number>);

impl Polynomial {
    pub fn single(monomial: Monomial, coefficient: Number) -> Self {
        Self([(monomial, coefficient)].into_iter().filter(|entry| !entry.1.is_zero()).collect())
    }

    pub fn constant(value: Number) -> Self {
        Self::single(Monomial::new(), value)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The number c, if it is c times this monomial.
    pub fn as_multiple_of(&self, monomial: &[(usize, i64)]) -> Option<Number> {
        match self.len() {
            0 => Some(Number::ZERO),
            1 => self.0.get(monomial).cloned(),
            _ => None,
        }
    }

    pub fn as_constant(&self) -> Option<Number> {
        self.as_multiple_of(&[])
    }

    pub fn is_too_large(&self) -> bool {
        let is_high = |monomial: &Monomial| monomial.iter().any(|factor| factor.1.abs() > MAX_EXPONENT);
        self.0.iter().any(|(monomial, coefficient)| bits(coefficient) > MAX_BITS || is_high(monomial))
    }

    /// Adds `factor` times `shift` times `other`.
    pub fn add_multiple(&mut self, factor: &Number, shift: &Monomial, other: &Self, budget: &Budget) {
        for (monomial, coefficient) in &other.0 {
            let product = factor * coefficient;
            budget.spend(work_for(&product));
            match self.0.entry(multiply(monomial, shift, 1)) {
                Entry::Vacant(_) if product.is_zero() => {}
                Entry::Vacant(entry) => drop(entry.insert(product)),
                Entry::Occupied(mut entry) => {
                    *entry.get_mut() += product;
                    if entry.get().is_zero() {
                        entry.remove();
                    }
                }
            }
        }
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Self {
        let mut product = Self::default();
        self.0.iter().for_each(|(monomial, coefficient)| product.add_multiple(coefficient, monomial, other, budget));
        product
    }

    pub fn scaled(&self, factor: Number, budget: &Budget) -> Self {
        Self::constant(factor).times(self, budget)
    }

    /// Its leading coefficient, and itself divided by that. Zero has neither.
    pub fn monic(&self, budget: &Budget) -> Option<(Number, Self)> {
        let (_, leading) = self.0.last_key_value()?;
        Some((leading.clone(), self.scaled(Number::ONE / leading, budget)))
    }

    /// The reciprocal of a single monomial, whose value must not be zero.
    pub fn reciprocal(&self) -> Option<Self> {
        let (monomial, coefficient) = self.0.first_key_value().filter(|_| self.len() == 1)?;
        Some(Self::single(multiply(&Monomial::new(), monomial, -1), Number::ONE / coefficient))
    }
}

/// Monic polynomials whose value is zero, by their leading monomials.
#[derive(Default)]
pub(super) struct Echelon(BTreeMap<Monomial, Polynomial>);

impl Echelon {
    /// Adds a polynomial, and returns whether it is new: not a linear combination of the others.
    pub fn insert(&mut self, mut zero: Polynomial, budget: &Budget) -> bool {
        while let Some((leading, coefficient)) = zero.0.last_key_value().filter(|_| !budget.is_spent()) {
            let Some(row) = self.0.get(leading) else {
                self.0.extend(zero.monic(budget).map(|(_, monic)| (leading.clone(), monic)));
                return true;
            };
            zero.add_multiple(&-coefficient, &Monomial::new(), row, budget);
        }
        zero.len() > 0
    }

    /// Adds what is left of each row after division by the others. With y = x, y² = 2 then also gives x² = 2.
    pub fn interreduce(&mut self, budget: &Budget) {
        let leading: Vec<_> = self.0.keys().take(MAX_INTERREDUCED).cloned().collect();
        for monomial in leading {
            let Some(row) = self.0.remove(&monomial) else { continue };
            let remainder = self.reduce(row.clone(), true, budget);
            self.0.insert(monomial, row);
            self.insert(remainder, budget);
        }
    }

    /// A simpler polynomial of the same value. It subtracts rows times numbers, or also times monomials if `divides`.
    pub fn reduce(&self, mut rest: Polynomial, divides: bool, budget: &Budget) -> Polynomial {
        let (mut remainder, mut divisions) = (Polynomial::default(), if divides { MAX_DIVISIONS } else { 0 });
        while let Some((monomial, coefficient)) = rest.0.last_key_value().filter(|_| !budget.is_spent()) {
            let mut multiple = self.0.get(monomial).map(|row| (Monomial::new(), row));
            if multiple.is_none() && divisions > 0 {
                divisions -= 1;
                budget.spend(4 * self.0.len());
                // A negative exponent in the quotient could be a division by zero.
                let mut quotients = self.0.iter().map(|(leading, row)| (multiply(monomial, leading, -1), row));
                multiple = quotients.find(|(quotient, _)| quotient.iter().all(|factor| factor.1 > 0));
            }
            match multiple {
                Some((shift, row)) => rest.add_multiple(&-coefficient, &shift, row, budget),
                None => {
                    let (monomial, coefficient) = rest.0.pop_last().expect("it has a leading monomial");
                    remainder.add_multiple(&coefficient, &monomial, &Polynomial::constant(Number::ONE), budget);
                }
            }
        }
        rest.add_multiple(&Number::ONE, &Monomial::new(), &remainder, budget);
        rest
    }
}
