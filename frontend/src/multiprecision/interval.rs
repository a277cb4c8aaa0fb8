//! The intervals, and their algebraic operations.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{BitTest, DivEuclid, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::Number;
use crate::enclosure::Enclosure;

/// The numbers from lo·2ᵉ to hi·2ᵉ. It is bounded and not empty.
///
/// An operation keeps as many bits as the more precise of its operands.
#[derive(Clone, Debug)]
pub struct BigInterval {
    lo: IBig,
    hi: IBig,
    exponent: i64,
    bits: i64,
}

/// ⌊x·2^shift⌋.
fn floor_shifted(x: &IBig, shift: i64) -> IBig {
    let distance = shift.unsigned_abs() as usize;
    match x.trailing_zeros() {
        None => IBig::ZERO,
        Some(_) if shift >= 0 => x << distance,
        Some(zeros) if *x < IBig::ZERO => -IBig::from(x.unsigned_abs() >> distance) - u8::from(zeros < distance),
        Some(_) => x >> distance,
    }
}

fn length(x: &IBig) -> i64 {
    x.unsigned_abs().bit_len() as i64
}

impl BigInterval {
    fn rounded(lo: IBig, hi: IBig, exponent: i64, bits: i64) -> Self {
        let excess = length(&lo).max(length(&hi)) - bits;
        let exact = Self { exponent: if lo.is_zero() && hi.is_zero() { 0 } else { exponent }, lo, hi, bits };
        if excess <= 0 {
            return exact;
        }
        let [lo, hi] = exact.ends_at(exponent + excess);
        Self { lo, hi, exponent: exponent + excess, bits }
    }

    /// An interval around an exact number.
    pub fn new(number: &Number, bits: i64) -> Self {
        let whole = |x: IBig| Self::rounded(x.clone(), x, 0, bits);
        whole(number.numerator().clone()).divide(&whole(number.denominator().clone().into())).expect("it is positive")
    }

    /// An interval around the numbers between two doubles, if both are finite.
    pub fn between(lo: f64, hi: f64, bits: i64) -> Option<Self> {
        let end = |x: f64| Some(Self::new(&x.try_into().ok()?, bits));
        Some(end(lo)?.hull(&end(hi)?))
    }

    pub(super) fn integer(value: i64) -> Self {
        Self::rounded(value.into(), value.into(), 0, i64::BITS.into())
    }

    /// The same numbers, or a few more, with another precision.
    #[must_use]
    pub fn with_bits(&self, bits: i64) -> Self {
        Self::rounded(self.lo.clone(), self.hi.clone(), self.exponent, bits)
    }

    pub(super) fn bits(&self) -> i64 {
        self.bits
    }

    /// Its ends in units of 2^exponent, rounded outward.
    fn ends_at(&self, exponent: i64) -> [IBig; 2] {
        [floor_shifted(&self.lo, self.exponent - exponent), -floor_shifted(&-&self.hi, self.exponent - exponent)]
    }

    /// Combines the ends of two intervals, in a unit that is fine enough for the precision of the result.
    fn aligned(&self, other: &Self, combine: impl FnOnce([IBig; 2], [IBig; 2]) -> [IBig; 2]) -> Self {
        let bits = self.bits.max(other.bits);
        let finest = self.order().max(other.order()).map_or(0, |order| order - bits - 2);
        let exponent = self.exponent.min(other.exponent).max(finest);
        let [lo, hi] = combine(self.ends_at(exponent), other.ends_at(exponent));
        Self::rounded(lo, hi, exponent, bits)
    }

    /// The least k for which all its numbers are below 2ᵏ in size. Zero alone has none.
    pub fn order(&self) -> Option<i64> {
        Some(length(&self.lo).max(length(&self.hi))).filter(|&length| length > 0).map(|length| length + self.exponent)
    }

    /// The [`order`](Self::order) of its width.
    pub fn order_of_width(&self) -> Option<i64> {
        (self.lo != self.hi).then(|| length(&(&self.hi - &self.lo)) + self.exponent)
    }

    /// Whether every number of it is above zero.
    pub fn is_positive(&self) -> bool {
        self.lo > IBig::ZERO
    }

    /// Whether every number of it is below zero.
    pub fn is_negative(&self) -> bool {
        self.hi < IBig::ZERO
    }

    /// Whether no number of it is above zero.
    pub fn is_at_most_zero(&self) -> bool {
        self.hi <= IBig::ZERO
    }

    /// Whether zero is one of its numbers.
    pub fn holds_zero(&self) -> bool {
        !self.is_positive() && !self.is_negative()
    }

    /// Its ends, exactly. Their size in memory follows their exponent.
    pub fn ends(&self) -> [Number; 2] {
        let unit = UBig::ONE << (-self.exponent).max(0) as usize;
        self.ends_at(self.exponent.min(0)).map(|end| Number::from_parts(end, unit.clone()))
    }

