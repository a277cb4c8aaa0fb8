//! Interval Newton, and the proofs that rest on it.

mod exact;
mod jacobian;
mod judge;
mod newton;
mod root;

pub(crate) use jacobian::Jacobian;
pub(crate) use judge::Judge;
pub(crate) use newton::Newton;
pub(crate) use root::{Prover, Verdict};
