//! Reading a model, and changing its domains and options.

use std::ffi::{CString, c_char};
use std::time::Duration;

use boxwood::{Domain, Evaluator, Model, OptimizeOptions, Options, Solver};

use crate::boundary::{Outcome, c_string, entry, given, guard, text};

/// A compiled model with its domains and options.
pub struct BoxwoodSolver {
    pub(crate) solver: Solver,
    /// Its parameters are kept in step with the solver's.
    pub(crate) model: Model,
    pub(crate) evaluator: Evaluator,
    pub(crate) wanted: OptimizeOptions,
    names: Vec<CString>,
}

fn compile(model: Model) -> Outcome<Box<BoxwoodSolver>> {
    Ok(Box::new(BoxwoodSolver {
        solver: Solver::new(&model, &Options::default())?,
        evaluator: Evaluator::for_model(&model)?,
        wanted: OptimizeOptions::default(),
        names: model.variables.iter().map(|variable| c_string(&variable.name)).collect(),
        model,
    }))
}

/// Compiles a model in Minibex or RealPaver's language.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxwood_parse(model: *const c_char) -> Option<Box<BoxwoodSolver>> {
    // SAFETY: the caller passes a valid text or null.
    guard(|| compile(Model::parse(unsafe { text(model, "model") }?)?))
}

/// Compiles bare constraints, such as "x^2 + y^2 = 1; y = x^2". The variables are unbounded, in order of appearance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxwood_parse_inline(constraints: *const c_char) -> Option<Box<BoxwoodSolver>> {
    // SAFETY: the caller passes a valid text or null.
    guard(|| compile(boxwood::read_inline(unsafe { text(constraints, "model") }?, &[])?.model))
}

/// Compiles the model in a file, which may also be a `.nl` file for AMPL's solvers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxwood_read_file(path: *const c_char) -> Option<Box<BoxwoodSolver>> {
    // SAFETY: the caller passes a valid text or null.
    guard(|| compile(boxwood::read_file(unsafe { text(path, "path") }?)?.model))
}

/// Frees a solver, or does nothing if it is null. Its answers stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_solver_free(solver: Option<Box<BoxwoodSolver>>) {
    drop(solver);
}

/// The number of variables, with vectors and matrices flattened.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_variable_count(solver: Option<&BoxwoodSolver>) -> usize {
    guard(|| Ok(given(solver, "solver")?.names.len())).unwrap_or(0)
}

/// The name of a variable, counting from 0. It is valid as long as the solver.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_variable_name(solver: Option<&BoxwoodSolver>, index: usize) -> *const c_char {
    guard(|| Ok(entry(&given(solver, "solver")?.names, index, "variable")?.as_ptr())).unwrap_or_default()
}

/// Changes the domain of a variable. Either end may be infinite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxwood_set_domain(
    solver: Option<&mut BoxwoodSolver>,
    name: *const c_char,
    lo: f64,
    hi: f64,
) -> bool {
    // SAFETY: the caller passes a valid text or null.
    guard(|| Ok(given(solver, "solver")?.solver.set_domain(unsafe { text(name, "name") }?, lo..=hi)?)).is_some()
}

/// Changes a parameter: a constant that the model declares with an interval. For one value, make `lo` equal `hi`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxwood_set_parameter(
    solver: Option<&mut BoxwoodSolver>,
    name: *const c_char,
    lo: f64,
    hi: f64,
) -> bool {
    let set = || {
        // SAFETY: the caller passes a valid text or null.
        let (own, name) = (given(solver, "solver")?, unsafe { text(name, "name") }?);
        own.solver.set_parameter(name, lo..=hi)?;
        if let Some(parameter) = own.model.parameters.iter_mut().find(|parameter| *parameter.name == *name) {
            parameter.domain = Domain::exact(lo, hi);
        }
        Ok(())
    };
    guard(set).is_some()
}

/// Says whether the two ends of a variable's domain are one point, as for an angle, so that a root there comes once.
///
/// A search fails unless it can prove that the domain is a period.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxwood_set_periodic(
    solver: Option<&mut BoxwoodSolver>,
    name: *const c_char,
    periodic: bool,
) -> bool {
    let set = || {
        // SAFETY: the caller passes a valid text or null.
        let (solver, name) = (&mut given(solver, "solver")?.solver, unsafe { text(name, "name") }?);
        if !solver.variables().any(|variable| variable == name) {
            return Err(format!("the model has no variable {name:?}").into());
        }
        let names = &mut solver.options_mut().periodic;
        names.retain(|other| other != name);
        names.extend(periodic.then(|| name.to_owned()));
        Ok(())
    };
    guard(set).is_some()
}

/// Sets an option of later searches. All but "max-nodes" are also flags of `boxwood solve` or `optimize`.
///
/// - "eps", "rel-eps", "max-width" and "timeout" (in seconds) take a number that is not negative, and so do "abs-gap",
///   "rel-gap" and "eq-tol", which are for optimising.
/// - "threads", "max-boxes" and "max-nodes" take a whole number from 1.
/// - "first", "pave" and "all" take 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxwood_set_option(
    solver: Option<&mut BoxwoodSolver>,
    name: *const c_char,
    value: f64,
) -> bool {
    // SAFETY: the caller passes a valid text or null.
    guard(|| set_option(given(solver, "solver")?, unsafe { text(name, "name") }?, value)).is_some()
}

fn set_option(own: &mut BoxwoodSolver, name: &str, value: f64) -> Outcome<()> {
    let (options, wanted) = (own.solver.options_mut(), &mut own.wanted);
    let require = |holds: bool, what: &str| holds.then_some(value).ok_or(format!("{name} must be {what}, not {value}"));
    let size = || require(value.is_finite() && value >= 0.0, "a finite number that is not negative");
    let count = || require(value >= 1.0 && value.fract() == 0.0, "a whole number from 1");
    let switch = || require(value == 0.0 || value == 1.0, "0 or 1").map(|value| value == 1.0);
    match name {
        "eps" => options.eps = Some(size()?),
        "rel-eps" => options.rel_eps = size()?,
        "timeout" => options.timeout = Duration::try_from_secs_f64(size()?).ok(),
        "threads" => options.threads = Some(count()? as usize),
        "max-boxes" => options.max_boxes = Some(count()? as usize),
        "max-nodes" => options.max_nodes = Some(count()? as u64),
        "first" => options.first = switch()?,
        "pave" => options.pave = switch()?,
        "max-width" => options.max_width = Some(size()?),
        "abs-gap" => wanted.abs_gap = size()?,
        "rel-gap" => wanted.rel_gap = size()?,
        "eq-tol" => wanted.eq_tol = Some(size()?),
        "all" => wanted.all = switch()?,
        _ => return Err(format!("there is no option {name:?}").into()),
    }
    Ok(())
}
