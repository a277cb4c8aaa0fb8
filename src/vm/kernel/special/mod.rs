//! The special functions. They are rare, so each has one scalar rule, which every back end calls lane by lane.
//!
//! Values at points come from `pxfm` where it has them, and from series and recurrences in interval arithmetic elsewhere.

mod bessel;
mod erf;
mod gamma;
mod lambert;
mod lanewise;
mod modified_bessel;
mod odd_root;
mod polygamma;

pub(crate) use bessel::{BesselJ, BesselY};
use boxwood_isa::{Binary, Unary};
pub(crate) use erf::{Erf, Erfc};
pub(crate) use gamma::{Gamma, Lgamma};
pub(crate) use lambert::{LambertW, LambertWm1};
pub(crate) use modified_bessel::{BesselI, BesselK};
pub(crate) use odd_root::{Cbrt, NthRoot};
pub(crate) use polygamma::Polygamma;

use crate::Interval;
use crate::vm::scalar;

const ONE: Interval = Interval::point(1.0);
const UNIT: Interval = Interval::new(0.0, 1.0);
const NON_NEGATIVE: Interval = Interval::new(0.0, f64::INFINITY);
/// Stands for the limit +∞ at an end of an interval.
const HUGE: Interval = Interval::new(f64::MAX, f64::INFINITY);

/// The mathematics of z = f(x) on one interval, which is not empty. f is continuous wherever it is defined.
pub(crate) trait ScalarRule: Copy {
    /// Whether f is defined on all of `x`.
    fn is_defined(self, _x: Interval) -> bool {
        true
    }

    /// The values at the points of `x` where f is defined.
    fn image(self, x: Interval) -> Interval;

    /// Holds the derivative at the points of `x` where f is defined. `z` is the image.
    fn slope(self, z: Interval, x: Interval) -> Interval;

    /// Bounds on the points of `x` that land in `z`.
    fn preimage(self, z: Interval, x: Interval) -> Interval {
        narrow(self, z, x)
    }
}

/// A rule for each order of a binary operator.
pub(crate) trait Family: ScalarRule {
    const OPERATOR: Binary;
    fn of_order(order: i32) -> Self;
}

/// Newton's steps go on while each leaves less than this share of the interval, up to a number. Tuning chose both.
const NEWTON_SHARE: f64 = 0.75;
const NEWTON_STEPS: usize = 8;

/// The preimage by Newton's steps inward from both ends of `x`, between which f is defined.
fn narrow(rule: impl ScalarRule, z: Interval, mut x: Interval) -> Interval {
    for _ in 0..NEWTON_STEPS {
        let image = if x.is_empty() { x } else { rule.image(x) };
        if image.intersection(z).is_empty() {
            return Interval::EMPTY;
        }
        if z.encloses(image) {
            break;
        }
        let (slope, width) = (rule.slope(image, x), x.width());
        for end in [x.lo(), x.hi()].map(Interval::point) {
            if !end.is_empty() && rule.is_defined(end) {
                x = x.intersection(end + factor(x - end, z - rule.image(end), slope));
            }
        }
        if x.width() >= NEWTON_SHARE * width {
            break;
        }
    }
    x
}

/// The points of `x` whose product with some point of `other` is in `product`.
fn factor(x: Interval, product: Interval, other: Interval) -> Interval {
    if product.contains(0.0) && other.contains(0.0) {
        return x;
    }
    let branch = |side: Interval| x.intersection(quotient(product, other.intersection(side)));
    branch(NON_NEGATIVE).hull(branch(-NON_NEGATIVE))
}

/// A double a little below `guess`, or above it if `direction` is 1, that passes a test. It is infinite if none does.
fn step_until(guess: f64, direction: f64, passes: impl Fn(f64) -> bool) -> f64 {
    let steps = std::iter::successors(Some(guess.abs().max(1e-290) * f64::EPSILON), |step| Some(step * 4.0));
    let mut trials = steps.take(28).map(|step| guess + direction * step);
    trials.find(|&trial| trial.is_finite() && passes(trial)).unwrap_or(direction * f64::INFINITY)
}

/// Bounds from a result of `pxfm`. Rigour needs its error to be below four ulps, as `docs/guarantee.md` discusses.
fn trusted(value: f64) -> Interval {
    let (lo, hi) = (0..4).fold((value, value), |(lo, hi), _| (lo.next_down(), hi.next_up()));
    if value.is_nan() { Interval::ENTIRE } else { Interval::new(lo, hi) }
}

/// Three times as wide. `verify` can confirm a root's box only where its own arithmetic is the tighter.
fn padded(x: Interval) -> Interval {
    if x.is_bounded() { x + Interval::around(0.0, x.width()) } else { x }
}

/// The image under a rising function, from bounds on its value or limit at a double.
fn rising(x: Interval, at: impl Fn(f64) -> Interval) -> Interval {
    match x.width() {
        ..0.0 => Interval::EMPTY,
        0.0 => at(x.lo()),
        _ => Interval::new(at(x.lo()).lo(), at(x.hi()).hi()),
    }
}

fn falling(x: Interval, at: impl Fn(f64) -> Interval) -> Interval {
    -rising(x, |x| -at(x))
}

/// The image under a function with f(−x) = (−1)ⁿ·f(x), from its images on intervals that are not negative.
fn by_parity(n: i32, x: Interval, image: impl Fn(Interval) -> Interval) -> Interval {
    let right = if x.hi() >= 0.0 { image(x.intersection(NON_NEGATIVE)) } else { Interval::EMPTY };
    let left = if x.lo() < 0.0 { image((-x).intersection(NON_NEGATIVE)) } else { Interval::EMPTY };
    right.hull(alternating(n, left))
}

/// (−1)ⁿ·x.
fn alternating(n: i32, x: Interval) -> Interval {
    if n % 2 == 0 { x } else { -x }
}

fn number(value: impl Into<f64>) -> Interval {
    Interval::point(value.into())
}

fn quotient(a: Interval, b: Interval) -> Interval {
    if a.is_empty() || b.is_empty() {
        return Interval::EMPTY;
    }
    if b.contains(0.0) || !a.is_bounded() || a == Interval::ZERO {
        return scalar::binary(Binary::Div, a, b).value;
    }
    // The usual case, which the series take many times, needs no lanes.
    let [p, q, r, s] = [a.lo() / b.lo(), a.lo() / b.hi(), a.hi() / b.lo(), a.hi() / b.hi()];
    Interval::new(p.min(q).min(r.min(s)).next_down(), p.max(q).max(r.max(s)).next_up())
}

fn apply(operator: Unary, x: Interval) -> Interval {
    if x.is_empty() { x } else { scalar::unary(operator, x).value }
}
