//! Functions with kinks and jumps. Their images are exact.

use super::{BinaryRule, Image, Intervals, UnaryRule};
use crate::vm::lanes::{Lanes, Reals};

pub(super) struct Abs;

impl UnaryRule for Abs {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        Image::total(x.abs())
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        x.with_magnitude(z)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        let rises = x.neg_lo.le(0.0) & x.hi.gt(0.0);
        let falls = x.hi.le(0.0) & x.neg_lo.gt(0.0);
        Intervals::new(rises.select(1.0, -1.0), falls.select(-1.0, 1.0))
    }
}

pub(super) struct Max;

impl BinaryRule for Max {
    #[inline(always)]
    fn forward<L: Lanes>(a: Intervals<L>, b: Intervals<L>) -> Image<L> {
        Image::total(Intervals { neg_lo: a.neg_lo.min(b.neg_lo), hi: a.hi.max(b.hi) })
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        // An argument must reach z only if the other cannot.
        [
            Intervals { neg_lo: b.hi.lt(z.lo()).select(z.neg_lo, f64::INFINITY), hi: z.hi },
            Intervals { neg_lo: a.hi.lt(z.lo()).select(z.neg_lo, f64::INFINITY), hi: z.hi },
        ]
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        let (only_a, only_b) = (a.lo().gt(b.hi), b.lo().gt(a.hi));
        [Intervals::new(only_a.keep(1.0), (!only_b).keep(1.0)), Intervals::new(only_b.keep(1.0), (!only_a).keep(1.0))]
    }
}

/// min(a, b) = −max(−a, −b).
pub(super) struct Min;

impl BinaryRule for Min {
    #[inline(always)]
    fn forward<L: Lanes>(a: Intervals<L>, b: Intervals<L>) -> Image<L> {
        Image::total(-Max::forward(-a, -b).value)
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        let [a, b] = Max::reverse(-z, -a, -b);
        [-a, -b]
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        Max::derivative(-z, -a, -b)
    }
}

/// The image under a staircase, which is continuous only on one step.
#[inline(always)]
fn stairs<L: Lanes>(value: Intervals<L>) -> Image<L> {
    Image::jumping(value, value.width().gt(0.0))
}

/// The derivative of a rising staircase whose image is `z`.
#[inline(always)]
fn stair_slope<L: Lanes>(z: Intervals<L>) -> Intervals<L> {
    Intervals::new(0.0, z.width().gt(0.0).keep(f64::INFINITY))
}

#[inline(always)]
fn sign<L: Lanes>(x: Reals<L>) -> Reals<L> {
    x.gt(0.0).keep(1.0) - x.lt(0.0).keep(1.0)
}

/// The hull of the integers in an interval.
#[inline(always)]
fn integers<L: Lanes>(z: Intervals<L>) -> Intervals<L> {
    Intervals { neg_lo: z.neg_lo.floor(), hi: z.hi.floor() }
}

pub(super) struct Sign;

impl UnaryRule for Sign {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        stairs(Intervals { neg_lo: sign(x.neg_lo), hi: sign(x.hi) })
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        let signs = integers(z);
        let reach =
            Intervals { neg_lo: signs.neg_lo.gt(0.0).keep(f64::INFINITY), hi: signs.hi.gt(0.0).keep(f64::INFINITY) };
        reach.empty_where(signs.is_empty())
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        stair_slope(z)
    }
}

pub(super) struct Floor;

impl UnaryRule for Floor {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        stairs(Intervals::new(x.lo().floor(), x.hi.floor()))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        let steps = integers(z);
        let end = steps.hi + 1.0;
        let exact = steps.hi.abs().lt(1e15);
        Intervals { neg_lo: steps.neg_lo, hi: exact.select(end, end.sum_up()) }.empty_where(steps.is_empty())
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        stair_slope(z)
    }
}

/// ceil x = −floor(−x).
pub(super) struct Ceil;

impl UnaryRule for Ceil {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        stairs(-Floor::forward(-x).value)
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        -Floor::reverse(-z, -x)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        stair_slope(z)
    }
}

pub(super) struct Saw;

impl Saw {
    /// The integer whose tooth holds x, and the exact distance from it, in [−½, ½).
    #[inline(always)]
    fn tooth<L: Lanes>(x: Reals<L>) -> (Reals<L>, Reals<L>) {
        let nearest = x.round();
        let integer = nearest + (x - nearest).eq(0.5).keep(1.0);
        (integer, x - integer)
    }

    /// An upper bound on an integer plus an offset, which is exact for no offset.
    #[inline(always)]
    fn offset_up<L: Lanes>(integer: Reals<L>, offset: Reals<L>) -> Reals<L> {
        let bound = offset.eq(0.0).select(integer, (integer + offset).sum_up());
        integer.abs().lt(1e15).select(bound, f64::INFINITY)
    }
}

impl UnaryRule for Saw {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        let ((first, lo), (last, hi)) = (Self::tooth(x.lo()), Self::tooth(x.hi));
        let jumps = first.lt(last);
        Image::jumping(Intervals::select(jumps, Intervals::new(-0.5, 0.5), Intervals::new(lo, hi)), jumps)
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        let ((first, lo), (last, hi)) = (Self::tooth(x.lo()), Self::tooth(x.hi));
        let (first, last) = (first + lo.gt(z.hi).keep(1.0), last - hi.lt(z.lo()).keep(1.0));
        Intervals { neg_lo: Self::offset_up(-first, z.neg_lo), hi: Self::offset_up(last, z.hi) }
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        Intervals::point(1.0)
    }
}
