//! Eight doubles at a time. Kernels are written once over [`Lanes`], and each back end supplies its primitives.
//!
//! Every primitive rounds to nearest, as IEEE 754 prescribes, so all back ends give the same bits.
//!
//! This is the only module of the engine with `unsafe` code. It rests on one rule: a back end's type is named only by
//! [`with_lanes`], for a [`Backend`] value, and such a value exists only if the processor can run it.
#![allow(unsafe_code)]

/// Implements primitives by intrinsics.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($argument: $type),*) -> $result {
            // SAFETY: this type is reached only through `with_lanes`, after its features were detected. Loads and
            // stores go through a slice that is cut to the vector's width first.
            unsafe { $body }
        }
    )*};
}

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
mod backend;
#[cfg(target_arch = "aarch64")]
pub(crate) mod neon;
mod pair;
pub(crate) mod portable;
mod reals;

pub use backend::Backend;
pub(crate) use backend::Instructions;
pub(crate) use reals::{Mask, Reals, Row};

/// How many boxes go through an instruction at once.
pub(crate) const LANES: usize = 8;

/// A set of lanes, one bit for each.
pub(crate) type LaneSet = u8;

/// The lanes of a set, in rising order.
#[inline]
pub(crate) fn lanes_of(mut set: LaneSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lane
    })
}

/// The set of the first `count` lanes.
#[inline]
pub(crate) const fn first_lanes(count: usize) -> LaneSet {
    if count >= LANES { LaneSet::MAX } else { (1 << count) - 1 }
}

/// The primitives of a vector of doubles. Kernels use them through [`Reals`], on vectors of [`LANES`] doubles.
pub(crate) trait Lanes: Copy {
    /// The outcome of a comparison in each lane.
    type Mask: Copy;
    /// How many doubles the vector holds.
    const WIDTH: usize;

    /// Runs `code` in a function of its own that may use this back end's instructions. Mark the closure and all that it
    /// calls `#[inline(always)]`: what is not inlined is compiled without those instructions.
    fn outlined<R>(code: impl FnOnce() -> R) -> R;

    /// Runs a piece of a kernel. A vector back end inlines it, and one that gains nothing by that keeps one copy.
    #[inline(always)]
    fn inlined_if_vectorised<R>(code: impl FnOnce() -> R) -> R {
        code()
    }

    fn splat(value: f64) -> Self;
    fn load(from: &[f64]) -> Self;
    fn store(a: Self, to: &mut [f64]);

    fn add(a: Self, b: Self) -> Self;
    fn sub(a: Self, b: Self) -> Self;
    fn mul(a: Self, b: Self) -> Self;
    fn div(a: Self, b: Self) -> Self;
    /// a·b + c, rounded once.
    fn mul_add(a: Self, b: Self, c: Self) -> Self;
    fn sqrt(a: Self) -> Self;
    fn floor(a: Self) -> Self;
    /// The nearest integer, ties to even.
    fn round(a: Self) -> Self;
    /// `a` if a < b, and otherwise `b`, also where either is NaN.
    fn min(a: Self, b: Self) -> Self;
    /// `a` if a > b, and otherwise `b`, also where either is NaN.
    fn max(a: Self, b: Self) -> Self;

    fn and(a: Self, b: Self) -> Self;
    fn or(a: Self, b: Self) -> Self;
    fn xor(a: Self, b: Self) -> Self;
    /// Shifts the bits left by 52, from the bottom of the mantissa into the exponent.
    fn shift_to_exponent(a: Self) -> Self;
    /// Shifts the bits right by 52.
    fn shift_from_exponent(a: Self) -> Self;

    fn lt(a: Self, b: Self) -> Self::Mask;
    fn le(a: Self, b: Self) -> Self::Mask;
    fn eq(a: Self, b: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// `set` where the sign bit of `sign` is set, and `clear` elsewhere.
    fn select_by_sign(sign: Self, set: Self, clear: Self) -> Self;
    /// `a` where the mask holds, and +0 elsewhere.
    fn keep(mask: Self::Mask, a: Self) -> Self;

    fn both(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn either(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn not(a: Self::Mask) -> Self::Mask;
    fn to_set(mask: Self::Mask) -> LaneSet;
    fn from_set(set: LaneSet) -> Self::Mask;
}

/// Evaluates an expression with `L` standing for a back end's type: `with_lanes!(backend, L => pass::<L>(frame))`.
macro_rules! with_lanes {
    ($backend:expr, $lanes:ident => $body:expr) => {
        match $backend.instructions() {
            #[cfg(target_arch = "x86_64")]
            $crate::vm::lanes::Instructions::Avx2 => {
                type $lanes = $crate::vm::lanes::avx2::Avx2;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::vm::lanes::Instructions::Avx512 => {
                type $lanes = $crate::vm::lanes::avx512::Avx512;
                $body
            }
            #[cfg(target_arch = "aarch64")]
            $crate::vm::lanes::Instructions::Neon => {
                type $lanes = $crate::vm::lanes::neon::Neon;
                $body
            }
            $crate::vm::lanes::Instructions::Portable => {
                type $lanes = $crate::vm::lanes::portable::Portable;
                $body
            }
        }
    };
}

/// Compiles a block once for each back end, with that back end's instructions: `vectorised!(L, { … })`.
macro_rules! vectorised {
    ($lanes:ty, $body:expr) => {
        <$lanes as $crate::vm::lanes::Lanes>::outlined(
            #[inline(always)]
            || $body,
        )
    };
}

/// Marks the body of a function that many kernels call. Its copies would be most of the portable back end's code.
macro_rules! inlined_if_vectorised {
    ($lanes:ty, $body:expr) => {
        <$lanes as $crate::vm::lanes::Lanes>::inlined_if_vectorised(
            #[inline(always)]
            || $body,
        )
    };
}

pub(crate) use {inlined_if_vectorised, vectorised, with_lanes};
