//! Real odd roots, which are the reverses of integer powers.

use boxwood_isa::Binary;

use super::{Family, NON_NEGATIVE, ONE, ScalarRule, number, quotient};
use crate::Interval;
use crate::vm::kernel::{Image, Intervals, UnaryRule, power};
use crate::vm::lanes::Lanes;
use crate::vm::scalar;

pub(crate) struct Cbrt;

impl UnaryRule for Cbrt {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        Image::total(power::reverse(x, Intervals::entire(), 3))
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        power::forward(z, 3).value
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, _: Intervals<L>) -> Intervals<L> {
        Intervals::around(1.0 / 3.0) * power::forward(z, -2).value
    }
}

#[derive(Clone, Copy)]
pub(crate) struct NthRoot(i32);

impl Family for NthRoot {
    const OPERATOR: Binary = Binary::NthRoot;

    fn of_order(order: i32) -> Self {
        Self(order)
    }
}

impl ScalarRule for NthRoot {
    fn image(self, x: Interval) -> Interval {
        scalar::odd_root(x, self.0)
    }

    fn slope(self, z: Interval, _: Interval) -> Interval {
        quotient(ONE, (number(self.0) * scalar::power(z, self.0 - 1).value).intersection(NON_NEGATIVE))
    }

    fn preimage(self, z: Interval, _: Interval) -> Interval {
        scalar::power(z, self.0).value
    }
}
