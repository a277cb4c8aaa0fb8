//! Global optimisation.

use std::ffi::{CString, c_char};

use boxwood::format::optimum_verdict;
use boxwood::{Interval, Optimum, Outcome};

use crate::answer::{BoxwoodInterval, BoxwoodStatus};
use crate::boundary::{c_string, entry, given, guard};
use crate::search::{BoxwoodMonitor, watched};
use crate::solver::BoxwoodSolver;

/// What is proved about an optimum.
#[derive(Clone, Copy)]
#[repr(C)]
pub enum BoxwoodOutcome {
    /// Only the bounds, which are further apart than was asked for.
    Open,
    /// The bounds are within one of the gaps, and a feasible point has its value between them.
    Optimal,
    /// No point satisfies the constraints.
    Infeasible,
}

/// The result of an optimisation.
pub struct BoxwoodOptimum {
    status: BoxwoodStatus,
    outcome: BoxwoodOutcome,
    objective: Interval,
    point: Option<Vec<BoxwoodInterval>>,
    boxes: Vec<Vec<BoxwoodInterval>>,
    message: CString,
}

impl From<Optimum> for BoxwoodOptimum {
    fn from(optimum: Optimum) -> Self {
        let layout = |bounds: &Vec<Interval>| bounds.iter().map(|&part| part.into()).collect();
        Self {
            status: optimum.status.into(),
            outcome: match optimum.outcome {
                Outcome::Optimal => BoxwoodOutcome::Optimal,
                Outcome::Infeasible => BoxwoodOutcome::Infeasible,
                _ => BoxwoodOutcome::Open,
            },
            objective: optimum.objective,
            point: optimum.point.as_ref().map(layout),
            boxes: optimum.boxes.iter().flatten().map(layout).collect(),
            message: c_string(&optimum_verdict(&optimum)),
        }
    }
}

/// Finds the global minimum or maximum of the model's objective, as the model says. `monitor` may be null.
///
/// A search that stops early still gives bounds that hold.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_optimize(
    solver: Option<&BoxwoodSolver>,
    monitor: Option<&BoxwoodMonitor>,
) -> Option<Box<BoxwoodOptimum>> {
    guard(|| {
        let own = given(solver, "solver")?;
        Ok(Box::new(watched(own, monitor).optimize(&own.wanted)?.into()))
    })
}

/// Why the search ended. For a null optimum it is BOXWOOD_STATUS_FAILED, and boxwood_error() stays as it was.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_optimum_status(optimum: Option<&BoxwoodOptimum>) -> BoxwoodStatus {
    optimum.map_or(BoxwoodStatus::Failed, |optimum| optimum.status)
}

/// What is proved. For a null optimum it is BOXWOOD_OUTCOME_OPEN.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_optimum_outcome(optimum: Option<&BoxwoodOptimum>) -> BoxwoodOutcome {
    optimum.map_or(BoxwoodOutcome::Open, |optimum| optimum.outcome)
}

/// Bounds on the optimum. They are empty for an infeasible model, and the whole line for a null optimum.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_optimum_objective(optimum: Option<&BoxwoodOptimum>) -> BoxwoodInterval {
    optimum.map_or(Interval::ENTIRE, |optimum| optimum.objective).into()
}

/// A box that holds a feasible point whose value is within those bounds. It fails if none was proved.
///
/// It has an interval for each variable, and then one for each parameter, and is valid as long as the optimum.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_optimum_point(optimum: Option<&BoxwoodOptimum>) -> *const BoxwoodInterval {
    guard(|| Ok(given(optimum, "optimum")?.point.as_ref().ok_or("no feasible point was proved")?.as_ptr()))
        .unwrap_or_default()
}

/// With the option "all", the number of boxes that together hold every global optimiser. Otherwise it is 0.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_optimum_box_count(optimum: Option<&BoxwoodOptimum>) -> usize {
    guard(|| Ok(given(optimum, "optimum")?.boxes.len())).unwrap_or(0)
}

/// One of those boxes, counting from 0, in the same form as the point.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_optimum_box(optimum: Option<&BoxwoodOptimum>, index: usize) -> *const BoxwoodInterval {
    guard(|| Ok(entry(&given(optimum, "optimum")?.boxes, index, "box")?.as_ptr())).unwrap_or_default()
}

/// The outcome in a sentence, which says why a gap is open. It is valid as long as the optimum.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_optimum_message(optimum: Option<&BoxwoodOptimum>) -> *const c_char {
    guard(|| Ok(given(optimum, "optimum")?.message.as_ptr())).unwrap_or_default()
}

/// Frees an optimum, or does nothing if it is null.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_optimum_free(optimum: Option<Box<BoxwoodOptimum>>) {
    drop(optimum);
}
