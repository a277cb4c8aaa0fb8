//! Products, quotients, squares and square roots. Each bound is at most two doubles beyond the best one.

use super::{BinaryRule, Image, Intervals, UnaryRule};
use crate::vm::lanes::Lanes;

pub(crate) struct Mul;

impl BinaryRule for Mul {
    #[inline(always)]
    fn forward<L: Lanes>(a: Intervals<L>, b: Intervals<L>) -> Image<L> {
        Image::total(a * b)
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        [a.as_factor(z, b), b.as_factor(z, a)]
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        [b, a]
    }
}

pub(super) struct Div;

impl BinaryRule for Div {
    #[inline(always)]
    fn forward<L: Lanes>(a: Intervals<L>, b: Intervals<L>) -> Image<L> {
        Image::partial(a / b, b.is_zero(), b.holds_zero())
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        let b = b.as_factor(a, z);
        [z * b, b.empty_where(b.is_zero())]
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, _: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        [Intervals::point(1.0) / b, -(z / b)]
    }
}

pub(crate) struct Sqr;

impl UnaryRule for Sqr {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        Image::total(x.sqr())
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        x.with_magnitude(z.sqrt())
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        x + x
    }
}

pub(super) struct Sqrt;

impl UnaryRule for Sqrt {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        Image::partial(x.sqrt(), x.hi.lt(0.0), x.neg_lo.gt(0.0))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        z.sqr()
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        Intervals::point(0.5) / z
    }
}
