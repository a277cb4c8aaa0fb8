//! The extensions of one expression, built from the passes of the virtual machine.
//!
//! Apart from [`Forms::bound`] and [`Forms::grouping`], a box here has an interval only for each input that the
//! expression reads.

use std::sync::Arc;

use boxwood_isa::{Program, Reg};

use super::{Extension, Occurrence, zero_one};
use crate::vm::grouping::{Group, Grouper, Grouping, Side};
use crate::vm::kernel::Packed;
use crate::vm::{Executable, Machine};
use crate::{Backend, Evaluation, Interval};

/// Hansen's form and the recursive ones take a pass for each variable, but no more than this, so that their time is
/// linear in the size of the expression. Tuning chose it.
const MAX_PASSES: usize = 64;

/// A program with all that running its passes takes.
#[derive(Clone, Debug)]
pub(crate) struct Workspace {
    pub machine: Machine,
    pub grouper: Grouper,
}

impl Workspace {
    pub(crate) fn new(program: Program, backend: Backend) -> Self {
        Self { grouper: Grouper::new(&program), machine: Machine::new(&Arc::new(Executable::new(program)), backend) }
    }

    pub(crate) fn forms(&mut self, constraint: usize) -> Forms<'_> {
        Forms { machine: &mut self.machine, grouper: &mut self.grouper, constraint }
    }
}

pub(crate) struct Forms<'a> {
    pub(crate) machine: &'a mut Machine,
    grouper: &'a mut Grouper,
    constraint: usize,
}

