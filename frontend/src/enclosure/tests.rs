use boxwood_isa::{Binary, Monotonicity, NaturalDomain, Unary};

use super::{Enclosure, Precise};
use crate::Number;
use crate::number::enclose;

const INF: f64 = f64::INFINITY;

fn of(lo: f64, hi: f64) -> Enclosure {
    Enclosure::new(lo, hi)
}

#[test]
fn arithmetic_gives_the_doubles_around_the_exact_result() {
    let sizes = [5e-324, 1.5e-323, 1e-310, f64::MIN_POSITIVE, 3e-162, 1e-100, 0.1, 0.5, 1.0, 3.0, 1e155, f64::MAX];
    let values: Vec<f64> = sizes.iter().flat_map(|&size| [size, -size]).collect();
    let exact = |x: f64| Number::try_from(x).unwrap();
    for &a in &values {
        for &b in &values {
            let (x, y) = (Enclosure::point(a), Enclosure::point(b));
            assert_eq!(x + y, enclose(&(exact(a) + exact(b))), "{a:e} + {b:e}");
            assert_eq!(x * y, enclose(&(exact(a) * exact(b))), "{a:e} * {b:e}");
            assert_eq!(x / y, enclose(&(exact(a) / exact(b))), "{a:e} / {b:e}");
        }
    }
}

#[test]
fn exact_values_stay_exact() {
    use Unary::*;
    let zeros = [Sqrt, Sin, Tan, Asin, Atan, Sinh, Tanh, Asinh, Atanh].map(|op| (op, 0.0, 0.0));
    let ones = [Exp, Cos, Cosh, Sinc, Atanhc].map(|op| (op, 0.0, 1.0));
    let others = [(Ln, 1.0, 0.0), (Acos, 1.0, 0.0), (Acosh, 1.0, 0.0), (Sqrt, 6.25, 2.5), (Saw, -0.5, -0.5)];
    for (op, x, y) in zeros.into_iter().chain(ones).chain(others) {
        assert_eq!(Enclosure::point(x).unary(op).value, Enclosure::point(y), "{op:?}");
    }
    assert_eq!(of(-3.0, 2.0).power(5).value, of(-243.0, 32.0));
    assert_eq!(of(-4.0, -2.0).power(-2).value, of(0.0625, 0.25));
    assert_eq!(of(4.0, 4.0).binary(Binary::Pow, of(0.5, 3.0)).value, of(2.0, 64.0));
}

#[test]
fn poles_and_domain_edges_clear_the_flags() {
    let cases = [
        (of(1.0, 2.0).binary(Binary::Div, of(0.0, 4.0)), of(0.25, INF)),
        (of(1.0, 2.0).binary(Binary::Div, of(0.0, 0.0)), Enclosure::EMPTY),
        (of(0.0, 0.0).binary(Binary::Div, of(-1.0, 1.0)), of(0.0, 0.0)),
        (of(-1.0, 4.0).unary(Unary::Sqrt), of(0.0, 2.0)),
        (of(0.0, 1.0).unary(Unary::Ln), of(-INF, 0.0)),
        (of(1.0, 2.0).unary(Unary::Tan), Enclosure::ENTIRE),
        (of(1.0, 2.0).unary(Unary::Atanhc), Enclosure::EMPTY),
        (of(-2.0, 0.0).power(-1), of(-INF, -0.5)),
        (of(0.0, 0.0).binary(Binary::Atan2, of(0.0, 1.0)), of(0.0, 0.0)),
    ];
    for (image, value) in cases {
        assert_eq!((image.value, image.defined, image.continuous), (value, false, false));
    }
}

#[test]
fn continuity_is_that_of_the_restriction() {
    assert!(of(1.0, 1.5).unary(Unary::Floor).continuous);
    assert!(!of(0.5, 1.0).unary(Unary::Floor).continuous);
    assert!(of(0.0, 1.0).binary(Binary::Atan2, of(-2.0, -1.0)).continuous);
    assert!(!of(-1.0, 0.0).binary(Binary::Atan2, of(-2.0, -1.0)).continuous);
}

