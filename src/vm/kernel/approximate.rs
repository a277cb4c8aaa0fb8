//! Elementary functions at a point, each with a bound on its relative error in units of u = 2⁻⁵³.
//!
//! All are Taylor series on a small range, so the truncation error is below the first omitted term's geometric tail.
//! The bounds add that to the worst case of each rounding. Callers step outward by more than the bound.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2};

use crate::vm::lanes::{Lanes, Reals, inlined_if_vectorised, lanes_of};

/// ln 2 − `LN_2`.
const LN_2_REST: f64 = 2.319_046_813_846_299_6e-17;
/// π/2 − `FRAC_PI_2`, in two parts.
const FRAC_PI_2_REST: [f64; 2] = [6.123_233_995_736_766e-17, -1.497_384_904_859_169_8e-33];
/// Adding this leaves a small integer in the low bits of the mantissa.
const INTEGER_BITS: f64 = (1u64 << 52) as f64;

/// 1/first!, 1/(first + step)!, and so on. Factorials up to 22! are exact.
const fn inverse_factorials<const N: usize>(first: usize, step: usize) -> [f64; N] {
    let (mut coefficients, mut factorial, mut n) = ([0.0; N], 1.0, 1);
    while n <= first + (N - 1) * step {
        factorial *= n as f64;
        if n >= first && (n - first).is_multiple_of(step) {
            coefficients[(n - first) / step] = 1.0 / factorial;
        }
        n += 1;
    }
    coefficients
}

/// 1/3, 1/5, 1/7, and so on.
const fn inverse_odds<const N: usize>() -> [f64; N] {
    let (mut coefficients, mut k) = ([0.0; N], 0);
    while k < N {
        coefficients[k] = 1.0 / (2 * k + 3) as f64;
        k += 1;
    }
    coefficients
}

#[inline(always)]
fn polynomial<L: Lanes, const N: usize>(coefficients: [f64; N], x: Reals<L>) -> Reals<L> {
    let mut sum = Reals::splat(coefficients[N - 1]);
    for k in (0..N - 1).rev() {
        sum = sum.mul_add(x, coefficients[k]);
    }
    sum
}

/// 2ᵏ for an integer k from −1022 to 1023.
#[inline(always)]
pub(super) fn power_of_two<L: Lanes>(k: Reals<L>) -> Reals<L> {
    (k + (INTEGER_BITS + 1023.0)).shift_to_exponent()
}

/// The exponent, and the mantissa in [1, 2), of a positive normal double.
#[inline(always)]
pub(super) fn split<L: Lanes>(x: Reals<L>) -> (Reals<L>, Reals<L>) {
    inlined_if_vectorised!(L, {
        let exponent = (x.shift_from_exponent() | INTEGER_BITS) - (INTEGER_BITS + 1023.0);
        (exponent, (x & f64::from_bits((1 << 52) - 1)) | 1.0)
    })
}

/// k and p with eˣ = 2ᵏ(1 + p), and |p| < 0.42. The error of p is below 3u.
#[inline(always)]
fn exp_parts<L: Lanes>(x: Reals<L>) -> (Reals<L>, Reals<L>) {
    inlined_if_vectorised!(L, {
        let k = (x * LOG2_E).round();
        // The inner step is exact, so r has one rounding. With |r| ≤ 0.347 the series is cut below 0.2u.
        let r = k.mul_add(-LN_2_REST, k.mul_add(-LN_2, x));
        (k, (r * r).mul_add(polynomial(const { inverse_factorials::<12>(2, 1) }, r), r))
    })
}

/// eˣ, within 3u and one underflow.
#[inline(always)]
pub(super) fn exp<L: Lanes>(x: Reals<L>) -> Reals<L> {
    inlined_if_vectorised!(L, {
        let (k, p) = exp_parts(x.max(-750.0).min(710.0));
        let half = (k * 0.5).floor();
        (p + 1.0) * power_of_two(half) * power_of_two(k - half)
    })
}

/// eˣ − 1 for x from 0 to 700, within 6u: adding 2ᵏ − 1 magnifies the error of p by at most 1.42.
#[inline(always)]
pub(super) fn exp_minus_one<L: Lanes>(x: Reals<L>) -> Reals<L> {
    inlined_if_vectorised!(L, {
        let (k, p) = exp_parts(x);
        let scale = power_of_two(k);
        p.mul_add(scale, scale - 1.0)
    })
}

/// (atanh s − s)/s³ from s², for |s| ≤ 0.172, within 3u.
#[inline(always)]
pub(super) fn atanh_tail<L: Lanes>(square: Reals<L>) -> Reals<L> {
    polynomial(const { inverse_odds::<11>() }, square)
}

