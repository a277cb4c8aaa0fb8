//! The exponential, the logarithm, real powers and the hyperbolic functions. All are monotonic, or so in |x|.

use std::f64::consts::LN_2;

use boxwood_isa::Unary;

use super::approximate::{exp, exp_minus_one, ln, ln_one_plus};
use super::{BinaryRule, Image, Intervals, UnaryRule, apply, binary};
use crate::vm::lanes::{Lanes, Reals};

/// The outward step, in units of ε, of the functions made from `exp_minus_one` (6u) or `ln_one_plus` (14u) by a few
/// operations without cancellation. The worst of them is within 24u.
pub(super) const HYPERBOLIC_MARGIN: f64 = 16.0;

/// The image under an odd, increasing function, which `$approximation` gives for arguments that are not negative.
macro_rules! odd_image {
    ($x:expr, $margin:expr, $approximation:expr) => {{
        let Intervals { neg_lo, hi } = $x;
        Intervals {
            neg_lo: $approximation(neg_lo.abs()).times_sign_of(neg_lo).up_by($margin).capped_by_sign_of(neg_lo),
            hi: $approximation(hi.abs()).times_sign_of(hi).up_by($margin).capped_by_sign_of(hi),
        }
    }};
}
pub(super) use odd_image;

/// The image under an increasing function with no negative values, from its approximations at the two ends.
#[inline(always)]
pub(super) fn rising<L: Lanes>(at_lo: Reals<L>, at_hi: Reals<L>, margin: f64) -> Intervals<L> {
    Intervals { neg_lo: (-at_lo).up_by(margin).min(0.0), hi: at_hi.up_by(margin) }
}

pub(super) struct Exp;

impl UnaryRule for Exp {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        Image::total(rising(exp(x.lo()), exp(x.hi), 3.0))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        apply(Unary::Ln, z).empty_where(z.hi.le(0.0))
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        z
    }
}

pub(super) struct Ln;

impl UnaryRule for Ln {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        let value = Intervals { neg_lo: (-ln(x.lo().max(0.0))).relative_up_by(4.0), hi: ln(x.hi).relative_up_by(4.0) };
        Image::partial(value, x.hi.le(0.0), x.neg_lo.ge(0.0))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        apply(Unary::Exp, z)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        Intervals::point(1.0) / x.abs()
    }
}

/// exp(b·ln a), so the error grows with |b·ln a|. The base 0 is a case of its own.
pub(super) struct Pow;

impl BinaryRule for Pow {
    #[inline(always)]
    fn forward<L: Lanes>(a: Intervals<L>, b: Intervals<L>) -> Image<L> {
        let only_zero = a.hi.eq(0.0);
        let value = Intervals::select(only_zero, Intervals::point(0.0), apply(Unary::Exp, b * apply(Unary::Ln, a)));
        let nowhere = a.hi.lt(0.0) | (only_zero & b.hi.le(0.0));
        Image::partial(value, nowhere, a.neg_lo.gt(0.0) | (a.neg_lo.eq(0.0) & b.neg_lo.ge(0.0)))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        let [ln_a, exponent] = binary::reverse(boxwood_isa::Binary::Mul, apply(Unary::Ln, z), apply(Unary::Ln, a), b);
        let no_positive_base = a.hi.le(0.0) | z.hi.le(0.0) | ln_a.is_empty() | exponent.is_empty();
        let no_zero_base = !(a.holds_zero() & z.holds_zero() & b.hi.gt(0.0));
        let base = apply(Unary::Exp, ln_a).empty_where(no_positive_base);
        [
            base.hull(Intervals::point(0.0).empty_where(no_zero_base)),
            exponent.empty_where(no_positive_base).hull(b.non_negative().empty_where(no_zero_base)),
        ]
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        let ln_a = apply(Unary::Ln, a);
        [b * apply(Unary::Exp, (b - Intervals::point(1.0)) * ln_a), z * ln_a]
    }
}

/// sinh(x/2) and cosh(x/2) for x ≥ 0, within 9u. Halving keeps them finite wherever sinh x is.
#[inline(always)]
fn of_half<L: Lanes>(x: Reals<L>) -> (Reals<L>, Reals<L>) {
    let rise = exp_minus_one((x * 0.5).min(500.0));
    let grown = rise + 1.0;
    ((rise + rise / grown) * 0.5, (grown + Reals::splat(1.0) / grown) * 0.5)
}

#[inline(always)]
fn sinh<L: Lanes>(x: Reals<L>) -> Reals<L> {
    let (sinh, cosh) = of_half(x);
    (sinh + sinh) * cosh
}

