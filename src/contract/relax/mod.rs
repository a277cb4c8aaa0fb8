//! The linear relaxation: each constraint becomes a row over symbols in [−1, 1], and each variable is minimised and
//! maximised over those rows (the polytope hull).
//!
//! It is at least as tight as a Newton step, converges as quickly, and also works on wide boxes and on inequalities.

mod curve;
mod form;
mod linearise;

use boxwood_isa::Relation;
pub(super) use curve::Curve;
use form::Form;
use linearise::Lineariser;

use super::pipeline::{CellContractor, Context};
use crate::Interval;
use crate::base::Refuted;
use crate::linear::{Simplex, rounding_allowance};
use crate::system::{Stage, System};
use crate::vm::lanes::with_lanes;

// Tuning chose the constants of this file.

/// The tableau is dense, so larger blocks are left to the sparse Newton step.
const MAX_VARIABLES: usize = 100;
const MAX_CONSTRAINTS: usize = 400;

/// A bound is not worth a linear program if a feasible point lies this close to it, where the whole width is 2.
const CLOSE: f64 = 0.12;

/// The first pivots for a bound gain the most, and stopping early is safe.
const MAX_PIVOTS: usize = 8;

pub(super) struct Relaxation {
    lineariser: Lineariser,
    simplex: Simplex,
    rows: Vec<(Form, Relation)>,
    /// For each symbol, how many rows have it, and the column that it has if they are several.
    uses: Vec<u32>,
    columns: Vec<u32>,
    /// For each variable, whether its lower and its upper bound are still to be tightened.
    open: Vec<[bool; 2]>,
}

impl CellContractor for Relaxation {
    fn name(&self) -> &'static str {
        "relaxation"
    }

    fn suits(&self, stage: &Stage) -> bool {
        stage.block.variables.len() <= MAX_VARIABLES && stage.block.constraints.len() <= MAX_CONSTRAINTS
    }

    fn work(&self) -> u64 {
        self.lineariser.machine.work + self.lineariser.forms.work + self.simplex.work
    }

    fn contract(&mut self, context: &mut Context, cell: &mut [Interval]) -> Result<f64, Refuted> {
        let (problem, stage) = (context.system.problem, context.stage);
        let variables = &stage.block.variables;
        let symbols = self.lineariser.begin(variables, cell);
        self.rows.clear();
        for &constraint in &stage.relaxed {
            let relation = match problem.propagation.program().constraints()[constraint].relation {
                Relation::Defines(_) => Relation::Zero,
                relation => relation,
            };
            if let Some(form) = self.lineariser.constraint(problem, constraint, cell) {
                if form.range.lo() > 0.0 || (relation == Relation::Zero && form.range.hi() < 0.0) {
                    return Err(Refuted);
                }
                // The range of an auxiliary already obeys its inequality, so that says nothing about the row.
                let binds = relation == Relation::Zero || form.centre + form.radius() > 0.0;
                if binds && form.is_finite() && form.variable_count() > 0 && (1e-280..1e280).contains(&form.radius()) {
                    self.rows.push((form, relation));
                }
            }
        }
        if self.rows.is_empty() {
            return Ok(0.0);
        }
        self.fill_simplex(variables.len(), symbols);
        self.hull(variables.len())?;

        let mut gain = 0.0;
        for (column, &variable) in variables.iter().enumerate() {
            let ([lo, hi], form) = (self.simplex.bounds(column), self.lineariser.input(variable));
            if hi - lo < 2.0 && form.is_finite() {
                let radius = self.lineariser.forms.terms(form)[0].1;
                let scaled = Interval::point(form.centre) + Interval::point(radius) * Interval::new(lo, hi);
                let (old, new) = (cell[variable], cell[variable].intersection(scaled));
                if new.is_empty() {
                    return Err(Refuted);
                }
                gain += if new == old { 0.0 } else { 1.0 - new.width() / old.width() };
                cell[variable] = new;
            }
        }
        Ok(gain)
    }
}