    /// An interval of doubles that holds it.
    pub fn enclosure(&self) -> Enclosure {
        let Self { lo, hi, exponent, .. } = self.with_bits(i64::from(f64::MANTISSA_DIGITS) - 1);
        let [lo, hi] = [lo, hi].map(|end| i64::try_from(end).expect("it has 53 bits at most") as f64);
        let unit = Enclosure::point(2.0).power(exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32).value;
        Enclosure::new(lo, hi) * unit
    }

    /// One of its numbers, at or next to the middle.
    #[must_use]
    pub fn middle(&self) -> Self {
        let sum = &self.lo + &self.hi;
        Self { lo: sum.clone(), hi: sum, exponent: self.exponent - 1, bits: self.bits }
    }

    /// Its numbers times 2^shift.
    #[must_use]
    pub fn shifted(&self, shift: i64) -> Self {
        Self { exponent: self.exponent + shift, ..self.clone() }
    }

    /// Holds both.
    #[must_use]
    pub fn hull(&self, other: &Self) -> Self {
        self.aligned(other, |[a, b], [c, d]| [a.min(c), b.max(d)])
    }

    /// Holds the numbers that are in both. There is none only if they have none in common.
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        Some(self.aligned(other, |[a, b], [c, d]| [a.max(c), b.min(d)])).filter(|common| common.lo <= common.hi)
    }

    pub(super) fn max(&self, other: &Self) -> Self {
        self.aligned(other, |[a, b], [c, d]| [a.max(c), b.max(d)])
    }

    pub(super) fn abs(&self) -> Self {
        let lo = self.lo.clone().max(-&self.hi).max(IBig::ZERO);
        Self { lo, hi: self.hi.clone().max(-&self.lo), ..*self }
    }

    pub(super) fn sign(&self) -> Self {
        Self::rounded(self.lo.signum(), self.hi.signum(), 0, self.bits)
    }

    pub(super) fn floor(&self) -> Self {
        let exponent = self.exponent.max(0);
        let [lo, hi] = [&self.lo, &self.hi].map(|end| floor_shifted(end, self.exponent - exponent));
        Self::rounded(lo, hi, exponent, self.bits)
    }

    pub(super) fn sqr(&self) -> Self {
        let size = self.abs();
        Self::rounded(size.lo.sqr().into(), size.hi.sqr().into(), 2 * self.exponent, self.bits)
    }

    /// There is no quotient by an interval that holds zero.
    pub(super) fn divide(&self, other: &Self) -> Option<Self> {
        if !other.is_positive() {
            return other.is_negative().then(|| (-self).divide(&-other))?;
        }
        let bits = self.bits.max(other.bits);
        let shift = (bits + 2 + length(&other.hi) - length(&self.lo).max(length(&self.hi))).max(0);
        let least =
            |top: &IBig| (top << shift as usize).div_euclid(if *top < IBig::ZERO { &other.lo } else { &other.hi });
        Some(Self::rounded(least(&self.lo), -least(&-&self.hi), self.exponent - other.exponent - shift, bits))
    }

    pub(super) fn sqrt(&self) -> Option<Self> {
        let exponent = self.order().map_or(0, |order| order / 2 - self.bits);
        let [lo, hi] = self.ends_at(2 * exponent).map(|end| end.max(IBig::ZERO).unsigned_abs());
        let below = hi.sqrt();
        let above = if below.sqr() == hi { below } else { below + 1u8 };
        (!self.is_negative()).then(|| Self::rounded(lo.sqrt().into(), above.into(), exponent, self.bits))
    }

    pub(super) fn power(&self, exponent: i32) -> Option<Self> {
        let count = exponent.unsigned_abs();
        let step = |power: Self, bit: u32| if count >> bit & 1 == 1 { &power.sqr() * self } else { power.sqr() };
        let power = (0..u32::BITS - count.leading_zeros()).rev().fold(Self::integer(1), step);
        if exponent < 0 { Self::integer(1).divide(&power) } else { Some(power) }
    }
}

impl Neg for &BigInterval {
    type Output = BigInterval;
    fn neg(self) -> BigInterval {
        BigInterval { lo: -&self.hi, hi: -&self.lo, ..*self }
    }
}

impl Add for &BigInterval {
    type Output = BigInterval;
    fn add(self, other: Self) -> BigInterval {
        self.aligned(other, |[a, b], [c, d]| [a + c, b + d])
    }
}

impl Sub for &BigInterval {
    type Output = BigInterval;
    fn sub(self, other: Self) -> BigInterval {
        self.aligned(other, |[a, b], [c, d]| [a - d, b - c])
    }
}

impl Mul for &BigInterval {
    type Output = BigInterval;
    fn mul(self, other: Self) -> BigInterval {
        let mut corners = [&self.lo * &other.lo, &self.lo * &other.hi, &self.hi * &other.lo, &self.hi * &other.hi];
        corners.sort_unstable();
        let [lo, _, _, hi] = corners;
        BigInterval::rounded(lo, hi, self.exponent + other.exponent, self.bits.max(other.bits))
    }
}
