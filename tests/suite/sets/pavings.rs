use std::f64::consts::PI;
use std::ops::ControlFlow;

use boxwood::{Extent, Interval, Pieces, Solver};

use super::*;

fn extent(answer: &Answer) -> Extent {
    answer.boxes.iter().collect()
}

#[track_caller]
fn assert_brackets(extent: &Extent, volume: f64, gap: f64) {
    let bounds = extent.volume();
    assert!(bounds.contains(volume) && bounds.width() <= gap, "{bounds} around {volume}");
}

#[test]
fn volumes_are_bracketed_closely_and_claims_are_confirmed() {
    for (constants, constraints, area, gap) in [
        ("", "x^2 + y^2 in [1, 4]", 3.0 * PI, 0.5),
        ("", "(x^2 + y^2)^2 < 2*(x^2 - y^2)", 2.0, 0.2),
        ("", "sqrt(1 - x^2) >= abs(y)", PI, 0.2),
        ("", "floor(x) + floor(y) >= 2.5", 3.0, 0.3),
        ("r in [1, 2]", "x^2 + y^2 = r^2", 3.0 * PI, 0.5),
        ("a in [0, 1]; r in [0, 1]", "(x - a)^2 + y^2 = r^2", PI + 2.0, 0.3),
        // A parameter that occurs twice, and one that two constraints share.
        ("a in [1, 2]", "y = a*x + a; x >= 0; x <= 0.5", 0.625, 0.2),
        ("a in [0, 1]", "abs(x - a) <= 1; abs(y - a) <= 1", 8.0, 0.6),
    ] {
        let model = plane(constants, constraints);
        let answer = solve(&model, &with_eps(0.05));
        assert_brackets(&extent(&answer), area, gap);
        verify(&model, &answer);
    }
}

#[test]
fn boxes_overlap_only_on_faces() {
    let answer = solve(&plane("r in [1, 2]", "x^2 + y^2 = r^2; x*y + x <= 1"), &with_eps(0.1));
    for (index, first) in answer.boxes.iter().enumerate() {
        let overlaps = |second: &Region| (0..2).all(|k| first.bounds[k].intersection(second.bounds[k]).width() > 0.0);
        assert!(!answer.boxes[..index].iter().any(overlaps), "{first:?}");
    }
}

#[test]
fn inner_boxes_avoid_undefined_points_strict_borders_and_inexact_ends() {
    for (constraints, outside) in [
        ("1/x <= 9; y <= 1", [0.0, 0.0]),
        ("x^2 + y^2 > 0", [0.0, 0.0]),
        ("x < 1; y <= 1", [1.0, 0.0]),
        ("sign(x) <= 0; ln(y) <= 9", [1e-300, 1.0]),
        ("0*sqrt(x) + y <= 9", [-1e-9, 0.0]),
    ] {
        let answer = solve(&plane("", constraints), &with_eps(0.05));
        let inner = of_kind(&answer, Kind::Inner);
        assert!(!inner.is_empty() && !inner.iter().any(|region| holds(region, &outside)), "{constraints}");
    }
    // The double nearest to 0.1 is above it.
    let answer = solve(&model("variables x in [0, 0.1]; constraints x <= 1; end"), &with_eps(0.05));
    assert_eq!(of_kind(&answer, Kind::Inner)[0].bounds, [Interval::new(0.0, 0.1f64.next_down())]);
    assert!(answer.boxes.iter().any(|region| holds(region, &[0.1])));
}

#[test]
fn the_default_precision_suits_the_size_of_each_variable() {
    let text = "variables x in [-1e9, 1e9]; y; constraints ((x - 5e6)/1e4)^2 + (1e7*y)^2 <= 1; end";
    let answer = solve(&model(text), &Options::default());
    assert_brackets(&extent(&answer), PI * 1e-3, 1e-5);
    assert!(answer.boxes.len() <= Extent::most_boxes(2));
}

#[test]
fn unbounded_sets_and_unused_variables_end() {
    let half_plane = model("variables x; y; constraints y <= x; end");
    for options in [Options::default(), with_eps(10.0)] {
        let answer = solve(&half_plane, &options);
        assert!(covers(&answer, &[1e200, 1e200]) && !covers(&answer, &[0.0, 30.0]));
        assert_eq!(extent(&answer).volume().hi(), f64::INFINITY);
    }
    let answer = solve(&model("variables x in [-2, 2]; unused; constraints x^2 <= 2; end"), &with_eps(1e-6));
    assert!(answer.boxes.len() < 100 && answer.boxes.iter().all(|region| region.bounds[1] == Interval::ENTIRE));
}

