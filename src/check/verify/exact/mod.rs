//! Exact algebra, for what rounding would blur: roots on a face, spare equations, and inequalities that are tight.

mod algebra;
mod point;
mod polynomial;
mod square_free;
mod substitution;

pub(super) use algebra::Algebra;
pub(super) use point::{Exact, Guess};
pub(super) use polynomial::Polynomial;
