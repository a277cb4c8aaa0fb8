//! The two real branches of Lambert's W. Halley's method guesses each value, and the sign of w·eʷ − x proves its bounds.

use std::f64::consts::E;

use boxwood_isa::Unary;

use super::{HUGE, NON_NEGATIVE, ONE, ScalarRule, apply, falling, number, quotient, rising, step_until};
use crate::Interval;

pub(crate) type LambertW = Lambert<false>;
pub(crate) type LambertWm1 = Lambert<true>;

/// The branch with w ≥ −1, or the lower one with w ≤ −1.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lambert<const IS_LOWER: bool>;

/// The least double above −1/e.
fn least_argument() -> f64 {
    Unary::LambertW.domain().extreme_doubles()[0]
}

impl<const IS_LOWER: bool> Lambert<IS_LOWER> {
    /// The side of −1 on which the values are, and the way that they move as x rises.
    const SIDE: f64 = if IS_LOWER { -1.0 } else { 1.0 };

    fn range() -> Interval {
        if IS_LOWER { Interval::new(f64::NEG_INFINITY, -1.0) } else { Interval::new(-1.0, f64::INFINITY) }
    }

    fn guess(x: f64) -> f64 {
        let p = Self::SIDE * (2.0 * (E * x + 1.0)).max(0.0).sqrt();
        let mut w = if x < -0.25 {
            -1.0 + p * (1.0 + p * (p * 11.0 / 72.0 - 1.0 / 3.0))
        } else if IS_LOWER {
            let log = pxfm::f_log(-x);
            log - pxfm::f_log(-log) * (1.0 - 1.0 / log)
        } else {
            let log = pxfm::f_log1p(x);
            log * (1.0 - pxfm::f_log1p(log) / (2.0 + log))
        };
        // At the branch point the series is as good as rounding allows, and a step would divide by about zero.
        for _ in 0..if p.abs() < 1e-3 { 0 } else { 3 } {
            let half = pxfm::f_exp(-0.5 * w);
            let residual = w - x * half * half;
            w -= residual / (w + 1.0 - (w + 2.0) * residual / (2.0 * w + 2.0));
        }
        w
    }

    /// The value at x, or at the nearer end of the domain.
    fn at(x: f64) -> Interval {
        match x {
            _ if x < least_argument() => return -ONE,
            0.0.. if IS_LOWER => return -HUGE,
            0.0 => return Interval::ZERO,
            f64::INFINITY => return HUGE,
            _ => {}
        }
        // This has the sign of w·eʷ − x, and no part of it overflows.
        let residual = |w: f64| {
            let half = apply(Unary::Exp, number(w) * number(-0.5));
            number(w) - number(x) * half * half
        };
        let (guess, on_branch) = (Self::guess(x), |w: f64| Self::range().contains(w));
        let near = step_until(guess, -Self::SIDE, |w| !on_branch(w) || residual(w).hi() <= 0.0);
        let far = step_until(guess, Self::SIDE, |w| on_branch(w) && residual(w).lo() >= 0.0);
        Interval::new(near.min(far), near.max(far)).intersection(Self::range())
    }
}

impl<const IS_LOWER: bool> ScalarRule for Lambert<IS_LOWER> {
    fn is_defined(self, x: Interval) -> bool {
        x.lo() >= least_argument() && !(IS_LOWER && x.hi() >= 0.0)
    }

    fn image(self, x: Interval) -> Interval {
        if x.hi() < least_argument() || (IS_LOWER && x.lo() >= 0.0) {
            return Interval::EMPTY;
        }
        if IS_LOWER { falling(x, Self::at) } else { rising(x, Self::at) }
    }

    fn slope(self, z: Interval, _: Interval) -> Interval {
        let distance = apply(Unary::Abs, z + ONE).intersection(NON_NEGATIVE);
        let size = quotient(apply(Unary::Exp, -z), distance);
        if IS_LOWER { -size } else { size }
    }

    fn preimage(self, z: Interval, _: Interval) -> Interval {
        let at = |w: f64| match w {
            f64::NEG_INFINITY => Interval::ZERO,
            f64::INFINITY => HUGE,
            _ => number(w) * apply(Unary::Exp, number(w)),
        };
        let z = z.intersection(Self::range());
        if IS_LOWER { falling(z, at) } else { rising(z, at) }
    }
}
