//! The grouping pass: occurrence grouping (Araya, Neveu and Trombettoni, 2012).
//!
//! Each occurrence of a repeated variable x is read as r_a·x_a + r_b·x_b + r_c·x_c, with shares that sum to 1 and that
//! make the expression rise with x_a and fall with x_b. It is then least with x_a at the lower end of x and x_b at the
//! upper end, and greatest the other way round. Only x_c is left as an interval.
//!
//! After an adjoint pass, [`Grouper::group`] chooses the shares in each lane. [`Grouper::evaluate`] patches the slots
//! for one side and runs the forward pass, and [`Grouper::project`] narrows the inputs from there. The shares hold on
//! the box that was differentiated, and on any part of it.

mod knapsack;
mod patch;
mod shares;

use boxwood_isa::{Program, Reg};
use knapsack::Knapsack;

use super::{Machine, Slots};
use crate::Interval;
use crate::vm::kernel::Packed;
use crate::vm::lanes::{LaneSet, Row, with_lanes};

/// Which extreme of the expression the patched slots give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Min,
    Max,
}

/// One of the two groups in which the expression is monotonic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    /// x_a.
    Rising,
    /// x_b.
    Falling,
}

impl Group {
    pub(crate) const BOTH: [Self; 2] = [Self::Rising, Self::Falling];

    /// Whether the group stands at the upper end of its variable on one side.
    #[inline(always)]
    pub(crate) fn is_high(self, side: Side) -> bool {
        (self == Self::Rising) == (side == Side::Max)
    }
}

/// What becomes of a variable in which the expression is not monotonic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grouping {
    /// It stays an interval.
    Off,
    /// Its occurrences are shared out as the paper's linear program prescribes.
    Optimal,
}

/// An input that a constraint reads through slots.
#[derive(Clone, Debug)]
pub(crate) struct Repeat {
    pub input: Reg,
    pub slots: Vec<Reg>,
}

/// r_a and r_b in each lane. They are multiples of 2⁻⁴⁰, so r_c = 1 − r_a − r_b is exact.
type Shares = [Row; 2];

/// How one repeated variable is grouped.
#[derive(Clone, Debug, Default)]
pub(crate) struct Groups {
    /// For each [`Group`], the absolute value of the derivative by it.
    pub steepness: [Packed; 2],
    /// For each [`Group`], the lanes in which it has a share of some occurrence.
    pub present: [LaneSet; 2],
    /// For each [`Side`], the variable's interval when that side was last evaluated.
    pub evaluated_on: [Packed; 2],
    /// All occurrences have the same shares, which are stored for the first alone.
    uniform: bool,
}

/// The tables that one thread's grouping pass patches. They hold one constraint at a time.
#[derive(Clone, Debug)]
pub(crate) struct Grouper {
    repeats: Vec<Vec<Repeat>>,
    /// For each repeat of the present constraint.
    groups: Vec<Groups>,
    /// For each repeat of the present constraint, and each of its slots.
    shares: Vec<Vec<Shares>>,
    knapsack: Knapsack,
}

impl Grouper {
    pub(crate) fn new(program: &Program) -> Self {
        let repeats_of = |constraint| -> Vec<_> {
            program.occurrences(constraint).into_iter().map(|(input, slots)| Repeat { input, slots }).collect()
        };
        let repeats: Vec<_> = (0..program.constraints().len()).map(repeats_of).collect();
        let mut shares = vec![Vec::new(); repeats.iter().map(Vec::len).max().unwrap_or(0)];
        for (repeat, room) in repeats.iter().flat_map(|repeats| repeats.iter().zip(0..)) {
            let room: &mut Vec<_> = &mut shares[room];
            room.resize(room.len().max(repeat.slots.len()), Shares::default());
        }
        let knapsack = Knapsack::with_capacity(shares.iter().map(Vec::len).max().unwrap_or(0));
        Self { repeats, groups: vec![Groups::default(); shares.len()], shares, knapsack }
    }

