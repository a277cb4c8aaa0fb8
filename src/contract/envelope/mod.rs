//! The envelope relaxation: a linear program that bounds an objective on a cell.
//!
//! Each nonlinear operation is a column of its own, enclosed by [`rows`] that are exact at the corners of the cell,
//! where optima often are. The affine relaxation of the pipeline is cheaper, and has one band where this has four planes.
//!
//! The bounds of the new columns are kept at the end of a cell.

mod code;
mod convex;
mod lifted;
mod rows;

use std::sync::Arc;

use boxwood_isa::Binary;
use lifted::Atom;
pub(crate) use lifted::Lifted;
use rows::Rows;

use super::relax::Curve;
use crate::base::Refuted;
use crate::linear::LinearProgram;
use crate::vm::{Executable, Machine, scalar};
use crate::{Backend, Interval};

// Tuning chose the constants of this file.

/// The most rounds of tangents. They end sooner once one closes less than `WORTH_CUTTING` of the gap.
const MAX_ROUNDS: usize = 30;
const WORTH_CUTTING: f64 = 0.05;

/// A bound is not worth a linear program if a feasible point lies within this share of the width from it.
const CLOSE: f64 = 0.05;

/// What all threads share.
pub(crate) struct EnvelopeCode {
    pub lifted: Lifted,
    code: Arc<Executable>,
    /// The columns that a nonlinear operation reads, directly or through a sum.
    arguments: Vec<usize>,
}

impl EnvelopeCode {
    pub(crate) fn new(lifted: Lifted) -> Self {
        let mut is_argument = vec![false; lifted.columns()];
        for mut atom in lifted.atoms.iter().cloned() {
            atom.operands().into_iter().for_each(|operand| is_argument[*operand] = true);
        }
        let arguments = (0..lifted.columns()).filter(|&column| is_argument[column]).collect();
        Self { code: Arc::new(Executable::new(code::compile(&lifted))), arguments, lifted }
    }
}

pub(crate) struct Envelope<'a> {
    code: &'a EnvelopeCode,
    machine: Machine,
    rows: Rows,
    columns: Vec<Interval>,
    /// The value of each column at the best feasible point, if one is known.
    hints: Vec<f64>,
    /// After [`bound`](Self::bound): where the program has its least value.
    pub solution: Vec<f64>,
    /// After [`bound`](Self::bound): how much of the objective each atom hides by straying from its definition.
    pub losses: Vec<f64>,
    /// How fast the bound changes with each column, through the rows that enclose it.
    prices: Vec<f64>,
}

