//! AVX-512 (F and DQ): one vector of eight doubles.

use std::arch::x86_64::*;

use super::{LaneSet, Lanes};

pub(crate) type Avx512 = __m512d;

#[inline(never)]
#[target_feature(enable = "avx512f,avx512dq")]
fn with_features<R>(code: impl FnOnce() -> R) -> R {
    code()
}

impl Lanes for __m512d {
    type Mask = __mmask8;
    const WIDTH: usize = 8;

    #[inline(always)]
    fn outlined<R>(code: impl FnOnce() -> R) -> R {
        // SAFETY: this type is reached only through `with_lanes`, after AVX-512 F and DQ were detected.
        unsafe { with_features(code) }
    }

    intrinsics! {
        fn splat(value: f64) -> Self = _mm512_set1_pd(value);
        fn load(from: &[f64]) -> Self = _mm512_loadu_pd(from[..8].as_ptr());
        fn store(a: Self, to: &mut [f64]) -> () = _mm512_storeu_pd(to[..8].as_mut_ptr(), a);
        fn add(a: Self, b: Self) -> Self = _mm512_add_pd(a, b);
        fn sub(a: Self, b: Self) -> Self = _mm512_sub_pd(a, b);
        fn mul(a: Self, b: Self) -> Self = _mm512_mul_pd(a, b);
        fn div(a: Self, b: Self) -> Self = _mm512_div_pd(a, b);
        fn mul_add(a: Self, b: Self, c: Self) -> Self = _mm512_fmadd_pd(a, b, c);
        fn sqrt(a: Self) -> Self = _mm512_sqrt_pd(a);
        fn floor(a: Self) -> Self = _mm512_roundscale_pd::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(a);
        fn round(a: Self) -> Self = _mm512_roundscale_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(a);
        fn min(a: Self, b: Self) -> Self = _mm512_min_pd(a, b);
        fn max(a: Self, b: Self) -> Self = _mm512_max_pd(a, b);
        fn and(a: Self, b: Self) -> Self = _mm512_and_pd(a, b);
        fn or(a: Self, b: Self) -> Self = _mm512_or_pd(a, b);
        fn xor(a: Self, b: Self) -> Self = _mm512_xor_pd(a, b);
        fn shift_to_exponent(a: Self) -> Self = _mm512_castsi512_pd(_mm512_slli_epi64::<52>(_mm512_castpd_si512(a)));
        fn shift_from_exponent(a: Self) -> Self = _mm512_castsi512_pd(_mm512_srli_epi64::<52>(_mm512_castpd_si512(a)));
        fn lt(a: Self, b: Self) -> __mmask8 = _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b);
        fn le(a: Self, b: Self) -> __mmask8 = _mm512_cmp_pd_mask::<_CMP_LE_OQ>(a, b);
        fn eq(a: Self, b: Self) -> __mmask8 = _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(a, b);
        fn select(mask: __mmask8, yes: Self, no: Self) -> Self = _mm512_mask_blend_pd(mask, no, yes);
        fn select_by_sign(sign: Self, set: Self, clear: Self) -> Self =
            _mm512_mask_blend_pd(_mm512_movepi64_mask(_mm512_castpd_si512(sign)), clear, set);
        fn keep(mask: __mmask8, a: Self) -> Self = _mm512_maskz_mov_pd(mask, a);
        fn both(a: __mmask8, b: __mmask8) -> __mmask8 = _kand_mask8(a, b);
        fn either(a: __mmask8, b: __mmask8) -> __mmask8 = _kor_mask8(a, b);
        fn not(a: __mmask8) -> __mmask8 = _knot_mask8(a);
        fn to_set(mask: __mmask8) -> LaneSet = _cvtmask8_u32(mask) as LaneSet;
        fn from_set(set: LaneSet) -> __mmask8 = _cvtu32_mask8(set.into());
    }
}
