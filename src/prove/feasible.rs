//! Proving that a feasible point lies next to an approximate one, and bounding the objective there.
//!
//! As many variables as there are independent equations are solved for by Newton's method, and the others are held
//! fixed. The remaining constraints must hold on the whole box, or else follow from those equations by exact algebra.

use boxwood_frontend::algebra::Algebra;
use boxwood_frontend::{Node, Number};

use super::equations::Equations;
use super::{Guess, OnBox, ParametricNewton, Pins, compare};
use crate::Interval;
use crate::linear::{Lu, SparseRows};
use crate::system::System;
use crate::vm::Machine;

// Tuning chose the constants of this file.

/// A row counts as dependent if elimination leaves less than this share of it.
const DEPENDENT: f64 = 1e-9;

/// The work that exact algebra may take on one point.
const EXACT_WORK: u64 = 100_000_000;

/// How often a row that fails is moved to the front, so that it is solved for.
const MAX_REORDERINGS: usize = 3;

/// A box that holds a feasible point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Feasible {
    pub bounds: Vec<Interval>,
    /// The objective is at most this there.
    pub value: f64,
}

/// What is to be done with one coordinate of an approximate point.
#[derive(Clone, Copy)]
pub(crate) enum Coordinate {
    /// It stays this double.
    Fixed(f64),
    /// It stays this number, which need not be a double.
    Exact(Guess),
    /// It may be solved for, the sooner the more room it has to move.
    Free { value: f64, room: f64 },
}

/// The system's last variable is y, and its constraint `objective` is f − y ≤ 0.
pub(crate) struct FeasibilityTest<'a> {
    system: System<'a>,
    objective: usize,
    machine: Machine,
    lu: Lu,
    newton: ParametricNewton,
    algebra: Option<Algebra>,
}

impl<'a> FeasibilityTest<'a> {
    pub(crate) fn new(system: System<'a>, objective: usize) -> Self {
        let mut lu = Lu::new(system.variables, system.stop.clone());
        lu.tolerance = DEPENDENT;
        let newton = ParametricNewton::new(system, Vec::new()).thorough();
        Self { system, objective, machine: system.machine(), lu, newton, algebra: None }
    }

    pub(crate) fn work(&self) -> u64 {
        self.machine.work + self.lu.work + self.newton.work() + self.algebra.as_ref().map_or(0, Algebra::work)
    }

    /// Proves by intervals alone, which needs room inside each inequality.
    pub(crate) fn prove(&mut self, point: &[Coordinate]) -> Option<Feasible> {
        let bounds = self.solve(point, self.system.problem.equations())?;
        let (system, model) = (self.system, &self.system.problem.model);
        let mut on_box = OnBox::new(system.variables, bounds.clone());
        // This slower arithmetic does not round what is exact.
        let holds = |row: usize| {
            let evaluation = on_box.evaluate(&model.graph, model.constraints[row].expr);
            evaluation.defined && compare(evaluation.value, system.relation(row)) == Ok(true)
        };
        self.doubtful(&bounds)?.into_iter().all(holds).then(|| self.finish(bounds))?
    }

    /// Proves with the `active` inequalities as equations, and with exact algebra for the rows that depend on others.
    pub(crate) fn prove_exactly(&mut self, point: &[Coordinate], active: &[usize]) -> Option<Feasible> {
        let mut rows = [self.system.problem.equations(), active].concat();
        for _ in 0..=MAX_REORDERINGS {
            let bounds = self.solve(point, &rows)?;
            let doubtful = self.doubtful(&bounds)?;
            let Some(failed) = self.first_failure(point, &bounds, &doubtful)? else { return self.finish(bounds) };
            let place = rows.iter().position(|&row| row == failed).filter(|_| !self.system.is_equation(failed))?;
            rows[self.system.problem.equations().len()..=place].rotate_right(1);
        }
        None
    }

    /// A box in the domain, in which those of some rows that are independent are zero at one point.
    fn solve(&mut self, point: &[Coordinate], rows: &[usize]) -> Option<Vec<Interval>> {
        let system = self.system;
        let start = |(variable, coordinate): (usize, &Coordinate)| match *coordinate {
            Coordinate::Fixed(value) | Coordinate::Free { value, .. } => Interval::point(value),
            Coordinate::Exact(guess) => guess.enclosure(system, variable),
        };
        let mut bounds: Vec<_> = point.iter().enumerate().map(start).chain([Interval::ZERO]).collect();
        bounds.iter().all(|part| part.is_bounded()).then_some(())?;
        self.choose_pivots(point, &bounds, rows);
        if !self.newton.equations.is_empty() {
            let lu = &self.lu;
            self.newton.exists(&bounds, |input| lu.is_pivot(input)).then_some(())?;
            bounds.clone_from(&self.newton.bounds);
        }
        let is_inside = |(variable, coordinate): (usize, &Coordinate)| {
            matches!(coordinate, Coordinate::Exact(Guess::End(_))) || system.inner(variable).encloses(bounds[variable])
        };
        point.iter().enumerate().all(is_inside).then_some(bounds)
    }

