//! How propagation revises one constraint.

use crate::lanes::{LaneSet, Lanes};
use crate::problem::Problem;
use crate::vm::Machine;

/// Picks and runs a revision procedure for each constraint of the propagation program.
pub(crate) struct Reviser {}

impl Reviser {
    pub(crate) fn new(_problem: &Problem) -> Self {
        Self {}
    }

    /// Called with a new cell in every lane of the machine.
    pub(crate) fn begin_cell(&mut self, _machine: &mut Machine) {}

    /// Narrows the machine's inputs, and returns the lanes that are not refuted. Afterwards `Machine::narrowed` tells
    /// in which lanes each input of the constraint has changed.
    #[inline(always)]
    pub(crate) fn revise<L: Lanes>(&mut self, machine: &mut Machine, constraint: usize, live: LaneSet) -> LaneSet {
        machine.revise_on::<L>(constraint, live)
    }
}