#[test]
fn a_paving_that_is_stopped_and_resumed_loses_and_repeats_nothing() {
    for (max_boxes, max_nodes, threads) in [(Some(7), None, 1), (None, Some(13), 1), (Some(3000), None, 4)] {
        let mut options = with_eps(if threads == 1 { 0.05 } else { 0.002 });
        (options.max_boxes, options.max_nodes, options.threads) = (max_boxes, max_nodes, Some(threads));
        let solver = Solver::new(&plane("", "x^2 + y^2 <= 4"), &options).unwrap();
        let (mut pending, mut extent, mut rounds) = (vec![solver.domain()], Extent::default(), 0);
        while !pending.is_empty() {
            let mut count = 0;
            let sink = |region| {
                extent.add(&region);
                count += 1;
                ControlFlow::Continue(())
            };
            let progress = solver.search(pending, sink).unwrap();
            assert!(count <= max_boxes.unwrap_or(usize::MAX) && progress.stats.nodes <= max_nodes.unwrap_or(u64::MAX));
            (pending, rounds) = (progress.pending, rounds + 1);
        }
        assert!(rounds > 2);
        assert_brackets(&extent, 4.0 * PI, 6.0 * options.eps.unwrap());
    }
}

#[test]
fn the_default_precision_is_the_same_after_an_early_stop() {
    let (model, mut options) = (plane("", "x^2 + y^2 <= 4"), Options::default());
    let whole = solve(&model, &options);
    options.max_nodes = Some(20);
    let mut answer = boxwood::solve(&model, &options).unwrap();
    let pending =
        answer.boxes.extract_if(.., |region| region.kind == Kind::Pending).map(|region| region.bounds).collect();
    let sink = |region| {
        answer.boxes.push(region);
        ControlFlow::Continue(())
    };
    Solver::new(&model, &Options::default()).unwrap().search(pending, sink).unwrap();
    // What a search spends on a cell depends on the cells before it, so the boxes need not be the same.
    let widest =
        |answer: &Answer| of_kind(answer, Kind::Unknown).iter().map(|r| r.bounds[0].width()).fold(0.0, f64::max);
    assert!(answer.boxes.len().abs_diff(whole.boxes.len()) <= whole.boxes.len() / 100);
    assert!((0.9..1.1).contains(&(widest(&answer) / widest(&whole))));
}

#[test]
fn first_stops_at_one_proved_box() {
    let mut options = with_eps(1e-3);
    options.first = true;
    for (constraints, kind) in [
        ("x^2 + y^2 <= 1", Kind::Inner),
        ("x^2 + y^2 = 1", Kind::Manifold),
        ("sin(3*x) = 0.5; sin(3*y) = 0.5; x + y >= 0.1", Kind::Unique),
    ] {
        let answer = boxwood::solve(&plane("", constraints), &options).unwrap();
        assert_eq!((answer.status, of_kind(&answer, kind).len()), (Status::Limit, 1), "{constraints}");
    }
}

#[test]
fn pieces_are_counted_up_to_a_size() {
    let answer = solve(&plane("", "cos(3*x) + cos(3*y) >= 1"), &with_eps(0.05));
    assert_eq!(extent(&answer).pieces(), Some(Pieces { all: 9, with_solutions: 9 }));

    let square = |kind, x: f64, y: f64| Region::new(kind, vec![Interval::new(x, x + 1.0), Interval::new(y, y + 1.0)]);
    let boxes = [square(Kind::Inner, 0.0, 0.0), square(Kind::Unknown, 5.0, 0.0), square(Kind::Unknown, 1.0, 1.0)];
    let mut extent: Extent = boxes.iter().collect();
    assert_eq!(extent.pieces(), Some(Pieces { all: 2, with_solutions: 1 }));
    assert_brackets(&extent, 2.0, 2.000001);
    (0..Extent::most_boxes(2)).for_each(|_| extent.add(&boxes[1]));
    assert_eq!(extent.pieces(), None);
}

#[test]
fn the_examples_have_the_pieces_that_the_manual_shows() {
    for (text, eps, pieces) in [
        (RELAY, 0.05, 1),
        (include_str!("../../../examples/workspace.bch"), 0.2, 1),
        (include_str!("../../../examples/estimation.bch"), 0.02, 2),
    ] {
        let (model, options) = (model(text), with_eps(eps));
        let answer = solve(&model, &options);
        assert_eq!(extent(&answer).pieces().unwrap().with_solutions, pieces);
        verify(&model, &answer);
    }
}
