//! Exact algebra, for what rounding would blur: roots on a face, spare equations, and inequalities that are tight.

mod algebra;
mod point;
mod polynomial;

pub(super) use algebra::Algebra;
pub(super) use point::{Exact, Guess};
