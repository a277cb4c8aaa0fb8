//! What a forward pass says about one lane.

use super::kernel::{Flags, Packed};
use super::lanes::LaneSet;
use crate::Interval;

/// What is known about an expression on a box.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// Holds its value at every point where it is defined.
    pub value: Interval,
    /// It is certainly defined on the whole box.
    pub defined: bool,
    /// It is certainly defined and continuous on the whole box.
    pub continuous: bool,
}

impl Evaluation {
    pub(crate) fn of_lane(value: &Packed, flags: Flags, lane: usize) -> Self {
        let outside = |set: LaneSet| set >> lane & 1 == 0;
        Self {
            value: if outside(flags.empty()) { value.lane(lane) } else { Interval::EMPTY },
            defined: outside(flags.partial()),
            continuous: outside(flags.broken()),
        }
    }
}
