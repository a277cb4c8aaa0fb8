//! The envelope relaxation: a linear program that bounds an objective on a cell.
//!
//! Each nonlinear operation is a column of its own, enclosed by [`rows`] that are exact at the corners of the cell,
//! where optima often are. The affine relaxation of the pipeline is cheaper, and has one band where this has four planes.
//!
//! The bounds of the new columns are kept at the end of a cell.

mod blame;
mod code;
mod convex;
mod lifted;
mod lifter;
mod rows;
mod tighten;

use std::collections::BTreeSet;
use std::sync::Arc;

use boxwood_isa::Binary;
pub(crate) use lifted::Lifted;
use rows::Rows;

use crate::Interval;
use crate::base::Refuted;
use crate::linear::LinearProgram;
use crate::system::System;
use crate::vm::{Executable, Machine, scalar};

// Tuning chose the constants of this file.

/// The most rounds of tangents. They end sooner once one closes less than `WORTH_CUTTING` of the gap.
const MAX_ROUNDS: usize = 30;
const WORTH_CUTTING: f64 = 0.05;

/// What all threads share.
pub(crate) struct EnvelopeCode {
    pub lifted: Lifted,
    code: Arc<Executable>,
    /// The columns that each atom reads, and all of those.
    operands: Vec<Vec<usize>>,
    arguments: BTreeSet<usize>,
}

impl EnvelopeCode {
    pub(crate) fn new(lifted: Lifted) -> Self {
        let read = |atom: &lifted::Atom| atom.clone().operands().into_iter().map(|operand| *operand).collect();
        let operands: Vec<Vec<_>> = lifted.atoms.iter().map(read).collect();
        let arguments = operands.iter().flatten().copied().collect();
        Self { code: Arc::new(Executable::new(code::compile(&lifted))), operands, arguments, lifted }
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
    /// The greatest width that each column has been seen to have.
    widest: Vec<f64>,
    /// Whether unbounded columns spoilt the last bound.
    has_leak: bool,
    /// Whether the program has the cutoff as a row.
    is_cut: bool,
}

impl<'a> Envelope<'a> {
    pub(crate) fn new(code: &'a EnvelopeCode, System { backend, stop, .. }: System) -> Self {
        let zeros = vec![0.0; code.lifted.columns()];
        Self {
            code,
            machine: Machine::new(&code.code, backend),
            rows: Rows { program: LinearProgram::new(stop.clone()), owners: Vec::new(), backend, work: 0 },
            columns: Vec::new(),
            hints: Vec::new(),
            solution: zeros.clone(),
            losses: zeros.clone(),
            widest: zeros.clone(),
            prices: zeros,
            has_leak: false,
            is_cut: false,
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
            self.hints.push(atom.value(&self.hints));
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
        for column in lifted.variables..lifted.columns() {
            let known = self.columns[column].intersection(rows::known_range(lifted, column, &self.columns));
            self.columns[column] = Some(known).filter(|known| !known.is_empty()).ok_or(Refuted)?;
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
        self.columns[objective] = Interval::ZERO;
        self.rows.relax(lifted, &self.columns, &self.hints);
        self.is_cut = self.columns.iter().all(|column| column.is_bounded());
        if self.is_cut {
            self.rows.cut(lifted, range.hi());
        }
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
        self.has_leak = !best.is_finite();
        self.measure_losses(range.hi() - best);
        self.columns[objective] = range.intersection(Interval::new(best, f64::INFINITY));
        self.reduce_by_marginals(bound, range.hi());
        self.store(cell).map(|()| best.is_finite())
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
}
