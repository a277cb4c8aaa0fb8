//! Curves and surfaces: `manifold` boxes.

use boxwood::Extent;
use boxwood::plot::Plot;

use super::*;

const ELLIPSE: &str = "x^2 + 2*y^2 = 4";

fn widest(answer: &Answer) -> f64 {
    of_kind(answer, Kind::Manifold)
        .iter()
        .flat_map(|region| &region.bounds)
        .map(|part| part.width())
        .fold(0.0, f64::max)
}

#[test]
fn the_boxes_of_a_curve_hug_it() {
    let model = plane("", ELLIPSE);
    let answer = solve(&model, &with_eps(1e-9));
    assert!(answer.boxes.len() <= 300 && answer.boxes.iter().all(|r| r.kind == Kind::Manifold && r.free.len() == 1));
    let point = |step: i32| [2.0 * f64::from(step).cos(), 2f64.sqrt() * f64::from(step).sin()];
    assert!((0..500).all(|step| covers(&answer, &point(step))));
    for region in &answer.boxes {
        let (free, pivot) = (region.bounds[region.free[0]], region.bounds[1 - region.free[0]]);
        let other = |at: f64| if region.free[0] == 0 { 2.0 - at * at / 2.0 } else { 4.0 - 2.0 * at * at }.sqrt();
        assert!(pivot.width() < (other(free.lo()) - other(free.hi())).abs() + 0.005, "{region:?}");
    }
    verify(&model, &answer);
}

#[test]
fn manifold_boxes_mind_other_sheets_domains_and_inequalities() {
    for (constraints, points) in [
        ("(x - 0.25)*(y + 0.5) = 0", [[0.25, 2.0], [2.0, -0.5]]),
        ("(y - x)*(y - x - 0.25) = 0", [[1.0, 1.0], [1.0, 1.25]]),
        ("y = x^3; x + y <= 1", [[-1.0, -1.0], [0.5, 0.125]]),
    ] {
        let model = plane("", constraints);
        let answer = solve(&model, &with_eps(0.01));
        assert!(points.iter().all(|point| of_kind(&answer, Kind::Manifold).iter().any(|region| holds(region, point))));
        assert!(of_kind(&answer, Kind::Unknown).len() < 40, "{constraints}");
        verify(&model, &answer);
    }
}

#[test]
fn the_greatest_width_holds_for_curves_and_surfaces() {
    let sphere = model("variables x[3] in [-2, 2]; constraints x(1)^2 + x(2)^2 + x(3)^2 = 1; end");
    for (model, width, most_boxes) in [(plane("", ELLIPSE), 0.01, 3000), (sphere, 0.3, 3000)] {
        let mut options = with_eps(1e-3);
        options.max_width = Some(width);
        let answer = solve(&model, &options);
        assert!(width / 2.0 < widest(&answer) && widest(&answer) <= width && answer.boxes.len() < most_boxes);
        assert_eq!(answer.boxes.iter().collect::<Extent>().pieces().map(|pieces| pieces.all), Some(1));
        let mut sample = answer.clone();
        sample.boxes = answer.boxes.into_iter().step_by(20).collect();
        verify(&model, &sample);
    }
}

#[test]
fn a_tiny_greatest_width_meets_the_limits() {
    let mut options = with_eps(1e-3);
    (options.max_width, options.max_boxes) = (Some(1e-9), Some(100));
    let answer = boxwood::solve(&plane("", ELLIPSE), &options).unwrap();
    assert!(answer.status == Status::Limit && widest(&answer) <= 1e-9 && covers(&answer, &[2.0, 0.0]));
}

#[test]
fn one_smooth_curve_is_one_piece_and_is_drawn_as_a_line() {
    let text = include_str!("../../../examples/reactor.bch").replace("Tc = 300;", "");
    let model = model(&text.replace("\nvariables", "\nvariables Tc in [290, 310];"));
    let answer = solve(&model, &Options::default());
    assert!(answer.boxes.iter().all(|region| region.kind == Kind::Manifold) && widest(&answer) < 5.0);
    assert_eq!(answer.boxes.iter().collect::<Extent>().pieces().map(|pieces| pieces.all), Some(1));
    verify(&model, &answer);

    let mut svg = Vec::new();
    Plot::of(&answer).unwrap().write_svg(&mut svg).unwrap();
    let svg = String::from_utf8(svg).unwrap();
    let line = svg.lines().find(|line| line.contains("fill='none'")).unwrap();
    assert!(line.matches('L').count() > answer.boxes.len() * 9 / 10);
}
