//! A block's equations as homogeneous polynomials, multiplied out in exact arithmetic, and the bounds on their roots.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use boxwood_frontend::Number;
use boxwood_frontend::enclosure::Precise;
use boxwood_isa::{Binary, Unary};

use super::undecided;
use crate::base::mixed_cells::MixedCells;
use crate::check::verify::Verdict;
use crate::check::verify::budget::Budget;
use crate::check::verify::exact::Polynomial;
use crate::check::verify::system::System;
use crate::reference::{Assignment, Enclosure, Function, Image};

/// The highest degree that is worth a try. Tuning chose it.
const MAX_DEGREE: i64 = 1 << 12;

/// It differs from the solver's, so that the mixed volume is summed over other cells.
const SEED: u64 = 7;

/// The enumeration of mixed cells goes on in steps of so much of its own work, and each takes this much from a budget.
const CELLS_STEP: u64 = 1 << 20;
const CELLS_STEP_WORK: usize = 1 << 14;

/// A real coefficient, and the coordinates of its monomial with their exponents.
pub(super) type Term = (Enclosure, Vec<(usize, usize)>);

/// Polynomials that are zero wherever the equations hold. Where those are defined, the converse is true too.
pub(super) struct Equations {
    /// The coordinates of each group. The last makes the polynomials homogeneous in it.
    pub groups: Vec<Vec<usize>>,
    pub terms: Vec<Vec<Term>>,
    /// For each polynomial, its degree in each group.
    degrees: Vec<Vec<usize>>,
}

impl Equations {
    /// Any grouping of the variables gives a true bound, so `group_of` needs no trust. The block is square, and its
    /// other inputs may be anywhere in the cell.
    pub fn new(block: &System<'_>, cell: &[Enclosure], group_of: &[usize], budget: &Budget) -> Result<Self, Verdict> {
        let size = block.unknowns.len();
        if group_of.len() != size || group_of.iter().any(|&group| group >= size) {
            return Err(undecided("the count does not give each variable a group"));
        }
        let mut groups = vec![Vec::new(); group_of.iter().max().map_or(0, |last| last + 1)];
        group_of.iter().enumerate().for_each(|(variable, &group)| groups[group].push(variable));
        groups.iter_mut().zip(size..).for_each(|(members, last)| members.push(last));
        let mut system = Self { groups, terms: Vec::new(), degrees: Vec::new() };
        for equation in &block.equations {
            let terms =
                Expansion::new(&block.unknowns, cell, budget).terms(&equation.function).filter(|_| !budget.is_spent());
            let terms = terms.ok_or_else(|| undecided(format!("no polynomial was found for {}", equation.source)))?;
            system.push(terms, group_of);
        }
        Ok(system)
    }

    fn push(&mut self, mut terms: Vec<Term>, group_of: &[usize]) {
        let degree = |term: &Term, group| {
            term.1.iter().filter(|power| group_of.get(power.0) == Some(&group)).map(|power| power.1).sum()
        };
        let greatest = |group| terms.iter().map(|term| degree(term, group)).max().unwrap_or(0);
        let degrees: Vec<usize> = (0..self.groups.len()).map(greatest).collect();
        for term in &mut terms {
            for (group, greatest) in degrees.iter().enumerate() {
                let missing = greatest - degree(term, group);
                term.1.extend((missing > 0).then_some((group_of.len() + group, missing)));
            }
        }
        self.terms.push(terms);
        self.degrees.push(degrees);
    }

    pub fn coordinates(&self) -> usize {
        self.terms.len() + self.groups.len()
    }

    /// The coefficient of ∏ aⱼ^kⱼ in ∏ᵢ Σⱼ dᵢⱼ·aⱼ, where group j has kⱼ variables and the degree dᵢⱼ in polynomial i.
    pub fn bezout_number(&self, budget: &Budget) -> Option<u64> {
        let mut product = BTreeMap::from([(vec![0; self.groups.len()], 1u64)]);
        for degrees in &self.degrees {
            for (exponents, coefficient) in std::mem::take(&mut product) {
                budget.spend(degrees.len().pow(2));
                budget.remains()?;
                for group in (0..degrees.len()).filter(|&group| exponents[group] + 1 < self.groups[group].len()) {
                    let mut raised = exponents.clone();
                    raised[group] += 1;
                    let sum = product.entry(raised).or_insert(0);
                    *sum = coefficient.checked_mul(degrees[group] as u64)?.checked_add(*sum)?;
                }
            }
        }
        product.into_values().next()
    }

