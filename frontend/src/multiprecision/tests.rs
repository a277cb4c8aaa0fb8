use boxwood_isa::{Binary, Unary};
use proptest::prelude::*;

use super::evaluate::{binary, unary};
use super::{BigInterval, Obstacle};
use crate::Number;
use crate::enclosure::Enclosure;

fn holds(interval: &BigInterval, exact: &Number) -> bool {
    let [lo, hi] = interval.ends();
    lo <= *exact && *exact <= hi
}

fn has_bits(interval: &BigInterval, bits: i64) -> bool {
    interval.order_of_width() <= interval.order().map(|order| order - bits)
}

fn fraction() -> impl Strategy<Value = Number> {
    (any::<i128>(), 1..u64::MAX, 0..127u32, -150..150i32).prop_map(|(top, bottom, shift, scale)| {
        Number::from(top >> shift) / Number::from(bottom) * Number::try_from(2f64.powi(scale)).unwrap()
    })
}

fn double() -> impl Strategy<Value = f64> {
    prop_oneof![
        -1.0..1.0,
        -40.0..40.0,
        (-1.0..1.0, -30..6).prop_map(|(x, k): (f64, i32)| x * 10f64.powi(k)),
        (-3..4).prop_map(f64::from)
    ]
}

/// Checks a result against the arithmetic on doubles, and a coarse result against a fine one.
fn agrees(rule: impl Fn(i64) -> Result<Option<BigInterval>, Obstacle>, doubles: crate::enclosure::Image) -> bool {
    match (rule(600), rule(64)) {
        _ if !doubles.defined || !(doubles.value.hi() - doubles.value.lo()).is_finite() => true,
        (Err(Obstacle::NoRule(_)), _) => true,
        (Ok(Some(fine)), Ok(coarse)) => {
            let value = fine.enclosure();
            let is_tight = fine.order_of_width() < Some(fine.order().unwrap_or(0).max(0) - 60);
            let meets = value.lo() <= doubles.value.hi() && doubles.value.lo() <= value.hi();
            meets && is_tight && coarse.is_none_or(|coarse| coarse.intersection(&fine).is_some())
        }
        _ => false,
    }
}

proptest! {
    #[test]
    fn arithmetic_holds_the_exact_result_tightly(a in fraction(), b in fraction(), bits in 64..200i64) {
        let [x, y] = [&a, &b].map(|number| BigInterval::new(number, bits));
        prop_assert!(holds(&x, &a) && has_bits(&x, bits - 4));
        prop_assert!(holds(&(&x + &y), &(&a + &b)) && holds(&(&x - &y), &(&a - &b)));
        prop_assert!(holds(&(&x * &y), &(&a * &b)) && has_bits(&(&x * &y), bits - 6));
        prop_assert!(holds(&x.floor(), &a.floor().into()) && holds(&x.power(5).unwrap(), &a.pow(5)));
        prop_assert!(x.divide(&y).map_or(b.is_zero(), |z| holds(&z, &(&a / &b)) && has_bits(&z, bits - 6)));
        let root = BigInterval::new(&a.sqr(), bits).sqrt().unwrap();
        prop_assert!(holds(&root, &(a.clone() * a.sign())) && has_bits(&root, bits - 5));
        let (doubles, rounded) = (x.enclosure(), crate::number::enclose(&a));
        prop_assert!(doubles.lo() <= rounded.lo() && rounded.hi() <= doubles.hi());
    }

    #[test]
    fn every_function_agrees_with_doubles(a in double(), b in double()) {
        let big = |x, bits| BigInterval::between(x, x, bits).unwrap();
        for &op in Unary::ALL.iter().filter(|&&op| op < Unary::Cbrt) {
            prop_assert!(agrees(|bits| unary(op, &big(a, bits)), Enclosure::point(a).unary(op)), "{op:?}");
        }
        for &op in Binary::ALL.iter().filter(|op| op.family_domain().is_none()) {
            let doubles = Enclosure::point(a).binary(op, Enclosure::point(b));
            prop_assert!(agrees(|bits| binary(op, &big(a, bits), &big(b, bits)), doubles), "{op:?}");
        }
    }
}

#[test]
fn a_series_includes_its_tail() {
    let [one, third] = [1, 3].map(|bottom| BigInterval::new(&(Number::ONE / Number::from(bottom)), 64));
    let (quarter, sum) = (one.shifted(-2), Number::from(4) / Number::from(3));
    assert!(holds(&one.with_bits(8).series(&quarter.with_bits(400), |_| [1, 1]).unwrap(), &sum));
    assert!(holds(&third.series(&quarter, |_| [-1, 1]).unwrap(), &(sum / Number::from(5))));
}

#[test]
fn every_special_function_agrees_with_doubles() {
    let big = |x, bits| BigInterval::between(x, x, bits).unwrap();
    for x in [-7.3, -0.3, 0.0, 1e-9, 1.0, 2.6, 21.5] {
        for &op in Unary::ALL.iter().filter(|&&op| op >= Unary::Cbrt) {
            assert!(agrees(|bits| unary(op, &big(x, bits)), Enclosure::point(x).unary(op)), "{op:?} at {x}");
        }
        for &op in Binary::ALL.iter().filter(|op| op.family_domain().is_some()) {
            for [a, b] in [-3.0, 0.0, 2.0, 5.0].map(|order| op.order_first([order, x])) {
                let doubles = Enclosure::point(a).binary(op, Enclosure::point(b));
                assert!(agrees(|bits| binary(op, &big(a, bits), &big(b, bits)), doubles), "{op:?} of {a} and {b}");
            }
        }
    }
}

#[test]
fn special_functions_have_mpmaths_digits() {
    let cases = [
        ("erfc(3/2)", "0.03389485352468927293302373835405214131858952074"),
        ("gamma(-1/3)", "-4.062353818279201250835864084463541356557981798"),
        ("lambertw(-1/4, -1)", "-2.153292364110349649169099150092981375536206485"),
        ("besselj(1, 30)", "-0.1187510626166229365202342692403628911965218202"),
        ("bessely(-3, 5)", "-0.1462671626931927695942047280377719894551213008"),
        ("besselk(2, 1)", "1.624838898635177482810707382283843714659393528"),
    ];
    for (expression, digits) in cases {
        let model = crate::read_expression(&format!("{expression} - ({digits})"), &[]).unwrap().model;
        let error = super::evaluate(&model.graph, &[model.objective.unwrap()], (&[], &[]), 200, &|| false).remove(0);
        assert!(error.unwrap().order() < Some(-140), "{expression}");
    }
}
