use boxwood::{InnerOptions, Interval};

use super::*;

fn options(from: &[f64], order: &[&str]) -> InnerOptions {
    let mut options = InnerOptions::default();
    options.from = (!from.is_empty()).then(|| from.to_vec());
    options.order = (!order.is_empty()).then(|| order.iter().map(|&name| name.into()).collect());
    options
}

#[track_caller]
fn grow(model: &Model, from: &[f64], order: &[&str]) -> Vec<Interval> {
    let mut answer = boxwood::inner(model, &options(from, order)).unwrap();
    assert_eq!((answer.status, answer.boxes.len(), answer.boxes[0].kind), (Status::Complete, 1, Kind::Inner));
    verify(model, &answer);
    answer.boxes.remove(0).bounds
}

#[track_caller]
fn assert_near(bounds: &[Interval], expected: [[f64; 2]; 2], tolerance: f64) {
    let is_near =
        |(part, [lo, hi]): (&Interval, [f64; 2])| (part.lo() - lo).abs().max((part.hi() - hi).abs()) <= tolerance;
    assert!(bounds.iter().zip(expected).all(is_near), "{bounds:?}");
}

#[test]
fn the_relay_example_gives_the_three_boxes_of_the_paper() {
    let (relay, start) = (model(RELAY), [9.04286, 2.6494]);
    assert_near(&grow(&relay, &start, &["x", "y"]), [[8.36, 9.82], [2.6494, 2.6494]], 0.01);
    assert_near(&grow(&relay, &start, &["y", "x"]), [[9.04286, 9.04286], [2.1, 3.42]], 0.01);
    assert_near(&grow(&relay, &start, &[]), [[8.7, 9.43], [2.35, 3.32]], 0.01);
}

#[test]
fn a_variable_grows_to_the_border_through_any_operator() {
    for (constraint, lo, hi) in [
        ("cos(x + [0, 0.5]) = [0.5, 2]", -0.5 - 0.5f64.acos(), 0.5f64.acos()),
        ("exp(x)*[1, 2] = [2, 4]", 0.0, 4f64.ln()),
        ("[1, 2]/(x + 1) = [0.5, 1]", 0.0, 3.0),
        ("x*[-1, 2] = 1", 0.5, 3.0),
        ("max(x, 0)^3 = [0.125, 8]", 0.5, 2.0),
        // A repeated variable, and a repeated parameter.
        ("x^2 - x <= 2", -1.0, 2.0),
        ("x = a^2 + a", 0.0, 2.0),
    ] {
        let model = plane("a in [0, 1]", &format!("{constraint}; y^2 <= 1"));
        assert_near(&grow(&model, &[0.75, 0.0], &["x"]), [[lo, hi], [-1.0, 1.0]], 1e-4);
    }
}

#[test]
fn without_a_start_one_is_found_that_has_room() {
    for model in [model(RELAY), plane("", "x^2 + y^2 in [4, 5]"), plane("", "(x^2 + y^2 + x)^2 <= x^2 + y^2")] {
        let bounds = grow(&model, &[], &[]);
        assert!(bounds.iter().all(|part| part.width() > 0.01), "{bounds:?}");
    }
    let unbounded = grow(&model("variables x; y; constraints x*y >= 1; end"), &[], &[]);
    assert!(unbounded.iter().all(|part| part.contains(100.0)), "{unbounded:?}");
    let nothing = boxwood::inner(&plane("", "x^2 + y^2 <= 1; x + y >= 1.5"), &options(&[], &[])).unwrap();
    assert_eq!((nothing.status, nothing.boxes.len()), (Status::Complete, 0));
}

#[test]
fn a_request_that_cannot_be_met_is_refused_with_its_cause() {
    let disc = plane("", "x^2 + y^2 <= 1");
    for (model, from, order, cause) in [
        (&disc, &[1.0, 1.0][..], &[][..], "breaks line 1"),
        (&disc, &[0.0], &[], "has 1 number for 2 variables"),
        (&disc, &[0.0, f64::NAN], &[], "y = NaN"),
        (&disc, &[], &["z"], "\"z\", which is no variable"),
        (&disc, &[], &["x", "x"], "twice"),
        (&plane("", "x = y"), &[], &[], "needs an interval constant in each equation"),
    ] {
        let message = boxwood::inner(model, &options(from, order)).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
