//! One operator on one interval, for the proofs that walk an expression themselves.
//!
//! Sums, products, quotients and square roots are rounded only where they are inexact, so that a claim that holds
//! with equality can be proved. The other operators go through the kernels.

use boxwood_isa::{Binary, Unary};

use super::kernel::{self, Image, Intervals, Packed};
use super::lanes::{Lanes, with_lanes};
use crate::{Backend, Evaluation, Interval};

/// The residual of a product or quotient is a double if no number in it is smaller than this. Rigour needs it.
const FAR_FROM_UNDERFLOW: f64 = 1e-280;

pub(crate) fn sum(a: Interval, b: Interval) -> Interval {
    Interval::new(-sum_up(-a.lo(), -b.lo()), sum_up(a.hi(), b.hi()))
}

/// The least double at or above a + b.
pub(crate) fn sum_up(a: f64, b: f64) -> f64 {
    let (nearest, (large, small)) = (a + b, if a.abs() >= b.abs() { (a, b) } else { (b, a) });
    // Dekker's residual is exact. It is NaN only if an operand is infinite, and then so is the true sum.
    let residual = small - (nearest - large);
    if residual > 0.0 { nearest.next_up() } else { nearest }
}

pub(crate) fn unary(operator: Unary, x: Interval) -> Evaluation {
    let square = |x: f64| rounded_product(x, x);
    let root = |x: f64| rounded(x.sqrt(), -x.sqrt().mul_add(x.sqrt(), -x), [x]);
    match operator {
        Unary::Sqr if x.is_bounded() => {
            smooth(Interval::new(square(x.lo().max(-x.hi()).max(0.0)).lo().max(0.0), square(x.magnitude()).hi()))
        }
        Unary::Sqrt if x.is_bounded() && x.lo() >= 0.0 => smooth(root(x.lo()).hull(root(x.hi()))),
        _ => with_lanes!(Backend::fastest(), L => first_lane(kernel::unary::forward::<L>(operator, splat(x)))),
    }
}

pub(crate) fn binary(operator: Binary, a: Interval, b: Interval) -> Evaluation {
    let corners = |at: fn(f64, f64) -> Interval| {
        smooth(at(a.lo(), b.lo()).hull(at(a.lo(), b.hi())).hull(at(a.hi(), b.lo())).hull(at(a.hi(), b.hi())))
    };
    match operator {
        Binary::Mul if a.is_bounded() && b.is_bounded() => corners(rounded_product),
        Binary::Div if a.is_bounded() && b.is_bounded() && !b.contains(0.0) => corners(rounded_quotient),
        _ => {
            with_lanes!(Backend::fastest(), L => first_lane(kernel::binary::forward::<L>(operator, splat(a), splat(b))))
        }
    }
}

pub(crate) fn power(x: Interval, exponent: i32) -> Evaluation {
    match exponent {
        1 => smooth(x),
        2 => unary(Unary::Sqr, x),
        _ => with_lanes!(Backend::fastest(), L => first_lane(kernel::power::forward::<L>(splat(x), exponent))),
    }
}

/// The real root of an odd degree.
pub(crate) fn odd_root(x: Interval, degree: i32) -> Interval {
    with_lanes!(Backend::fastest(), L => {
        first_lane(Image::total(kernel::power::reverse::<L>(splat(x), splat(Interval::ENTIRE), degree))).value
    })
}

fn rounded_product(a: f64, b: f64) -> Interval {
    rounded(a * b, a.mul_add(b, -(a * b)), [a, b])
}

fn rounded_quotient(a: f64, b: f64) -> Interval {
    rounded(a / b, -(a / b).mul_add(b, -a) * b.signum(), [a])
}

/// The doubles around a result, from the sign of what it exceeds `nearest` by. It is zero if one of its `factors` is.
fn rounded<const N: usize>(nearest: f64, residual: f64, factors: [f64; N]) -> Interval {
    if factors.contains(&0.0) {
        return Interval::ZERO;
    }
    let is_reliable = nearest.is_finite() && factors.iter().chain([&nearest]).all(|x| x.abs() > FAR_FROM_UNDERFLOW);
    let lo = if is_reliable && residual >= 0.0 { nearest } else { nearest.next_down() };
    Interval::new(lo, if is_reliable && residual <= 0.0 { nearest } else { nearest.next_up() })
}

/// The evaluation of something that is defined and continuous.
pub(crate) fn smooth(value: Interval) -> Evaluation {
    Evaluation { value, defined: true, continuous: true }
}

fn splat<L: Lanes>(x: Interval) -> Intervals<L> {
    L::outlined(|| Packed::splat(x).load())
}

fn first_lane<L: Lanes>(image: Image<L>) -> Evaluation {
    let mut value = Packed::default();
    L::outlined(|| value.store(image.value));
    Evaluation::of_lane(&value, image.flags, 0)
}

#[cfg(test)]
mod tests {
    use boxwood_frontend::Number;
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    use proptest::prelude::*;

    use super::*;

    /// Whether an interval holds a number, and is at most two doubles wide.
    fn is_tight_around(interval: Interval, exact: &Number) -> bool {
        let is_below = |x: f64| Number::try_from(x).map_or(x < 0.0, |x| x <= *exact);
        let is_above = |x: f64| Number::try_from(x).map_or(x > 0.0, |x| x >= *exact);
        is_below(interval.lo()) && is_above(interval.hi()) && interval.hi() <= interval.lo().next_up().next_up()
    }

    fn double() -> impl Strategy<Value = f64> {
        prop_oneof![POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO, -9.0..9.0, (-9..9).prop_map(f64::from)]
    }

    proptest! {
        #[test]
        fn the_four_operations_hold_their_exact_results(a in double(), b in double()) {
            let ([x, y], [p, q]) = ([a, b].map(Interval::point), [a, b].map(|x| Number::try_from(x).unwrap()));
            prop_assert!(is_tight_around(sum(x, y), &(&p + &q)));
            prop_assert!(is_tight_around(binary(Binary::Mul, x, y).value, &(&p * &q)));
            prop_assert!(b == 0.0 || is_tight_around(binary(Binary::Div, x, y).value, &(&p / &q)));
            let root = unary(Unary::Sqrt, Interval::point(a.abs())).value;
            let [lo, hi] = [root.lo(), root.hi()].map(|end| Number::try_from(end).unwrap().sqr());
            prop_assert!((lo..=hi).contains(&Number::try_from(a.abs()).unwrap()));
        }
    }

    #[test]
    fn exact_results_stay_exact() {
        let [two, three] = [2.0, 3.0].map(Interval::point);
        assert_eq!(unary(Unary::Sqrt, sum(binary(Binary::Mul, two, three).value, three)).value, three);
        assert_eq!(binary(Binary::Div, three, two).value, Interval::point(1.5));
    }
}
