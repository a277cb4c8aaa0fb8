//! Evaluating a constraint on a box.

use std::mem::MaybeUninit;

use boxwood::Interval;

use crate::answer::BoxwoodInterval;
use crate::boundary::{Outcome, given, guard};
use crate::solver::BoxwoodSolver;

/// What is known about an expression on a box.
#[repr(C)]
pub struct BoxwoodEvaluation {
    /// Holds its value at every point where it is defined.
    value: BoxwoodInterval,
    /// It is certainly defined on the whole box.
    defined: bool,
    /// It is certainly defined and continuous on the whole box.
    continuous: bool,
}

/// The number of scalar equations and inequalities.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_constraint_count(solver: Option<&BoxwoodSolver>) -> usize {
    guard(|| Ok(given(solver, "solver")?.evaluator.program().constraints().len())).unwrap_or(0)
}

/// Encloses the expression of a constraint, counting from 0. That of a = b, a <= b or b >= a is a - b.
///
/// `bounds` has `count` intervals, one for each variable. The parameters have their present values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxwood_evaluate(
    solver: Option<&mut BoxwoodSolver>,
    constraint: usize,
    bounds: *const BoxwoodInterval,
    count: usize,
    result: Option<&mut MaybeUninit<BoxwoodEvaluation>>,
) -> bool {
    let run = || {
        let (own, result) = (given(solver, "solver")?, given(result, "result")?);
        let (bounds, variables) = (given((!bounds.is_null()).then_some(bounds), "box")?, own.model.variables.len());
        if count != variables {
            return Err(format!("the box has {count} intervals for {variables} variables").into());
        }
        // SAFETY: it is not null, and the caller passes that many intervals.
        result.write(evaluate(own, constraint, unsafe { std::slice::from_raw_parts(bounds, count) })?);
        Ok(())
    };
    guard(run).is_some()
}

fn evaluate(own: &mut BoxwoodSolver, constraint: usize, bounds: &[BoxwoodInterval]) -> Outcome<BoxwoodEvaluation> {
    if let Some(index) = bounds.iter().position(|part| part.lo.is_nan() || part.hi.is_nan()) {
        return Err(format!("interval {index} of the box has a bound that is not a number").into());
    }
    let parameters = own.model.parameters.iter().map(|parameter| parameter.domain.outer());
    let ends = bounds.iter().map(|part| [part.lo, part.hi]).chain(parameters);
    let inputs: Vec<_> = ends.map(|[lo, hi]| Interval::new(lo, hi)).collect();
    let known = own.evaluator.evaluate(constraint, &inputs)?[0];
    Ok(BoxwoodEvaluation { value: known.value.into(), defined: known.defined, continuous: known.continuous })
}
