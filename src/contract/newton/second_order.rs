//! Krawczyk's operator for a square system with interval parameters, to second order in those.
//!
//! A parameter that occurs in several entries of the Jacobian moves them together. Interval entries forget that, and
//! soon hold a singular matrix. Here each parameter's effect is multiplied by C before it is bounded. With c and p the
//! centres, δ = P − p, gₖ the derivative of f by the k-th parameter, and Jₖ the Jacobian of gₖ, every root in X lies in
//!
//! ```text
//! K = c − C·f(c, p) − Σ (C·gₖ(c, P))·δₖ + M·(X − c),   M = I − C·J(X, p) − Σ (C·Jₖ(X, P))·δₖ
//! ```
//!
//! As with the plain operator, K inside X proves a root, and |M|·v < v proves it alone, for each value of the
//! parameters.

use std::sync::Arc;

use boxwood_frontend::{Constraint, Layout, Model, Node};

use super::Jacobian;
use crate::Interval;
use crate::linear::{Lu, rounding_allowance};
use crate::system::System;
use crate::vm::Executable;

/// C is dense, so larger systems are left to the plain operator. Tuning chose it.
const MAX_VARIABLES: usize = 250;

/// The work of one product and sum of scalar intervals.
const OPERATION: u64 = 10;

pub(crate) struct SecondOrderNewton<'a> {
    system: System<'a>,
    nominal: Jacobian,
    /// Its constraints are the gₖ of each equation that reads a parameter.
    by_parameter: Jacobian,
    /// For each of those, the parameter and the place of the equation. They are sorted.
    origins: Vec<(usize, usize)>,
    lu: Lu,
    /// K − M·(X − c), and the rows of |M|.
    base: Vec<Interval>,
    residual: Vec<Vec<f64>>,
    operations: u64,
}

impl<'a> SecondOrderNewton<'a> {
    pub(crate) fn new(system: System<'a>) -> Option<Self> {
        let (n, equations) = (system.variables, system.problem.equations());
        if n > MAX_VARIABLES {
            return None;
        }
        let parameters_of = |place: usize| system.reads(equations[place]).filter(|&input| input >= n);
        let mut origins: Vec<_> =
            (0..n).flat_map(|place| parameters_of(place).map(move |input| (input, place))).collect();
        origins.sort_unstable();
        let mut model = Model { constraints: Vec::new(), ..system.problem.model.clone() };
        for &(input, place) in &origins {
            let (equation, by) =
                (&system.problem.model.constraints[equations[place]], Node::Parameter((input - n) as u32));
            let by = model.graph.insert(by);
            model.constraints.push(Constraint { expr: model.graph.derivative(equation.expr, by), ..equation.clone() });
        }
        Some(Self {
            system,
            nominal: Jacobian::new(system.code(), system.backend),
            by_parameter: Jacobian::new(&Arc::new(Executable::new(model.compile(Layout::Shared))), system.backend),
            origins,
            lu: Lu::new(system.domains.len(), system.stop.clone()),
            base: Vec::new(),
            residual: Vec::new(),
            operations: 0,
        })
    }

    pub(crate) fn work(&self) -> u64 {
        self.nominal.machine.work + self.by_parameter.machine.work + self.lu.work + OPERATION * self.operations
    }

    /// K for a box over the variables, unless the system is not smooth on it or its Jacobian is singular.
    pub(crate) fn image(&mut self, bounds: &[Interval]) -> Option<Vec<Interval>> {
        self.linearise(bounds)?;
        let spread = self.spread(&self.nominal.radius);
        Some(self.base.iter().zip(spread).map(|(&base, spread)| base + Interval::around(0.0, spread)).collect())
    }

    /// Whether the box of the last image holds at most one root for each value of the parameters.
    pub(crate) fn is_regular(&self) -> bool {
        let mut weights: Vec<_> =
            self.nominal.radius[..self.base.len()].iter().map(|radius| radius.max(1e-100)).collect();
        // Each failed try moves the weights towards the best ones, as in the power method.
        (0..8).any(|_| {
            let image = self.spread(&weights);
            let shrinks = image.iter().zip(&weights).all(|(image, weight)| image < weight);
            weights.iter_mut().zip(image).for_each(|(weight, image)| *weight = 0.1 * *weight + image);
            shrinks
        })
    }

