//! NEON: four vectors of two doubles.

use std::arch::aarch64::{
    vreinterpretq_f64_u64 as from_bits, vreinterpretq_s64_f64 as to_signed, vreinterpretq_u64_f64 as to_bits, *,
};

use super::pair::Pair;
use super::{LaneSet, Lanes};

pub(crate) type Neon = Pair<Pair<float64x2_t>>;

const LANE_BITS: [u64; 2] = [1, 2];

impl Lanes for float64x2_t {
    type Mask = uint64x2_t;
    const WIDTH: usize = 2;

    #[inline(never)]
    fn outlined<R>(code: impl FnOnce() -> R) -> R {
        code()
    }

    intrinsics! {
        fn splat(value: f64) -> Self = vdupq_n_f64(value);
        fn load(from: &[f64]) -> Self = vld1q_f64(from[..2].as_ptr());
        fn store(a: Self, to: &mut [f64]) -> () = vst1q_f64(to[..2].as_mut_ptr(), a);
        fn add(a: Self, b: Self) -> Self = vaddq_f64(a, b);
        fn sub(a: Self, b: Self) -> Self = vsubq_f64(a, b);
        fn mul(a: Self, b: Self) -> Self = vmulq_f64(a, b);
        fn div(a: Self, b: Self) -> Self = vdivq_f64(a, b);
        fn mul_add(a: Self, b: Self, c: Self) -> Self = vfmaq_f64(c, a, b);
        fn sqrt(a: Self) -> Self = vsqrtq_f64(a);
        fn floor(a: Self) -> Self = vrndmq_f64(a);
        fn round(a: Self) -> Self = vrndnq_f64(a);
        // NEON's own minimum and maximum treat NaN in another way than the kernels need.
        fn min(a: Self, b: Self) -> Self = vbslq_f64(vcltq_f64(a, b), a, b);
        fn max(a: Self, b: Self) -> Self = vbslq_f64(vcgtq_f64(a, b), a, b);
        fn and(a: Self, b: Self) -> Self = from_bits(vandq_u64(to_bits(a), to_bits(b)));
        fn or(a: Self, b: Self) -> Self = from_bits(vorrq_u64(to_bits(a), to_bits(b)));
        fn xor(a: Self, b: Self) -> Self = from_bits(veorq_u64(to_bits(a), to_bits(b)));
        fn shift_to_exponent(a: Self) -> Self = from_bits(vshlq_n_u64::<52>(to_bits(a)));
        fn shift_from_exponent(a: Self) -> Self = from_bits(vshrq_n_u64::<52>(to_bits(a)));
        fn lt(a: Self, b: Self) -> uint64x2_t = vcltq_f64(a, b);
        fn le(a: Self, b: Self) -> uint64x2_t = vcleq_f64(a, b);
        fn eq(a: Self, b: Self) -> uint64x2_t = vceqq_f64(a, b);
        fn select(mask: uint64x2_t, yes: Self, no: Self) -> Self = vbslq_f64(mask, yes, no);
        fn select_by_sign(sign: Self, set: Self, clear: Self) -> Self =
            vbslq_f64(vcltzq_s64(to_signed(sign)), set, clear);
        fn keep(mask: uint64x2_t, a: Self) -> Self = from_bits(vandq_u64(mask, to_bits(a)));
        fn both(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t = vandq_u64(a, b);
        fn either(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t = vorrq_u64(a, b);
        fn not(a: uint64x2_t) -> uint64x2_t = vceqzq_u64(a);
        fn to_set(mask: uint64x2_t) -> LaneSet = vaddvq_u64(vandq_u64(mask, vld1q_u64(LANE_BITS.as_ptr()))) as LaneSet;
        fn from_set(set: LaneSet) -> uint64x2_t = vtstq_u64(vdupq_n_u64(set.into()), vld1q_u64(LANE_BITS.as_ptr()));
    }
}