    /// The inputs that a constraint reads through slots.
    #[inline]
    pub(crate) fn repeats(&self, constraint: usize) -> &[Repeat] {
        &self.repeats[constraint]
    }

    /// How the last call of [`group`](Self::group) grouped one of its constraint's repeats.
    #[inline]
    pub(crate) fn groups(&self, repeat: usize) -> &Groups {
        &self.groups[repeat]
    }

    /// r_a, r_b and r_c for one occurrence of a repeat.
    pub(crate) fn shares(&self, repeat: usize, occurrence: usize, lane: usize) -> [f64; 3] {
        let [rising, falling] = &self.shares[repeat][if self.groups[repeat].uniform { 0 } else { occurrence }];
        [rising.0[lane], falling.0[lane], 1.0 - rising.0[lane] - falling.0[lane]]
    }

    /// After an adjoint pass, chooses the shares. Outside the lanes `smooth`, in which the expression must be defined
    /// and continuous, every occurrence goes to x_c. Returns the lanes in which some occurrence does not.
    pub(crate) fn group(
        &mut self,
        machine: &mut Machine,
        constraint: usize,
        grouping: Grouping,
        smooth: LaneSet,
    ) -> LaneSet {
        with_lanes!(machine.backend, L => self.group_on::<L>(machine, constraint, grouping, smooth))
    }

    /// Gives the slots the values at which the expression is least or greatest.
    pub(crate) fn patch(&self, machine: &mut Machine, constraint: usize, side: Side) {
        with_lanes!(machine.backend, L => self.patch_on::<L>(machine, constraint, side));
    }

    /// Patches the slots and evaluates. The bound of the value on that side holds for the expression as written.
    pub(crate) fn evaluate(&mut self, machine: &mut Machine, constraint: usize, side: Side) {
        for (groups, repeat) in self.groups.iter_mut().zip(&self.repeats[constraint]) {
            groups.evaluated_on[side as usize] = machine.values[repeat.input.index()];
        }
        self.patch(machine, constraint, side);
        machine.with_patches(|machine| machine.forward(constraint));
    }

    /// After [`evaluate`](Self::evaluate), narrows the inputs to where the least value is ≤ 0, or the greatest ≥ 0.
    ///
    /// Returns the lanes of `live` that may still hold such a point.
    pub(crate) fn project(&self, machine: &mut Machine, constraint: usize, side: Side, live: LaneSet) -> LaneSet {
        let positive = Interval::new(0.0, f64::INFINITY);
        let target = Packed::splat(if side == Side::Max { positive } else { -positive });
        let live = machine.with_patches(|machine| machine.project(constraint, &target, live));
        with_lanes!(machine.backend, L => self.narrow_inputs_on::<L>(machine, constraint, side, live))
    }

    /// After [`group`](Self::group), bounds the expression in one lane from both sides.
    pub(crate) fn range(&mut self, machine: &mut Machine, constraint: usize, lane: usize) -> Interval {
        let [least, greatest] = [Side::Min, Side::Max].map(|side| {
            self.evaluate(machine, constraint, side);
            machine.value(constraint).lane(lane)
        });
        Interval::new(least.lo(), greatest.hi())
    }
}

impl Machine {
    /// Runs passes that leave the slots to the caller.
    #[inline(always)]
    pub(crate) fn with_patches<R>(&mut self, passes: impl FnOnce(&mut Self) -> R) -> R {
        self.slots = Slots::Patched;
        let result = passes(self);
        self.slots = Slots::Copied;
        result
    }

    /// Overrules what [`narrowed`](Self::narrowed) tells of an input, after a revision of several passes.
    #[inline(always)]
    pub(crate) fn set_narrowed(&mut self, input: Reg, lanes: LaneSet) {
        self.pending[input.index()] = lanes;
    }
}
