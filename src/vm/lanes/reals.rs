//! Operators over the primitives, so that kernels read as arithmetic.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::{LANES, LaneSet, Lanes};

/// One double for each lane, in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub(crate) struct Row(pub [f64; LANES]);

/// One double for each lane, in vector registers.
#[derive(Clone, Copy)]
pub(crate) struct Reals<L>(L);

/// One truth value for each lane.
#[derive(Clone, Copy)]
pub(crate) struct Mask<L: Lanes>(L::Mask);

impl<L: Lanes> From<f64> for Reals<L> {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self(L::splat(value))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $primitive:ident,)*) => {$(
        impl<L: Lanes, Other: Into<Self>> $trait<Other> for Reals<L> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Other) -> Self {
                Self(L::$primitive(self.0, other.into().0))
            }
        }
    )*};
}

operators! { Add add add, Sub sub sub, Mul mul mul, Div div div, BitAnd bitand and, BitOr bitor or, }

impl<L: Lanes> Neg for Reals<L> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(L::xor(self.0, L::splat(-0.0)))
    }
}

macro_rules! methods {
    ($($(#[$doc:meta])* fn $name:ident($this:ident $(, $argument:ident)*) -> $result:ty = $body:expr;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub(crate) fn $name(self $(, $argument: impl Into<Self>)*) -> $result {
            let $this = self.0;
            $(let $argument = $argument.into().0;)*
            $body
        }
    )*};
}

impl<L: Lanes> Reals<L> {
    #[inline(always)]
    pub(crate) fn splat(value: f64) -> Self {
        value.into()
    }

    #[inline(always)]
    pub(crate) fn load(row: &Row) -> Self {
        Self(L::load(&row.0))
    }

    #[inline(always)]
    pub(crate) fn store(self, row: &mut Row) {
        L::store(self.0, &mut row.0);
    }

    #[inline(always)]
    pub(crate) fn to_row(self) -> Row {
        let mut row = Row::default();
        self.store(&mut row);
        row
    }

    /// The sum of the lanes, in an order that is the same on every back end.
    #[inline(always)]
    pub(crate) fn total(self) -> f64 {
        let [a, b, c, d, e, f, g, h] = self.to_row().0;
        ((a + e) + (c + g)) + ((b + f) + (d + h))
    }

    methods! {
        /// self·b + c, rounded once.
        fn mul_add(a, b, c) -> Self = Self(L::mul_add(a, b, c));
        fn sqrt(a) -> Self = Self(L::sqrt(a));
        fn floor(a) -> Self = Self(L::floor(a));
        fn round(a) -> Self = Self(L::round(a));
        fn abs(a) -> Self = Self(a) & f64::from_bits(u64::MAX >> 1);
        /// Negated where `b` has its sign bit set.
        fn times_sign_of(a, b) -> Self = Self(L::xor(a, L::and(b, L::splat(-0.0))));
        /// The lesser, and `b` where either is NaN.
        fn min(a, b) -> Self = Self(L::min(a, b));
        /// The greater, and `b` where either is NaN.
        fn max(a, b) -> Self = Self(L::max(a, b));
        fn shift_to_exponent(a) -> Self = Self(L::shift_to_exponent(a));
        fn shift_from_exponent(a) -> Self = Self(L::shift_from_exponent(a));
        /// `set` where the sign bit is set, and `clear` elsewhere.
        fn select_by_sign(a, set, clear) -> Self = Self(L::select_by_sign(a, set, clear));
        fn lt(a, b) -> Mask<L> = Mask(L::lt(a, b));
        fn le(a, b) -> Mask<L> = Mask(L::le(a, b));
        fn gt(a, b) -> Mask<L> = Mask(L::lt(b, a));
        fn ge(a, b) -> Mask<L> = Mask(L::le(b, a));
        fn eq(a, b) -> Mask<L> = Mask(L::eq(a, b));
    }
}

impl<L: Lanes> Mask<L> {
    #[inline(always)]
    pub(crate) fn from_set(set: LaneSet) -> Self {
        Self(L::from_set(set))
    }

    #[inline(always)]
    pub(crate) fn to_set(self) -> LaneSet {
        L::to_set(self.0)
    }

    #[inline(always)]
    pub(crate) fn select(self, yes: impl Into<Reals<L>>, no: impl Into<Reals<L>>) -> Reals<L> {
        Reals(L::select(self.0, yes.into().0, no.into().0))
    }

    /// `value` where the mask holds, and +0 elsewhere.
    #[inline(always)]
    pub(crate) fn keep(self, value: impl Into<Reals<L>>) -> Reals<L> {
        Reals(L::keep(self.0, value.into().0))
    }
}

impl<L: Lanes> BitAnd for Mask<L> {
    type Output = Self;
    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(L::both(self.0, other.0))
    }
}

impl<L: Lanes> BitOr for Mask<L> {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(L::either(self.0, other.0))
    }
}

impl<L: Lanes> Not for Mask<L> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(L::not(self.0))
    }
}
