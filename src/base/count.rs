//! The evidence that a polynomial system has no other root.

use super::Interval;

/// As many complex roots of the equations as their degrees allow. From these,
/// [`Verifier::completeness`](crate::verify::Verifier::completeness) can prove that an answer has lost no solution.
///
/// The roots are points of projective space. Their coordinates are one for each variable, and then one for each group.
/// The value of a variable is its coordinate divided by that of its group, which is zero for a root at infinity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RootCount {
    /// The group of each variable, numbered from 0. The equations are made homogeneous in each group.
    pub groups: Vec<usize>,
    /// A box around each root: the real and the imaginary part of each coordinate. In each group one coordinate is
    /// exactly 1. Of two conjugate roots only one is listed.
    pub roots: Vec<Vec<[Interval; 2]>>,
}
