//! One constraint on eight unrelated cells: where it certainly fails, and where it certainly holds.

use boxwood_isa::Relation;

use super::mean_value::MeanValue;
use crate::Interval;
use crate::base::Refuted;
use crate::system::System;
use crate::vm::Machine;
use crate::vm::kernel::{Flags, Packed};
use crate::vm::lanes::{LANES, LaneSet, lanes_of};

const NON_NEGATIVE: Interval = Interval::new(0.0, f64::INFINITY);

pub(crate) struct ConstraintTester<'a> {
    system: System<'a>,
    /// Its inputs are the cells.
    machine: Machine,
    mean_value: MeanValue,
    /// Which inputs are parameters that leave no choice. Those are never narrowed, since proofs must cover their one
    /// true value.
    is_fixed: Vec<bool>,
    saved: Vec<Packed>,
    /// For each variable, the hull of the points that may break a constraint that reads it, and how many there are.
    undecided_hull: Vec<(Packed, [u32; LANES])>,
    /// How many constraints may break in each lane.
    additions: [u32; LANES],
}

/// What became of the lanes.
#[derive(Clone, Copy)]
pub(crate) struct Tested {
    /// They may hold solutions.
    pub live: LaneSet,
    /// The constraint may fail somewhere in them.
    pub undecided: LaneSet,
}

impl<'a> ConstraintTester<'a> {
    pub(crate) fn new(system: System<'a>) -> Self {
        Self {
            system,
            machine: system.machine(),
            mean_value: MeanValue::new(system),
            is_fixed: (0..system.domains.len()).map(|k| k >= system.variables && !system.is_adjustable(k)).collect(),
            saved: Vec::new(),
            undecided_hull: vec![Default::default(); system.variables],
            additions: [0; LANES],
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.machine.work + self.mean_value.centre.work
    }

    #[inline]
    pub(crate) fn load(&mut self, lane: usize, cell: &[Interval]) {
        self.machine.values.iter_mut().zip(cell).for_each(|(input, &part)| input.set_lane(lane, part));
    }

    #[inline]
    pub(crate) fn part(&self, lane: usize, input: usize) -> Interval {
        self.machine.values[input].lane(lane)
    }

    #[inline]
    pub(crate) fn unload(&self, lane: usize, cell: &mut [Interval]) {
        cell.iter_mut().enumerate().for_each(|(input, part)| *part = self.part(lane, input));
    }

    pub(crate) fn clear_undecided_hull(&mut self) {
        self.undecided_hull.fill((Packed::splat(Interval::EMPTY), [0; LANES]));
        self.additions = [0; LANES];
    }

    /// In one lane, holds a variable's value at each point of the cell that may break a constraint.
    #[inline]
    pub(crate) fn undecided_hull(&self, lane: usize, variable: usize) -> Interval {
        let (hull, additions) = &self.undecided_hull[variable];
        // A constraint that does not read the variable may break at any value of it.
        if additions[lane] < self.additions[lane] { Interval::ENTIRE } else { hull.lane(lane) }
    }

    /// Narrows the cells to where a constraint may hold. Returns what is left of `live`.
    pub(crate) fn trim(&mut self, constraint: usize, live: LaneSet) -> LaneSet {
        self.evaluate(constraint);
        self.project(constraint, live)
    }

    /// Narrows one cell by some constraints, for as long as that gains much.
    pub(crate) fn contract(
        &mut self,
        constraints: impl Iterator<Item = usize> + Clone,
        cell: &mut [Interval],
    ) -> Result<(), Refuted> {
        self.machine.broadcast(cell);
        for _ in 0..8 {
            if !constraints.clone().all(|constraint| self.trim(constraint, 1) != 0) {
                return Err(Refuted);
            }
            let gained = cell.iter().enumerate().any(|(input, old)| self.part(0, input).width() < 0.8 * old.width());
            self.unload(0, cell);
            if !gained {
                break;
            }
        }
        Ok(())
    }

    /// Whether a constraint holds at every point of one cell, for every value of the parameters in it.
    pub(crate) fn entails(&mut self, constraint: usize, cell: &[Interval]) -> bool {
        self.system.reads(constraint).for_each(|input| self.machine.values[input] = Packed::splat(cell[input]));
        let flags = self.evaluate(constraint);
        let undecided = self.undecided(constraint, flags, 1);
        if undecided == 0 || self.system.is_equation(constraint) || flags.partial() != 0 {
            return undecided == 0;
        }
        self.project_negation(constraint, 1) == 0
    }

    /// As [`trim`](Self::trim), but first tests the lanes `asked`, and adds to their undecided hull if `seeks_inner`.
    pub(crate) fn test(&mut self, constraint: usize, live: LaneSet, asked: LaneSet, seeks_inner: bool) -> Tested {
        let flags = self.evaluate(constraint);
        let mut undecided = self.undecided(constraint, flags, asked);
        // Projection says nothing about points where the expression is undefined, and those are no solutions.
        let negatable = if seeks_inner && !self.system.is_equation(constraint) { !flags.partial() } else { 0 };
        self.add_to_undecided_hull(constraint, undecided & !negatable);
        if undecided & negatable != 0 {
            self.saved.clear();
            self.saved.extend(self.system.reads(constraint).map(|input| self.machine.values[input]));
            let breaking = self.project_negation(constraint, undecided & negatable);
            self.add_to_undecided_hull(constraint, breaking);
            undecided = (undecided & !negatable) | breaking;
            self.system.reads(constraint).zip(&self.saved).for_each(|(input, old)| self.machine.values[input] = *old);
            self.machine.forward(constraint);
        }
        Tested { live: if undecided == 0 { live } else { self.project(constraint, live) }, undecided }
    }

    fn evaluate(&mut self, constraint: usize) -> Flags {
        for input in self.system.reads(constraint).filter(|&input| self.is_fixed[input]) {
            self.machine.values[input] = Packed::splat(self.system.outer(input));
        }
        let flags = self.machine.forward(constraint);
        if self.system.code().reads_twice(constraint) {
            self.mean_value.expand(&mut self.machine, constraint, flags);
        }
        flags
    }

    /// Those of `lanes` in which the forward pass does not show that the constraint holds.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn undecided(&self, constraint: usize, flags: Flags, lanes: LaneSet) -> LaneSet {
        let (Packed([neg_lo, hi]), relation) = (self.machine.value(constraint), self.system.relation(constraint));
        let holds = |lane: usize| match relation {
            Relation::NonPositive => hi.0[lane] <= 0.0,
            Relation::Negative => hi.0[lane] < 0.0,
            Relation::Zero | Relation::Defines(_) => hi.0[lane] <= 0.0 && neg_lo.0[lane] <= 0.0,
            _ => unreachable!("a rule is missing"),
        };
        lanes & (0..LANES).fold(flags.partial(), |set, lane| set | LaneSet::from(!holds(lane)) << lane)
    }

