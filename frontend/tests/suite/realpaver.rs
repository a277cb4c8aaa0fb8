//! What each construct of RealPaver's language means.

use crate::support::{constraints, domains, realpaver, satisfies, text, warnings};

#[test]
fn statements_come_in_any_order_and_repeat() {
    let parsed = realpaver(
        "Variables x in [0, +inf] tol(1e-3, 0), n integer in [1, 4]; # a comment
         Constants c = 2^3^2, k = [1, 2];
         Variables b binary, end real in [-inf, 1];
         Functions f(x, y) = |x − y| + sgn(c);
         Aliases s = x + n;
         Constraints f(s, b) == c, log(end) >= k*PI;
         Objectives MAX pow(x, 3);",
    )
    .unwrap();
    let model = &parsed.model;
    assert_eq!(domains(&model.variables), "x [0.0, inf]; n [1.0, 4.0]; b [0.0, 1.0]; end [-inf, 1.0]");
    assert_eq!(domains(&model.parameters), "k [1.0, 2.0]");
    assert_eq!(constraints(model), "saw(n) = 0; saw(b) = 0; abs(x + n - b) + 1 - 512 = 0; k*pi - ln(end) <= 0");
    assert_eq!((text(model, model.objective.unwrap()).as_str(), model.maximizes), ("x^3", true));
    assert_eq!(
        warnings(&parsed),
        [
            "`tol` is ignored: one precision serves all variables",
            "`a^b^c` is read here as `a^(b^c)`; add brackets to say which you mean"
        ]
    );
}

/// Checks a model of `x` and `y` against a rule on a grid, and returns how many constraints it has.
fn agrees(statements: &str, rule: impl Fn(f64, f64) -> bool) -> usize {
    let model = realpaver(statements).unwrap().model;
    let grid = || (-4..=10).map(|step| f64::from(step) / 2.0);
    for (x, y) in grid().flat_map(|x| grid().map(move |y| (x, y))) {
        assert_eq!(satisfies(&model, &[x, y]), rule(x, y), "{statements} at ({x}, {y})");
    }
    model.constraints.len()
}

fn constraint_agrees(constraint: &str, rule: impl Fn(f64, f64) -> bool) -> usize {
    agrees(&format!("Variables x, y; Constraints {constraint};"), rule)
}

#[test]
fn a_set_domain_is_its_hull_and_a_constraint() {
    let points = "Variables x integer in {4, -1, 2, 4}, y; Objectives MIN y;";
    assert_eq!(agrees(points, |x, _| [-1.0, 2.0, 4.0].contains(&x)), 1);
    assert_eq!(domains(&realpaver(points).unwrap().model.variables[..1]), "x [-1.0, 4.0]");
    let pieces = "Variables x in {[-inf, -1], 0.5, [2, 3]}, y; Objectives MIN y;";
    agrees(pieces, |x, _| x <= -1.0 || x == 0.5 || (2.0..=3.0).contains(&x));
}

#[test]
fn a_table_is_one_equation_for_each_column() {
    let rows = [(1.0, 2.0), (3.0, 0.5), (1.0, -1.0), (0.0, 2.0)];
    assert_eq!(constraint_agrees("table({x, y}, {1, 2, 3, 0.5, 1, -1, 0, 2, 1, 2})", |x, y| rows.contains(&(x, y))), 2);
}

#[test]
fn a_guarded_constraint_holds_wherever_its_guard_does_not() {
    constraint_agrees("x >= 1 -> y == 1/x", |x, y| x < 1.0 || x * y == 1.0);
    constraint_agrees("x == 2 -> y in [0, 1]", |x, y| x != 2.0 || (0.0..=1.0).contains(&y));
    constraint_agrees("(x < 1) -> (y > x)", |x, y| x >= 1.0 || y > x);
    constraint_agrees("x in [0, 1] -> y <= 0", |x, y| !(0.0..=1.0).contains(&x) || y <= 0.0);
}

#[test]
fn a_piecewise_constraint_needs_one_piece_that_holds() {
    let pieces = "piecewise(x, {[-1, 1]: y == x, [1, 2]: y == 2*x - 1, [2, 3]: y == 0, [4, 5]: y <= 0})";
    let rule = |x: f64, y: f64| {
        let on = |lo, hi, holds| (lo..=hi).contains(&x) && holds;
        on(-1.0, 1.0, y == x) || on(1.0, 2.0, y == 2.0 * x - 1.0) || on(2.0, 3.0, y == 0.0) || on(4.0, 5.0, y <= 0.0)
    };
    assert_eq!(constraint_agrees(pieces, rule), 2);
    constraint_agrees("piecewise(x, {[-inf, 0]: y == 1, [0, +inf]: y == 1/x})", |x, y| {
        if x <= 0.0 { y == 1.0 } else { x * y == 1.0 }
    });
    constraint_agrees("piecewise(x, {[0, 1]: y >= 2 -> x == 0, 3: table({y}, {1, 2})})", |x, y| {
        ((0.0..=1.0).contains(&x) && (y < 2.0 || x == 0.0)) || (x == 3.0 && (y == 1.0 || y == 2.0))
    });
}

#[test]
fn what_cannot_be_expressed_is_refused_by_name() {
    let cases = [
        ("Constraints table({x}, {[0, 1]});", "a `table` of intervals is not supported: each entry is one number"),
        ("Constraints x in {pi, 4*atan(1)};", "a set or `table` with values too close to tell apart is not supported"),
        ("Constraints table({x, x}, {1, 2, 3});", "3 values do not make whole rows of 2"),
        ("Constants c = 2*x; Constraints c == 1;", "this must be constant, but it depends on a variable"),
        ("", "expected `Constraints` or `Objectives`, found the end of the text"),
    ];
    for (statements, message) in cases {
        assert_eq!(realpaver(&format!("Variables x; {statements}")).unwrap_err().message(), message);
    }
}
