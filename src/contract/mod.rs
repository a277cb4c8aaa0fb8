//! Contractors: they narrow a box, and keep every solution in it.
//!
//! A *cell* is a box over all inputs of the propagation program: the variables, then the parameters, then the
//! auxiliaries. The other programs read the first part of it.

mod agenda;
mod box_narrow;
mod meter;
mod mohc;
mod propagate;
mod revise;
mod shave;

pub(crate) use propagate::Propagator;
pub(crate) use revise::Reviser;
pub(crate) use shave::shave;

/// A proof that a box holds no solution. What the box's intervals then hold means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Refuted;
