//! The mean-value form f(c) + Σ Gᵢ·(xᵢ − cᵢ) in each lane. Where a variable occurs twice, its excess shrinks with the
//! square of the cell's width, and that of the natural extension only with the width.

use crate::Interval;
use crate::system::System;
use crate::vm::Machine;
use crate::vm::kernel::{Flags, Intervals, Packed};
use crate::vm::lanes::{LANES, LaneSet, Lanes, Mask, vectorised, with_lanes};

pub(super) struct MeanValue {
    /// Holds c and f(c). The slopes stay in the machine that has the boxes.
    pub centre: Machine,
    /// The lanes in which the form holds.
    valid: LaneSet,
    /// For each input of the constraint, its own term and the sum of the terms after it.
    terms: Vec<[Packed; 2]>,
}

impl MeanValue {
    pub(super) fn new(system: System) -> Self {
        let longest = system.constraints().map(|k| system.program().reads(k).len()).max().unwrap_or(0);
        Self { centre: system.machine(), valid: 0, terms: vec![Default::default(); longest] }
    }

    /// After a forward pass that gave `flags`, makes the form for the machine's boxes.
    pub(super) fn expand(&mut self, machine: &mut Machine, constraint: usize, flags: Flags) {
        self.valid = !flags.broken();
        for input in machine.program().reads(constraint) {
            let (Packed([neg_lo, hi]), centre) =
                (&machine.values[input.index()], &mut self.centre.values[input.index()]);
            for lane in 0..LANES {
                let (lo, hi) = (-neg_lo.0[lane], hi.0[lane]);
                let middle = 0.5 * lo + 0.5 * hi;
                let is_inside = lo <= middle && middle <= hi && middle.is_finite();
                self.valid &= !(LaneSet::from(!is_inside) << lane);
                centre.0[1].0[lane] = if is_inside { middle } else { 0.0 };
                centre.0[0].0[lane] = -centre.0[1].0[lane];
            }
        }
        machine.adjoint(constraint);
        self.valid &= !self.centre.forward(constraint).partial();
    }

    /// Narrows boxes inside those of the form to where it can be in `target`. Returns what is left of `live`.
    pub(super) fn narrow(
        &mut self,
        machine: &mut Machine,
        constraint: usize,
        target: Interval,
        live: LaneSet,
    ) -> LaneSet {
        if live & self.valid == 0 {
            return live;
        }
        live & !with_lanes!(machine.backend(), L => self.narrow_on::<L>(machine, constraint, target, live & self.valid))
    }

    /// Returns the lanes that became empty.
    fn narrow_on<L: Lanes>(
        &mut self,
        machine: &mut Machine,
        constraint: usize,
        target: Interval,
        lanes: LaneSet,
    ) -> LaneSet {
        let (centre, reads) = (&self.centre, self.centre.program().reads(constraint));
        machine.work += 25 * reads.len() as u64;
        vectorised!(L, {
            let mut later = Intervals::<L>::point(0.0);
            for (input, [own, after]) in reads.iter().zip(&mut self.terms).rev() {
                let offset = machine.values[input.index()].load::<L>() - centre.values[input.index()].load();
                let term = machine.derivative(*input).load() * offset;
                own.store(term);
                after.store(later);
                later = later + term;
            }
            let mut wanted = Intervals::<L>::new(target.lo(), target.hi()) - centre.value(constraint).load();
            let mut emptied = wanted.intersection(later).is_empty();
            for (input, [own, after]) in reads.iter().zip(&self.terms) {
                let (old, middle) = (machine.values[input.index()].load::<L>(), centre.values[input.index()].load());
                let offset = (old - middle).as_factor(wanted - after.load(), machine.derivative(*input).load());
                let new = (offset + middle).intersection(old);
                emptied = emptied | offset.is_empty() | new.is_empty();
                machine.values[input.index()].store(Intervals::select(Mask::from_set(lanes) & !emptied, new, old));
                wanted = wanted - own.load();
            }
            emptied.to_set() & lanes
        })
    }
}
