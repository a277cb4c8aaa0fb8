//! The interval type that the reference interpreter computes with.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use boxwood_isa::{Binary, Unary};

use super::{Enclosure, Image};
use crate::Interval;

/// An interval arithmetic. Each result holds the true one for all points of the arguments where that is defined.
///
/// Conversions are exact. Projections and derivatives are built from these operations, so an instance needs no more.
pub trait Scalar:
    Copy
    + Debug
    + From<Interval>
    + Into<Interval>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    /// Applies a function of one argument.
    fn unary(self, op: Unary) -> Image<Self>;
    /// Applies a function of two arguments.
    fn binary(self, op: Binary, other: Self) -> Image<Self>;
    /// Raises to an integer power.
    fn power(self, exponent: i32) -> Image<Self>;
}

impl Scalar for Enclosure {
    fn unary(self, op: Unary) -> Image {
        self.unary(op)
    }

    fn binary(self, op: Binary, other: Self) -> Image {
        self.binary(op, other)
    }

    fn power(self, exponent: i32) -> Image {
        self.power(exponent)
    }
}

impl From<Interval> for Enclosure {
    fn from(interval: Interval) -> Self {
        Self::new(interval.lo(), interval.hi())
    }
}

impl From<Enclosure> for Interval {
    fn from(enclosure: Enclosure) -> Self {
        Self::new(enclosure.lo(), enclosure.hi())
    }
}

/// A scalar as a set of numbers. None of this rounds.
pub(crate) trait Set: Scalar {
    fn between(lo: f64, hi: f64) -> Self {
        Interval::new(lo, hi).into()
    }

    fn exactly(value: f64) -> Self {
        Self::between(value, value)
    }

    fn nothing() -> Self {
        Interval::EMPTY.into()
    }

    fn anything() -> Self {
        Interval::ENTIRE.into()
    }

    fn pi() -> Self {
        Interval::from(Enclosure::PI).into()
    }

    fn bounds(self) -> Interval {
        self.into()
    }

    fn lo(self) -> f64 {
        self.bounds().lo()
    }

    fn hi(self) -> f64 {
        self.bounds().hi()
    }

    fn is_empty(self) -> bool {
        self.bounds().is_empty()
    }

    fn holds(self, value: f64) -> bool {
        self.bounds().contains(value)
    }

    fn meet(self, other: Self) -> Self {
        self.bounds().intersection(other.bounds()).into()
    }

    fn meets(self, other: Self) -> bool {
        !self.meet(other).is_empty()
    }

    fn join(self, other: Self) -> Self {
        self.bounds().hull(other.bounds()).into()
    }

    fn at_least(self, lo: f64) -> Self {
        self.meet(Self::between(lo, f64::INFINITY))
    }

    fn at_most(self, hi: f64) -> Self {
        self.meet(Self::between(f64::NEG_INFINITY, hi))
    }

    /// The set itself if a condition holds, and otherwise nothing.
    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::nothing() }
    }

    /// The values of a function, without its flags.
    fn map(self, op: Unary) -> Self {
        self.unary(op).value
    }
}

impl<S: Scalar> Set for S {}
