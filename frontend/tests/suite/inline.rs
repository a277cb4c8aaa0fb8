//! Text from a command line: constraints, an expression or a bound.

use boxwood_frontend::{Domain, read_bound, read_expression, read_inline};

use crate::support::{constraints, domains, text, warnings};

const UNIT: Domain = Domain::exact(0.0, 1.0);

#[test]
fn given_variables_come_first_and_the_rest_in_order_of_appearance() {
    let parsed = read_inline("b >= a; s = sum(i = 1:2, i*y); |a| == pi;", &[("z", UNIT), ("y", UNIT)]).unwrap();
    let free = "b [-inf, inf]; a [-inf, inf]; s [-inf, inf]";
    assert_eq!(domains(&parsed.model.variables), format!("z [0.0, 1.0]; y [0.0, 1.0]; {free}"));
    assert_eq!(constraints(&parsed.model), "a - b <= 0; s - (1*y + 2*y) = 0; abs(a) - pi = 0");
    assert_eq!(warnings(&parsed), ["nothing uses the variable `z`"]);
}

#[test]
fn a_bare_expression_is_the_objective() {
    let model = read_expression("x^3 - x", &[("x", UNIT)]).unwrap().model;
    assert_eq!((text(&model, model.objective.unwrap()).as_str(), model.constraints.len()), ("x^3 - x", 0));
    assert_eq!(read_expression("x = 1", &[]).unwrap_err().message(), "expected the end of the expression, found `=`");
}

#[test]
fn bad_names_and_domains_are_refused() {
    let message = |text, given: &[(&str, Domain)]| read_inline(text, given).unwrap_err().message().to_owned();
    assert_eq!(message("sine(x) = 0", &[]), "unknown function `sine`; did you mean `sin`?");
    assert_eq!(message("x = 0", &[("x", UNIT), ("x", UNIT)]), "`x` is given twice");
    assert_eq!(message("x = 0", &[("x y", UNIT)]), "`x y` cannot be the name of a variable");
    assert_eq!(message("x = 0", &[("x", Domain::exact(1.0, 0.0))]), "the domain of `x` is empty");
    assert_eq!(
        message("x = 0", &[("x", Domain::exact(f64::NAN, 0.0))]),
        "the domain of `x` has an end that is not a number"
    );
}

#[test]
fn bounds_are_enclosed() {
    assert_eq!(read_bound("0.1").unwrap(), [0.1f64.next_down(), 0.1]);
    assert_eq!(read_bound("1e400").unwrap(), [f64::MAX, f64::INFINITY]);
    assert_eq!(Domain::parse("-oo", "+inf").unwrap(), Domain::ENTIRE);
    assert_eq!(Domain::parse("-1/2", "2").unwrap(), Domain::exact(-0.5, 2.0));
    let ([lo, hi], tau) = (read_bound("2*pi").unwrap(), std::f64::consts::TAU);
    assert!(lo <= tau && tau < hi && hi - lo < 1e-14);
    assert_eq!(Domain::parse("2", "1").unwrap_err().message(), "the domain from 2 to 1 is empty");
    let message = |lower, upper| Domain::parse(lower, upper).unwrap_err().message().to_owned();
    assert_eq!(message("pi", "3.141592653589793"), "the domain from pi to 3.141592653589793 is empty");
    assert!(message("0.1000000000000000000001", "0.1").ends_with("is empty"));
    assert!(message("sqrt(2)", "1.41421356237309504").contains("may be empty"));
    assert_eq!(Domain::parse("0.1", "1/10").unwrap().outer(), [0.1f64.next_down(), 0.1]);
    assert_eq!(read_bound("x").unwrap_err().message(), "unknown name `x`");
}