#[test]
fn waves_reach_their_extremes_only_where_they_hold_them() {
    assert_eq!(of(1.0, 2.0).unary(Unary::Sin).value.hi, 1.0);
    assert!(of(1.6, 4.7).unary(Unary::Sin).value.lo > -1.0);
    assert_eq!(of(0.1, 6.3).unary(Unary::Cos).value, of(-1.0, 1.0));
    assert!(of(0.1, 6.2).unary(Unary::Cos).value.hi < 1.0);
}

#[test]
fn precise_arithmetic_is_exact_on_points_and_encloses_intervals() {
    let tenth = Precise::from(Number::ONE / Number::from(10));
    let hundred = Precise::from(Enclosure::point(100.0));
    assert_eq!((&tenth.power(-2) - &hundred).enclosure(), of(0.0, 0.0));
    let (a, b) = (Precise::from(of(1.0, 3.0)), Precise::from(of(2.0, 4.0)));
    assert_eq!(a.binary(Binary::Mul, &b).enclosure(), of(0.0, 12.0));
    let quotient = a.binary(Binary::Div, &b).enclosure();
    assert!((-0.17..=0.25).contains(&quotient.lo) && (1.5..1.51).contains(&quotient.hi), "{quotient:?}");
    assert_eq!(a.binary(Binary::Max, &hundred).enclosure(), of(100.0, 100.0));
    assert_eq!(a.binary(Binary::Min, &b).enclosure(), of(1.0, 3.0));
}

#[test]
fn the_table_gives_each_operator_its_domain_and_monotonicity() {
    let points = [-3.0, -1.0, -0.5, -0.25, -0.125, 0.0, 0.25, 0.5, 1.0, 1.5, 3.0];
    for &op in Unary::ALL {
        let [lo, hi] = op.domain().extreme_doubles();
        let is_pole = |x: f64| match op.domain() {
            NaturalDomain::AwayFromZerosOf(divisor) => Enclosure::point(x).unary(divisor).value.holds_zero(),
            NaturalDomain::AwayFromWholeNonPositives => x <= 0.0 && x.fract() == 0.0,
            _ => false,
        };
        let ends = [lo, hi].into_iter().filter(|end| end.is_finite());
        for x in points.into_iter().chain(ends) {
            let expected = lo <= x && x <= hi && !is_pole(x);
            assert_eq!(Enclosure::point(x).unary(op).defined, expected, "the domain of {op:?} at {x}");
        }
        let whole = of(lo, hi).unary(op);
        let has_poles =
            matches!(op.domain(), NaturalDomain::AwayFromZerosOf(_) | NaturalDomain::AwayFromWholeNonPositives);
        assert_eq!(whole.defined, !has_poles, "the poles of {op:?}");

        let inside: Vec<_> = points.into_iter().filter(|&x| lo <= x && x <= hi).collect();
        let values: Vec<_> = inside.iter().map(|&x| Enclosure::point(x).unary(op).value).collect();
        let rises = whole.continuous && values.is_sorted_by(|a, b| a.hi < b.lo);
        let falls = whole.continuous && values.is_sorted_by(|a, b| a.lo > b.hi);
        let (expected, inverse) = match op.monotonicity() {
            Monotonicity::Increasing(inverse) => ((true, false), inverse),
            Monotonicity::Decreasing(inverse) => ((false, true), inverse),
            Monotonicity::Neither => ((false, false), None),
        };
        assert_eq!((rises, falls), expected, "the monotonicity of {op:?}");
        if let Some(inverse) = inverse {
            assert!(inside.iter().zip(&values).all(|(x, y)| (inverse(y.lo) - x).abs() < 1e-6), "the inverse of {op:?}");
        }
    }
}
