use proptest::prelude::*;

use super::*;

/// Small multiples of ¼, whose sums and products are exact.
fn exact() -> impl Strategy<Value = Kaucher> {
    (-20..=20, -20..=20).prop_map(|(lo, hi)| Kaucher::new(f64::from(lo) / 4.0, f64::from(hi) / 4.0))
}

fn rounded() -> impl Strategy<Value = Kaucher> {
    (-9.0..9.0, -9.0..9.0).prop_map(|(lo, hi)| Kaucher::new(lo, hi))
}

fn times(a: Kaucher, b: Kaucher) -> Kaucher {
    a.binary(Binary::Mul, b).unwrap()
}

fn is_near(a: Kaucher, b: Kaucher) -> bool {
    (a.lo - b.lo).abs() < 1e-11 && (a.hi - b.hi).abs() < 1e-11
}

proptest! {
    #[test]
    fn products_follow_the_formula_of_lakeyev(a in exact(), b in exact()) {
        let (up, down) = (|x: f64| x.max(0.0), |x: f64| (-x).max(0.0));
        let lo = (up(a.lo) * up(b.lo)).max(down(a.hi) * down(b.hi)) - (up(a.hi) * down(b.lo)).max(down(a.lo) * up(b.hi));
        let hi = (up(a.hi) * up(b.hi)).max(down(a.lo) * down(b.lo)) - (up(a.lo) * down(b.hi)).max(down(a.hi) * up(b.lo));
        prop_assert_eq!(times(a, b), Kaucher::new(lo, hi));
    }

    #[test]
    fn sums_and_products_commute_associate_and_respect_duals(a in rounded(), b in rounded(), c in rounded()) {
        for operation in [Kaucher::add, times] {
            prop_assert_eq!(operation(a, b), operation(b, a));
            prop_assert!(is_near(operation(operation(a, b), c), operation(a, operation(b, c))));
            // Outward rounding on both sides leaves the exact result between them.
            let (direct, mirrored) = (operation(a, b), operation(a.dual(), b.dual()).dual());
            prop_assert!(mirrored.is_within(direct) && is_near(mirrored, direct));
        }
    }

    #[test]
    fn opposites_and_inverses_cancel(a in rounded()) {
        prop_assert_eq!(a + -a.dual(), Kaucher::new(0.0, 0.0));
        if a.lo * a.hi > 0.0 {
            let one = Kaucher::new(1.0, 1.0);
            let product = times(a, one.binary(Binary::Div, a.dual()).unwrap());
            prop_assert!(one.is_within(product) && is_near(one, product));
        }
    }

    #[test]
    fn operations_keep_inclusion(a in exact(), wider in exact(), b in exact()) {
        let wider = a.join(wider);
        prop_assert!((a + b).is_within(wider + b));
        for operator in [Binary::Mul, Binary::Min, Binary::Max] {
            prop_assert!(a.binary(operator, b).unwrap().is_within(wider.binary(operator, b).unwrap()));
        }
        for operator in [Unary::Sqr, Unary::Abs, Unary::Exp, Unary::Atan, Unary::Cosh] {
            prop_assert!(a.unary(operator).unwrap().is_within(wider.unary(operator).unwrap()));
        }
    }

    #[test]
    fn a_function_of_a_dual_is_the_dual_of_its_range(a in rounded()) {
        for operator in [Unary::Sqr, Unary::Abs, Unary::Sin, Unary::Cos, Unary::Tanh, Unary::Asinh] {
            let (direct, mirrored) = (a.unary(operator).unwrap(), a.dual().unary(operator).unwrap().dual());
            prop_assert!(mirrored.is_within(direct) && is_near(mirrored, direct), "{operator:?}");
        }
    }
}

#[test]
fn nothing_is_promised_across_a_jump_or_outside_a_domain() {
    let steered = Kaucher::new(4.0, -1.0);
    assert!(steered.unary(Unary::Floor).unwrap().is_proper());
    assert!(Kaucher::new(1.0, 1.0).binary(Binary::Div, steered).unwrap().is_proper());
    assert_eq!(steered.unary(Unary::Sqrt), Some(Kaucher::new(2.0, 0.0)));
    assert_eq!(steered.dual().unary(Unary::Sqrt), None);
    assert_eq!(Kaucher::new(-1.0, -2.0).unary(Unary::Sqrt), None);
}