/// ln x for x ≥ 0, within 6u. It is exact at 0, 1 and ∞.
#[inline(always)]
pub(super) fn ln<L: Lanes>(x: Reals<L>) -> Reals<L> {
    inlined_if_vectorised!(L, {
        let subnormal = x.lt(f64::MIN_POSITIVE);
        let (exponent, mantissa) = split(x.abs() * subnormal.select(INTEGER_BITS, 1.0));
        let large = mantissa.gt(SQRT_2);
        let exponent = exponent + large.keep(1.0) - subnormal.keep(52.0);
        let m = large.select(mantissa * 0.5, mantissa);
        // ln m = 2 atanh s. s has two roundings and the series 1.1u more; the two sums below cancel nothing of note.
        let s = (m - 1.0) / (m + 1.0);
        let square = s * s;
        let ln_m = (square * s).mul_add(atanh_tail(square), s) * 2.0;
        let finite = exponent.mul_add(LN_2, exponent.mul_add(LN_2_REST, ln_m));
        x.eq(0.0).select(f64::NEG_INFINITY, x.eq(f64::INFINITY).select(x, finite))
    })
}

/// ln(1 + t) for t ≥ 0, within 14u: what the sum 1 + t lost is put back, and cancels at most half of the result.
#[inline(always)]
pub(super) fn ln_one_plus<L: Lanes>(t: Reals<L>) -> Reals<L> {
    inlined_if_vectorised!(L, {
        let sum = t + 1.0;
        ln(sum) + t.lt(1e15).keep((t - (sum - 1.0)) / sum)
    })
}

/// Arguments of the sine and cosine up to this size are reduced in the lanes.
const REDUCIBLE: f64 = (1u64 << 40) as f64;

/// The sine and the cosine of a finite x, each within 6u, so their signs are right.
#[inline(always)]
pub(super) fn sin_cos<L: Lanes>(x: Reals<L>) -> (Reals<L>, Reals<L>) {
    inlined_if_vectorised!(L, {
        let k = (x * FRAC_2_PI).round();
        // The first step is exact. No double is within 4e-19 of a multiple of π/2 other than 0, so r is within 2.1u.
        let r = k.mul_add(-FRAC_PI_2_REST[1], k.mul_add(-FRAC_PI_2_REST[0], k.mul_add(-FRAC_PI_2, x)));
        let t = -(r * r);
        let sin_r = (r * t).mul_add(polynomial(const { inverse_factorials::<8>(3, 2) }, t), r);
        let cos_r = t.mul_add(polynomial(const { inverse_factorials::<8>(2, 2) }, t), 1.0);
        let quadrant = (k * 0.25).floor().mul_add(-4.0, k);
        let swapped = (quadrant - 2.0).abs().eq(1.0);
        let sin = swapped.select(cos_r, sin_r).times_sign_of(-quadrant + 1.5);
        let cos = swapped.select(sin_r, cos_r).times_sign_of((quadrant - 1.5).abs() - 1.0);
        let huge = (x.abs().gt(REDUCIBLE) & x.abs().lt(f64::INFINITY)).to_set();
        if huge == 0 {
            return (sin, cos);
        }
        let (x, mut sin, mut cos) = (x.to_row(), sin.to_row(), cos.to_row());
        for lane in lanes_of(huge) {
            (sin.0[lane], cos.0[lane]) = pxfm::f_sincos(x.0[lane]);
        }
        (Reals::load(&sin), Reals::load(&cos))
    })
}

/// The angle in [0, π] of the point (x, y), for y ≥ 0, within 9u and one underflow. An infinite corner gives a limit.
#[inline(always)]
pub(super) fn angle<L: Lanes>(y: Reals<L>, x: Reals<L>) -> Reals<L> {
    inlined_if_vectorised!(L, {
        let (small, large) = (y.min(x.abs()), y.max(x.abs()));
        let into_range = large.gt(1e300).select(0.5, large.lt(1e-280).select(INTEGER_BITS, 1.0));
        let (small, large) = (small.min(f64::MAX) * into_range, large * into_range);
        // |t| ≤ tan(π/8) has three roundings, and adding π/4 cancels at most half.
        let steep = small.gt(large * (SQRT_2 - 1.0));
        let t = (small - steep.keep(large)) / (large + steep.keep(small));
        let minus_square = -(t * t);
        let series = (t * minus_square).mul_add(polynomial(const { inverse_odds::<20>() }, minus_square), t);
        let octant = series + steep.keep(FRAC_PI_4);
        let quadrant = y.gt(x.abs()).select(-octant + FRAC_PI_2, octant);
        x.lt(0.0).select(-quadrant + PI, quadrant)
    })
}
