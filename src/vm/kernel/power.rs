//! Integer powers. The bounds of xᵏ are within (|k| + 2)·ε, since repeated squaring doubles each earlier error.

use boxwood_isa::Unary;

use super::approximate::{power_of_two, split};
use super::{Image, Intervals, apply};
use crate::vm::lanes::{Lanes, Reals, vectorised};

pub(crate) fn forward<L: Lanes>(x: Intervals<L>, exponent: i32) -> Image<L> {
    let count = exponent.unsigned_abs();
    vectorised!(L, {
        if exponent >= 0 {
            return Image::total(natural(x, count));
        }
        // Inverting first keeps a result from vanishing with a power that overflows. An even power ignores the sign.
        let base = if count.is_multiple_of(2) { x.abs() } else { x };
        Image::partial(natural(Intervals::point(1.0) / base, count), x.is_zero(), x.holds_zero())
    })
}

pub(crate) fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>, exponent: i32) -> Intervals<L> {
    let count = exponent.unsigned_abs();
    vectorised!(L, {
        if count == 0 {
            return x;
        }
        let one = Intervals::point(1.0);
        let root = root(z, count);
        let x = match (exponent < 0, count.is_multiple_of(2)) {
            (false, false) => return root,
            (false, true) => return x.with_magnitude(root),
            (true, false) => x.as_factor(one, root),
            (true, true) => x.with_magnitude(one / root),
        };
        x.empty_where(z.is_zero() | x.is_zero())
    })
}

pub(crate) fn derivative<L: Lanes>(x: Intervals<L>, exponent: i32) -> Intervals<L> {
    vectorised!(L, {
        let lowered = match exponent {
            0 => return Intervals::point(0.0),
            i32::MIN => forward(x, exponent).value / x,
            _ => forward(x, exponent - 1).value,
        };
        let size = f64::from(exponent).abs();
        (if exponent < 0 { -lowered } else { lowered }).scaled(size, size)
    })
}

/// xᵏ for k ≥ 1, rounded to nearest at each step: within (k − 1)·u and k underflows.
#[inline(always)]
fn raise<L: Lanes>(x: Reals<L>, count: u32) -> Reals<L> {
    let mut power = x;
    for bit in (0..count.ilog2()).rev() {
        power = power * power;
        if count >> bit & 1 == 1 {
            power = power * x;
        }
    }
    power
}

#[inline(always)]
fn natural<L: Lanes>(x: Intervals<L>, count: u32) -> Intervals<L> {
    match count {
        0 => Intervals::point(1.0),
        1 => x,
        _ => {
            let Intervals { neg_lo, hi } = if count.is_multiple_of(2) { x.abs() } else { x };
            let margin = f64::from(count);
            Intervals {
                neg_lo: raise(neg_lo.abs(), count).times_sign_of(neg_lo).up_by(margin).capped_by_sign_of(neg_lo),
                hi: raise(hi, count).up_by(margin).capped_by_sign_of(hi),
            }
        }
    }
}

/// The real k-th roots, for k ≥ 1. For an even k, z is not negative, and the roots are the non-negative ones.
#[inline(always)]
fn root<L: Lanes>(z: Intervals<L>, count: u32) -> Intervals<L> {
    match count {
        1 => z,
        2 => z.sqrt(),
        4 => z.sqrt().sqrt(),
        _ => Intervals { neg_lo: root_up(z.neg_lo, count), hi: root_up(z.hi, count) },
    }
}

/// An upper bound on the k-th root of |z| with the sign of z.
#[inline(always)]
fn root_up<L: Lanes>(z: Reals<L>, count: u32) -> Reals<L> {
    let size = z.abs().max(f64::MIN_POSITIVE).min(f64::MAX);
    let bounds = if count <= 8 { root_by_newton(size, count) } else { root_by_logarithm(size, count) };
    let positive = z.eq(f64::INFINITY).select(z, bounds.hi);
    z.gt(0.0).select(positive, z.le(-f64::MIN_POSITIVE).keep(bounds.neg_lo))
}

/// By the inequality of the means, a Newton step from any y > 0 lands at or above the root; so z/yᵏ⁻¹ is then below it.
#[inline(always)]
fn root_by_newton<L: Lanes>(z: Reals<L>, count: u32) -> Intervals<L> {
    let k = f64::from(count);
    // Parabolas for log₂ and its inverse give a start within 0.5%, which three steps bring to full precision.
    let (exponent, mantissa) = split(z);
    let log = (exponent + (mantissa - 1.0) * mantissa.mul_add(-0.3466, 1.6932)) * (1.0 / k);
    let (whole, fraction) = (log.floor(), log - log.floor());
    let mut y = power_of_two(whole) * fraction.mul_add(fraction.mul_add(0.3431, 0.6569), 1.0);
    for _ in 0..3 {
        y = y.mul_add(k - 1.0, z / raise(y, count - 1)) * (1.0 / k);
    }
    let hi = y.relative_up_by(k);
    Intervals { neg_lo: (-(z / raise(hi, count - 1))).relative_up_by(k), hi }
}

#[inline(always)]
fn root_by_logarithm<L: Lanes>(z: Reals<L>, count: u32) -> Intervals<L> {
    apply(Unary::Exp, apply(Unary::Ln, Intervals::point(z)) / Intervals::point(f64::from(count)))
}
