use std::ops::ControlFlow;
use std::sync::Arc;

use boxwood::{Extent, Interval, Monitor, Solver};

use super::*;

/// The box holds the true spread, and exceeds it by less than one part in a hundred.
#[track_caller]
fn assert_spans(part: Interval, lo: f64, hi: f64) {
    assert!(part.encloses(Interval::new(lo + 1e-12, hi - 1e-12)) && part.width() <= 1.01 * (hi - lo), "{part}");
}

fn kinds(answer: &Answer) -> Vec<Kind> {
    answer.boxes.iter().map(|region| region.kind).collect()
}

#[test]
fn each_branch_gets_one_box_close_to_its_spread() {
    let model = plane("r in [1, 2]; c in [-0.5, 0.5]", "x^2 + y^2 = r^2; x - y = c");
    let answer = solve(&model, &Options::default());
    assert_eq!(kinds(&answer), [Kind::Unique; 2]);
    let root = |r: f64, c: f64| (c + (2.0 * r * r - c * c).sqrt()) / 2.0;
    assert_spans(answer.boxes[0].bounds[1], -root(2.0, 0.5), -root(1.0, -0.5));
    assert_spans(answer.boxes[1].bounds[0], root(1.0, -0.5), root(2.0, 0.5));
    verify(&model, &answer);
}

#[test]
fn a_branch_may_turn_back_or_skirt_where_it_is_undefined() {
    let model = plane("a in [-1, 2]", "x = 2*a - a^2 + 1; sqrt(y - a) = 0.25");
    let answer = solve(&model, &Options::default());
    assert_eq!(kinds(&answer), [Kind::Unique]);
    assert_spans(answer.boxes[0].bounds[0], -2.0, 2.0);
    assert_spans(answer.boxes[0].bounds[1], -0.9375, 2.0625);
    verify(&model, &answer);
}

#[test]
fn folds_and_branches_that_leave_or_overlap_are_few_boxes_and_never_unique() {
    for (constraints, solution) in [
        ("x^2 = a; y = 0", [0.5, 0.0]),
        ("x^3 - x = a; y = x", [1.0, 1.0]),
        ("x = 9*a; y = 1", [3.0, 1.0]),
        ("(x - a)*(x - a - 0.5) = 0; y = 1", [1.5, 1.0]),
        ("x = a; y = a; x + y <= 1", [0.5, 0.5]),
        ("x + y = a; 2*x + 2*y = [0, 1]", [2.0, -1.75]),
        ("y = a; y^2 = [0, 0.5]", [2.0, 0.5]),
    ] {
        let answer = solve(&plane("a in [-1, 1]", constraints), &Options::default());
        assert!(answer.boxes.len() <= 2 && covers(&answer, &solution), "{constraints}: {answer:?}");
        assert!(of_kind(&answer, Kind::Unique).is_empty(), "{constraints}");
    }
}

#[test]
fn a_branch_without_end_is_one_box() {
    let answer = solve(&model("variables x; constraints x = [0, oo]; end"), &Options::default());
    assert!(answer.boxes.len() == 1 && covers(&answer, &[1e300]) && !covers(&answer, &[-1.0]));
}

#[test]
fn inequalities_keep_or_drop_whole_branches() {
    let model = plane("a in [1, 4]", "x^2 = a; y = x; y >= x^2 - 2.5; x >= 0");
    let answer = solve(&model, &Options::default());
    assert_eq!(kinds(&answer), [Kind::Unique]);
    assert_spans(answer.boxes[0].bounds[0], 1.0, 2.0);
    verify(&model, &answer);
}

#[test]
fn pave_gives_the_set_that_the_branches_sweep() {
    let mut options = with_eps(0.05);
    options.pave = true;
    // The image of a rectangle under a map that halves areas.
    let model = plane("a in [0, 2]; b in [0, 1]", "x + y = a; x - y = b");
    let answer = solve(&model, &options);
    let area = answer.boxes.iter().collect::<Extent>().volume();
    assert!(area.contains(1.0) && area.width() < 0.3, "{area}");
    verify(&model, &answer);
}

#[test]
fn shared_parameters_are_solved_for_even_if_two_choices_would_do() {
    let mut options = with_eps(0.1);
    options.pave = true;
    let arm =
        plane("a in [-1, 2.5]; b in [-2, 2]", "x = cos(a) + cos(a + b); y = sin(a) + sin(a + b); x >= 1; y >= 0.5");
    let answer = solve(&arm, &options);
    assert!(
        of_kind(&answer, Kind::Inner).iter().any(|region| holds(region, &[1.2, 0.8])) && !covers(&answer, &[1.6, 1.6])
    );
    verify(&arm, &answer);
}

#[test]
fn more_equations_than_variables_are_paved_if_parameters_thicken_them() {
    let answer = solve(&plane("", "x = [0, 1]; y = [0, 1]; x + y = [0, 1]"), &with_eps(0.01));
    let area = answer.boxes.iter().collect::<Extent>().volume();
    assert!(area.contains(0.5) && area.width() < 0.02, "{area}");
}

#[test]
fn cancelling_cuts_the_narrowing_of_branches_short_and_loses_nothing() {
    let model = plane("a in [0, 1]; b in [0, 1]", "x = a - a^2 + b - b^2; y = 1");
    let spread = |is_cancelled: bool| {
        let (monitor, mut options) = (Arc::new(Monitor::default()), Options::default());
        options.monitor = Some(monitor.clone());
        let solver = Solver::new(&model, &options).unwrap();
        let mut collector = solver.collector();
        let collect = |region| {
            assert!(collector.add(region).is_none());
            ControlFlow::Continue(())
        };
        assert_eq!(solver.search(vec![solver.domain()], collect).unwrap().status, Status::Complete);
        if is_cancelled {
            monitor.cancel();
        }
        collector.finish()[0].bounds[0]
    };
    let (hurried, finished) = (spread(true), spread(false));
    assert_spans(finished, 0.0, 0.5);
    assert!(hurried.encloses(Interval::new(0.0, 0.5)) && finished.width() < hurried.width() && hurried.width() < 1.0);
}
