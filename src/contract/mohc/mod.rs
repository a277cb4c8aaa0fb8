//! Mohc-Revise (Araya, Trombettoni and Neveu, 2010): what monotonicity adds to HC4-Revise.
//!
//! f = 0 needs f_min ≤ 0 ≤ f_max, where f_min and f_max have the monotonic groups at their ends. That is the
//! monotonicity test. Projecting both inequalities (MinMaxRevise) narrows the other variables, and a search along each
//! monotonic group (MonotonicBoxNarrow) narrows its own.

mod narrow;
#[cfg(test)]
mod tests;
mod threshold;

use boxwood_isa::{Program, Relation};
pub(super) use threshold::Threshold;

use crate::vm::Machine;
use crate::vm::grouping::{Grouper, Grouping, Side};
use crate::vm::kernel::Packed;
use crate::vm::lanes::{LaneSet, with_lanes};

pub(super) struct Mohc {
    grouper: Grouper,
    grouping: Grouping,
    /// The share of a variable's width to within which its bounds are searched for.
    epsilon: f64,
}

impl Mohc {
    pub(super) fn new(program: &Program, grouping: Grouping, epsilon: f64) -> Self {
        Self { grouper: Grouper::new(program), grouping, epsilon }
    }

    /// Narrows the inputs, after an adjoint pass on boxes that hold them. `smooth` are the lanes in which that pass
    /// holds. Returns the lanes of `live` that are not refuted.
    pub(super) fn revise(
        &mut self,
        machine: &mut Machine,
        constraint: usize,
        smooth: LaneSet,
        mut live: LaneSet,
    ) -> LaneSet {
        let grouped = self.grouper.group(machine, constraint, self.grouping, smooth & live);
        let is_equation = machine.program().constraints()[constraint].relation == Relation::Zero;
        let sides = &[Side::Min, Side::Max][..1 + usize::from(is_equation)];
        let mut extremes = [Packed::default(); 2];
        for (&side, extreme) in sides.iter().zip(&mut extremes) {
            if live & grouped == 0 {
                return live;
            }
            self.grouper.evaluate(machine, constraint, side);
            *extreme = *machine.value(constraint);
            live = self.grouper.project(machine, constraint, side, live);
        }
        for (&side, extreme) in sides.iter().zip(&extremes) {
            if live & grouped != 0 {
                live = with_lanes!(machine.backend(), L => self.narrow::<L>(machine, constraint, side, extreme, live));
            }
        }
        live
    }

    /// The paper's ρ in the first lane: the width of the evaluation by monotonicity over that of the natural one.
    pub(super) fn width_ratio(&mut self, machine: &mut Machine, constraint: usize) -> f64 {
        let smooth = !machine.forward(constraint).broken();
        let natural = machine.value(constraint).lane(0);
        machine.adjoint(constraint);
        if self.grouper.group(machine, constraint, self.grouping, smooth & 1) == 0 {
            return 1.0;
        }
        // Two infinite widths give NaN, which `min` turns into 1.
        (self.grouper.range(machine, constraint, 0).width() / natural.width()).min(1.0)
    }
}
