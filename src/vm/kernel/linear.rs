//! The linear instruction: a constant plus a sum of registers, each times a constant of known sign.

use boxwood_isa::{Constant, Term};

use super::{Intervals, Packed};
use crate::base::interval::round_up;
use crate::vm::lanes::{LaneSet, Lanes, Mask, Reals, vectorised};

/// A term, laid out for the kernels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summand {
    pub operand: u32,
    negative: bool,
    /// The coefficient is an integer, so its products cannot underflow.
    integer: bool,
    /// Bounds on the coefficient's absolute value.
    small: f64,
    large: f64,
    /// At least 1/`small`.
    reciprocal: f64,
}

impl Summand {
    pub(crate) fn new(term: &Term) -> Self {
        let Constant { lo, hi } = term.coefficient;
        let (small, large) = if hi < 0.0 { (-hi, -lo) } else { (lo, hi) };
        Self {
            operand: term.operand.0,
            negative: hi < 0.0,
            integer: small == large && small.fract() == 0.0,
            small,
            large,
            reciprocal: round_up(1.0 / small),
        }
    }

    /// The operand with the coefficient's sign. Picking rows by index spares a branch.
    #[inline(always)]
    fn load<L: Lanes>(&self, registers: &[Packed]) -> Intervals<L> {
        let (rows, flip) = (&registers[self.operand as usize].0, usize::from(self.negative));
        Intervals { neg_lo: Reals::load(&rows[flip]), hi: Reals::load(&rows[1 - flip]) }
    }

    #[inline(always)]
    fn signed<L: Lanes>(&self, x: Intervals<L>) -> Intervals<L> {
        if self.negative { -x } else { x }
    }

    /// The coefficient times `x`.
    #[inline(always)]
    pub(crate) fn times<L: Lanes>(&self, x: Intervals<L>) -> Intervals<L> {
        let x = self.signed(x);
        if self.small == 1.0 && self.large == 1.0 { x } else { x.scaled(self.small, self.large) }
    }
}

/// One bound of a sum in the making, rounded to nearest, with what it takes to bound the error afterwards.
struct Tally<L> {
    sum: Reals<L>,
    /// The sum of the partial sums' absolute values. Each step errs by at most u times its partial sum.
    mass: Reals<L>,
    /// Nonzero if a step may have underflowed.
    inexact: Reals<L>,
}

impl<L: Lanes> Tally<L> {
    #[inline(always)]
    fn new(start: f64) -> Self {
        Self { sum: start.into(), mass: 0.0.into(), inexact: 0.0.into() }
    }

    #[inline(always)]
    fn add(&mut self, summand: &Summand, bound: Reals<L>) {
        if summand.integer {
            self.sum = bound.mul_add(summand.small, self.sum);
        } else {
            self.sum = bound.mul_add(bound.select_by_sign(summand.small, summand.large), self.sum);
            self.inexact = self.inexact | bound;
        }
        self.mass = self.mass + self.sum.abs();
    }

    /// An upper bound on the sum of `count` terms, or NaN after an overflow.
    #[inline(always)]
    fn up(&self, count: usize) -> Reals<L> {
        let underflow = (!self.inexact.eq(0.0)).keep(f64::from_bits(count as u64 + 1));
        // Half of this step covers the errors so far, and the other half its own rounding.
        self.mass.mul_add(1.001 * f64::EPSILON, self.sum) + underflow
    }
}

#[inline(always)]
pub(crate) fn forward<L: Lanes>(offset: Constant, summands: &[Summand], registers: &[Packed]) -> Intervals<L> {
    let (mut below, mut above) = (Tally::new(-offset.lo), Tally::new(offset.hi));
    for summand in summands {
        let x = summand.load::<L>(registers);
        below.add(summand, x.neg_lo);
        above.add(summand, x.hi);
    }
    let sum = Intervals { neg_lo: below.up(summands.len()), hi: above.up(summands.len()) };
    let ordinary = sum.width().lt(f64::INFINITY);
    if ordinary.to_set() == LaneSet::MAX {
        return sum;
    }
    Intervals::select(ordinary, sum, saturating_sum(offset, summands, registers))
}

/// The sum one operation at a time, which survives overflow and infinite bounds.
#[cold]
fn saturating_sum<L: Lanes>(offset: Constant, summands: &[Summand], registers: &[Packed]) -> Intervals<L> {
    vectorised!(L, {
        let mut sum = Intervals::new(offset.lo, offset.hi);
        for summand in summands {
            sum = sum + summand.times(registers[summand.operand as usize].load());
        }
        sum
    })
}

/// How far the terms of a sum may stray from their extremes, given where the sum must lie.
///
/// With the sum at most `room.hi` above its least value, no term can be further than that above its own. This needs
/// no partial sums, but errs by a few ulps of the extremes, so it is no use when those dwarf the target.
#[derive(Clone, Copy)]
pub(crate) struct Slack<L> {
    room: Intervals<L>,
}

impl<L: Lanes> Slack<L> {
    /// `sum` is the forward value, and `target` the part of it that is allowed.
    #[inline(always)]
    pub(crate) fn new(sum: Intervals<L>, target: Intervals<L>) -> Self {
        Self { room: target - sum }
    }

    /// The lanes that need [`reverse_by_partial_sums`] instead.
    #[inline(always)]
    pub(crate) fn is_too_coarse(sum: Intervals<L>) -> Mask<L> {
        !sum.width().lt(1e11)
    }

    /// Bounds on one operand.
    #[inline(always)]
    pub(crate) fn reverse(self, summand: &Summand, registers: &[Packed]) -> Intervals<L> {
        let x = registers[summand.operand as usize].load::<L>();
        let room = summand.signed(self.room);
        // An operand is finite in a lane that is not too coarse.
        Intervals {
            neg_lo: room.neg_lo.mul_add(summand.reciprocal, -x.hi).finite_up(),
            hi: room.hi.mul_add(summand.reciprocal, x.lo()).finite_up(),
        }
    }
}

/// Bounds on every operand, from the sums of the terms before it and after it. They are left in `bounds`.
#[cold]
pub(crate) fn reverse_by_partial_sums<L: Lanes>(
    target: Intervals<L>,
    offset: Constant,
    summands: &[Summand],
    registers: &[Packed],
    bounds: &mut [Packed],
) {
    vectorised!(L, {
        let mut before = Intervals::<L>::new(offset.lo, offset.hi);
        for (summand, bound) in summands.iter().zip(&mut *bounds) {
            bound.store(before);
            before = before + summand.times(registers[summand.operand as usize].load());
        }
        let mut rest = target;
        for (summand, bound) in summands.iter().zip(&mut bounds[..summands.len()]).rev() {
            let term = summand.signed(rest - bound.load());
            bound.store(term / Intervals::new(summand.small, summand.large));
            rest = rest - summand.times(registers[summand.operand as usize].load());
        }
    });
}
