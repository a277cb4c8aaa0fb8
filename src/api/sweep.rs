//! How the solutions of a model change with one of its constants.

use std::time::Instant;

use crate::base::{check_model, counted, outer, with_last_variable};
use crate::system::System;
use crate::{Domain, Error, Model, Options, Solver, Sweep, goals};

/// Proves how many solutions a model has for each value of one parameter or variable in a range.
///
/// The model needs an equation for each other variable, and one value for each other parameter. To sweep a plain
/// constant of a model's text, read it with [`read_with_parameter`](crate::read_with_parameter).
///
/// [`Options::eps`] is about the width to which the events are narrowed. The default is 10⁻⁸ of the range.
///
/// ```
/// use boxwood::{EventKind, Options};
///
/// let model = boxwood::read_inline("x^2 = a", &[])?.model;
/// let sweep = boxwood::sweep(&model, "a", -1.0..=1.0, &Options::default())?;
/// let roots: Vec<_> = sweep.ranges.iter().map(|range| range.roots).collect();
/// assert_eq!(roots, [Some(0), None, Some(2)]);
/// assert!(sweep.ranges[1].event == Some(EventKind::Fold) && sweep.ranges[1].bounds.contains(0.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sweep(model: &Model, over: &str, range: impl Into<Domain>, options: &Options) -> Result<Sweep, Error> {
    let (start, stop, range) = (Instant::now(), options.stop(), range.into());
    check_model(model)?;
    range.check(over).map_err(Error::invalid)?;
    if !outer(range).width().is_finite() {
        return Err(Error::invalid(format!("the range of {over} must be finite")));
    }
    if !options.periodic.is_empty() {
        return Err(Error::invalid("a sweep has no periodic variables"));
    }
    let curves = with_last_variable(model, over, range)?;
    curves.check_exponents(over).map_err(Error::invalid)?;
    let solver = Solver::new(&curves, options)?;
    let system = System { stop: &stop, ..solver.system() };
    let (equations, unknowns) = (system.equations().count(), system.variables - 1);
    if equations != unknowns || unknowns == 0 {
        return Err(Error::invalid(format!(
            "a sweep needs as many equations as variables, and besides {over} the model has {} and {}",
            counted(equations, "independent equation"),
            counted(unknowns, "variable")
        )));
    }
    if let Some(input) = (0..system.domains.len()).find(|&input| system.is_adjustable(input)) {
        let name = &curves.parameters[input - system.variables].name;
        return Err(Error::invalid(format!(
            "{name} is an interval, and only {over} may vary in a sweep: give it one value"
        )));
    }
    let mut sweep = goals::sweep::sweep(system, options);
    sweep.stats.seconds = start.elapsed().as_secs_f64();
    Ok(sweep)
}
