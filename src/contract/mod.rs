//! Contractors: they narrow a box, and keep every solution in it.
//!
//! A *cell* is a box over all inputs of the propagation program: the variables, then the parameters, then the
//! auxiliaries. The other programs read the first part of it.
//!
//! The [`Pipeline`] runs the contractors on one cell, as far as the [`budget`] finds that they pay. The
//! [`ConstraintTester`] is the cheap alternative for a paving, with one cell in each lane.

mod acid;
mod agenda;
mod bernstein;
mod box_narrow;
pub(crate) mod budget;
pub(crate) mod envelope;
pub(crate) mod extension;
mod mean_value;
mod meter;
mod mohc;
mod newton;
mod pipeline;
mod propagate;
mod relax;
mod revise;
mod shave;
pub(crate) mod smear;
mod tester;
mod user;

pub(crate) use bernstein::Bernstein;
pub(crate) use newton::{Newton, SecondOrderNewton};
pub(crate) use pipeline::Pipeline;
pub(crate) use propagate::Propagator;
pub(crate) use revise::Reviser;
pub(crate) use tester::ConstraintTester;
pub use user::Contract;
pub(crate) use user::{Confined, UserContractors};
