//! The derivatives of ln Γ, and the branches between the poles that they share with it.
//!
//! The work is done on g(x) = (−1)ⁿ⁺¹·ψ⁽ⁿ⁾(x), which falls for x > 0.

use boxwood_isa::{Binary, Unary};

use super::{
    Family, HUGE, NON_NEGATIVE, ONE, ScalarRule, UNIT, alternating, apply, falling, narrow, number, padded, quotient,
};
use crate::Interval;
use crate::vm::scalar;

/// Whether an interval holds one of 0, −1, −2, ….
pub(super) fn holds_pole(x: Interval) -> bool {
    x.lo().ceil() <= x.hi().min(0.0)
}

/// The parts of `x` on both sides of a pole, which may be an end of each. There are none if it has two poles inside.
fn branches(x: Interval) -> Option<impl Iterator<Item = Interval>> {
    // Further out, adding 1 may round.
    const FARTHEST: f64 = -1e15;
    let pole = if x.lo() < 0.0 { x.lo().floor() + 1.0 } else { f64::INFINITY };
    let parts = [Interval::new(x.lo(), x.hi().min(pole)), Interval::new(pole, x.hi())];
    let has_regular_point = |part: &Interval| part.width() > 0.0 || !(part.is_empty() || holds_pole(*part));
    let is_few = x.width() == 0.0 || (x.lo() > FARTHEST && (pole >= 0.0 || x.hi() <= pole + 1.0));
    is_few.then(|| parts.into_iter().filter(has_regular_point))
}

/// The hull of something over the branches of `x`, or `otherwise` if they are too many.
pub(super) fn over_branches(x: Interval, otherwise: Interval, each: impl Fn(Interval) -> Interval) -> Interval {
    branches(x).map_or(otherwise, |parts| parts.map(each).fold(Interval::EMPTY, Interval::hull))
}

#[derive(Clone, Copy)]
pub(crate) struct Polygamma(pub(super) i32);

impl Family for Polygamma {
    const OPERATOR: Binary = Binary::Polygamma;

    fn of_order(order: i32) -> Self {
        Self(order)
    }
}

/// The Bernoulli numbers B₂ to B₁₆.
const BERNOULLI: [(i32, i32); 8] = [(1, 6), (-1, 30), (1, 42), (-1, 30), (5, 66), (-691, 2730), (7, 6), (-3617, 510)];

impl Polygamma {
    /// g(x) for x ≥ 0. Terms n!/xⁿ⁺¹ are split off until the asymptotic series is accurate.
    fn at(self, x: f64) -> Interval {
        let n = self.0;
        match x {
            0.0 => return HUGE,
            f64::INFINITY => return if n == 0 { -HUGE } else { Interval::ZERO },
            _ => {}
        }
        let shift = (f64::from(12 + 2 * n) - x).max(0.0) as i32;
        let term = |k: i32| {
            let y = scalar::sum(number(x), number(k));
            if n == 0 { quotient(ONE, y) } else { scalar::power(y, -n - 1).value }
        };
        let sum = (0..shift).rev().fold(self.tail(scalar::sum(number(x), number(shift))), |sum, k| sum + term(k));
        padded((2..=n).fold(sum, |product, k| product * number(k)))
    }

    /// g(y)/n! by the Euler–Maclaurin formula. For y > 0, what it leaves out is between 0 and the next term.
    fn tail(self, y: Interval) -> Interval {
        let (n, inverse) = (self.0, quotient(ONE, y));
        let mut series = Interval::ZERO;
        for (k, &(top, bottom)) in (1..BERNOULLI.len() as i32 + 1).zip(&BERNOULLI).rev() {
            let bernoulli = quotient(number(top), number(bottom));
            let growth = quotient(number((n + 2 * k) * (n + 2 * k + 1)), number((2 * k + 1) * (2 * k + 2)));
            let is_last = k as usize == BERNOULLI.len();
            series = if is_last { bernoulli * UNIT } else { bernoulli + growth * inverse * inverse * series };
        }
        let corrections = number(0.5) * inverse * (ONE + number(n + 1) * inverse * series);
        match n {
            0 => corrections - apply(Unary::Ln, y),
            _ => scalar::power(y, -n).value * (quotient(ONE, number(n)) + corrections),
        }
    }

    /// With t = x − floor(x), the reflection formula gives g(x) = g(t) + (−1)ⁿ·(g(1 − x) − g(1 − t)).
    fn on_branch(self, x: Interval) -> Interval {
        let g = |y: Interval| falling(y.intersection(NON_NEGATIVE), |y| self.at(y));
        let floor = x.lo().floor();
        let value = match x.lo() {
            0.0.. => g(x),
            _ => g(x - number(floor)) + alternating(self.0, g(ONE - x) - g(number(floor + 1.0) - x)),
        };
        alternating(self.0 + 1, value)
    }
}

impl ScalarRule for Polygamma {
    fn is_defined(self, x: Interval) -> bool {
        !holds_pole(x)
    }

    fn image(self, x: Interval) -> Interval {
        over_branches(x, Interval::ENTIRE, |part| self.on_branch(part))
    }

    fn slope(self, _: Interval, x: Interval) -> Interval {
        Self(self.0 + 1).image(x)
    }

    fn preimage(self, z: Interval, x: Interval) -> Interval {
        over_branches(x, x, |part| narrow(self, z, part))
    }
}
