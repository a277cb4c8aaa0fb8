use super::*;

/// The algebra of some equations, and their expansions.
fn expansions(text: &str) -> (Algebra, Vec<Polynomial>) {
    let model = crate::read_inline(text, &[]).unwrap().model;
    let mut algebra = Algebra::new(model.graph.clone());
    let rows = model.constraints.iter().map(|constraint| algebra.expand(constraint.expr)).collect();
    (algebra, rows)
}

fn is_identity(text: &str) -> bool {
    expansions(&format!("{text}; x = x")).1[0].is_empty()
}

#[test]
fn identities_expand_to_zero() {
    for identity in [
        "(x + y)^3 = x^3 + 3*x*y*(x + y) + y^3",
        "x/(2 + 2*y) = 0.5*x/(y + 1)",
        "sin(x + y)^2 + cos(y + x)^2 = 1",
        "sin(x + 2*pi) + cos(pi/2 - x) = -2*sin(-x)",
        "cos(x - 7*pi) = -cos(-x)",
        "tan(x + pi) = tan(x)",
        "sin(pi/6) + cos(2*pi/3) + sin(-pi/4)*cos(pi/4) + sin(4*pi/3)^2 = 1/4",
        "exp(2*x - 1)*exp(1) = exp(x)^2",
        "sqrt(x + 1)^2 + sqrt(0.09) = x + 1.3",
        "x^1.5 = x*sqrt(x)",
        "ln(1) + exp(0) + cosh(0) + atan(0) + tanh(0) + asin(0) + sinh(0) = 2",
        "chi(x - x, y, 1/0) = y",
    ] {
        assert!(is_identity(identity), "{identity}");
    }
}

#[test]
fn what_is_no_identity_does_not() {
    for other in [
        "sqrt(x^2) = x",
        "sin(x + pi) = sin(x)",
        "sin(x + 3.141592653589793) = -sin(x)",
        "cos(pi/3) = sin(pi/3)",
        "sqrt(2) = 1",
        "sqrt(x - x - 4) = 2",
        "exp(x/2) = exp(x)",
        "chi(x, 1, 2) = 1",
    ] {
        assert!(!is_identity(other), "{other}");
    }
}

#[test]
fn shifted_sines_keep_their_values() {
    for twelfths in -30..30 {
        for function in ["sin", "cos"] {
            for rest in ["0", "0.3", "-0.3"] {
                let text = format!("{function}({rest} + {twelfths}*pi/12) = 0; x = x");
                let (mut algebra, rows) = expansions(&text);
                let angle = rest.parse::<f64>().unwrap() + f64::from(twelfths) * std::f64::consts::PI / 12.0;
                let (written, expected) =
                    (algebra.write(&rows[0]), if function == "sin" { angle.sin() } else { angle.cos() });
                assert!((algebra.graph.constant(written).unwrap().lo() - expected).abs() < 1e-13, "{text}");
            }
        }
    }
}

#[test]
fn a_span_finds_just_the_rows_that_follow() {
    let (mut algebra, rows) = expansions("x*y = z; sin(x) + z = 1; 2*x*y + 2*sin(x) = 2; x*y + sin(x) = 2");
    let mut span = Span::default();
    let left: Vec<_> = rows.into_iter().map(|row| span.insert(&mut algebra, row, |_| ()).as_number()).collect();
    assert_eq!(left, [None, None, Some(Number::ZERO), Some(Number::NEG_ONE)]);
}

#[test]
fn the_square_free_part_has_each_root_once() {
    let (mut algebra, rows) = expansions("(x^2 - 2)^3*(3*x - 1)^2*x = 0; (x^2 - 2)*(x - 1/3)*x = 0; x^2*y^2 = 0");
    assert_eq!(algebra.square_free_part(&rows[0]).as_ref(), Some(&rows[1]));
    assert_eq!([&rows[1], &rows[2]].map(|row| algebra.square_free_part(row)), [None, None]);
}
