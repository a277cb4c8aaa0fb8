//! Measuring what a revision gains, and learning from that whether it repays its work.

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

/// What one constraint may spend on Mohc, in units of work.
///
/// A run pays its work, and earns what HC4 would have spent for the same gain. So Mohc keeps running where it is the
/// better buy, and elsewhere it costs no more than a small allowance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Account {
    balance: f64,
    /// The work of one forward pass.
    unit: f64,
}

impl Account {
    /// What a revision without Mohc adds, in forward passes. It takes about three itself.
    const ALLOWANCE: f64 = 0.04;
    /// The most that can be saved, in forward passes. It lasts through a lean spell of a few hundred runs.
    const CEILING: f64 = 3000.0;

    pub(super) fn new(forward_work: u64) -> Self {
        Self { balance: 0.0, unit: forward_work as f64 }
    }

    /// Whether Mohc may run in this revision.
    #[inline(always)]
    pub(super) fn affords_run(&mut self) -> bool {
        self.balance += Self::ALLOWANCE * self.unit;
        self.balance > 0.0
    }

    pub(super) fn settle(&mut self, work: u64, earned: f64) {
        self.balance = (self.balance + earned - work as f64).min(Self::CEILING * self.unit);
    }
}
