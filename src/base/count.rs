//! The evidence that a polynomial system has no other root.

use super::Interval;

/// As many complex roots of a block of the equations as their degrees or their terms allow. From these,
/// [`Verifier::completeness`](crate::verify::Verifier::completeness) can prove that an answer has lost no solution.
///
/// The roots are points of projective space. Their coordinates are one for each variable, and then one for each group.
/// The value of a variable is its coordinate divided by that of its group, which is zero for a root at infinity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RootCount {
    /// The variables of the block, by their places in the model. They are all, unless the system falls into blocks.
    pub variables: Vec<usize>,
    /// The group of each of those, numbered from 0. The equations are made homogeneous in each group.
    pub groups: Vec<usize>,
    /// Whether the bound is the mixed volume, which counts only finite roots, and not a Bézout number.
    pub is_mixed_volume: bool,
    /// A box around each root: the real and the imaginary part of each coordinate. In each group one coordinate is
    /// exactly 1. Of two conjugate roots only one is listed.
    pub roots: Vec<Vec<[Interval; 2]>>,
    /// The counts of other blocks, and of this one for other roots of the blocks before it. They have no others.
    pub others: Vec<RootCount>,
}
