//! Variables whose domain is one period of the system, so that its two ends are one point.

use boxwood_frontend::Node;
use boxwood_frontend::algebra::Algebra;

use crate::base::{encloses, meets};
use crate::system::System;
use crate::{Error, Kind, Region};

/// Refuses a periodic variable unless adding the width of its domain is proved to change no constraint.
pub(crate) fn check(system: System) -> Result<(), Error> {
    let model = &system.problem.model;
    for &variable in system.periodic {
        let (mut algebra, name) = (Algebra::new(model.graph.clone()), &model.variables[variable].name);
        let [Some(lower), Some(upper)] =
            [0, 1].map(|side| system.domains[variable].write_end(side, &mut algebra.graph))
        else {
            return Err(Error::invalid(format!(
                "`{name}` cannot be periodic: the ends of its domain must be fractions, or fractions of pi, as in [-pi, pi]"
            )));
        };
        let (leaf, period) = (algebra.graph.insert(Node::Variable(variable as u32)), algebra.graph.sub(upper, lower));
        if algebra.expand(period).is_empty() {
            return Err(Error::invalid(format!("`{name}` cannot be periodic: its domain is one point")));
        }
        if let Some(constraint) = model.constraints.iter().find(|row| !algebra.has_period(row.expr, leaf, period)) {
            return Err(Error::invalid(format!(
                "the width of the domain of `{name}` is not proved to be a period of {}. For an angle, write the ends \
                 with `pi` itself, as in [-pi, pi], and not with its digits",
                constraint.source
            )));
        }
    }
    Ok(())
}

/// Whether a solution is exactly at the upper end of a period. The one at the lower end stands for it.
pub(crate) fn is_at_upper_end(system: System, root: &Region) -> bool {
    root.kind == Kind::Unique
        && system.periodic.iter().any(|&variable| root.bounds[variable] == system.end(variable, 1))
}

/// Whether a proved root is another one moved up by a period, in one variable or several.
pub(crate) fn repeats(system: System, root: &Region, other: &Region) -> bool {
    let (mut bounds, mut is_moved) = (other.bounds.clone(), false);
    let mut back = root.bounds.clone();
    for &variable in system.periodic {
        if !meets(&root.bounds[variable..=variable], &other.bounds[variable..=variable]) {
            let period = system.end(variable, 1) - system.end(variable, 0);
            (bounds[variable], back[variable], is_moved) = (bounds[variable] + period, back[variable] - period, true);
        }
    }
    let is_alone_with = |region: &Region, twin| region.proof.as_ref().is_some_and(|proof| encloses(proof, twin));
    is_moved && other.proof.is_some() && (is_alone_with(root, &bounds) || is_alone_with(other, &back))
}
