//! Measuring what a revision gains.

use crate::vm::Machine;
use crate::vm::kernel::Packed;
use crate::vm::lanes::{LaneSet, Lanes, Mask, Reals, vectorised, with_lanes};

/// Compares the inputs of a constraint before and after some passes.
#[derive(Default)]
pub(super) struct Meter {
    /// For each input of the constraint, its intervals and the lanes in which it had been narrowed already.
    before: Vec<(Packed, LaneSet)>,
}

impl Meter {
    /// `carried` are the lanes in which what [`Machine::narrowed`] tells now is to be remembered.
    pub(super) fn start(&mut self, machine: &Machine, constraint: usize, carried: LaneSet) {
        let inputs = machine.program().reads(constraint).iter();
        self.before.clear();
        self.before.extend(inputs.map(|&input| (machine.values[input.index()], machine.narrowed(input) & carried)));
    }

    /// Returns the sum, over the inputs and the lanes `live`, of the share of its width that each has lost. It also
    /// makes [`Machine::narrowed`] cover all passes since the start.
    pub(super) fn finish(&self, machine: &mut Machine, constraint: usize, live: LaneSet) -> f64 {
        with_lanes!(machine.backend(), L => self.finish_on::<L>(machine, constraint, live))
    }

    fn finish_on<L: Lanes>(&self, machine: &mut Machine, constraint: usize, live: LaneSet) -> f64 {
        vectorised!(L, {
            let mut gain = Reals::<L>::splat(0.0);
            for (index, (old, narrowed)) in self.before.iter().enumerate() {
                let input = machine.program().reads(constraint)[index];
                let (old, new) = (old.load::<L>(), machine.values[input.index()].load::<L>());
                let changed = (new.neg_lo.lt(old.neg_lo) | new.hi.lt(old.hi)) & Mask::from_set(live);
                machine.set_narrowed(input, narrowed | changed.to_set());
                gain = gain + changed.keep((Reals::splat(1.0) - new.width() / old.width()).max(0.0));
            }
            machine.work += 5 * self.before.len() as u64;
            gain.to_row().0.iter().sum()
        })
    }
}
