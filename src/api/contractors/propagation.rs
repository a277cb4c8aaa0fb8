//! The search's own propagation, as a contractor.

use super::Contract;
use crate::base::check_float_environment;
use crate::contract::Propagator;
use crate::{Error, Interval, Model, Options, Solver};

/// The built-in propagation of a model's constraints and domains. It keeps every solution of that model.
///
/// It leaves a box as it is if that has the wrong number of intervals, or if the thread's rounding mode was changed.
///
/// ```
/// use boxwood::Interval;
/// use boxwood::contractors::{Contract, propagation, union};
///
/// let either = |text| propagation(&boxwood::read_inline(text, &[])?.model);
/// let mut bounds = [Interval::ENTIRE];
/// union([either("(x + 3)^2 <= 1")?, either("(x - 3)^2 <= 4")?]).contract(&mut bounds);
/// assert!(bounds[0].encloses(Interval::new(-4.0, 5.0)) && bounds[0].width() < 9.001);
/// # Ok::<(), boxwood::Error>(())
/// ```
pub fn propagation(model: &Model) -> Result<Box<dyn Contract>, Error> {
    Ok(Propagation { solver: Solver::new(model, &Options::default())?, propagator: None }.boxed())
}

struct Propagation {
    solver: Solver,
    /// Made on the first use.
    propagator: Option<Propagator>,
}

impl Clone for Propagation {
    fn clone(&self) -> Self {
        Self { solver: self.solver.clone(), propagator: None }
    }
}

impl Contract for Propagation {
    fn contract(&mut self, bounds: &mut [Interval]) {
        let system = self.solver.system();
        if bounds.len() != system.variables || check_float_environment().is_err() {
            return;
        }
        let propagator = self.propagator.get_or_insert_with(|| Propagator::new(system));
        let narrowed = system.cell_in_domain(bounds).and_then(|mut cell| {
            propagator.load(&cell);
            propagator.contract(&mut cell, 0).ok().map(|_| cell)
        });
        match narrowed {
            Some(cell) => bounds.copy_from_slice(&cell[..system.variables]),
            None => bounds.fill(Interval::EMPTY),
        }
    }

    fn check(&self, variables: &[&str]) -> Result<(), Error> {
        let own: Vec<_> = self.solver.variables().collect();
        if own == variables {
            return Ok(());
        }
        let (own, other) = (own.join(", "), variables.join(", "));
        Err(Error::invalid(format!("a contractor for the variables ({own}) cannot work on ({other})")))
    }
}
