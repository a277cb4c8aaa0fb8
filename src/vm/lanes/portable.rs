//! Plain Rust, for every other processor.

use super::{LANES, LaneSet, Lanes};

pub(crate) type Portable = [f64; LANES];

/// Defines primitives by what they do in lane `k`. They stay calls, which keeps the kernels small.
macro_rules! lane_by_lane {
    ($k:ident: $(fn $name:ident($($argument:ident: $type:ty),*) = $body:expr;)*) => {$(
        #[inline(never)]
        fn $name($($argument: $type),*) -> Self {
            std::array::from_fn(|$k| $body)
        }
    )*};
}

fn lanes_where(holds: impl Fn(usize) -> bool) -> LaneSet {
    (0..LANES).fold(0, |set, k| set | LaneSet::from(holds(k)) << k)
}

impl Lanes for Portable {
    type Mask = LaneSet;
    const WIDTH: usize = LANES;

    #[inline(never)]
    fn outlined<R>(code: impl FnOnce() -> R) -> R {
        code()
    }

    #[inline(never)]
    fn inlined_if_vectorised<R>(code: impl FnOnce() -> R) -> R {
        code()
    }

    fn splat(value: f64) -> Self {
        [value; LANES]
    }

    fn store(a: Self, to: &mut [f64]) {
        to[..LANES].copy_from_slice(&a);
    }

    lane_by_lane! { k:
        fn load(from: &[f64]) = from[k];
        fn add(a: Self, b: Self) = a[k] + b[k];
        fn sub(a: Self, b: Self) = a[k] - b[k];
        fn mul(a: Self, b: Self) = a[k] * b[k];
        fn div(a: Self, b: Self) = a[k] / b[k];
        fn mul_add(a: Self, b: Self, c: Self) = a[k].mul_add(b[k], c[k]);
        fn sqrt(a: Self) = a[k].sqrt();
        fn floor(a: Self) = a[k].floor();
        fn round(a: Self) = a[k].round_ties_even();
        fn min(a: Self, b: Self) = if a[k] < b[k] { a[k] } else { b[k] };
        fn max(a: Self, b: Self) = if a[k] > b[k] { a[k] } else { b[k] };
        fn and(a: Self, b: Self) = f64::from_bits(a[k].to_bits() & b[k].to_bits());
        fn or(a: Self, b: Self) = f64::from_bits(a[k].to_bits() | b[k].to_bits());
        fn xor(a: Self, b: Self) = f64::from_bits(a[k].to_bits() ^ b[k].to_bits());
        fn shift_to_exponent(a: Self) = f64::from_bits(a[k].to_bits() << 52);
        fn shift_from_exponent(a: Self) = f64::from_bits(a[k].to_bits() >> 52);
        fn select(mask: LaneSet, yes: Self, no: Self) = if mask >> k & 1 == 1 { yes[k] } else { no[k] };
        fn select_by_sign(sign: Self, set: Self, clear: Self) =
            if sign[k].is_sign_negative() { set[k] } else { clear[k] };
        fn keep(mask: LaneSet, a: Self) = if mask >> k & 1 == 1 { a[k] } else { 0.0 };
    }

    fn lt(a: Self, b: Self) -> LaneSet {
        lanes_where(|k| a[k] < b[k])
    }

    fn le(a: Self, b: Self) -> LaneSet {
        lanes_where(|k| a[k] <= b[k])
    }

    fn eq(a: Self, b: Self) -> LaneSet {
        lanes_where(|k| a[k] == b[k])
    }

    fn both(a: LaneSet, b: LaneSet) -> LaneSet {
        a & b
    }

    fn either(a: LaneSet, b: LaneSet) -> LaneSet {
        a | b
    }

    fn not(a: LaneSet) -> LaneSet {
        !a
    }

    fn to_set(mask: LaneSet) -> LaneSet {
        mask
    }

    fn from_set(set: LaneSet) -> LaneSet {
        set
    }
}
