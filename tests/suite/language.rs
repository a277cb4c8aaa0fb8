//! The answers to models with choices, doubtful exponents and copied parameters.

use boxwood::verify::Verifier;
use boxwood::{Answer, Domain, Kind, Model, ModelBuilder, Options, Status, read_inline};

fn solve(model: &Model) -> Answer {
    let mut options = Options::default();
    options.threads = Some(1);
    let answer = boxwood::solve(model, &options).unwrap();
    assert_eq!(answer.status, Status::Complete);
    answer
}

/// A model of inline text, whose variables are the first few of `x` and `y`, each in [-9, 9].
fn inline(text: &str, variables: usize) -> Model {
    read_inline(text, &["x", "y"].map(|name| (name, Domain::exact(-9.0, 9.0)))[..variables]).unwrap().model
}

/// The answer is one narrow box at each point, and `verify` confirms those that are proved. Returns how many are.
#[track_caller]
fn proved_among<const N: usize>(model: &Model, points: &[[f64; N]]) -> usize {
    let answer = solve(model);
    assert_eq!(answer.boxes.len(), points.len(), "{:?}", answer.boxes);
    for point in points {
        let is_near = |(bounds, x): (&boxwood::Interval, &f64)| (bounds.mid() - x).abs() + bounds.width() < 1e-6;
        let is_found = answer.boxes.iter().any(|region| region.bounds.iter().zip(point).all(is_near));
        assert!(is_found, "{point:?} is not in {:?}", answer.boxes);
    }
    assert!(Verifier::new(model).answer(&answer).unwrap().iter().all(|verdict| verdict.passes()));
    answer.boxes.iter().filter(|region| region.kind == Kind::Unique).count()
}

#[test]
fn the_roots_of_each_alternative_are_proved() {
    assert_eq!(proved_among(&inline("x^2 = 4 or x = 5", 1), &[[-2.0], [2.0], [5.0]]), 3);
    assert_eq!(proved_among(&inline("x^2 = 4; x < -3 or 0 < x < 3", 1), &[[2.0]]), 1);
    assert_eq!(proved_among(&inline("x^3 = 4*x; x*(x - 2) != 3 and x > -1", 1), &[[0.0], [2.0]]), 2);
    let either = "(x^2 = 4 and x < 0) or (x^2 = 9 and x > 0)";
    assert_eq!(proved_among(&inline(either, 1), &[[-2.0], [3.0]]), 2);
}

#[test]
fn a_point_that_mixes_two_alternatives_is_refuted() {
    let corners = inline("(x = 0 and y = 0) or (x = 1 and y = 1) or (x = 1 and y = -1)", 2);
    assert_eq!(proved_among(&corners, &[[0.0, 0.0], [1.0, 1.0], [1.0, -1.0]]), 3);
}

#[test]
fn a_root_is_proved_where_a_false_alternative_jumps() {
    let strict = inline("(x = 2 and y = 3) or (x = 0 and y = 1 and x < 2 and y >= 0)", 2);
    assert_eq!(proved_among(&strict, &[[2.0, 3.0], [0.0, 1.0]]), 2);
}

#[test]
fn an_undefined_alternative_hides_no_root_of_another() {
    assert_eq!(proved_among(&inline("ln(x) = 0 or x = -2", 1), &[[-2.0], [1.0]]), 2);
    assert_eq!(proved_among(&inline("sqrt(x) = 2 or 1/(x + 3) = 1", 1), &[[-2.0], [4.0]]), 2);
    assert_eq!(proved_among(&inline("x^2 = 4; sqrt(x) >= 2 or x <= 0", 1), &[[-2.0]]), 1);
}

#[test]
fn a_piecewise_constraint_needs_one_piece() {
    let shared_end = "Variables n integer in [9, 11], cost in [0, 99];
                      Constraints piecewise(n, {[0, 10]: cost == 3*n, [10, 20]: cost == 2*n});";
    let points = [[9.0, 27.0], [10.0, 30.0], [10.0, 20.0], [11.0, 22.0]];
    assert!(proved_among(&Model::parse(shared_end).unwrap(), &points) >= 2);
    let gap = "Variables x in [0, 4]; Constraints piecewise(x, {[0, 1]: x >= 7, [3, 4]: x <= -7}), x == 2;";
    assert!(solve(&Model::parse(gap).unwrap()).boxes.is_empty());
}

#[test]
fn an_exponent_that_may_be_an_integer_loses_no_negative_root() {
    assert_eq!(proved_among(&inline("x^(ln(8)/ln(2)) = -8", 1), &[[-2.0]]), 0);
    assert_eq!(proved_among(&inline("x^(sqrt(2)^2) = 4", 1), &[[-2.0], [2.0]]), 2);
    let point = Model::parse("constants n in [2, 2]; variables x in [-9, 9]; constraints x^n = 4; end").unwrap();
    assert_eq!(proved_among(&point, &[[-2.0], [2.0]]), 2);
}

#[test]
fn a_copy_of_a_parameter_cancels_it() {
    let text = "constants a in [1, 2]; c[2] = a; variables x in [-5, 5]; constraints x = c(1) - a; end";
    let answer = solve(&Model::parse(text).unwrap());
    assert!(answer.boxes.len() == 1 && answer.boxes[0].bounds[0].magnitude() < 1e-6, "{:?}", answer.boxes);
}

#[test]
fn the_builder_joins_conditions_as_the_text_does() {
    let builder = ModelBuilder::new();
    let x = builder.variable("x", -9.0..=9.0);
    let condition = x.sqr().equals(4).or(x.ln().equals(0)).and(x.not_equals(3));
    assert_eq!(format!("{condition:?}"), "(x^2 - 4 = 0 or ln(x) = 0) and x - 3 != 0");
    builder.require(condition);
    assert_eq!(proved_among(&builder.build().unwrap(), &[[-2.0], [1.0], [2.0]]), 3);

    let other = ModelBuilder::new();
    builder.require(x.equals(1).or(other.pi().equals(3)));
    assert!(builder.build().unwrap_err().to_string().contains("another builder"));
}
