//! Eliminating an input that an equation gives explicitly. With y = x², sin(y) and sin(x²) then become one term.

use boxwood_frontend::Number;

use super::algebra::{Algebra, Term, Value};
use super::polynomial::{Monomial, Polynomial};
use crate::reference::{Enclosure, Function};

impl Algebra<'_> {
    /// Takes it as known that a function is zero at the point. If some input occurs in it only as a term of its own,
    /// later expansions have the rest in that input's place.
    pub fn eliminate_by(&mut self, function: &Function) {
        let Some(Value { form, .. }) = self.expand(function, false) else { return };
        self.budget.spend(form.len().pow(2) + 16 * self.terms.len());
        let lone_input = |(monomial, coefficient): (&Monomial, &Number)| {
            let [(term, 1)] = monomial[..] else { return None };
            let Term::Input(input) = self.terms[term].term else { return None };
            let reads_it = |other: &&Monomial| other.iter().any(|factor| self.terms[factor.0].reads.contains(&input));
            (form.0.keys().filter(reads_it).count() == 1).then(|| (input, monomial.clone(), coefficient.clone()))
        };
        let Some((input, monomial, coefficient)) =
            self.budget.remains().and_then(|()| form.0.iter().find_map(lone_input))
        else {
            return;
        };
        let mut rest = form.scaled(-Number::ONE / coefficient, self.budget);
        rest.0.remove(&monomial);

        // What each term becomes. Its operands have only earlier terms.
        let mut images = Vec::with_capacity(self.terms.len());
        for number in 0..self.terms.len() {
            let (term, range) = (self.terms[number].term.clone(), self.terms[number].range);
            let form = match term {
                _ if !self.terms[number].reads.contains(&input) => Polynomial::single(vec![(number, 1)], Number::ONE),
                Term::Input(_) => rest.clone(),
                Term::Sum(sum) => self.compose(&sum, &images),
                Term::Unary(op, x) => {
                    let x = Value::new(self.compose(&x, &images), Enclosure::ENTIRE);
                    self.unary(op, x, range).form
                }
                Term::Binary(op, operands) => {
                    let operands = operands.map(|operand| self.compose(&operand, &images));
                    self.term(Term::Binary(op, operands), range).form
                }
                Term::Chi(operands) => {
                    let operands = operands.map(|operand| self.compose(&operand, &images));
                    self.term(Term::Chi(operands), range).form
                }
                Term::Pi | Term::Opaque(_) => unreachable!("these read no input"),
            };
            images.push(Value::new(form, range));
        }
        for (earlier, form) in std::mem::take(&mut self.eliminated) {
            let form = self.compose(&form, &images);
            self.eliminated.insert(earlier, form);
        }
        self.eliminated.insert(input, rest);
    }

    /// A polynomial with other forms of the same values in the place of its terms.
    fn compose(&mut self, form: &Polynomial, images: &[Value]) -> Polynomial {
        let mut sum = Polynomial::default();
        for (monomial, coefficient) in &form.0 {
            let mut product = Value::number(coefficient.clone());
            for &(term, exponent) in monomial {
                let exponent = exponent.try_into().expect("an expansion keeps its exponents small");
                let factor = self.power(images[term].clone(), exponent);
                product = self.multiply(product, factor);
            }
            sum.add_multiple(&Number::ONE, &Monomial::new(), &product.form, self.budget);
        }
        sum
    }
}
