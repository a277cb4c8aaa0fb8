//! Complex numbers in floating point: one alone, and one for each lane.

use std::ops::{Add, Mul, Neg, Sub};

use crate::vm::lanes::{LANES, Lanes, Mask, Reals, Row};

/// Rigour needs both. The first covers the roundings of a modulus, and the second the underflow of its squares.
const MODULUS_GROWTH: f64 = 1.0 + 4.0 * f64::EPSILON;
const MODULUS_FLOOR: f64 = 1e-150;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Complex {
    pub re: f64,
    pub im: f64,
}

impl Complex {
    pub(crate) const ONE: Self = Self::real(1.0);

    pub(crate) const fn real(re: f64) -> Self {
        Self { re, im: 0.0 }
    }

    /// The point that lies this share of the way around the unit circle.
    pub(crate) fn turn(share: f64) -> Self {
        let (im, re) = pxfm::f_sincospi(2.0 * share);
        Self { re, im }
    }

    /// The square of the modulus.
    pub(crate) fn norm(self) -> f64 {
        self.re * self.re + self.im * self.im
    }

    pub(crate) fn reciprocal(self) -> Self {
        Self { re: self.re / self.norm(), im: -self.im / self.norm() }
    }
}

impl Sub for Complex {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Complex {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}

/// One complex number for each lane, in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ComplexRow {
    pub re: Row,
    pub im: Row,
}

impl ComplexRow {
    #[inline(always)]
    pub(crate) const fn splat(value: Complex) -> Self {
        Self { re: Row([value.re; LANES]), im: Row([value.im; LANES]) }
    }

    #[inline(always)]
    pub(crate) fn lane(&self, lane: usize) -> Complex {
        Complex { re: self.re.0[lane], im: self.im.0[lane] }
    }

    #[inline(always)]
    pub(crate) fn set_lane(&mut self, lane: usize, value: Complex) {
        (self.re.0[lane], self.im.0[lane]) = (value.re, value.im);
    }

    #[inline(always)]
    pub(crate) fn load<L: Lanes>(&self) -> Complexes<L> {
        Complexes { re: Reals::load(&self.re), im: Reals::load(&self.im) }
    }

    #[inline(always)]
    pub(crate) fn store<L: Lanes>(&mut self, value: Complexes<L>) {
        value.re.store(&mut self.re);
        value.im.store(&mut self.im);
    }
}

/// One complex number for each lane, in vector registers.
#[derive(Clone, Copy)]
pub(crate) struct Complexes<L> {
    pub re: Reals<L>,
    pub im: Reals<L>,
}

impl<L: Lanes> Complexes<L> {
    #[inline(always)]
    pub(crate) fn real(re: impl Into<Reals<L>>) -> Self {
        Self { re: re.into(), im: 0.0.into() }
    }

    /// It adds, since the compiler turns a blend that goes back to memory into a masked store, which is slow on AMD.
    #[inline(always)]
    pub(crate) fn select(mask: Mask<L>, yes: Self, no: Self) -> Self {
        Self { re: mask.keep(yes.re) + (!mask).keep(no.re), im: mask.keep(yes.im) + (!mask).keep(no.im) }
    }

    /// The square of the modulus.
    #[inline(always)]
    pub(crate) fn norm(self) -> Reals<L> {
        self.re.mul_add(self.re, self.im * self.im)
    }

    /// At least the modulus, or NaN.
    #[inline(always)]
    pub(crate) fn modulus_up(self) -> Reals<L> {
        self.norm().sqrt().mul_add(MODULUS_GROWTH, MODULUS_FLOOR)
    }

    #[inline(always)]
    pub(crate) fn reciprocal(self) -> Self {
        Self { re: self.re, im: -self.im }.scaled(Reals::splat(1.0) / self.norm())
    }

    #[inline(always)]
    pub(crate) fn scaled(self, factor: Reals<L>) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// self·factor + sum, with one rounding in each part.
    #[inline(always)]
    pub(crate) fn scaled_add(self, factor: Reals<L>, sum: Self) -> Self {
        Self { re: self.re.mul_add(factor, sum.re), im: self.im.mul_add(factor, sum.im) }
    }

    /// self·other + sum, with two roundings in each part.
    #[inline(always)]
    pub(crate) fn mul_add(self, other: Self, sum: Self) -> Self {
        Self {
            re: other.im.mul_add(-self.im, other.re.mul_add(self.re, sum.re)),
            im: other.re.mul_add(self.im, other.im.mul_add(self.re, sum.im)),
        }
    }
}

impl<L: Lanes> Add for Complexes<L> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<L: Lanes> Sub for Complexes<L> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<L: Lanes> Neg for Complexes<L> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<L: Lanes> Mul for Complexes<L> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { re: self.re.mul_add(other.re, -(self.im * other.im)), im: self.re.mul_add(other.im, self.im * other.re) }
    }
}
