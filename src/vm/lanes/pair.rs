//! Two vectors as one of twice the width. Their independent instructions hide each other's latency.

use super::{LaneSet, Lanes};

#[derive(Clone, Copy)]
pub(crate) struct Pair<V>(V, V);

macro_rules! on_both_halves {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name($($argument: $type),*) -> $result {
            Pair(V::$name($($argument.0),*), V::$name($($argument.1),*))
        }
    )*};
}

impl<V: Lanes> Lanes for Pair<V> {
    type Mask = Pair<V::Mask>;
    const WIDTH: usize = 2 * V::WIDTH;

    #[inline(always)]
    fn outlined<R>(code: impl FnOnce() -> R) -> R {
        V::outlined(code)
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Pair(V::splat(value), V::splat(value))
    }

    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        Pair(V::load(from), V::load(&from[V::WIDTH..]))
    }

    #[inline(always)]
    fn store(a: Self, to: &mut [f64]) {
        V::store(a.0, to);
        V::store(a.1, &mut to[V::WIDTH..]);
    }

    #[inline(always)]
    fn to_set(mask: Self::Mask) -> LaneSet {
        V::to_set(mask.0) | V::to_set(mask.1) << V::WIDTH
    }

    #[inline(always)]
    fn from_set(set: LaneSet) -> Self::Mask {
        Pair(V::from_set(set), V::from_set(set >> V::WIDTH))
    }

    on_both_halves! {
        fn add(a: Self, b: Self) -> Self;
        fn sub(a: Self, b: Self) -> Self;
        fn mul(a: Self, b: Self) -> Self;
        fn div(a: Self, b: Self) -> Self;
        fn mul_add(a: Self, b: Self, c: Self) -> Self;
        fn sqrt(a: Self) -> Self;
        fn floor(a: Self) -> Self;
        fn round(a: Self) -> Self;
        fn min(a: Self, b: Self) -> Self;
        fn max(a: Self, b: Self) -> Self;
        fn and(a: Self, b: Self) -> Self;
        fn or(a: Self, b: Self) -> Self;
        fn xor(a: Self, b: Self) -> Self;
        fn shift_to_exponent(a: Self) -> Self;
        fn shift_from_exponent(a: Self) -> Self;
        fn lt(a: Self, b: Self) -> Self::Mask;
        fn le(a: Self, b: Self) -> Self::Mask;
        fn eq(a: Self, b: Self) -> Self::Mask;
        fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
        fn select_by_sign(sign: Self, set: Self, clear: Self) -> Self;
        fn keep(mask: Self::Mask, a: Self) -> Self;
        fn both(a: Self::Mask, b: Self::Mask) -> Self::Mask;
        fn either(a: Self::Mask, b: Self::Mask) -> Self::Mask;
        fn not(a: Self::Mask) -> Self::Mask;
    }
}
