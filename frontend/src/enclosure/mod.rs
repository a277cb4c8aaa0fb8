//! Plain scalar interval arithmetic, for constant expressions. The virtual machine shares none of it.

use std::ops::{Add, Neg, Sub};

use boxwood_isa::{Binary, Unary};

/// A closed interval of real numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Enclosure {
    lo: f64,
    hi: f64,
}

/// What an operator does to the points of its arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Image {
    /// Holds the result for every point where the operator is defined.
    pub value: Enclosure,
    /// The operator is certainly defined at every point.
    pub defined: bool,
}

impl Enclosure {
    /// The doubles around π.
    pub const PI: Self = Self::new(std::f64::consts::PI, std::f64::consts::PI.next_up());
    const UNKNOWN: Image = Image { value: Self::new(f64::NEG_INFINITY, f64::INFINITY), defined: false };

    /// The interval between two doubles.
    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    /// The lower bound.
    pub const fn lo(self) -> f64 {
        self.lo
    }

    /// The upper bound.
    pub const fn hi(self) -> f64 {
        self.hi
    }

    /// Applies a function of one argument.
    pub fn unary(self, _op: Unary) -> Image {
        Self::UNKNOWN
    }

    /// Applies a function of two arguments.
    pub fn binary(self, _op: Binary, _other: Self) -> Image {
        Self::UNKNOWN
    }

    /// Raises to an integer power.
    pub fn power(self, _exponent: i32) -> Image {
        Self::UNKNOWN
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
        Self::new((self.lo + other.lo).next_down(), (self.hi + other.hi).next_up())
    }
}

impl Sub for Enclosure {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}
