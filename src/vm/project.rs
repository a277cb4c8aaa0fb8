//! The backward pass of HC4: each instruction narrows its operands to what can give its own narrowed value.
//!
//! An instruction is *pending* in the lanes where its value was narrowed, or where it must be defined and may not be.
//! Elsewhere it has nothing to tell. That skips most of the work, and it keeps a branch of `chi` that may not be taken
//! from narrowing anything.

use boxwood_isa::{Binary, Instruction, Reg, Relation, Unary};

use super::forward::load;
use super::{Machine, Slots};
use crate::vm::kernel::linear::{self, Slack};
use crate::vm::kernel::{Flags, Intervals, Packed, Sqr, UnaryRule, binary, power, unary};
use crate::vm::lanes::{LaneSet, Lanes, Mask, vectorised};

/// The registers during a projection.
struct Narrowing<'a, L: Lanes> {
    values: &'a mut [Packed],
    flags: &'a [Flags],
    pending: &'a mut [LaneSet],
    emptied: Mask<L>,
}

impl<L: Lanes> Narrowing<'_, L> {
    /// Intersects a register with bounds that hold in every lane. In `lanes`, it must also be defined.
    #[inline(always)]
    fn narrow(&mut self, register: Reg, bounds: Intervals<L>, lanes: LaneSet) {
        let old = load::<L>(self.values, register);
        let new = bounds.intersection(old);
        self.values[register.index()].store(new);
        self.emptied = self.emptied | new.is_empty();
        let changed = (new.neg_lo.lt(old.neg_lo) | new.hi.lt(old.hi)).to_set();
        self.pending[register.index()] |= (changed | self.flags[register.index()].partial()) & lanes;
    }

    /// As `narrow`, for bounds that hold only in `lanes`.
    #[inline(always)]
    fn narrow_only(&mut self, register: Reg, bounds: Intervals<L>, lanes: LaneSet) {
        self.narrow(register, bounds.entire_where(Mask::from_set(!lanes)), lanes);
    }

    #[inline(always)]
    fn chi(&mut self, z: Intervals<L>, [test, yes, no]: [Reg; 3], lanes: LaneSet) {
        let misses_yes = z.intersection(load(self.values, yes)).is_empty().to_set() | self.flags[yes.index()].empty();
        let misses_no = z.intersection(load(self.values, no)).is_empty().to_set() | self.flags[no.index()].empty();
        let sign = load::<L>(self.values, test);
        let not_yes = (misses_yes | sign.neg_lo.lt(0.0).to_set()) & lanes;
        let not_no = (misses_no | sign.hi.le(0.0).to_set()) & lanes;
        self.emptied = self.emptied | Mask::from_set(not_yes & not_no);
        let side = Intervals {
            neg_lo: Mask::from_set(not_yes).select(0.0, f64::INFINITY),
            hi: Mask::from_set(not_no).select(0.0, f64::INFINITY),
        };
        self.narrow(test, side, lanes);
        self.narrow_only(yes, z, not_no);
        self.narrow_only(no, z, not_yes);
    }
}

impl Machine {
    #[inline(always)]
    pub(crate) fn revise_on<L: Lanes>(&mut self, constraint: usize, live: LaneSet) -> LaneSet {
        self.forward_on::<L>(constraint);
        self.project_on::<L>(constraint, None, live)
    }

