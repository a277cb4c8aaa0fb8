//! The linear algebra of the Krawczyk operator. It shares nothing with the solver's, so that no fault can cancel out.

mod elimination;
mod fixed_point;
mod preconditioner;

pub(super) use elimination::Factors;
pub(super) use fixed_point::{enclose_solution, inflate};
pub(super) use preconditioner::{Inversion, Preconditioner};

use crate::reference::Enclosure;

/// A row of a sparse interval matrix, or a sparse vector: places in rising order, and their entries.
pub(super) type Row = Vec<(usize, Enclosure)>;

pub(super) fn transpose(matrix: &[Row], columns: usize) -> Vec<Row> {
    let mut transposed = vec![Row::new(); columns];
    for (row, entries) in matrix.iter().enumerate() {
        entries.iter().for_each(|&(column, entry)| transposed[column].push((row, entry)));
    }
    transposed
}

/// A sparse row in floating point.
type FloatRow = Vec<(usize, f64)>;

/// About this many operations on doubles cost as much as one on intervals. Tuning chose it.
const FLOPS_PER_STEP: usize = 16;
