//! Contractors: they narrow a box, and keep every solution in it.
//!
//! A *cell* is a box over all inputs of the propagation program: the variables, then the parameters, then the
//! auxiliaries. The other programs read the first part of it.

mod acid;
mod agenda;
mod box_narrow;
pub(crate) mod budget;
pub(crate) mod extension;
mod jacobian;
mod mean_value;
mod meter;
mod mohc;
mod newton;
mod propagate;
mod relax;
mod revise;
mod shave;
pub(crate) mod smear;
mod tester;

pub(crate) use acid::Shaver;
pub(crate) use jacobian::Jacobian;
pub(crate) use newton::Newton;
pub(crate) use propagate::Propagator;
pub(crate) use relax::Relaxation;
pub(crate) use revise::Reviser;
pub(crate) use shave::shave;
pub(crate) use tester::ConstraintTester;
