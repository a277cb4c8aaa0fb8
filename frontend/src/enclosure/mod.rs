//! Plain scalar interval arithmetic, for constant expressions and the reference interpreter. The virtual machine
//! shares none of it.
//!
//! Sums, products, quotients and square roots give the tightest interval of doubles. The elementary functions step
//! one double outward from a correctly rounded value, except where that value is known to be exact. The special
//! functions are looser, as `docs/guarantee.md` states.

mod binary;
mod precise;
mod rounding;
mod special;
mod unary;

use std::ops::{Add, Div, Mul, Neg, Sub};

use boxwood_isa::{Binary, Unary};

pub use precise::Precise;

/// A closed interval of real numbers. It may be empty or unbounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Enclosure {
    lo: f64,
    hi: f64,
}

/// What an operator does to the points of its arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Image<T = Enclosure> {
    /// Holds the result for every point where the operator is defined.
    pub value: T,
    /// There are points, and the operator is certainly defined at all of them.
    pub defined: bool,
    /// It is defined, and certainly continuous as a function of these points alone: `floor` is on `[1, 1.5]`.
    pub continuous: bool,
}

impl Image {
    /// The image under an operator that is continuous wherever it is defined.
    fn partial(value: Enclosure, defined: bool) -> Self {
        Self { value, defined, continuous: defined }
    }

    /// The image under an operator that is defined everywhere.
    fn total(value: Enclosure, continuous: bool) -> Self {
        Self { value, defined: true, continuous }
    }
}

impl Enclosure {
    /// The doubles around π.
    pub const PI: Self = Self::new(std::f64::consts::PI, std::f64::consts::PI.next_up());
    /// No number at all.
    pub const EMPTY: Self = Self { lo: f64::INFINITY, hi: f64::NEG_INFINITY };
    /// The whole real line.
    pub const ENTIRE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    const NON_NEGATIVE: Self = Self::new(0.0, f64::INFINITY);
    const UNIT: Self = Self::new(-1.0, 1.0);

    /// The real numbers between two doubles. There are none if the bounds cross or one is NaN.
    pub const fn new(lo: f64, hi: f64) -> Self {
        // Adding zero turns −0 into +0, so that no operator has to mind the sign of a zero.
        if lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY {
            Self { lo: lo + 0.0, hi: hi + 0.0 }
        } else {
            Self::EMPTY
        }
    }

    /// One number alone.
    pub const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// The lower bound: +∞ if the interval is empty.
    pub const fn lo(self) -> f64 {
        self.lo
    }

    /// The upper bound: −∞ if the interval is empty.
    pub const fn hi(self) -> f64 {
        self.hi
    }

    /// Whether it holds no number.
    pub const fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    /// Applies a function of one argument.
    pub fn unary(self, op: Unary) -> Image {
        if self.is_empty() { Image::partial(Self::EMPTY, false) } else { unary::apply(op, self) }
    }

    /// Applies a function of two arguments.
    pub fn binary(self, op: Binary, other: Self) -> Image {
        if self.is_empty() || other.is_empty() {
            return Image::partial(Self::EMPTY, false);
        }
        binary::apply(op, self, other)
    }

    /// Raises to an integer power.
    pub fn power(self, exponent: i32) -> Image {
        if self.is_empty() { Image::partial(Self::EMPTY, false) } else { binary::power(self, exponent) }
    }

    fn holds_zero(self) -> bool {
        self.lo <= 0.0 && 0.0 <= self.hi
    }

    fn intersection(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.min(other.hi))
    }

    fn hull(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    fn abs(self) -> Self {
        Self::new(self.lo.max(-self.hi).max(0.0), self.hi.max(-self.lo))
    }

    /// The smallest interval that holds every pair of bounds.
    fn spanning(pairs: impl IntoIterator<Item = rounding::Bounds>) -> Self {
        let wider = |(lo, hi): (f64, f64), [below, above]: rounding::Bounds| (lo.min(below), hi.max(above));
        let (lo, hi) = pairs.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), wider);
        Self::new(lo, hi)
    }

    /// The image under a monotone function, given bounds on its value or limit at a double.
    fn monotone(self, at: impl Fn(f64) -> rounding::Bounds) -> Self {
        if self.is_empty() { Self::EMPTY } else { Self::spanning([at(self.lo), at(self.hi)]) }
    }

    /// The four corners of a box.
    fn corners(self, other: Self) -> [(f64, f64); 4] {
        [(self.lo, other.lo), (self.lo, other.hi), (self.hi, other.lo), (self.hi, other.hi)]
    }
}

impl Neg for Enclosure {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo)
    }
}

impl Add for Enclosure {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self::new(rounding::sum(self.lo, other.lo)[0], rounding::sum(self.hi, other.hi)[1])
    }
}

impl Sub for Enclosure {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Enclosure {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.binary(Binary::Mul, other).value
    }
}

impl Div for Enclosure {
    type Output = Self;
    /// The quotients by the divisors other than zero.
    fn div(self, other: Self) -> Self {
        self.binary(Binary::Div, other).value
    }
}

#[cfg(test)]
mod tests;