    /// With no target, projects onto what the constraint requires.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn project_on<L: Lanes>(
        &mut self,
        constraint: usize,
        target: Option<&Packed>,
        live: LaneSet,
    ) -> LaneSet {
        vectorised!(L, {
            let (code, program) = (&*self.code, self.code.program());
            let (first, instructions) = (program.inputs().len(), program.code(constraint));
            for input in program.reads(constraint) {
                self.pending[input.index()] = 0;
            }
            self.pending[first..first + instructions.len()].fill(0);

            let (root, relation) =
                (program.constraints()[constraint].value, program.constraints()[constraint].relation);
            let mut live = live & !self.flags[root.index()].empty();
            let (values, flags, pending) = (&mut self.values[..], &self.flags[..], &mut self.pending[..]);
            let mut frame = Narrowing::<L> { values, flags, pending, emptied: Mask::from_set(0) };
            let target = match (target, relation) {
                (Some(target), _) => target.load(),
                (None, Relation::Zero) => Intervals::point(0.0),
                (None, Relation::NonPositive) => Intervals::new(f64::NEG_INFINITY, 0.0),
                (None, Relation::Negative) => {
                    live &= load::<L>(frame.values, root).neg_lo.gt(0.0).to_set();
                    Intervals::new(f64::NEG_INFINITY, 0.0)
                }
                (None, Relation::Defines(auxiliary)) => {
                    frame.narrow(auxiliary, load(frame.values, root), live);
                    load(frame.values, auxiliary)
                }
                _ => unreachable!("a rule is missing"),
            };
            frame.narrow(root, target, live);
            live &= !frame.emptied.to_set();
            if frame.pending[root.index()] & live == 0 {
                return live;
            }

            self.work += 3 * code.cost(constraint) / 2;
            for (step, &instruction) in instructions.iter().enumerate().rev() {
                let lanes = frame.pending[first + step] & live;
                if lanes == 0 {
                    continue;
                }
                // Where an operator that is defined everywhere is not pending, its reverse changes nothing. So the
                // common ones need no mask.
                let z = frame.values[first + step].load::<L>();
                match instruction {
                    Instruction::Linear(offset, run) => {
                        let (summands, sum) = (code.summands(run), self.sums[step].load());
                        let coarse = Slack::is_too_coarse(sum).to_set() & live;
                        let slack = Slack::new(sum, z);
                        if coarse == 0 {
                            for summand in summands {
                                frame.narrow(Reg(summand.operand), slack.reverse(summand, frame.values), lanes);
                            }
                            continue;
                        }
                        let bounds = &mut self.term_bounds;
                        linear::reverse_by_partial_sums(z, program.constant(offset), summands, frame.values, bounds);
                        for (summand, careful) in summands.iter().zip(bounds) {
                            let quick = slack.reverse(summand, frame.values);
                            let bound = Intervals::select(Mask::from_set(coarse), careful.load(), quick);
                            frame.narrow(Reg(summand.operand), bound, lanes);
                        }
                    }
                    Instruction::Binary(Binary::Mul, a, b) => {
                        frame.narrow(a, load(frame.values, a).as_factor(z, load(frame.values, b)), lanes);
                        frame.narrow(b, load(frame.values, b).as_factor(z, load(frame.values, a)), lanes);
                    }
                    Instruction::Unary(Unary::Sqr, x) => frame.narrow(x, Sqr::reverse(z, load(frame.values, x)), lanes),
                    Instruction::Occurrence(input) if self.slots == Slots::Copied => frame.narrow(input, z, lanes),
                    Instruction::Occurrence(_) | Instruction::Constant(_) => {}
                    Instruction::Unary(operator, x) => {
                        frame.narrow_only(x, unary::reverse(operator, z, load(frame.values, x)), lanes);
                    }
                    Instruction::Binary(operator, a, b) => {
                        let [of_a, of_b] = binary::reverse(operator, z, load(frame.values, a), load(frame.values, b));
                        frame.narrow_only(a, of_a, lanes);
                        frame.narrow_only(b, of_b, lanes);
                    }
                    Instruction::Power(x, exponent) => {
                        frame.narrow_only(x, power::reverse(z, load(frame.values, x), exponent), lanes);
                    }
                    Instruction::Chi(test, yes, no) => frame.chi(z, [test, yes, no], lanes),
                    _ => unreachable!("a rule is missing"),
                }
            }
            live & !frame.emptied.to_set()
        })
    }
}