    /// That of the polynomials' Newton polytopes, each with the origin added. It bounds the finite roots.
    pub fn mixed_volume(&self, budget: &Budget) -> Option<u64> {
        let exponents = |(_, powers): &Term| {
            let mut exponents = vec![0; self.terms.len()];
            for &(k, exponent) in powers.iter().filter(|power| power.0 < self.terms.len()) {
                exponents[k] = exponent.try_into().ok()?;
            }
            Some(exponents)
        };
        let support =
            |terms: &Vec<Term>| terms.iter().map(exponents).collect::<Option<BTreeSet<_>>>().map(Vec::from_iter);
        let mut cells = MixedCells::new(&self.terms.iter().map(support).collect::<Option<Vec<_>>>()?, SEED)?;
        while !cells.advance(cells.work + CELLS_STEP)? {
            budget.spend(CELLS_STEP_WORK);
            budget.remains()?;
        }
        Some(cells.volume())
    }
}

/// What a polynomial treats as one number. The inputs come first, and each atom is made of earlier ones.
enum Atom {
    /// With its place among the block's unknowns.
    Variable(usize),
    Constant(Enclosure),
    /// A monic sum that the function divides by.
    Divisor(Polynomial),
}

struct Expansion<'a> {
    atoms: Vec<Atom>,
    divisors: HashMap<Polynomial, usize>,
    budget: &'a Budget,
}

impl<'a> Expansion<'a> {
    fn new(unknowns: &[usize], cell: &[Enclosure], budget: &'a Budget) -> Self {
        let atom =
            |(k, &range): (usize, &Enclosure)| unknowns.binary_search(&k).map_or(Atom::Constant(range), Atom::Variable);
        let atoms = cell.iter().enumerate().map(atom).collect();
        Self { atoms, divisors: HashMap::new(), budget }
    }

    /// The terms of a function, times what it divides by.
    fn terms(mut self, function: &Function) -> Option<Vec<Term>> {
        let mut forms = Vec::new();
        for step in &function.steps {
            self.budget.remains()?;
            forms.push(self.apply(step, &forms).filter(|form| !form.is_too_large())?);
        }
        let cleared =
            (0..self.atoms.len()).try_rfold(forms.swap_remove(function.result), |form, k| self.clear(form, k))?;
        let term = |(monomial, coefficient): (&Vec<(usize, i64)>, &Number)| {
            let (powers, rest): (Vec<_>, _) =
                monomial.iter().partition(|power| matches!(self.atoms[power.0], Atom::Variable(_)));
            let powers = powers.into_iter().map(|(k, exponent): (usize, i64)| {
                let Atom::Variable(place) = self.atoms[k] else { return None };
                (0..MAX_DEGREE).contains(&exponent).then_some((place, exponent as usize))
            });
            Some((self.constant(&Polynomial::single(rest, coefficient.clone()))?, powers.collect::<Option<_>>()?))
        };
        cleared.0.iter().map(term).collect()
    }

    /// Multiplies by the least power of an atom that takes it out of all denominators, and writes a divisor out.
    fn clear(&self, form: Polynomial, atom: usize) -> Option<Polynomial> {
        let exponent =
            |monomial: &[(usize, i64)]| monomial.iter().find(|power| power.0 == atom).map_or(0, |power| power.1);
        let least = form.0.keys().map(|monomial| exponent(monomial)).fold(0, i64::min);
        let base = match &self.atoms[atom] {
            Atom::Divisor(sum) => sum,
            Atom::Variable(_) if least < 0 => &of_atom(atom),
            _ => return Some(form),
        };
        let mut cleared = Polynomial::default();
        for (monomial, coefficient) in &form.0 {
            let rest = monomial.iter().copied().filter(|power| power.0 != atom).collect();
            cleared.add_multiple(coefficient, &rest, &self.power(base, exponent(monomial) - least)?, self.budget);
        }
        Some(cleared)
    }

