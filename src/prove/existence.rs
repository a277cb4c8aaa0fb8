//! Proving that an undecided box holds a solution, where Newton's method fails because the root is multiple.
//!
//! A simple point in the box may be exactly a solution. Or, if all equations but one can be solved for all variables
//! but one, a change of sign of the last equation along that curve proves a root. Otherwise Miranda's theorem may: each
//! equation has opposite signs on a pair of faces of its own.

use boxwood_frontend::algebra::Algebra;

use super::{AtPoint, Guess, OnBox, ParametricNewton, compare};
use crate::Interval;
use crate::base::match_rows;
use crate::system::System;

// Tuning chose the constants of this file.

/// The box is widened this many times more each time, until the signs rise above the rounding errors.
const WIDENING: f64 = 16.0;

/// It is not widened beyond this share of its scale.
const WIDEST: f64 = 4e-3;

/// Miranda's test takes quadratic time, and seldom succeeds on a large system.
const MAX_FOR_MIRANDA: usize = 100;

/// The most equations that are tried as the one that is left over.
const MAX_TRIES: usize = 16;

/// A box around the given one that is proved to hold a solution, for each value of the parameters.
pub(crate) fn box_with_solution(system: System, bounds: &[Interval]) -> Option<Vec<Interval>> {
    at_exact_point(system, bounds).or_else(|| system.problem.is_square().then(|| by_signs(system, bounds)).flatten())
}

fn at_exact_point(system: System, bounds: &[Interval]) -> Option<Vec<Interval>> {
    let point: Vec<_> =
        bounds.iter().enumerate().map(|(k, &part)| Guess::within(system, k, part)).collect::<Option<_>>()?;
    point.iter().zip(bounds).all(|(guess, &part)| guess.is_likely(part)).then_some(())?;
    let at_point = AtPoint::new(system, &mut Algebra::new(system.problem.model.graph.clone()), &point)?;
    at_point.is_solution.then_some(at_point.centre)
}

fn by_signs(system: System, bounds: &[Interval]) -> Option<Vec<Interval>> {
    let scale = |variable: usize| bounds[variable].magnitude().max(system.outer(variable).magnitude().min(1.0));
    let size = (0..bounds.len()).map(|variable| bounds[variable].width() / scale(variable)).fold(1e-12, f64::max);
    let widen = |factor: f64| {
        let part =
            |k: usize| (bounds[k] + Interval::around(0.0, factor * size * scale(k))).intersection(system.inner(k));
        Some(system.cell(&(0..bounds.len()).map(part).collect::<Vec<_>>()))
            .filter(|cell| cell.iter().all(|part| !part.is_empty()))
    };
    let mut cells = std::iter::successors(Some(0.5), |factor| Some(WIDENING * factor))
        .take_while(|factor| factor * size < WIDEST)
        .filter_map(widen);
    let mut found =
        cells.find_map(|cell| by_elimination(system, &cell).or_else(|| by_miranda(system, &cell).then_some(cell)))?;
    let (model, mut on_box) = (&system.problem.model, OnBox::new(system.variables, found.clone()));
    let mut holds = |k: usize| {
        let evaluation = on_box.evaluate(&model.graph, model.constraints[k].expr);
        evaluation.defined && compare(evaluation.value, system.relation(k)) == Ok(true)
    };
    found.truncate(system.variables);
    let is_in_domain = found.iter().enumerate().all(|(variable, &part)| system.inner(variable).encloses(part));
    (is_in_domain && system.problem.inequalities().iter().all(|&inequality| holds(inequality))).then_some(found)
}

/// The sign of an equation on a whole cell where it is continuous, or 0.
fn sign(system: System, equation: usize, cell: &[Interval]) -> f64 {
    let model = &system.problem.model;
    let value =
        OnBox::new(system.variables, cell.to_vec()).evaluate(&model.graph, model.constraints[equation].expr).value;
    if value.contains(0.0) || value.is_empty() { 0.0 } else { value.lo().signum() }
}

fn is_continuous(system: System, equation: usize, cell: &[Interval]) -> bool {
    let model = &system.problem.model;
    OnBox::new(system.variables, cell.to_vec()).evaluate(&model.graph, model.constraints[equation].expr).continuous
}

fn faces(cell: &[Interval], variable: usize) -> [Vec<Interval>; 2] {
    [cell[variable].lo(), cell[variable].hi()].map(|end| {
        let mut face = cell.to_vec();
        face[variable] = Interval::point(end);
        face
    })
}

fn by_elimination(system: System, cell: &[Interval]) -> Option<Vec<Interval>> {
    let (n, equations) = (system.variables, system.problem.equations());
    equations.iter().rev().take(MAX_TRIES).find_map(|&last| {
        let mut curve = ParametricNewton::new(system, equations.iter().copied().filter(|&k| k != last).collect());
        (!system.stop.is_overdue() && curve.exists(cell, |input| input < n) && curve.is_alone_in(cell)).then_some(())?;
        let (free, tube) = ((0..n).find(|&variable| !curve.is_pivot(variable))?, curve.bounds.clone());
        let [first, second] = faces(&tube, free).map(|mut end| {
            let is_left = curve.contract(&mut end, |input| input < n && input != free).is_ok();
            if is_left { sign(system, last, &end) } else { 0.0 }
        });
        (first * second < 0.0 && is_continuous(system, last, &tube)).then_some(tube)
    })
}

fn by_miranda(system: System, cell: &[Interval]) -> bool {
    if system.variables > MAX_FOR_MIRANDA {
        return false;
    }
    let changes_along = |&equation: &usize| {
        let changes = |&variable: &usize| {
            faces(cell, variable).iter().map(|face| sign(system, equation, face)).product::<f64>() < 0.0
        };
        let variables: Vec<_> = system.variables_of(equation).filter(changes).collect();
        (!variables.is_empty() && is_continuous(system, equation, cell)).then_some(variables)
    };
    let rows: Option<Vec<_>> = system.problem.equations().iter().map(changes_along).collect();
    rows.is_some_and(|rows| match_rows(&rows).is_some())
}
