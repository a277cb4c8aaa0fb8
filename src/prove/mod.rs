//! Interval Newton, and the proofs that rest on it.

mod jacobian;
mod newton;
mod root;

pub(crate) use jacobian::Jacobian;
pub(crate) use newton::Newton;
pub(crate) use root::{Prover, Verdict};
