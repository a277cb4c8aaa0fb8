//! The error function and its complement.

use std::f64::consts::FRAC_2_SQRT_PI;

use boxwood_isa::Unary;

use super::{ScalarRule, apply, falling, rising, step_until, trusted};
use crate::Interval;

#[derive(Clone, Copy, Default)]
pub(crate) struct Erf;

impl ScalarRule for Erf {
    fn image(self, x: Interval) -> Interval {
        let at = |x: f64| if x == 0.0 { Interval::ZERO } else { trusted(pxfm::f_erf(x)) };
        rising(x, at).intersection(Interval::new(-1.0, 1.0))
    }

    fn slope(self, _: Interval, x: Interval) -> Interval {
        Interval::new(FRAC_2_SQRT_PI.next_down(), FRAC_2_SQRT_PI.next_up()) * apply(Unary::Exp, -apply(Unary::Sqr, x))
    }

    fn preimage(self, z: Interval, _: Interval) -> Interval {
        invert(z, Interval::new(-1.0, 1.0), pxfm::f_erfinv, |x| self.image(x))
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Erfc;

impl ScalarRule for Erfc {
    fn image(self, x: Interval) -> Interval {
        falling(x, |x| trusted(pxfm::f_erfc(x))).intersection(Interval::new(0.0, 2.0))
    }

    fn slope(self, z: Interval, x: Interval) -> Interval {
        -Erf.slope(z, x)
    }

    fn preimage(self, z: Interval, _: Interval) -> Interval {
        -invert(z, Interval::new(0.0, 2.0), |y| -pxfm::f_erfcinv(y), |x| self.image(-x))
    }
}

/// The preimage under a function that rises between two limits. The inverse only guesses each bound, and the image proves it.
fn invert(z: Interval, limits: Interval, inverse: fn(f64) -> f64, image: impl Fn(Interval) -> Interval) -> Interval {
    if z.lo() >= limits.hi() || z.hi() <= limits.lo() {
        return Interval::EMPTY;
    }
    let (mut lo, mut hi) = (f64::NEG_INFINITY, f64::INFINITY);
    if z.lo() > limits.lo() {
        lo = step_until(inverse(z.lo()), -1.0, |x| image(Interval::point(x)).hi() <= z.lo());
    }
    if z.hi() < limits.hi() {
        hi = step_until(inverse(z.hi()), 1.0, |x| image(Interval::point(x)).lo() >= z.hi());
    }
    Interval::new(lo, hi)
}