impl Relaxation {
    pub(super) fn new(system: System) -> Self {
        let lineariser = Lineariser::new(system.problem, system.backend);
        Self {
            lineariser,
            simplex: Simplex::default(),
            rows: Vec::new(),
            uses: Vec::new(),
            columns: Vec::new(),
            open: Vec::new(),
        }
    }

    /// A symbol that only one row has is no different from that row's error, so it gets no column.
    fn fill_simplex(&mut self, variables: usize, symbols: usize) {
        let forms = &self.lineariser.forms;
        if self.uses.len() < symbols {
            self.uses.resize(symbols, 0);
            self.columns.resize(symbols, 0);
        }
        let terms = || self.rows.iter().flat_map(|(form, _)| forms.terms(form).iter().map(move |term| (term, form)));
        let negligible = |coefficient: f64, form: &Form| coefficient.abs() < 0.01 * form.error;
        terms().for_each(|(&(symbol, _), _)| self.uses[symbol as usize] = 0);
        let mut columns = variables;
        for (&(symbol, coefficient), form) in terms().filter(|((symbol, _), _)| *symbol as usize >= variables) {
            let counts = !negligible(coefficient, form);
            self.uses[symbol as usize] += u32::from(counts);
            if counts && self.uses[symbol as usize] == 2 {
                self.columns[symbol as usize] = columns as u32;
                columns += 1;
            }
        }

        self.simplex.reset(self.rows.len(), columns);
        for (row, (form, relation)) in self.rows.iter().enumerate() {
            // A power of two scales exactly, but for underflow, which the allowance on a row of this size covers.
            let scale = f64::from_bits((2045 << 52) - (form.radius().to_bits() & 0x7ff << 52));
            let mut error = form.error;
            for &(symbol, coefficient) in forms.terms(form) {
                match symbol as usize {
                    variable if variable < variables => self.simplex.set(row, variable, scale * coefficient),
                    shared if self.uses[shared] >= 2 => {
                        self.simplex.set(row, self.columns[shared] as usize, scale * coefficient)
                    }
                    _ => error += coefficient.abs(),
                }
            }
            let error = error * (1.0 + rounding_allowance(forms.terms(form).len())) * scale + f64::MIN_POSITIVE;
            let sum = Interval::around(-form.centre * scale, error);
            let lo = if *relation == Relation::Zero { sum.lo() } else { sum.lo().min(-1.0) };
            self.simplex.bound_row(row, [lo, sum.hi()], 1.0);
            self.simplex.work += 10 + 3 * forms.terms(form).len() as u64;
        }
    }

    /// Tightens each bound that no feasible point has been seen near, the nearest first (Baharev's order).
    fn hull(&mut self, variables: usize) -> Result<(), Refuted> {
        let backend = self.lineariser.machine.backend();
        with_lanes!(backend, L => self.simplex.start::<L>(variables));
        self.open.clear();
        self.open.resize(variables, [true; 2]);
        let mut next = Some((0, 0));
        while let Some((column, side)) = next.take() {
            self.open[column][side] = false;
            let sign = if side == 0 { 1.0 } else { -1.0 };
            let feasible = with_lanes!(backend, L => self.simplex.tighten::<L>(column, sign, MAX_PIVOTS))?;
            let mut nearest = f64::INFINITY;
            for (column, open) in self.open.iter_mut().enumerate().filter(|(_, open)| **open != [false; 2]) {
                let ([lo, hi], value) = (self.simplex.bounds(column), self.simplex.solution(column));
                for (side, distance) in [value - lo, hi - value].into_iter().enumerate() {
                    open[side] &= !(feasible && distance < CLOSE);
                    if open[side] && distance < nearest {
                        (next, nearest) = (Some((column, side)), distance);
                    }
                }
            }
            self.simplex.work += 20 + 3 * variables as u64;
        }
        Ok(())
    }
}