    /// At least |M|·v.
    fn spread(&self, v: &[f64]) -> Vec<f64> {
        let product = |row: &Vec<f64>| row.iter().zip(v).map(|(entry, v)| entry * v).sum::<f64>();
        self.residual
            .iter()
            .map(|row| product(row) * (1.0 + rounding_allowance(row.len())) + f64::MIN_POSITIVE)
            .collect()
    }

    fn linearise(&mut self, bounds: &[Interval]) -> Option<()> {
        let (n, whole) = (self.system.variables, self.system.cell(bounds));
        let centre: Vec<_> = whole.iter().map(|part| Interval::point(part.mid())).collect();
        self.nominal.evaluate(self.system.problem.equations(), &[&whole[..n], &centre[n..]].concat());
        self.by_parameter.evaluate(&(0..self.origins.len()).collect::<Vec<_>>(), &whole);
        let is_smooth = self.nominal.is_valid && self.by_parameter.is_valid;
        let inverse = self.invert().filter(|_| is_smooth)?;

        let machine = &mut self.by_parameter.machine;
        machine.broadcast(&[&centre[..n], &whole[n..]].concat());
        let mut effect = |row: usize| {
            machine.forward(row);
            machine.value(row).lane(0)
        };
        let effects: Vec<_> = (0..self.origins.len()).map(&mut effect).collect();

        (self.base, self.residual) = (Vec::new(), Vec::new());
        let (mut row, mut own) = (vec![Interval::ZERO; n], vec![Interval::ZERO; n]);
        for (variable, weights) in inverse.iter().enumerate() {
            let mut base = centre[variable];
            row.fill(Interval::ZERO);
            row[variable] = Interval::point(1.0);
            for (place, &weight) in weights.iter().enumerate() {
                base = base - weight * self.nominal.at_centre[place];
                for (column, slope) in slopes(&self.nominal, place, n) {
                    row[column] = row[column] - weight * slope;
                }
            }
            let mut first = 0;
            for group in self.origins.chunk_by(|a, b| a.0 == b.0) {
                let (offset, mut effect) = (whole[group[0].0] - centre[group[0].0], Interval::ZERO);
                for (index, &(_, place)) in (first..).zip(group) {
                    effect = effect + weights[place] * effects[index];
                    for (column, slope) in slopes(&self.by_parameter, index, n) {
                        own[column] = own[column] + weights[place] * slope;
                    }
                }
                base = base - effect * offset;
                for (column, _) in (first..first + group.len()).flat_map(|index| slopes(&self.by_parameter, index, n)) {
                    row[column] = row[column] - std::mem::replace(&mut own[column], Interval::ZERO) * offset;
                }
                first += group.len();
            }
            self.base.push(base);
            self.residual.push(row.iter().map(|entry| entry.magnitude()).collect());
        }
        self.operations += (n * (n + self.nominal.slopes.nonzeros() + 2 * self.by_parameter.slopes.nonzeros())) as u64;
        Some(())
    }

    /// The rows of C, if they are finite.
    fn invert(&mut self) -> Option<Vec<Vec<Interval>>> {
        let n = self.system.variables;
        (self.lu.factorise(&self.nominal.slopes, |slopes| slopes.anywhere.mid(), |input| input < n) == n)
            .then_some(())?;
        let (mut inverse, mut column) = (vec![Vec::new(); n], vec![0.0; self.system.domains.len()]);
        for place in 0..n {
            let mut unit: Vec<_> = (0..n).map(|step| f64::from(step == place)).collect();
            self.lu.solve(&mut unit, &mut column);
            column.iter().all(|entry| entry.is_finite()).then_some(())?;
            inverse.iter_mut().zip(&column).for_each(|(row, &entry)| row.push(Interval::point(entry)));
        }
        Some(inverse)
    }
}

/// The entries of one row in the columns of the variables.
fn slopes(jacobian: &Jacobian, row: usize, variables: usize) -> impl Iterator<Item = (usize, Interval)> {
    jacobian
        .slopes
        .row(row)
        .iter()
        .filter(move |entry| entry.0 < variables)
        .map(|(column, slopes)| (*column, slopes.anywhere))
}
