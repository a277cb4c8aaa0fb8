//! Proofs: that a root exists and is alone, that it is a solution, and that a box is inner.

mod at_point;
mod equations;
mod exact;
mod existence;
mod feasible;
mod guess;
mod kaucher;
mod on_box;
mod parametric;
pub(crate) mod period;
mod projection;
mod quantifier;
mod root;
mod solution;

pub(crate) use at_point::AtPoint;
pub(crate) use existence::box_with_solution;
pub(crate) use feasible::{Coordinate, FeasibilityTest, Feasible};
pub(crate) use guess::{Guess, Pins};
pub(crate) use on_box::{OnBox, Switch};
pub(crate) use parametric::ParametricNewton;
pub(crate) use quantifier::Quantifier;
pub(crate) use root::{Prover, Root, Verdict};
pub(crate) use solution::{SolutionTest, compare};
