//! Constraint propagation on eight boxes at once: revise constraints until none narrows an input by much.

use boxwood_isa::Reg;

use super::agenda::Agenda;
use super::revise::Reviser;
use crate::Interval;
use crate::base::{Refuted, Stop};
use crate::system::System;
use crate::vm::Machine;
use crate::vm::kernel::Packed;
use crate::vm::lanes::{LaneSet, Lanes, Reals, Row, vectorised, with_lanes};

// Tuning chose the constants of this file.

/// An input wakes its constraints when it has lost this share of its width since it last did. Scalar solvers take
/// a tenth or less, but here any one of eight lanes keeps all of them going.
const WORTH_WAKING: f64 = 0.4;

/// The share that wakes constraints along a chain, where small losses add up from link to link.
const WORTH_WAKING_A_CHAIN: f64 = 0.1;

/// One run takes an input down to this share of its width, or of 1 if that is less. Other contractors converge faster.
const DEEPEST: f64 = 3e-3;

/// The work of choosing a constraint and waking others, besides that of the passes.
const REVISION_WORK: u64 = 30;

/// Infinite bounds count as this, so that a line that shrinks to a half-line has lost half of its width.
const HORIZON: f64 = 1e300;

/// Propagates variations of one cell. [`load`](Self::load) puts the cell in every lane; the caller may then change
/// inputs lane by lane, [`run`](Self::run), and [`gather`](Self::gather) the hull of the lanes back into the cell.
pub(crate) struct Propagator {
    pub machine: Machine,
    pub reviser: Reviser,
    agenda: Agenda,
    /// For each input and lane, the width below which it wakes its constraints.
    alarms: Vec<Row>,
    alarm_ratio: f64,
    /// For each input, the width below which it wakes nothing. Without it, convergence to a root would never end.
    floors: Vec<f64>,
    /// The inputs whose lanes may differ from the cell.
    touched: Vec<Reg>,
    is_touched: Vec<bool>,
    stop: Stop,
}

impl Propagator {
    pub(crate) fn new(System { problem, backend, stop, .. }: System) -> Self {
        let code = &problem.propagation;
        let inputs = code.program().inputs().len();
        Self {
            machine: Machine::new(code, backend),
            reviser: Reviser::new(problem),
            agenda: Agenda::new(code.program().constraints().len()),
            alarms: vec![Row::default(); inputs],
            alarm_ratio: 1.0 - if problem.has_chain { WORTH_WAKING_A_CHAIN } else { WORTH_WAKING },
            floors: vec![0.0; inputs],
            touched: Vec::with_capacity(inputs),
            is_touched: vec![false; inputs],
            stop: stop.clone(),
        }
    }

    /// Puts a cell in every lane, and wakes every constraint.
    pub(crate) fn load(&mut self, cell: &[Interval]) {
        self.touched.clear();
        for (input, &interval) in cell.iter().enumerate() {
            self.reset(input, interval);
        }
        self.reviser.begin_cell(&mut self.machine);
        self.agenda.clear();
        for constraint in 0..self.machine.program().constraints().len() {
            self.agenda.insert(constraint);
        }
    }

    /// Takes over what another contractor did to some inputs of the loaded cell. Says whether any constraint woke.
    pub(crate) fn update(&mut self, cell: &[Interval], inputs: &[usize]) -> bool {
        let mut woke = false;
        for &input in inputs {
            if visible_width(cell[input]) < self.alarms[input].0[0] {
                self.reset(input, cell[input]);
                self.wake_readers(Reg(input as u32));
                woke = true;
            } else {
                self.machine.values[input] = Packed::splat(cell[input]);
            }
        }
        woke
    }

    /// Gives an input its own interval in each lane, and wakes its constraints.
    pub(crate) fn vary(&mut self, input: Reg, intervals: &Packed) {
        self.machine.values[input.index()] = *intervals;
        for (lane, alarm) in self.alarms[input.index()].0.iter_mut().enumerate() {
            *alarm = self.alarm_ratio * visible_width(intervals.lane(lane));
        }
        self.touch(input);
        self.wake_readers(input);
    }

