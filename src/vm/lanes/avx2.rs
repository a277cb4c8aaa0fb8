//! AVX2 with FMA: two vectors of four doubles.

use std::arch::x86_64::*;

use super::pair::Pair;
use super::{LaneSet, Lanes};

pub(crate) type Avx2 = Pair<__m256d>;

#[inline(never)]
#[target_feature(enable = "avx2,fma")]
fn with_features<R>(code: impl FnOnce() -> R) -> R {
    code()
}

impl Lanes for __m256d {
    type Mask = Self;
    const WIDTH: usize = 4;

    #[inline(always)]
    fn outlined<R>(code: impl FnOnce() -> R) -> R {
        // SAFETY: this type is reached only through `with_lanes`, after AVX2 and FMA were detected.
        unsafe { with_features(code) }
    }

    intrinsics! {
        fn splat(value: f64) -> Self = _mm256_set1_pd(value);
        fn load(from: &[f64]) -> Self = _mm256_loadu_pd(from[..4].as_ptr());
        fn store(a: Self, to: &mut [f64]) -> () = _mm256_storeu_pd(to[..4].as_mut_ptr(), a);
        fn add(a: Self, b: Self) -> Self = _mm256_add_pd(a, b);
        fn sub(a: Self, b: Self) -> Self = _mm256_sub_pd(a, b);
        fn mul(a: Self, b: Self) -> Self = _mm256_mul_pd(a, b);
        fn div(a: Self, b: Self) -> Self = _mm256_div_pd(a, b);
        fn mul_add(a: Self, b: Self, c: Self) -> Self = _mm256_fmadd_pd(a, b, c);
        fn sqrt(a: Self) -> Self = _mm256_sqrt_pd(a);
        fn floor(a: Self) -> Self = _mm256_floor_pd(a);
        fn round(a: Self) -> Self = _mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(a);
        fn min(a: Self, b: Self) -> Self = _mm256_min_pd(a, b);
        fn max(a: Self, b: Self) -> Self = _mm256_max_pd(a, b);
        fn and(a: Self, b: Self) -> Self = _mm256_and_pd(a, b);
        fn or(a: Self, b: Self) -> Self = _mm256_or_pd(a, b);
        fn xor(a: Self, b: Self) -> Self = _mm256_xor_pd(a, b);
        fn shift_to_exponent(a: Self) -> Self = _mm256_castsi256_pd(_mm256_slli_epi64::<52>(_mm256_castpd_si256(a)));
        fn shift_from_exponent(a: Self) -> Self = _mm256_castsi256_pd(_mm256_srli_epi64::<52>(_mm256_castpd_si256(a)));
        fn lt(a: Self, b: Self) -> Self = _mm256_cmp_pd::<_CMP_LT_OQ>(a, b);
        fn le(a: Self, b: Self) -> Self = _mm256_cmp_pd::<_CMP_LE_OQ>(a, b);
        fn eq(a: Self, b: Self) -> Self = _mm256_cmp_pd::<_CMP_EQ_OQ>(a, b);
        fn select(mask: Self, yes: Self, no: Self) -> Self = _mm256_blendv_pd(no, yes, mask);
        fn select_by_sign(sign: Self, set: Self, clear: Self) -> Self = _mm256_blendv_pd(clear, set, sign);
        fn keep(mask: Self, a: Self) -> Self = _mm256_and_pd(mask, a);
        fn both(a: Self, b: Self) -> Self = _mm256_and_pd(a, b);
        fn either(a: Self, b: Self) -> Self = _mm256_or_pd(a, b);
        fn not(a: Self) -> Self = _mm256_xor_pd(a, _mm256_castsi256_pd(_mm256_set1_epi64x(-1)));
        fn to_set(mask: Self) -> LaneSet = _mm256_movemask_pd(mask) as LaneSet;
        fn from_set(set: LaneSet) -> Self = {
            let bits = _mm256_setr_epi64x(1, 2, 4, 8);
            _mm256_castsi256_pd(_mm256_cmpeq_epi64(_mm256_and_si256(_mm256_set1_epi64x(set.into()), bits), bits))
        };
    }
}