#[inline(always)]
fn cosh<L: Lanes>(x: Reals<L>) -> Reals<L> {
    let (sinh, _) = of_half(x);
    (sinh + sinh).mul_add(sinh, 1.0)
}

#[inline(always)]
fn tanh<L: Lanes>(x: Reals<L>) -> Reals<L> {
    let rise = exp_minus_one(x.min(40.0) * 2.0);
    rise / (rise + 2.0)
}

/// ln(1 + t), or ln 2x for an x so large that t, which is about 2x, may have overflowed.
#[inline(always)]
fn area<L: Lanes>(x: Reals<L>, t: Reals<L>) -> Reals<L> {
    let huge = x.gt(1e100);
    ln_one_plus(huge.select(x, t)) + huge.keep(LN_2)
}

#[inline(always)]
fn asinh<L: Lanes>(x: Reals<L>) -> Reals<L> {
    area(x, x + x * x / (x.mul_add(x, 1.0).sqrt() + 1.0))
}

#[inline(always)]
fn acosh<L: Lanes>(x: Reals<L>) -> Reals<L> {
    let excess = x.max(1.0) - 1.0;
    area(x, excess + excess.mul_add(excess, excess + excess).sqrt())
}

/// For x from 0 to 1.
#[inline(always)]
pub(super) fn atanh<L: Lanes>(x: Reals<L>) -> Reals<L> {
    ln_one_plus((x + x) / (-x + 1.0)) * 0.5
}

/// 1 − x², without the cancellation near ±1.
#[inline(always)]
pub(super) fn one_minus_square<L: Lanes>(x: Intervals<L>) -> Intervals<L> {
    let (one, size) = (Intervals::point(1.0), x.abs().clipped(0.0, 1.0));
    let (near, far) = (Intervals::point(size.lo().min(1.0)), Intervals::point(size.hi));
    Intervals { neg_lo: ((one - far) * (one + far)).neg_lo.min(0.0), hi: ((one - near) * (one + near)).hi }
}

/// The image under a function that is defined for |x| < 1.
#[inline(always)]
pub(super) fn inside_unit<L: Lanes>(value: Intervals<L>, x: Intervals<L>) -> Image<L> {
    let size = x.abs();
    Image::partial(value, size.lo().ge(1.0), size.hi.ge(1.0))
}

pub(super) struct Sinh;

impl UnaryRule for Sinh {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        Image::total(odd_image!(x, HYPERBOLIC_MARGIN, sinh))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        apply(Unary::Asinh, z)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        apply(Unary::Cosh, x)
    }
}

pub(super) struct Cosh;

impl UnaryRule for Cosh {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        let size = x.abs();
        Image::total(rising(cosh(size.lo()), cosh(size.hi), HYPERBOLIC_MARGIN).clipped(1.0, f64::INFINITY))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        x.with_magnitude(apply(Unary::Acosh, z))
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        apply(Unary::Sinh, x)
    }
}

pub(super) struct Tanh;

impl UnaryRule for Tanh {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        Image::total(odd_image!(x, HYPERBOLIC_MARGIN, tanh).clipped(-1.0, 1.0))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        apply(Unary::Atanh, z).empty_where(z.abs().lo().ge(1.0))
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        (Intervals::point(1.0) / apply(Unary::Cosh, x)).sqr()
    }
}

pub(super) struct Asinh;

impl UnaryRule for Asinh {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        Image::total(odd_image!(x, HYPERBOLIC_MARGIN, asinh))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        apply(Unary::Sinh, z)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        Intervals::point(1.0) / (x.sqr() + Intervals::point(1.0)).sqrt()
    }
}

pub(super) struct Acosh;

impl UnaryRule for Acosh {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        Image::partial(rising(acosh(x.lo()), acosh(x.hi), HYPERBOLIC_MARGIN), x.hi.lt(1.0), x.lo().lt(1.0))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        apply(Unary::Cosh, z)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        let one = Intervals::point(1.0);
        one / ((x - one).sqrt() * (x + one).sqrt())
    }
}

pub(super) struct Atanh;

impl UnaryRule for Atanh {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        inside_unit(odd_image!(x.clipped(-1.0, 1.0), HYPERBOLIC_MARGIN, atanh), x)
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        apply(Unary::Tanh, z)
    }

    #[inline(always)]
    fn derivative<L: Lanes>(_: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        Intervals::point(1.0) / one_minus_square(x)
    }
}