    /// Whether the signal to stop cuts propagation short.
    #[inline]
    pub(super) fn must_stop(&mut self) -> bool {
        self.stop.poll(self.machine.work)
    }

    fn wake_readers(&mut self, input: Reg) {
        for &constraint in self.machine.code().readers(input) {
            self.agenda.insert(constraint as usize);
        }
    }

    /// Revises the constraints that are awake, and those that they wake. Returns the lanes that are not refuted.
    pub(crate) fn run(&mut self, live: LaneSet) -> LaneSet {
        with_lanes!(self.machine.backend(), L => self.run_on::<L>(live))
    }

    /// Narrows the cell to the hull of the lanes `live`, and puts it back in every lane.
    ///
    /// Returns the gain: the sum, over the first `counted` inputs, of the share of its width that each has lost.
    pub(crate) fn gather(&mut self, live: LaneSet, cell: &mut [Interval], counted: usize) -> Result<f64, Refuted> {
        if live == 0 {
            return Err(Refuted);
        }
        let mut gain = 0.0;
        while let Some(input) = self.touched.pop() {
            let (old, new) = (cell[input.index()], self.machine.values[input.index()].hull(live));
            if input.index() < counted && new != old && old.width() > 0.0 {
                gain += (1.0 - visible_width(new) / visible_width(old)).max(0.0);
            }
            cell[input.index()] = new;
            self.reset(input.index(), new);
        }
        Ok(gain)
    }

    /// Propagates the loaded cell as it is, and returns the gain as [`gather`](Self::gather) does.
    pub(crate) fn contract(&mut self, cell: &mut [Interval], counted: usize) -> Result<f64, Refuted> {
        let live = self.run(1);
        self.gather(live, cell, counted)
    }

    fn run_on<L: Lanes>(&mut self, mut live: LaneSet) -> LaneSet {
        vectorised!(L, {
            while let Some(constraint) = self.agenda.take() {
                live = self.reviser.revise::<L>(&mut self.machine, constraint, live);
                let code = self.machine.code();
                for &input in code.program().reads(constraint) {
                    // A refuted lane may have changed too, and must be restored with the rest.
                    if !std::mem::replace(&mut self.is_touched[input.index()], true) {
                        self.touched.push(input);
                    }
                    if self.machine.narrowed(input) & live == 0 {
                        continue;
                    }
                    let interval = self.machine.values[input.index()].load::<L>();
                    let width = interval.neg_lo.min(HORIZON) + interval.hi.min(HORIZON);
                    let alarm = Reals::load(&self.alarms[input.index()]);
                    if (width.lt(alarm) & alarm.gt(self.floors[input.index()])).to_set() & live == 0 {
                        continue;
                    }
                    (width * self.alarm_ratio).store(&mut self.alarms[input.index()]);
                    for &reader in code.readers(input) {
                        if reader as usize != constraint || code.reads_twice(constraint) {
                            self.agenda.insert(reader as usize);
                        }
                    }
                }
                self.machine.work += REVISION_WORK;
                if live == 0 || self.must_stop() {
                    break;
                }
            }
            self.agenda.clear();
            live
        })
    }

    fn touch(&mut self, input: Reg) {
        if !std::mem::replace(&mut self.is_touched[input.index()], true) {
            self.touched.push(input);
        }
    }

    #[inline]
    fn reset(&mut self, input: usize, interval: Interval) {
        self.machine.values[input] = Packed::splat(interval);
        self.alarms[input].0.fill(self.alarm_ratio * visible_width(interval));
        self.floors[input] = DEEPEST * interval.width().min(1.0);
        self.is_touched[input] = false;
    }
}

fn visible_width(interval: Interval) -> f64 {
    (-interval.lo()).min(HORIZON) + interval.hi().min(HORIZON)
}