    fn project(&mut self, constraint: usize, live: LaneSet) -> LaneSet {
        let live = self.machine.enforce(constraint, live);
        let target = if self.system.is_equation(constraint) { Interval::ZERO } else { -NON_NEGATIVE };
        self.narrow_by_slopes(constraint, target, live)
    }

    fn project_negation(&mut self, inequality: usize, lanes: LaneSet) -> LaneSet {
        let lanes = self.machine.project(inequality, &Packed::splat(NON_NEGATIVE), lanes);
        self.narrow_by_slopes(inequality, NON_NEGATIVE, lanes)
    }

    fn narrow_by_slopes(&mut self, constraint: usize, target: Interval, live: LaneSet) -> LaneSet {
        if !self.system.code().reads_twice(constraint) {
            return live;
        }
        self.mean_value.narrow(&mut self.machine, constraint, target, live)
    }

    #[inline(always)]
    fn add_to_undecided_hull(&mut self, constraint: usize, lanes: LaneSet) {
        if lanes == 0 {
            return;
        }
        lanes_of(lanes).for_each(|lane| self.additions[lane] += 1);
        for variable in self.system.variables_of(constraint) {
            let ((hull, additions), cell) = (&mut self.undecided_hull[variable], &self.machine.values[variable]);
            for lane in lanes_of(lanes) {
                additions[lane] += 1;
                hull.0.iter_mut().zip(&cell.0).for_each(|(hull, cell)| hull.0[lane] = hull.0[lane].max(cell.0[lane]));
            }
            self.machine.work += 8;
        }
    }
}