impl<'a> Envelope<'a> {
    pub(crate) fn new(code: &'a EnvelopeCode, backend: Backend) -> Self {
        let zeros = vec![0.0; code.lifted.columns()];
        Self {
            code,
            machine: Machine::new(&code.code, backend),
            rows: Rows { program: LinearProgram::default(), owners: Vec::new(), backend, work: 0 },
            columns: Vec::new(),
            hints: Vec::new(),
            solution: zeros.clone(),
            losses: zeros.clone(),
            prices: zeros,
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.machine.work + self.rows.work + self.rows.program.work()
    }

    /// Puts a tangent of each curve at a point from now on. At the optimum of a convex model those alone prove it.
    pub(crate) fn hint(&mut self, point: &[Interval]) {
        self.hints = point.iter().map(|part| part.mid()).collect();
        self.hints.resize(self.code.lifted.variables, 0.0);
        for atom in &self.code.lifted.atoms {
            self.hints.push(value(atom, &self.hints));
        }
    }

    fn load(&mut self, cell: &[Interval]) {
        let lifted = &self.code.lifted;
        self.columns.clear();
        self.columns.extend(cell[..lifted.variables].iter().chain(&cell[cell.len() - lifted.atoms.len()..]));
    }

    fn store(&self, cell: &mut [Interval]) -> Result<(), Refuted> {
        let (variables, atoms) = self.columns.split_at(self.code.lifted.variables);
        let first_atom = cell.len() - atoms.len();
        cell[..variables.len()].copy_from_slice(variables);
        cell[first_atom..].copy_from_slice(atoms);
        if self.columns.iter().any(|column| column.is_empty()) { Err(Refuted) } else { Ok(()) }
    }

    /// Narrows the columns by a sweep up and a sweep down the definitions and the rows.
    fn propagate(&mut self) -> Result<(), Refuted> {
        let lifted = &self.code.lifted;
        for (column, atom) in self.columns[lifted.variables..].iter_mut().zip(&lifted.atoms) {
            *column =
                Some(column.intersection(rows::known_range(lifted, atom))).filter(|c| !c.is_empty()).ok_or(Refuted)?;
        }
        self.machine.broadcast(&self.columns);
        let constraints = 0..self.machine.program().constraints().len();
        for constraint in constraints.clone().chain(constraints.rev()) {
            if self.machine.revise(constraint, 1) == 0 {
                return Err(Refuted);
            }
        }
        self.columns.iter_mut().zip(&self.machine.values).for_each(|(column, value)| *column = value.lane(0));
        Ok(())
    }

    fn max_pivots(&self) -> usize {
        100 + 10 * self.columns.len()
    }

    /// Raises the lower end of the objective, which is the last variable, and narrows the others by its upper end.
    ///
    /// Says whether the program gave a bound.
    pub(crate) fn bound(&mut self, cell: &mut [Interval]) -> Result<bool, Refuted> {
        let (lifted, objective) = (&self.code.lifted, self.code.lifted.variables - 1);
        self.load(cell);
        self.propagate()?;
        let (range, backend, max_pivots) = (self.columns[objective], self.rows.backend, self.max_pivots());
        // At its upper end, the objective's row is the cut.
        self.columns[objective] = if range.hi().is_finite() { Interval::point(range.hi()) } else { Interval::ENTIRE };
        self.rows.relax(lifted, &self.columns, &self.hints);
        let (mut best, mut bound) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        for round in 1..=MAX_ROUNDS {
            let (least, is_optimal) = self.rows.program.minimise(backend, &lifted.objective.terms, max_pivots)?;
            bound = (Interval::new(least.value(), f64::INFINITY) + lifted.objective.constant).lo();
            let gap = if range.hi().is_finite() { range.hi() - bound } else { bound.abs() };
            let has_gained = bound - best > WORTH_CUTTING * gap;
            best = best.max(bound);
            self.price();
            let tolerance = |column: usize| (0.01 * gap / self.prices[column]).min(1e-3 * self.columns[column].width());
            if !(is_optimal && has_gained && gap > 0.0 && round < MAX_ROUNDS && self.rows.separate(lifted, tolerance)) {
                break;
            }
        }
        self.measure_losses(range.hi() - best);
        self.columns[objective] = range.intersection(Interval::new(best, f64::INFINITY));
        self.reduce_by_marginals(bound, range.hi());
        self.store(cell).map(|()| best.is_finite())
    }

    fn price(&mut self) {
        let program = &self.rows.program;
        self.prices.iter_mut().zip(&program.reduced).for_each(|(price, reduced)| *price = reduced.magnitude());
        for &(row, multiplier) in &program.multipliers {
            let Some(column) = self.rows.owners[row] else { continue };
            let factor = match self.code.lifted.atom(column) {
                Some(&Atom::Quotient(_, divisor)) => self.columns[divisor].mid().abs(),
                _ => 1.0,
            };
            self.prices[column] += factor * multiplier.abs();
        }
    }

    fn measure_losses(&mut self, gap: f64) {
        let lifted = &self.code.lifted;
        self.solution.iter_mut().enumerate().for_each(|(column, x)| *x = self.rows.program.solution(column));
        for (column, atom) in (lifted.variables..).zip(&lifted.atoms) {
            let (range, found) = (self.columns[column], self.solution[column]);
            let exact = if matches!(atom, Atom::Sum(_)) { found } else { value(atom, &self.solution) };
            let violation = if exact.is_finite() { (exact - found).abs() } else { range.width().min(1.0) };
            let size = exact.abs().max(found.abs());
            // An atom that has no price yet may still stand between the solution and a feasible point.
            let least_price = 1e-3 * if gap.is_finite() { gap } else { 1.0 } / (violation + size);
            let is_violated = violation > 1e-11 * size.max(1e-3);
            self.losses[column] = if is_violated { violation * (self.prices[column] + least_price) } else { 0.0 };
        }
        self.rows.work += 20 * lifted.atoms.len() as u64;
    }

    /// A column with a reduced cost cannot go far from its bound before the objective passes the cutoff.
    fn reduce_by_marginals(&mut self, bound: f64, cutoff: f64) {
        let (room, objective) = (Interval::point(cutoff) - Interval::point(bound), self.code.lifted.variables - 1);
        if !(room.is_bounded() && room.hi() >= 0.0) {
            return;
        }
        for (index, (column, &reduced)) in self.columns.iter_mut().zip(&self.rows.program.reduced).enumerate() {
            if index != objective && reduced.mignitude() * column.width() > room.hi() {
                let reach = scalar::binary(Binary::Div, room, reduced).value.hull(Interval::ZERO);
                *column = column
                    .intersection(Interval::point(if reduced.lo() > 0.0 { column.lo() } else { column.hi() }) + reach);
            }
        }
    }

    /// After [`bound`](Self::bound), minimises and maximises the arguments of the atoms over the same rows.
    pub(crate) fn tighten(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        let (backend, max_pivots, objective) = (self.rows.backend, self.max_pivots(), self.code.lifted.variables - 1);
        self.load(cell);
        let program = &mut self.rows.program;
        if self.code.arguments.iter().any(|&column| !self.columns[column].is_bounded()) {
            program.enclose(backend, max_pivots)?;
        }
        let mut open: Vec<_> = self.code.arguments.iter().flat_map(|&column| [(column, 0), (column, 1)]).collect();
        open.retain(|&(column, _)| self.columns[column].width() > 0.0 && self.columns[column].is_bounded());
        let mut is_feasible = true;
        loop {
            let distance = |&(column, side): &(usize, usize)| {
                let (range, x) = (self.columns[column], program.solution(column));
                [x - range.lo(), range.hi() - x][side] / range.width()
            };
            open.retain(|bound| !is_feasible || distance(bound) > CLOSE);
            let nearest = (0..open.len()).min_by(|&a, &b| distance(&open[a]).total_cmp(&distance(&open[b])));
            let Some(nearest) = nearest else { break };
            self.rows.work += 10 * open.len() as u64;
            is_feasible = program.tighten(backend, open.swap_remove(nearest), max_pivots)?;
        }
        for (index, column) in self.columns.iter_mut().enumerate().filter(|column| column.0 != objective) {
            *column = column.intersection(program.columns[index]);
        }
        self.store(cell)
    }

    /// Passes the loss of each atom down to the variables, by how wide each operand still is against `widest`.
    ///
    /// A product that must be zero keeps its loss, and the one of those with the greatest is returned with its factors.
    pub(crate) fn blame(&mut self, cell: &[Interval], widest: &mut Vec<f64>, scores: &mut [f64]) -> Option<[usize; 2]> {
        let lifted = &self.code.lifted;
        self.load(cell);
        widest.resize(self.columns.len(), 0.0);
        let width = |column: usize| self.columns[column].width().min(1e30);
        widest.iter_mut().enumerate().for_each(|(column, widest)| *widest = widest.max(width(column)));
        let share = |column: usize| if width(column) > 0.0 { width(column) / widest[column] } else { 0.0 };
        let (mut losses, mut complementary) = (self.losses.clone(), (0.0, None));
        for (index, atom) in lifted.atoms.iter().enumerate().rev() {
            let (column, loss) = (lifted.variables + index, losses[lifted.variables + index]);
            match *atom {
                _ if loss == 0.0 => {}
                Atom::Curve(_, a) => losses[a] += loss,
                Atom::Sum(ref sum) => {
                    let spread = |term: &(usize, Interval)| term.1.magnitude() * width(term.0);
                    let total = sum.terms.iter().map(spread).sum::<f64>() + f64::MIN_POSITIVE;
                    sum.terms.iter().for_each(|term| losses[term.0] += loss * spread(term) / total);
                }
                Atom::Product(a, b) | Atom::Quotient(a, b) | Atom::Other(_, a, b) => {
                    let total = share(a) + share(b) + f64::MIN_POSITIVE;
                    [a, b].into_iter().for_each(|operand| losses[operand] += loss * share(operand) / total);
                    let is_zero = matches!(atom, Atom::Product(..)) && self.columns[column] == Interval::ZERO;
                    if is_zero && a.max(b) < lifted.variables && loss > complementary.0 {
                        complementary = (loss, Some([a, b]));
                    }
                }
            }
        }
        scores.copy_from_slice(&losses[..scores.len()]);
        complementary.1
    }
}

/// An atom's value at a point, roughly. It is NaN where the atom is undefined.
fn value(atom: &Atom, point: &[f64]) -> f64 {
    let at = |column: usize| Some(Interval::point(point[column])).filter(|x| x.is_bounded());
    let image = match *atom {
        Atom::Sum(ref sum) => return sum.terms.iter().fold(sum.constant.mid(), |all, t| all + t.1.mid() * point[t.0]),
        Atom::Product(a, b) => return point[a] * point[b],
        Atom::Quotient(a, b) => return point[a] / point[b],
        Atom::Other(operator, a, b) => at(a).zip(at(b)).map(|(a, b)| scalar::binary(operator, a, b)),
        Atom::Curve(Curve::Unary(operator), a) => at(a).map(|a| scalar::unary(operator, a)),
        Atom::Curve(Curve::Power(exponent), a) => at(a).map(|a| scalar::power(a, exponent)),
        Atom::Curve(Curve::RealPower(exponent), a) => at(a).map(|a| scalar::binary(Binary::Pow, a, exponent)),
        Atom::Curve(Curve::Entropy, _) => None,
    };
    image.filter(|image| image.defined).map_or(f64::NAN, |image| image.value.mid())
}
