//! The linear algebra of the Krawczyk operator. It shares nothing with the solver's, so that no fault can cancel out.

mod elimination;
mod preconditioner;

pub(super) use elimination::Factors;
pub(super) use preconditioner::{Defect, Inversion, Preconditioner};

use crate::reference::Enclosure;

/// A row of a sparse interval matrix, or a sparse vector: places in rising order, and their entries.
pub(super) type Row = Vec<(usize, Enclosure)>;

/// The same in floating point.
type FloatRow = Vec<(usize, f64)>;

/// About this many operations on doubles cost as much as one on intervals. Tuning chose it.
const FLOPS_PER_STEP: usize = 16;
