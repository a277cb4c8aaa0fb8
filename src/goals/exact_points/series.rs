//! Taylor series at an exact point, with exact coefficients and Lagrange's remainder.

use boxwood_frontend::algebra::{Algebra, Monomial, Polynomial};
use boxwood_frontend::{Expr, Node, Number};

use crate::Interval;
use crate::goals::blow_up::PolynomialRow;
use crate::prove::{OnBox, Pins};
use crate::system::System;

/// The most derivatives of one order. Tuning chose it.
const MAX_DERIVATIVES: usize = 1000;

/// The derivative of one row by the variables of a monomial, over the factorials of its exponents.
struct Coefficient {
    row: usize,
    monomial: Monomial,
    /// Only this variable and later ones differentiate it further, so that each monomial comes once.
    last_variable: usize,
    derivative: Polynomial,
}

/// The series of some constraints. In its rows, a variable stands for its distance from the point.
pub(super) struct Series<'a> {
    system: System<'a>,
    pins: Pins,
    /// For each row, its constraint and its terms below the present order.
    rows: Vec<(usize, Polynomial)>,
    order: usize,
    /// The coefficients of the present order. Each is a further parameter of the rows, after the model's own.
    remainder: Vec<Coefficient>,
    /// The derivatives up to the present order. The series holds on a box where they are all continuous.
    derivatives: Vec<Expr>,
}

impl<'a> Series<'a> {
    pub(super) fn new(system: System<'a>, algebra: &mut Algebra, active: Vec<(usize, Polynomial)>, pins: Pins) -> Self {
        let rows = active.iter().map(|&(constraint, _)| (constraint, Polynomial::default())).collect();
        let start =
            |(row, (_, derivative))| Coefficient { row, monomial: Monomial::default(), last_variable: 0, derivative };
        let remainder: Vec<_> = active.into_iter().enumerate().map(start).collect();
        let derivatives = remainder.iter().map(|coefficient| algebra.write(&coefficient.derivative)).collect();
        Self { system, pins, rows, order: 0, remainder, derivatives }
    }

    /// Whether the rows are polynomials with no remainder.
    pub(super) fn is_complete(&self) -> bool {
        self.remainder.is_empty()
    }

    /// How many parameters the rows have.
    pub(super) fn parameters(&self) -> usize {
        self.system.domains.len() - self.system.variables + self.remainder.len()
    }

    /// The rows with their remainder at a higher order, unless that takes too much.
    pub(super) fn up_to(&mut self, algebra: &mut Algebra, order: usize) -> Option<Vec<PolynomialRow>> {
        while self.order < order {
            for coefficient in std::mem::take(&mut self.remainder) {
                self.expand(algebra, &coefficient);
            }
            self.order += 1;
            if self.remainder.len() > MAX_DERIVATIVES || algebra.is_exhausted() {
                return None;
            }
        }
        let constraints = &self.system.problem.model.constraints;
        let mut rows: Vec<_> = self.rows.iter().map(|(k, terms)| (terms.clone(), constraints[*k].comparison)).collect();
        for (index, coefficient) in (self.parameters() - self.remainder.len()..).zip(&self.remainder) {
            let parameter = Monomial::power(algebra.graph.insert(Node::Parameter(index as u32)), 1);
            rows[coefficient.row].0.extend([(parameter.times(&coefficient.monomial), Number::ONE)]);
        }
        Some(rows)
    }

    /// Makes a coefficient a term of its row, and its derivatives a part of the remainder.
    fn expand(&mut self, algebra: &mut Algebra, coefficient: &Coefficient) {
        let (row, expr) = (coefficient.row, algebra.write(&coefficient.derivative));
        let value = algebra.substitute(expr, &self.pins.pairs);
        self.rows[row]
            .1
            .extend(value.terms().map(|(factor, number)| (factor.times(&coefficient.monomial), number.clone())));
        for variable in self.system.variables_of(self.rows[row].0).filter(|&k| k >= coefficient.last_variable) {
            let leaf = algebra.graph.insert(Node::Variable(variable as u32));
            let monomial = coefficient.monomial.times(&Monomial::power(leaf, 1));
            let slope = algebra.derivative(&coefficient.derivative, leaf);
            if !slope.is_empty() {
                let derivative = slope.scaled(&(Number::ONE / Number::from(monomial.exponent(leaf))));
                self.derivatives.push(algebra.write(&derivative));
                self.remainder.push(Coefficient { row, monomial, last_variable: variable, derivative });
            }
        }
    }

    /// The range of each parameter of the rows, if the series holds on a box around the point.
    pub(super) fn ranges(&self, algebra: &Algebra, bounds: &[Interval]) -> Option<Vec<Interval>> {
        let cell = self.system.cell(bounds);
        let mut on_box = OnBox::new(self.system.variables, cell.clone());
        let mut range = |&expr: &Expr| Some(on_box.evaluate(&algebra.graph, expr)).filter(|range| range.continuous);
        let ranges: Vec<_> = self.derivatives.iter().map(|expr| Some(range(expr)?.value)).collect::<Option<_>>()?;
        Some([&cell[self.system.variables..], &ranges[ranges.len() - self.remainder.len()..]].concat())
    }
}
