//! Shaving, as in 3BCID, with one slice in each lane.
//!
//! Scalar 3BCID refutes slices from both ends and treats the rest as one. Here all slices cost the same as one, so
//! each is propagated, and the hull of the survivors narrows every variable.

use boxwood_isa::Reg;

use super::Propagator;
use crate::Interval;
use crate::base::Refuted;
use crate::base::cut::Ruler;
use crate::vm::kernel::Packed;
use crate::vm::lanes::{LANES, LaneSet};

/// Shaves one input of the loaded cell, and returns the gain over the first `counted` inputs.
pub(crate) fn shave(
    propagator: &mut Propagator,
    cell: &mut [Interval],
    input: usize,
    counted: usize,
) -> Result<f64, Refuted> {
    let (whole, mut slices) = (cell[input], Packed::default());
    let ruler = Ruler::new(whole);
    let mut start = whole.lo();
    for lane in 0..LANES {
        let end = if lane + 1 == LANES { whole.hi() } else { ruler.at((lane + 1) as f64 / LANES as f64).max(start) };
        slices.set_lane(lane, Interval::new(start, end));
        start = end;
    }
    propagator.vary(Reg(input as u32), &slices);
    let live = propagator.run(LaneSet::MAX);
    propagator.gather(live, cell, counted)
}
