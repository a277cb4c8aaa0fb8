//! The modified Bessel functions. For x > 0 both are positive; I rises and K falls. The order's sign does not matter.

use boxwood_isa::Binary;

use super::bessel::ratios;
use super::{Family, HUGE, NON_NEGATIVE, ScalarRule, by_parity, falling, narrow, number, quotient, rising, trusted};
use crate::Interval;

/// I₀ overflows before this, so a value here has no upper bound, and holds all later ones.
const OVERFLOWN: f64 = 720.0;

#[derive(Clone, Copy)]
pub(crate) struct BesselI(i32);

impl Family for BesselI {
    const OPERATOR: Binary = Binary::BesselI;

    fn of_order(order: i32) -> Self {
        Self(order.abs())
    }
}

impl ScalarRule for BesselI {
    fn image(self, x: Interval) -> Interval {
        let at = |x: f64| {
            let x = x.min(OVERFLOWN);
            let first = trusted(pxfm::f_i0(x)).intersection(Interval::new(1.0, f64::INFINITY));
            if self.0 == 0 { first } else { (first * ratios(x, 0, self.0, 1.0)[0]).intersection(NON_NEGATIVE) }
        };
        by_parity(self.0, x, |x| rising(x, at))
    }

    fn slope(self, _: Interval, x: Interval) -> Interval {
        mean_of_neighbours::<Self>(self.0, x)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct BesselK(i32);

impl Family for BesselK {
    const OPERATOR: Binary = Binary::BesselK;

    fn of_order(order: i32) -> Self {
        Self(order.abs())
    }
}

impl BesselK {
    /// Kₖ₊₁ = Kₖ₋₁ + (2k/x)·Kₖ, in which nothing cancels.
    fn at(self, x: f64) -> Interval {
        let first = |function: fn(f64) -> f64| trusted(function(x)).intersection(NON_NEGATIVE);
        let step = |[before, last]: [Interval; 2], k: i32| {
            [last, (before + quotient(number(2 * k), number(x)) * last).intersection(NON_NEGATIVE)]
        };
        match x {
            0.0 => HUGE,
            f64::INFINITY => Interval::ZERO,
            _ if self.0 == 0 => first(pxfm::f_k0),
            _ => (1..self.0).fold([first(pxfm::f_k0), first(pxfm::f_k1)], step)[1],
        }
    }
}

impl ScalarRule for BesselK {
    fn is_defined(self, x: Interval) -> bool {
        x.lo() > 0.0
    }

    fn image(self, x: Interval) -> Interval {
        if x.hi() > 0.0 { falling(x.intersection(NON_NEGATIVE), |x| self.at(x)) } else { Interval::EMPTY }
    }

    fn slope(self, _: Interval, x: Interval) -> Interval {
        -mean_of_neighbours::<Self>(self.0, x)
    }

    fn preimage(self, z: Interval, x: Interval) -> Interval {
        narrow(self, z, x.intersection(NON_NEGATIVE))
    }
}

fn mean_of_neighbours<R: Family>(n: i32, x: Interval) -> Interval {
    let above = R::of_order(n + 1).image(x);
    if n == 0 { above } else { (R::of_order(n - 1).image(x) + above) * number(0.5) }
}
