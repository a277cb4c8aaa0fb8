//! BoxNarrow (Benhamou, McAllester and Van Hentenryck, 1994): each end of a repeated variable moves inward, past the
//! slices that the natural evaluation or a Newton step in that one variable can refute.

use boxwood_isa::{Program, Reg, Relation};

use crate::vm::Machine;
use crate::vm::kernel::Intervals;
use crate::vm::lanes::{LaneSet, Lanes, Mask, vectorised, with_lanes};

/// Bounds the search for one end, which crawls where the expression stays close to zero.
const MAX_SLICES: usize = 200;

pub(super) struct BoxNarrow {
    /// For each constraint, the inputs that it reads through slots.
    repeated: Vec<Vec<Reg>>,
    /// A slice this much narrower than its variable is not split.
    epsilon: f64,
}

impl BoxNarrow {
    pub(super) fn new(program: &Program, epsilon: f64) -> Self {
        let repeated_in = |constraint| program.occurrences(constraint).into_iter().map(|(input, _)| input).collect();
        Self { repeated: (0..program.constraints().len()).map(repeated_in).collect(), epsilon }
    }

    /// Narrows the repeated inputs, and returns the lanes of `live` that are not refuted.
    pub(super) fn revise(&self, machine: &mut Machine, constraint: usize, mut live: LaneSet) -> LaneSet {
        for &input in &self.repeated[constraint] {
            for upright in [true, false] {
                live = with_lanes!(machine.backend(), L => self.raise::<L>(machine, constraint, input, upright, live));
            }
        }
        live
    }

    /// Raises the lower end of t, which is the input if `upright`, and else its negation.
    fn raise<L: Lanes>(
        &self,
        machine: &mut Machine,
        constraint: usize,
        input: Reg,
        upright: bool,
        mut live: LaneSet,
    ) -> LaneSet {
        vectorised!(L, {
            let is_equation = machine.program().constraints()[constraint].relation == Relation::Zero;
            let target = Intervals::<L>::new(if is_equation { 0.0 } else { f64::NEG_INFINITY }, 0.0);
            let mut t = oriented(machine.values[input.index()].load::<L>(), upright);
            let mut open = Mask::from_set(live) & t.width().lt(f64::INFINITY);
            let (precision, mut step) = (t.width() * self.epsilon, t.width() * self.epsilon);
            for _ in 0..MAX_SLICES {
                if open.to_set() == 0 {
                    break;
                }
                let slice = Intervals::select(open, Intervals::new(t.lo(), (t.lo() + step).min(t.hi)), t);
                let start = Intervals::select(open, Intervals::point(t.lo()), t);
                machine.values[input.index()].store(oriented(slice, upright));
                let flags = machine.forward_on::<L>(constraint);
                let misses = machine.value(constraint).load().intersection(target).is_empty();
                let mut kept = slice.empty_where(misses | Mask::from_set(flags.empty()));
                let smooth = open & !misses & Mask::from_set(!flags.broken());
                if smooth.to_set() != 0 {
                    machine.adjoint_on::<L>(constraint);
                    let slope = oriented(machine.derivative(input).load(), upright);
                    machine.values[input.index()].store(oriented(start, upright));
                    machine.forward_on::<L>(constraint);
                    let offsets = (slice - start).as_factor(target - machine.value(constraint).load(), slope);
                    let reach = (start + offsets).empty_where(offsets.is_empty());
                    kept = Intervals::select(smooth, reach.intersection(slice), kept);
                }
                machine.work += 30;

                let refuted = kept.is_empty();
                let exhausted = open & refuted & slice.hi.ge(t.hi);
                t.neg_lo = open.select(refuted.select(-slice.hi, kept.neg_lo), t.neg_lo);
                live &= !exhausted.to_set();
                open = open & !exhausted & (refuted | step.gt(precision));
                step = step * refuted.select(2.0, 0.5);
            }
            machine.values[input.index()].store(oriented(t, upright));
            live
        })
    }
}

#[inline(always)]
fn oriented<L: Lanes>(x: Intervals<L>, upright: bool) -> Intervals<L> {
    if upright { x } else { -x }
}
