//! Quotients with a removable singularity at zero. All three are even.

use boxwood_isa::Unary;

use super::approximate::atanh_tail;
use super::exponential::{HYPERBOLIC_MARGIN, atanh, inside_unit, one_minus_square, rising};
use super::{Image, Intervals, UnaryRule, apply, unary};
use crate::vm::lanes::{Lanes, Reals};

/// sinc falls from 0 to beyond this point, where it reaches its least value. It never again exceeds `SECOND_PEAK`.
const END_OF_FALL: f64 = 4.4934;
const LEAST: f64 = -0.217_233_629;
const SECOND_PEAK: f64 = 0.128_374_554;

pub(super) struct Sinc;

impl Sinc {
    /// At a finite point that is not negative.
    #[inline(always)]
    fn at<L: Lanes>(x: Reals<L>) -> Intervals<L> {
        let point = Intervals::point(x);
        Intervals::select(x.lt(1e-9), Intervals::around(1.0), apply(Unary::Sin, point) / point)
    }
}

impl UnaryRule for Sinc {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        let size = x.abs();
        let (near, far) = (size.lo().min(END_OF_FALL), size.hi.min(END_OF_FALL));
        let falling = Intervals { neg_lo: Self::at(far).neg_lo, hi: Self::at(near).hi };
        let beyond = size.clipped(END_OF_FALL, f64::INFINITY);
        let ripples = (apply(Unary::Sin, beyond) / beyond).clipped(LEAST, SECOND_PEAK);
        let value = falling.empty_where(size.lo().gt(END_OF_FALL)).hull(ripples.empty_where(beyond.is_empty()));
        Image::total(value.clipped(LEAST, 1.0))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        // 1 − x²/6 ≤ sinc x, and |sinc x| ≤ 1/|x|.
        let one = Intervals::point(1.0);
        x.with_magnitude(Intervals { neg_lo: (one - z).scaled(6.0, 6.0).sqrt().neg_lo, hi: (one / z.abs()).hi })
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        // The derivative over x lies between −1/3 and −1/3 + x²/30.
        let excess = Intervals::new(0.0, 0.0334) * x.sqr();
        let series = x * (excess - Intervals::around(1.0 / 3.0));
        let quotient = ((apply(Unary::Cos, x) - z) / x).entire_where(x.holds_zero());
        series.intersection(quotient).clipped(-0.44, 0.44)
    }
}

/// Bounds on the points whose function value is in `z`, for a function of |x| < 1 that is ≥ `at_zero` + x²/`spread`.
#[inline(always)]
fn under_parabola<L: Lanes>(z: Intervals<L>, at_zero: Intervals<L>, spread: f64) -> Intervals<L> {
    let reach = (z - at_zero).scaled(spread, spread).sqrt().hi.min(1.0);
    Intervals { neg_lo: reach, hi: reach }
}

pub(super) struct Atanhccc;

impl Atanhccc {
    /// For x from 0 to 1. Beyond the series, subtracting x magnifies the error of atanh by less than 128.
    #[inline(always)]
    fn at<L: Lanes>(x: Reals<L>) -> Reals<L> {
        x.le(0.17).select(atanh_tail(x * x), (atanh(x) - x) / (x * x * x))
    }
}

impl UnaryRule for Atanhccc {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        let size = x.abs();
        inside_unit(rising(Self::at(size.lo().min(1.0)), Self::at(size.hi.min(1.0)), 128.0 * HYPERBOLIC_MARGIN), x)
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        under_parabola(z, Intervals::around(1.0 / 3.0), 5.0)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        // The derivative over x lies between 2/5 and 2/5 + x²/(1 − x²).
        let pole = Intervals::point(1.0) / one_minus_square(x);
        let series = x * (Intervals::around(0.4) + Intervals::new(0.0, 1.0) * x.sqr() * pole);
        series.intersection(((pole - z.scaled(3.0, 3.0)) / x).entire_where(x.holds_zero()))
    }
}

pub(super) struct Atanhc;

impl Atanhc {
    #[inline(always)]
    fn at<L: Lanes>(x: Reals<L>) -> Reals<L> {
        x.lt(1e-9).select(1.0, atanh(x) / x)
    }
}

impl UnaryRule for Atanhc {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        let size = x.abs();
        let value = rising(Self::at(size.lo().min(1.0)), Self::at(size.hi.min(1.0)), HYPERBOLIC_MARGIN);
        inside_unit(value.clipped(1.0, f64::INFINITY), x)
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        under_parabola(z, Intervals::point(1.0), 3.0)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        // atanhc x = 1 + x²·atanhccc x.
        let tail = apply(Unary::Atanhccc, x);
        (x + x) * tail + x.sqr() * unary::derivative(Unary::Atanhccc, tail, x)
    }
}
