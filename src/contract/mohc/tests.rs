use boxwood_frontend::{Layout, read_inline};
use proptest::prelude::*;
use proptest::strategy::Strategy as _;

use crate::contract::extension::Workspace;
use crate::fuzz::monotonic::revise;
use crate::vm::grouping::{Grouping, Side};
use crate::{Backend, Contractor, Interval, Strategy};

/// One constraint in x, y and z, as far as it has them.
fn compile(text: &str) -> boxwood_isa::Program {
    let names = ["x", "y", "z"].into_iter().filter(|name| text.contains(name));
    let order: Vec<_> = names.map(|name| (name, boxwood_frontend::Domain::ENTIRE)).collect();
    read_inline(text, &order).unwrap().model.compile(Layout::Occurrences)
}

fn intervals(bounds: &[[f64; 2]]) -> Vec<Interval> {
    bounds.iter().map(|&[lo, hi]| Interval::new(lo, hi)).collect()
}

fn revised(contractor: Contractor, epsilon: f64, text: &str, bounds: &[[f64; 2]]) -> Vec<Interval> {
    let strategy = Strategy { contractor, epsilon, tau: Some(1.0), ..Strategy::default() };
    revise(compile(text), 0, &strategy, Backend::detect().unwrap(), &intervals(bounds))
}

/// It holds the exact interval, and exceeds it by at most `slack`.
#[track_caller]
fn assert_tight(found: Interval, [lo, hi]: [f64; 2], slack: f64) {
    let is_tight = found.encloses(Interval::new(lo, hi)) && Interval::new(lo - slack, hi + slack).encloses(found);
    assert!(is_tight, "{found} should be [{lo}, {hi}] to within {slack}");
}

#[test]
fn hc4_narrows_the_slides_square() {
    let found = revised(Contractor::Hc4, 0.1, "(x - y)^2 = z", &[[8.0, 10.0], [0.0, 4.0], [25.0, 36.0]]);
    assert_tight(found[1], [2.0, 4.0], 1e-12);
}

#[test]
fn min_revise_and_max_revise_narrow_the_slides_parabola_in_turn() {
    let (text, bounds) = ("x^2 - 3*x + y = 0", [[4.0, 10.0], [-80.0, 30.0]]);
    let Workspace { mut machine, mut grouper } = Workspace::new(compile(text), Backend::detect().unwrap());
    machine.broadcast(&intervals(&bounds));
    machine.forward(0);
    machine.adjoint(0);
    machine.enforce(0, 1);
    assert_tight(machine.values[1].lane(0), [-80.0, 14.0], 1e-12);
    grouper.group(&mut machine, 0, Grouping::Off, 1);
    for (side, expected) in [(Side::Min, [-80.0, -4.0]), (Side::Max, [-70.0, -4.0])] {
        grouper.evaluate(&mut machine, 0, side);
        assert_eq!(grouper.project(&mut machine, 0, side, 1), 1);
        assert_tight(machine.values[1].lane(0), expected, 1e-12);
    }
    assert_tight(revised(Contractor::Mohc, 0.1, text, &bounds)[1], [-70.0, -4.0], 1e-12);
}

#[test]
fn grouping_refutes_a_box_that_monotonicity_alone_cannot() {
    let (text, bounds) = ("x*y - x^3 + 2*x^2 + 13*x = z", [[-2.0, 1.0], [1.0, 1.0], [16.5, 17.0]]);
    assert!(!revised(Contractor::Mohc, 0.1, text, &bounds)[0].is_empty());
    assert!(revised(Contractor::MohcOg, 0.1, text, &bounds)[0].is_empty());
}

#[test]
fn a_half_line_is_narrowed_from_its_finite_end() {
    let found = revised(Contractor::Mohc, 0.1, "x^2 - 3*x + y <= 0", &[[4.0, f64::INFINITY], [-14.0, 30.0]]);
    assert_tight(found[1], [-14.0, -4.0], 1e-12);
    assert!(found[0].hi() > 5.5 && found[0].hi() < 6.01, "{found:?}");
}

#[test]
fn both_ends_of_one_variable_are_narrowed_in_one_revision() {
    let found = revised(Contractor::Mohc, 1e-6, "x^2 - 3*x + y = 0", &[[4.0, 10.0], [-28.0, -18.0]]);
    assert_tight(found[0], [6.0, 7.0], 6e-6);
}

