//! Linear algebra in floating point. What it computes only guides the search, unless its rounding is bounded too.

mod complex;
mod lu;
mod program;
mod quadratic;
mod row_simplex;
mod simplex;
mod sparse;

pub(crate) use complex::ComplexSystems;
pub(crate) use lu::Lu;
pub(crate) use program::LinearProgram;
pub(crate) use quadratic::{Limits, QuadraticProgram, dot};
pub(crate) use simplex::Simplex;
pub(crate) use sparse::SparseRows;

/// Bounds the relative error that `operations` roundings leave in a sum of products, with a few more to spare.
#[inline]
pub(crate) fn rounding_allowance(operations: usize) -> f64 {
    (operations + 4) as f64 * f64::EPSILON
}

#[cfg(test)]
mod program_tests;
#[cfg(test)]
mod tests;