impl Forms<'_> {
    /// One extension on a box over all inputs. The caller sees to it that Horner's has a program in that form.
    pub(crate) fn bound(&mut self, extension: Extension, bounds: &[Interval]) -> Interval {
        let x = self.restrict(bounds);
        if x.iter().any(|interval| interval.is_empty()) {
            return Interval::EMPTY;
        }
        match extension {
            Extension::Natural | Extension::Horner => self.natural(&x),
            Extension::Taylor => self.taylor(&x),
            Extension::Hansen => self.hansen(&x),
            Extension::Monotonic => self.by_monotonicity(&x, 1, |forms, x, _| forms.natural(x)),
            Extension::MonotonicTaylor => self.by_monotonicity(&x, 1, |forms, x, _| forms.taylor(x)),
            Extension::MonotonicHansen => self.by_monotonicity(&x, 1, |forms, x, _| forms.hansen(x)),
            Extension::Recursive => self.by_monotonicity(&x, MAX_PASSES, |forms, x, _| forms.natural(x)),
            Extension::RecursiveHansen => self.by_monotonicity(&x, MAX_PASSES, |forms, x, _| forms.hansen(x)),
            Extension::Og => self.by_monotonicity(&x, 0, Self::grouped),
            Extension::RecursiveOg => self.by_monotonicity(&x, MAX_PASSES, Self::grouped),
            Extension::ZeroOne => self.by_monotonicity(&x, 0, Self::wholly_grouped),
        }
    }

    pub(crate) fn grouping(&mut self, bounds: &[Interval]) -> Vec<Occurrence> {
        let x = self.restrict(bounds);
        if x.iter().any(|interval| interval.is_empty()) || self.gradient(&x).is_none() {
            return Vec::new();
        }
        self.grouper.group(self.machine, self.constraint, Grouping::Optimal, 1);
        let mut found = Vec::new();
        for (index, repeat) in self.grouper.repeats(self.constraint).iter().enumerate() {
            found.extend(repeat.slots.iter().enumerate().map(|(occurrence, &slot)| Occurrence {
                variable: repeat.input.index(),
                derivative: self.machine.derivative(slot).lane(0),
                shares: self.grouper.shares(index, occurrence, 0),
            }));
        }
        found
    }

    /// Of one item for each input, those of the inputs that the expression reads.
    pub(crate) fn restrict<T: Copy>(&self, all: &[T]) -> Vec<T> {
        self.reads().iter().map(|input| all[input.index()]).collect()
    }

    pub(crate) fn evaluate(&mut self, x: &[Interval]) -> Evaluation {
        self.load(x);
        let flags = self.machine.forward(self.constraint);
        Evaluation::of_lane(self.machine.value(self.constraint), flags, 0)
    }

    /// There is one where the expression is defined and continuous.
    pub(crate) fn gradient(&mut self, x: &[Interval]) -> Option<Vec<Interval>> {
        self.evaluate(x).continuous.then(|| {
            self.machine.adjoint(self.constraint);
            self.reads().iter().map(|&input| self.machine.derivative(input).lane(0)).collect()
        })
    }

    pub(crate) fn taylor(&mut self, x: &[Interval]) -> Interval {
        match self.gradient(x) {
            Some(slopes) => self.centred(x, &slopes),
            None => self.natural(x),
        }
    }

    /// The value with the slots patched. Only its bound on `side` holds for the expression as written.
    pub(crate) fn grouped(&mut self, x: &[Interval], side: Side) -> Interval {
        let Some(slopes) = self.gradient(x) else { return self.natural(x) };
        self.grouper.group(self.machine, self.constraint, Grouping::Optimal, 1);
        self.load(&corner(x, &slopes, side));
        self.grouper.evaluate(self.machine, self.constraint, side);
        self.machine.value(self.constraint).lane(0)
    }

    /// As [`grouped`](Self::grouped), with the shares of the 0/1 program.
    fn wholly_grouped(&mut self, x: &[Interval], side: Side) -> Interval {
        let Some(slopes) = self.gradient(x) else { return self.natural(x) };
        self.load(&corner(x, &slopes, side));
        for repeat in self.grouper.repeats(self.constraint) {
            let whole = self.machine.values[repeat.input.index()].lane(0);
            let slopes: Vec<_> = repeat.slots.iter().map(|&slot| self.machine.derivative(slot).lane(0)).collect();
            let groups = if whole.width() > 0.0 { zero_one::solve(&slopes) } else { vec![None; slopes.len()] };
            for (slot, group) in repeat.slots.iter().zip(groups) {
                self.machine.values[slot.index()] = Packed::splat(group.map_or(whole, |group| end(whole, group, side)));
            }
        }
        self.machine.with_patches(|machine| machine.forward(self.constraint));
        self.machine.value(self.constraint).lane(0)
    }

    fn natural(&mut self, x: &[Interval]) -> Interval {
        self.evaluate(x).value
    }

    fn hansen(&mut self, x: &[Interval]) -> Interval {
        let Some(mut slopes) = self.gradient(x) else { return self.natural(x) };
        let mut part = centre(x);
        let wide: Vec<_> = (0..x.len()).filter(|&index| x[index].width() > 0.0).collect();
        for group in wide.chunks(wide.len().div_ceil(MAX_PASSES).max(1)) {
            group.iter().for_each(|&index| part[index] = x[index]);
            if let Some(thinner) = self.gradient(&part) {
                group.iter().for_each(|&index| slopes[index] = thinner[index]);
            }
        }
        self.centred(x, &slopes)
    }

    fn centred(&mut self, x: &[Interval], slopes: &[Interval]) -> Interval {
        let centre = centre(x);
        let at_centre = self.natural(&centre);
        x.iter().zip(centre).zip(slopes).fold(at_centre, |sum, ((&x, centre), &slope)| sum + slope * (x - centre))
    }

    /// For each side, fixes the monotonic variables at most `rounds` times, and bounds what is left.
    fn by_monotonicity(
        &mut self,
        x: &[Interval],
        rounds: usize,
        rest: impl Fn(&mut Self, &[Interval], Side) -> Interval,
    ) -> Interval {
        let [least, greatest] = [Side::Min, Side::Max].map(|side| {
            let face = self.face(x.to_vec(), rounds, side);
            rest(self, &face, side)
        });
        Interval::new(least.lo(), greatest.hi())
    }

    /// A face of the box on which the expression has its extreme.
    pub(crate) fn face(&mut self, mut x: Vec<Interval>, rounds: usize, side: Side) -> Vec<Interval> {
        for _ in 0..rounds {
            match self.gradient(&x).map(|slopes| corner(&x, &slopes, side)) {
                Some(smaller) if smaller != x => x = smaller,
                _ => break,
            }
        }
        x
    }

    fn reads(&self) -> &[Reg] {
        self.machine.program().reads(self.constraint)
    }

    fn load(&mut self, x: &[Interval]) {
        for (index, &interval) in x.iter().enumerate() {
            let input = self.reads()[index];
            self.machine.values[input.index()] = Packed::splat(interval);
        }
    }
}

fn centre(x: &[Interval]) -> Vec<Interval> {
    x.iter().map(|interval| Interval::point(interval.mid())).collect()
}

/// The box with each monotonic variable at its end for one side.
fn corner(x: &[Interval], slopes: &[Interval], side: Side) -> Vec<Interval> {
    let fix = |(&x, &slope)| zero_one::own_group(slope).map_or(x, |group| end(x, group, side));
    x.iter().zip(slopes).map(fix).collect()
}

/// Where a group stands on one side. An infinite end is no point, so the whole interval stands in for it.
fn end(x: Interval, group: Group, side: Side) -> Interval {
    let end = if group.is_high(side) { x.hi() } else { x.lo() };
    if end.is_finite() { Interval::point(end) } else { x }
}
