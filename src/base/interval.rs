//! The scalar interval that results are given in, with outward-rounded arithmetic.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

/// A closed set of real numbers between two doubles. It may be empty or unbounded.
#[derive(Clone, Copy, PartialEq)]
pub struct Interval {
    lo: f64,
    hi: f64,
}

impl Interval {
    /// No number at all.
    pub const EMPTY: Self = Self { lo: f64::INFINITY, hi: f64::NEG_INFINITY };
    /// The whole real line.
    pub const ENTIRE: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };
    /// Zero alone.
    pub const ZERO: Self = Self { lo: 0.0, hi: 0.0 };

    /// The real numbers from `lo` to `hi`. There are none if the bounds cross or one is NaN.
    #[inline]
    pub const fn new(lo: f64, hi: f64) -> Self {
        if lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY { Self { lo, hi } } else { Self::EMPTY }
    }

    /// One number alone.
    #[inline]
    pub const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// The lower bound: +∞ if the interval is empty.
    #[inline]
    pub const fn lo(self) -> f64 {
        self.lo
    }

    /// The upper bound: −∞ if the interval is empty.
    #[inline]
    pub const fn hi(self) -> f64 {
        self.hi
    }

    /// Whether it holds no number.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    /// Whether it is not empty, and both bounds are finite.
    #[inline]
    pub const fn is_bounded(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    /// The distance between the bounds, rounded to nearest: −∞ if the interval is empty.
    #[inline]
    pub const fn width(self) -> f64 {
        self.hi - self.lo
    }

    /// A finite number of the interval: its centre if it is bounded, or else the one nearest to zero.
    #[inline]
    pub fn mid(self) -> f64 {
        let centre = if self.is_bounded() { 0.5 * self.lo + 0.5 * self.hi } else { 0.0 };
        centre.max(self.lo).min(self.hi)
    }

    /// The greatest absolute value.
    #[inline]
    pub fn magnitude(self) -> f64 {
        (-self.lo).max(self.hi)
    }

    /// Whether it holds a number.
    #[inline]
    pub const fn contains(self, value: f64) -> bool {
        self.lo <= value && value <= self.hi
    }

    /// Whether it holds every number of another interval.
    #[inline]
    pub const fn encloses(self, other: Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    /// The numbers that are in both.
    #[inline]
    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.min(other.hi))
    }

    /// The smallest interval that holds both.
    #[inline]
    #[must_use]
    pub fn hull(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) }
    }
}

impl Interval {
    /// Holds every number within `radius` of `centre`. It is the whole line if either is not finite.
    #[inline]
    pub(crate) fn around(centre: f64, radius: f64) -> Self {
        let (lo, hi) = (-round_sum_up(radius - centre), round_sum_up(radius + centre));
        if lo <= hi && centre.is_finite() { Self { lo, hi } } else { Self::ENTIRE }
    }

    /// The least absolute value.
    #[inline]
    pub(crate) fn mignitude(self) -> f64 {
        self.lo.max(-self.hi).max(0.0)
    }

    /// At least the distance from `centre` to any number of the interval.
    #[inline]
    pub(crate) fn radius_about(self, centre: f64) -> f64 {
        round_sum_up((self.hi - centre).max(centre - self.lo))
    }
}

/// A double at or above any real number that rounds to `nearest`.
#[inline]
pub(crate) fn round_up(nearest: f64) -> f64 {
    round_sum_up(nearest) + f64::MIN_POSITIVE
}

/// As [`round_up`], for a sum of two doubles. Those cannot underflow, so a zero stays a zero.
#[inline]
fn round_sum_up(nearest: f64) -> f64 {
    if nearest == f64::NEG_INFINITY { f64::MIN } else { nearest + nearest.abs() * f64::EPSILON }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self { lo: -round_sum_up(-self.lo - other.lo), hi: round_sum_up(self.hi + other.hi) }
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        if self == Self::ZERO || other == Self::ZERO {
            return Self::ZERO;
        }
        // `min` and `max` skip the NaN of 0·∞, and another corner then gives the bound.
        let [a, b, c, d] = [self.lo * other.lo, self.lo * other.hi, self.hi * other.lo, self.hi * other.hi];
        Self { lo: -round_up(-a.min(b).min(c.min(d))), hi: round_up(a.max(b).max(c.max(d))) }
    }
}

impl From<Interval> for crate::Domain {
    fn from(interval: Interval) -> Self {
        Self::exact(interval.lo, interval.hi)
    }
}

impl fmt::Display for Interval {
    /// Prints bounds that read back as the same doubles.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() { f.write_str("empty") } else { write!(f, "[{:?}, {:?}]", self.lo + 0.0, self.hi + 0.0) }
    }
}

impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