    fn apply(&mut self, step: &Assignment, forms: &[Polynomial]) -> Option<Polynomial> {
        let budget = self.budget;
        let combine = |a: usize, factor: Number, b: usize| {
            let mut sum = forms[a].clone();
            budget.spend(sum.len());
            sum.add_multiple(&factor, &Vec::new(), &forms[b], budget);
            sum
        };
        let defined = |image: Image| image.defined.then_some(image.value);
        Some(match *step {
            Assignment::Input(k) => of_atom(k),
            Assignment::Constant(_, Some(ref number)) => Polynomial::constant(Number::clone(number)),
            Assignment::Constant(range, None) => self.push(Atom::Constant(range.into())),
            Assignment::Copy(a) => forms[a].clone(),
            Assignment::Neg(a) => forms[a].scaled(Number::NEG_ONE, budget),
            Assignment::Add(a, b) => combine(a, Number::ONE, b),
            Assignment::Sub(a, b) => combine(a, Number::NEG_ONE, b),
            Assignment::Binary(Binary::Mul, a, b) => self.product(&forms[a], &forms[b])?,
            Assignment::Binary(Binary::Div, a, b) => self.reciprocal(&forms[b])?.times(&forms[a], budget),
            Assignment::Unary(Unary::Sqr, a) => self.power(&forms[a], 2)?,
            Assignment::Power(a, exponent @ 0..) => self.power(&forms[a], exponent.into())?,
            Assignment::Power(a, exponent) => {
                let reciprocal = self.reciprocal(&forms[a])?;
                self.power(&reciprocal, -i64::from(exponent))?
            }
            Assignment::Unary(op, a) => self.push(Atom::Constant(defined(self.constant(&forms[a])?.unary(op))?)),
            Assignment::Binary(op, a, b) => {
                let (a, b) = (self.constant(&forms[a])?, self.constant(&forms[b])?);
                self.push(Atom::Constant(defined(a.binary(op, b))?))
            }
            Assignment::Chi(..) => return None,
        })
    }

    fn push(&mut self, atom: Atom) -> Polynomial {
        self.atoms.push(atom);
        of_atom(self.atoms.len() - 1)
    }

    fn product(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let mut product = Polynomial::default();
        for (monomial, coefficient) in &a.0 {
            self.budget.remains()?;
            product.add_multiple(coefficient, monomial, b, self.budget);
        }
        Some(product)
    }

    fn power(&self, base: &Polynomial, exponent: i64) -> Option<Polynomial> {
        (exponent < MAX_DEGREE).then_some(())?;
        (0..exponent).try_fold(Polynomial::constant(Number::ONE), |power, _| self.product(&power, base))
    }

    fn reciprocal(&mut self, divisor: &Polynomial) -> Option<Polynomial> {
        if divisor.len() <= 1 {
            return divisor.reciprocal();
        }
        let (leading, monic) = divisor.monic(self.budget)?;
        let atom = *self.divisors.entry(monic.clone()).or_insert(self.atoms.len());
        if atom == self.atoms.len() {
            self.push(self.constant(&monic).map_or(Atom::Divisor(monic), Atom::Constant));
        }
        Polynomial::single(vec![(atom, 1)], leading).reciprocal()
    }

    /// Encloses a polynomial that is made of constants alone, and is certainly defined.
    fn constant(&self, form: &Polynomial) -> Option<Enclosure> {
        form.0.iter().try_fold(Enclosure::point(0.0), |sum, (monomial, coefficient)| {
            let mut product = Precise::from(coefficient.clone()).enclosure();
            for &(atom, exponent) in monomial {
                let Atom::Constant(value) = self.atoms[atom] else { return None };
                product = product * Some(value.power(exponent.try_into().ok()?)).filter(|image| image.defined)?.value;
            }
            Some(sum + product)
        })
    }
}

fn of_atom(atom: usize) -> Polynomial {
    Polynomial::single(vec![(atom, 1)], Number::ONE)
}
