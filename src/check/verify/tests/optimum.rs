//! True and forged claims about the feasible point of an optimum.

use super::*;
use crate::{Optimum, Outcome, Stats, Status};

const ON_CIRCLE: &str = "variables x in [-9, 9]; y in [-9, 9]; minimize x + y; constraints x^2 + y^2 = 3; end";
const INF: f64 = f64::INFINITY;

fn verdict(text: &str, point: &[[f64; 2]], [lo, hi]: [f64; 2], change: impl Fn(&mut Optimum)) -> String {
    let model = Model::parse(text).unwrap();
    let mut optimum = Optimum {
        status: Status::Complete,
        outcome: Outcome::Open,
        obstacle: None,
        maximizes: false,
        variables: model.variables.iter().chain(&model.parameters).map(|each| each.name.to_string()).collect(),
        objective: Interval::new(lo, hi),
        point: Some(intervals(point)),
        values: Vec::new(),
        boxes: None,
        eq_tol: None,
        stats: Stats::default(),
    };
    change(&mut optimum);
    Verifier::new(&model).optimum(&optimum).map_or_else(|error| error.to_string(), |verdict| verdict.to_string())
}

#[track_caller]
fn assert_point(text: &str, point: &[[f64; 2]], bounds: [f64; 2], expected: &str) {
    let verdict = verdict(text, point, bounds, |_| {});
    assert!(verdict.starts_with(expected), "{verdict}");
}

#[test]
fn a_point_on_an_equation_is_confirmed_and_one_beside_it_is_refuted() {
    assert_point(ON_CIRCLE, &[[1.0; 2], ROOT], [-3.0, 2.5], "confirmed");
    assert_point(ON_CIRCLE, &[[1.0; 2], [1.4141; 2]], [-3.0, 2.5], "refuted: the point breaks");
    assert!(!verdict(ON_CIRCLE, &[[1.0; 2], [SQRT_2; 2]], [-3.0, 2.5], |_| {}).starts_with("confirmed"));
}

#[test]
fn the_value_must_lie_in_the_bounds_in_either_sense() {
    let point = [[1.0; 2], ROOT];
    for maximizes in [false, true] {
        let verdict = |bounds| verdict(ON_CIRCLE, &point, bounds, |optimum| optimum.maximizes = maximizes);
        assert_eq!([verdict([2.414, 2.415]), verdict([-INF, INF])], ["confirmed"; 2]);
        assert!(verdict([2.0, 2.414]).starts_with("refuted") && verdict([2.415, 3.0]).starts_with("refuted"));
    }
    // The box holds points on both sides of this bound, and the one that is feasible is on the wrong side.
    assert_point(ON_CIRCLE, &[[1.0; 2], [1.41, 1.42]], [0.0, 2.414], "refuted");
    assert_point("variables x; minimize ln(x); end", &[[-1.0; 2]], [-INF, INF], "refuted");
}

#[test]
fn domains_integers_strictness_and_constant_constraints_count() {
    let model = |rest: &str| format!("variables x in [0.1, 5]; minimize x; constraints {rest}; end");
    assert_point(&model("x <= 9"), &[[0.1f64.next_down(), 0.1]], [0.0, 0.1], "confirmed");
    assert!(!verdict(&model("x <= 9"), &[[0.1f64.next_down(); 2]], [0.0, 0.1], |_| {}).starts_with("confirmed"));
    assert_point(&model("x <= 9"), &[[0.0; 2]], [0.0, 9.0], "refuted");
    assert_point(&model("integer(x)"), &[[2.0; 2]], [0.0, 9.0], "confirmed");
    assert_point(&model("integer(x)"), &[[2.5; 2]], [0.0, 9.0], "refuted");
    assert_point(&model("x > 2"), &[[2.0; 2]], [0.0, 9.0], "refuted");
    assert_point(&model("x >= 2; pi <= 3"), &[[2.0; 2]], [0.0, 9.0], "refuted");
}

#[test]
fn a_tolerance_relaxes_equations_but_not_integers() {
    let relaxed = |text, point: &[[f64; 2]], size| verdict(text, point, [-9.0, 9.0], |it| it.eq_tol = Some(size));
    assert_eq!(relaxed(ON_CIRCLE, &[[1.0; 2], [1.4141; 2]], 1e-3), "confirmed");
    assert!(relaxed(ON_CIRCLE, &[[1.0; 2], [1.4141; 2]], 1e-5).starts_with("refuted"));
    assert!(relaxed("variables x; minimize x; constraints integer(x); end", &[[2.01; 2]], 0.1).starts_with("refuted"));
}

#[test]
fn a_dependent_row_must_follow_exactly() {
    let model = |rest: &str| format!("variables x; y; minimize x; constraints x^2 + y^2 = 3; {rest}; end");
    let point = [[1.0; 2], [1.41, 1.42]];
    assert_point(&model("2*x^2 + 2*y^2 = 6"), &point, [0.0, 9.0], "confirmed");
    assert_point(&model("y^2 <= 2*x; 2 <= y^2"), &point, [0.0, 9.0], "confirmed");
    for forged in ["2*x^2 + 2*y^2 = 6 + 1e-30", "y^2 <= 2*x - 1e-30"] {
        assert!(!verdict(&model(forged), &point, [0.0, 9.0], |_| {}).starts_with("confirmed"), "{forged}");
    }
}

#[test]
fn the_result_of_another_model_is_refused() {
    let refusal = |text: &str, change: fn(&mut Optimum)| verdict(text, &[[1.0; 2]], [0.0, 9.0], change);
    assert!(refusal("variables x; constraints x = 1; end", |_| {}).contains("has no objective"));
    assert!(refusal("variables x; minimize x; end", |it| it.variables[0] = "z".into()).contains("another model"));
    assert_eq!(refusal("variables x; minimize x; end", |it| it.point = None), "no claim");
}
