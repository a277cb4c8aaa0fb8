//! Making the multiple roots of a polynomial in one term simple, by dividing out its common factor with its derivative.

use boxwood_frontend::Number;
use boxwood_isa::Binary;

use super::algebra::{Algebra, Term};
use super::point::enclose;
use super::polynomial::work_for;
use crate::check::verify::budget::Budget;
use crate::reference::{Assignment, Function, Set};

/// A polynomial of higher degree is left as it is. Tuning chose it.
const MAX_DEGREE: i64 = 256;

impl Algebra<'_> {
    /// A function with the same zeros on the cell, if this one is defined there and is a polynomial in one term, such
    /// as x or sin(x), with a repeated factor.
    pub fn square_free_part(&mut self, function: &Function) -> Option<Function> {
        let form = self.expand(function, false)?.form;
        let term = form.0.keys().flatten().next()?.0;
        let exponent = |monomial: &[(usize, i64)]| match *monomial {
            [] => Some(0),
            [(only, exponent)] if only == term && exponent.abs() <= MAX_DEGREE => Some(exponent),
            _ => None,
        };
        let exponents: Vec<_> = form.0.keys().map(|monomial| exponent(monomial)).collect::<Option<_>>()?;
        // A term with a negative exponent is not zero, so it may be multiplied away.
        let lowest = exponents.iter().fold(0, |lowest, &exponent| exponent.min(lowest));
        let mut coefficients = vec![Number::ZERO; (exponents.iter().max()? - lowest) as usize + 1];
        for (exponent, coefficient) in exponents.iter().zip(form.0.values()) {
            coefficients[(exponent - lowest) as usize] = coefficient.clone();
        }
        let simple = square_free(&coefficients, self.budget).filter(|simple| simple.len() < coefficients.len())?;

        // Horner's rule, in a step whose value is a multiple of the term.
        let may_be_it = |at: &usize| match (&function.steps[*at], &self.terms[term].term) {
            (Assignment::Input(_), Term::Input(_)) | (Assignment::Chi(..), Term::Chi(_)) => true,
            (Assignment::Unary(op, _), Term::Unary(other, _)) => op == other,
            (Assignment::Binary(op, ..), Term::Binary(other, _)) => op == other,
            _ => false,
        };
        let candidates: Vec<_> = (0..function.steps.len()).filter(may_be_it).collect();
        let (variable, factor) = candidates.into_iter().find_map(|at| {
            let form = self.expand(&Function::from_steps(&function.steps, at, |k| k), false)?.form;
            Some((at, form.as_multiple_of(&[(term, 1)]).filter(|factor| !factor.is_zero())?))
        })?;
        let mut steps = function.steps.clone();
        for (degree, coefficient) in simple.iter().enumerate().rev() {
            let coefficient = coefficient / factor.pow(degree);
            let (sum, constant) = (steps.len() - 1, steps.len());
            steps.push(Assignment::Constant(enclose(&coefficient).bounds(), Some(Box::new(coefficient))));
            if degree + 1 < simple.len() {
                steps.extend([Assignment::Binary(Binary::Mul, sum, variable), Assignment::Add(constant + 1, constant)]);
            }
        }
        Some(Function::from_steps(&steps, steps.len() - 1, |k| k))
    }
}

/// Coefficients run from the constant one up, and the last is not zero.
fn square_free(polynomial: &[Number], budget: &Budget) -> Option<Vec<Number>> {
    let derivative = polynomial.iter().enumerate().skip(1).map(|(degree, entry)| entry * Number::from(degree));
    let (mut common, mut rest) = (polynomial.to_vec(), derivative.collect::<Vec<_>>());
    while let Some(leading) = rest.last() {
        let monic: Vec<_> = rest.iter().map(|entry| entry / leading).collect();
        (rest, common) = (divide(common, &monic, budget)?[1].clone(), monic);
    }
    divide(polynomial.to_vec(), &common, budget).map(|[quotient, _]| quotient)
}

/// The quotient and the remainder.
fn divide(mut rest: Vec<Number>, divisor: &[Number], budget: &Budget) -> Option<[Vec<Number>; 2]> {
    let mut quotient = vec![Number::ZERO; (rest.len() + 1).saturating_sub(divisor.len())];
    while let Some(shift) = rest.len().checked_sub(divisor.len()) {
        quotient[shift] = rest.last()? / divisor.last()?;
        for (entry, subtrahend) in rest[shift..].iter_mut().zip(divisor) {
            *entry -= &quotient[shift] * subtrahend;
            budget.spend(work_for(entry));
        }
        budget.remains()?;
        while rest.pop_if(|last| last.is_zero()).is_some() {}
    }
    Some([quotient, rest])
}