#[test]
fn nothing_is_concluded_from_derivatives_across_a_jump() {
    let found = revised(Contractor::MohcOg, 0.1, "x - 2*floor(x) = 0.5", &[[0.0, 1.5]]);
    assert!(found[0].contains(0.5), "{found:?}");
}

#[test]
fn box_reaches_the_outermost_roots_of_one_variable() {
    let (text, bounds) = ("x^3 - 6*x^2 + 11*x - 6 = 0", [[-1.0, 7.0]]);
    assert!(revised(Contractor::Hc4, 0.1, text, &bounds)[0].width() > 5.0);
    assert_tight(revised(Contractor::Box, 1e-6, text, &bounds)[0], [1.0, 3.0], 1e-4);
}

/// Where a rising function on [lo, hi] first reaches zero, or the end that is nearest to doing so.
fn crossing([mut lo, mut hi]: [f64; 2], rising: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..60 {
        let middle = 0.5 * (lo + hi);
        if rising(middle) < 0.0 { lo = middle } else { hi = middle }
    }
    hi
}

fn range(within: std::ops::Range<f64>) -> impl proptest::strategy::Strategy<Value = [f64; 2]> {
    [within.clone(), within].prop_map(|[a, b]| [a.min(b), a.max(b)])
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    /// On these boxes the expression provably rises with x and z, and falls with y.
    #[test]
    fn with_all_repeated_variables_monotonic_the_box_is_optimal(
        bounds in [range(2.0..4.0), range(2.0..4.0), range(-10.0..10.0)],
        shares in [0.0..1.0, 0.0..1.0, 0.0..1.0],
        epsilon in prop::sample::select(vec![0.1, 1e-3, 1e-6]),
        contractor in prop::sample::select(vec![Contractor::Mohc, Contractor::MohcOg]),
    ) {
        let f = |[x, y, z]: [f64; 3]| x * x * x - 2.0 * x - x * y - y * y + 3.0 * y + z;
        let level = f([0, 1, 2].map(|k| bounds[k][0] + shares[k] * (bounds[k][1] - bounds[k][0])));
        let found = revised(contractor, epsilon, &format!("x^3 - 2*x - x*y - y^2 + 3*y + z = {level}"), &bounds);
        for (k, sign) in [1.0, -1.0, 1.0].into_iter().enumerate() {
            let through = |corner: [f64; 3]| crossing(bounds[k], move |t| {
                let mut point = corner;
                point[k] = t;
                sign * (f(point) - level)
            });
            let [x, y, z] = bounds;
            let ends = [through([x[1], y[0], z[1]]), through([x[0], y[1], z[0]])];
            let optimal = [ends[0].min(ends[1]) + 1e-10, ends[0].max(ends[1]) - 1e-10];
            assert_tight(found[k], optimal, epsilon * (bounds[k][1] - bounds[k][0]) + 1e-9);
        }
    }

    /// Eighths keep the polynomial's value at the planted point exact.
    #[test]
    fn planted_solutions_survive(
        terms in prop::collection::vec((-9..10i32, [0..4i32, 0..3, 0..2]), 2..45),
        point in [-16..17i32, -16..17, -16..17],
        margins in prop::collection::vec([0.0..1.0f64, 0.0..1.0], 24),
        relation in prop::sample::select(vec!["=", "<=", ">="]),
    ) {
        let point = point.map(|eighths| f64::from(eighths) / 8.0);
        let value = |&(factor, powers): &(i32, [i32; 3])| {
            f64::from(factor) * point.iter().zip(powers).map(|(x, power)| x.powi(power)).product::<f64>()
        };
        let text: Vec<_> = terms.iter().map(|(factor, [i, j, k])| format!("({factor})*x^{i}*y^{j}*z^{k}")).collect();
        let text = format!("{} {relation} {:.20}", text.join(" + "), terms.iter().map(value).sum::<f64>());
        let around = |([below, above], x): (&[f64; 2], &f64)| [x - below.powi(3), x + above.powi(3)];
        let boxes: Vec<_> = margins.iter().zip(point.iter().cycle()).map(around).collect();
        for contractor in [Contractor::Box, Contractor::Mohc, Contractor::MohcOg] {
            let found = revised(contractor, 0.01, &text, &boxes);
            prop_assert!(found.iter().zip(point.iter().cycle()).all(|(bounds, &x)| bounds.contains(x)), "{text}");
        }
    }
}
