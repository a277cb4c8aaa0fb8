//! Proofs: that a root exists and is alone, that it is a solution, and that a box is inner.

mod exact;
mod kaucher;
mod parametric;
mod projection;
mod quantifier;
mod root;
mod solution;

pub(crate) use parametric::ParametricNewton;
pub(crate) use quantifier::Quantifier;
pub(crate) use root::{Prover, Verdict};
pub(crate) use solution::SolutionTest;
