//! The functions that are shorthand for others.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, FRAC_PI_6};

use boxwood_frontend::read_expression;

use crate::support::{constraints, minibex, model, system, value_at};

fn at(expression: &str, x: f64) -> Option<f64> {
    let model = read_expression(expression, &[]).unwrap_or_else(|error| panic!("{error}")).model;
    value_at(&model, model.objective.unwrap(), &[x])
}

fn refusal(expression: &str) -> String {
    minibex(&system(&format!("{expression} = 0"))).unwrap_err().message().into()
}

#[test]
fn shorthand_has_the_usual_values() {
    let cases = [
        ("log10(x)", 1e-3, -3.0),
        ("log2(x)", 32.0, 5.0),
        ("cot(x)", FRAC_PI_4, 1.0),
        ("cot(x*pi)", 0.5, 0.0),
        ("sec(2*x)", FRAC_PI_6, 2.0),
        ("csc(x)", FRAC_PI_6, 2.0),
        ("hypot(x, -4)", 3.0, 5.0),
        ("hypot(1, x, 2)", 2.0, 3.0),
        ("norm((2; x; 6))", 3.0, 7.0),
        ("norm(x)", -3.0, 3.0),
        ("arcsin(x) + arccos(x)", 0.3, FRAC_PI_2),
        ("arctan2(x, 1) + arctan(x)", 1.0, FRAC_PI_2),
        ("det(((2, x, 1); (1, 0, -1); (4, 5, 6)))", 3.0, -15.0),
        ("det(((0, x, 0); (0, 0, 2); (3, 0, 0)))", 5.0, 30.0),
        ("det(((0, x); (2, 0)))", 5.0, -10.0),
        ("det(((0, x); (0, 1)))", 5.0, 0.0),
    ];
    for (expression, x, expected) in cases {
        assert!((at(expression, x).unwrap() - expected).abs() < 1e-14, "{expression}");
    }
    for x in [-2.5, -1.2, -0.5, -0.4, 0.0, 0.499_999_999_999_999_94, 0.5, 1.5, 2.5, 7.7] {
        assert_eq!(at("round(x)", x), Some(x.round()));
    }
}

#[test]
fn shorthand_is_undefined_where_its_function_is() {
    for (expression, x) in [("log10(x)", 0.0), ("cot(x)", 0.0), ("csc(x)", 0.0), ("det(((1, ln(x)); (0, 1)))", -1.0)] {
        assert_eq!(at(expression, x), None, "{expression}");
    }
}

#[test]
fn the_logarithm_of_a_whole_power_is_exact() {
    assert_eq!(constraints(&model(&system("v(log10(100)) = x^log2(1/8)"))), "v(2) - x^(-3) = 0");
}

#[test]
fn a_declared_name_hides_a_function() {
    let text = "constants det[2] = (3; 4); function norm(a) return 2*a; end variables sec; constraints round = 7; \
                norm(sec) = det(2) + round; end";
    assert_eq!(constraints(&model(text)), "2*sec - 11 = 0");
    let inline = read_expression("gamma*cot(x) + sec", &[]).unwrap().model;
    assert!(inline.variables.iter().map(|variable| &*variable.name).eq(["gamma", "x", "sec"]));
}

#[test]
fn a_determinant_is_limited_by_its_products() {
    let band = |i: usize, j: usize| ["2", "-1", "0"][i.abs_diff(j).min(2)];
    let rows: Vec<_> =
        (0..40).map(|i| format!("({})", Vec::from_iter((0..40).map(|j| band(i, j))).join(","))).collect();
    assert_eq!(at(&format!("x*det(({}))", rows.join(";")), 1.0), Some(41.0));
    let full = |size| minibex(&format!("variables A[{size}][{size}]; constraints det(A) = 0; end"));
    assert!(full(12).is_ok());
    assert!([13, 60, 65].iter().all(|&size| full(size).unwrap_err().message().starts_with("`det` takes at most")));
}

#[test]
fn wrong_arguments_are_named() {
    assert_eq!(refusal("det(v)"), "`det` takes a square matrix, not a column of 3");
    assert_eq!(refusal("norm(A)"), "`norm` takes a scalar or a vector, not a matrix of 2 by 2");
    assert_eq!(refusal("hypot(x)"), "`hypot` takes 2 or more arguments, and has 1 here");
    assert_eq!(refusal("lambertw(x, 0, 1)"), "`lambertw` takes 1 or 2 arguments, and has 3 here");
    assert!(refusal("lambertw(-1, x)").ends_with("is the branch, and the real ones are 0 and -1"));
    for call in ["besselj(x, 0)", "besselk(1/2, x)", "bessely(101, x)", "polygamma(-1, x)", "nthroot(x, 0)"] {
        assert!(refusal(call).contains("is its order, which must be a constant integer from"), "{call}");
    }
}