    fn choose_pivots(&mut self, point: &[Coordinate], bounds: &[Interval], rows: &[usize]) {
        let mut jacobian = SparseRows::default();
        self.machine.broadcast(bounds);
        for &row in rows {
            if self.machine.forward(row).broken() == 0 {
                self.machine.adjoint(row);
                for &input in self.system.program().reads(row) {
                    let slope = self.machine.derivative(input).lane(0);
                    if let (Coordinate::Free { room, .. }, false) = (point[input.index()], slope.contains(0.0)) {
                        jacobian.push(input.index(), slope.mid() * room);
                    }
                }
            }
            jacobian.finish_row();
        }
        self.lu.factorise(&jacobian, |&entry| entry, |_| true);
        self.newton.equations = self.lu.steps().iter().map(|step| rows[step.row]).collect();
    }

    /// The constraints that are neither solved for nor true on the whole box. There is no list if one is false.
    fn doubtful(&mut self, bounds: &[Interval]) -> Option<Vec<usize>> {
        let (mut is_solved, mut doubtful) = (vec![false; self.system.constraints().len()], Vec::new());
        self.newton.equations.iter().for_each(|&row| is_solved[row] = true);
        self.machine.broadcast(bounds);
        for row in self.system.constraints().filter(|&row| row != self.objective) {
            let (flags, relation) = (self.machine.forward(row), self.system.relation(row));
            let holds = match is_solved[row] {
                true => compare(Interval::ZERO, relation),
                false => compare(self.machine.value(row).lane(0), relation),
            };
            doubtful.extend((!holds.ok()? || flags.partial() != 0).then_some(row));
        }
        Some(doubtful)
    }

    /// The first of some constraints that exact algebra does not show to hold where the solved rows are zero.
    fn first_failure(
        &mut self,
        point: &[Coordinate],
        bounds: &[Interval],
        doubtful: &[usize],
    ) -> Option<Option<usize>> {
        if doubtful.is_empty() {
            return Some(None);
        }
        let (system, model) = (self.system, &self.system.problem.model);
        let algebra = self.algebra.get_or_insert_with(|| Algebra::new(model.graph.clone()));
        algebra.allow_work(EXACT_WORK);
        let mut pins = Pins::default();
        for (variable, coordinate) in point.iter().enumerate().filter(|(variable, _)| !self.lu.is_pivot(*variable)) {
            match *coordinate {
                Coordinate::Exact(guess) => _ = pins.add(system, &mut algebra.graph, variable, guess)?,
                Coordinate::Fixed(value) | Coordinate::Free { value, .. } => {
                    let value = algebra.graph.number(Number::try_from(value).ok()?);
                    pins.pairs.push((algebra.graph.insert(Node::Variable(variable as u32)), value));
                }
            }
        }
        let written = |&row: &usize| model.constraints[row].expr;
        let copies = pins.apply(&mut algebra.graph, self.newton.equations.iter().chain(doubtful).map(written));
        let solved = self.newton.equations.iter().map(|row| algebra.expand(copies[written(row)])).collect();
        let (mut equations, mut on_box) =
            (Equations::new(algebra, solved), OnBox::new(system.variables, bounds.to_vec()));
        let mut holds = |row: &usize| {
            let (expr, relation) = (on_box.resolve(&mut algebra.graph, copies[written(row)]), system.relation(*row));
            let evaluation = on_box.evaluate(&algebra.graph, expr);
            let mut exact = || {
                let value = equations.value_of(algebra, expr)?;
                let value = algebra.graph.number(value);
                Some(on_box.evaluate(&algebra.graph, value).value)
            };
            let is_true = |value| compare(value, relation) == Ok(true);
            evaluation.defined && (is_true(evaluation.value) || exact().is_some_and(is_true))
        };
        Some(doubtful.iter().copied().find(|row| !holds(row)))
    }

    fn finish(&mut self, mut bounds: Vec<Interval>) -> Option<Feasible> {
        self.machine.broadcast(&bounds);
        let is_defined = self.machine.forward(self.objective).partial() == 0;
        let value = self.machine.value(self.objective).lane(0).hi();
        bounds.pop();
        (is_defined && value.is_finite()).then_some(Feasible { bounds, value })
    }
}
