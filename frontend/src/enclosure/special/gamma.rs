//! Γ, ln |Γ| and their derivatives, on one branch between two poles. An interval with a pole inside gives the whole line.

use super::{HUGE, ONE, ZERO, exp, falling, library, library_near_zeros, number, rising, sign_of_power};
use crate::enclosure::{Enclosure, Image};

fn is_pole(x: f64) -> bool {
    x <= 0.0 && x == x.floor()
}

fn on_one_branch(x: Enclosure, image: impl Fn() -> Enclosure) -> Image {
    let is_one_branch = x.lo >= 0.0 || x.hi.ceil() - x.lo.floor() <= 1.0;
    let value = match is_one_branch {
        _ if x.lo == x.hi && is_pole(x.lo) => Enclosure::EMPTY,
        true => image(),
        false => Enclosure::ENTIRE,
    };
    Image::partial(value, is_one_branch && !is_pole(x.lo) && !is_pole(x.hi))
}

pub fn gamma(x: Enclosure) -> Image {
    let size = |x: f64| match x {
        // These factorials are doubles.
        1.0..=23.0 if x == x.floor() => (1..x as i32).fold(ONE, |product, k| product * number(k)),
        _ => library(pxfm::f_tgamma(x).abs()).intersection(Enclosure::NON_NEGATIVE),
    };
    on_one_branch(x, || {
        let sizes = convex(x, size, |size, rise| size * exp(rise)).intersection(Enclosure::NON_NEGATIVE);
        if x.lo < 0.0 && x.lo.floor() % 2.0 == -1.0 { -sizes } else { sizes }
    })
}

pub fn lgamma(x: Enclosure) -> Image {
    let at = |x: f64| match x {
        1.0 | 2.0 => ZERO,
        // `pxfm` gives NaN for some of these.
        1e300.. => Enclosure::new(1e300, f64::INFINITY),
        _ => library(pxfm::f_lgamma(x)),
    };
    on_one_branch(x, || convex(x, at, |value, rise| value + rise))
}

/// The image under |Γ| or its logarithm. The logarithm is convex, so it lies above each tangent, and `follow` gives
/// the value after it has risen by so much.
fn convex(x: Enclosure, at: impl Fn(f64) -> Enclosure, follow: fn(Enclosure, Enclosure) -> Enclosure) -> Enclosure {
    if x.lo == x.hi {
        return at(x.lo);
    }
    let is_regular = |x: &f64| x.is_finite() && !is_pole(*x);
    let greatest = [x.lo, x.hi].map(|end| if is_regular(&end) { at(end).hi } else { f64::INFINITY });
    // For x > 0, the least value is between 1.46 and 1.47.
    let turn = if x.lo >= 0.0 { Enclosure::new(1.46f64.clamp(x.lo, x.hi), 1.47f64.clamp(x.lo, x.hi)) } else { x };
    let touches = [turn.lo, turn.lo.midpoint(turn.hi), turn.hi].into_iter().filter(is_regular);
    let least = touches.map(|touch| follow(at(touch), digamma(touch) * (turn - number(touch))).lo);
    Enclosure::new(least.fold(f64::NEG_INFINITY, f64::max), greatest[0].max(greatest[1]))
}

fn digamma(x: f64) -> Enclosure {
    library_near_zeros(pxfm::f_digamma(x), 1.0)
}

pub fn polygamma(n: i32, x: Enclosure) -> Image {
    on_one_branch(x, || {
        if n == 0 {
            let limit = |end: f64| if end == x.lo { -HUGE } else { HUGE };
            return rising(x, |end| if is_pole(end) || end.is_infinite() { limit(end) } else { digamma(end) });
        }
        // The terms of Σ (x + k)⁻ⁿ⁻¹ on both sides of zero, less those on the left that come before k = 0.
        let zeta = |y: Enclosure| falling(y, |y| hurwitz_zeta(n + 1, y));
        let sum = match x.lo.floor() {
            0.0.. => zeta(x),
            floor => zeta(x - number(floor)) + sign_of_power(n + 1) * (zeta(number(floor + 1.0) - x) - zeta(ONE - x)),
        };
        (1..=n).fold(-sum, |product, k| product * number(-k))
    })
}

/// (2k)!/B₂ₖ, as a numerator and a denominator.
const DIVISORS: [(f64, f64); 7] = [
    (12.0, 1.0),
    (-720.0, 1.0),
    (30_240.0, 1.0),
    (-1_209_600.0, 1.0),
    (47_900_160.0, 1.0),
    (-1_307_674_368_000.0, 691.0),
    (74_724_249_600.0, 1.0),
];

/// Σ (x + k)⁻ˢ for x ≥ 0 and s ≥ 2. The last term of the Euler–Maclaurin formula bounds what it leaves out.
fn hurwitz_zeta(s: i32, x: f64) -> Enclosure {
    if x == 0.0 || x.is_infinite() {
        return if x == 0.0 { HUGE } else { ZERO };
    }
    let power = |y: Enclosure, exponent: i32| (0..exponent).fold(ONE, |product, _| product / y);
    let shift = (f64::from(10 + 2 * s) - x).max(0.0) as i32;
    let y = number(x) + number(shift);
    let (mut factor, mut series) = (number(s) / y, number(0.5));
    for (k, (top, bottom)) in (1..).zip(DIVISORS) {
        let term = factor * number(bottom) / number(top);
        series = series + if k as usize == DIVISORS.len() { term.hull(-term) } else { term };
        factor = factor * number((s + 2 * k - 1) * (s + 2 * k)) / y / y;
    }
    let tail = power(y, s - 1) * (ONE / number(s - 1) + series / y);
    (0..shift).rev().fold(tail, |sum, k| sum + power(number(x) + number(k), s))
}
