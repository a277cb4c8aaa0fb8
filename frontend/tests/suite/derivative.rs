//! `diff` has the right value, and is defined no further than the true derivative.

use boxwood_frontend::{Node, read_expression};
use boxwood_isa::Unary;

use crate::support::{constraints, model, system, text, value_at};

fn evaluate(expression: &str, x: f64) -> Option<f64> {
    let model = read_expression(expression, &[]).unwrap().model;
    value_at(&model, model.objective.unwrap(), &[x])
}

fn slope(expression: &str, x: f64) -> Option<f64> {
    evaluate(&format!("diff({expression}, x)"), x)
}

#[test]
fn every_rule_agrees_with_a_difference_quotient() {
    let unary = Unary::ALL.iter().map(|op| format!("{}(x^2 + x/4)", op.mnemonic()));
    let others = ["-x^3", "x^-2", "x^1 + x^0", "(1 - x)/sin(x)", "x^1.5", "3^x", "x^x", "atan2(x^2, 1 - 3*x)"];
    let choices = ["min(x^2, 1 - x)", "max(x^2, 1 - x)", "chi(x - 1, x^3, -x)", "abs(1 - x)", "diff(x*exp(x), x)"];
    let families = ["besselj", "bessely", "besseli", "besselk", "polygamma"];
    let members = families.into_iter().flat_map(|name| [0, 1, 2].map(|n| format!("{name}({n}, x + 2)")));
    let special = ["nthroot(x, 5)", "besselj(-3, x)", "lambertw(-x/4, -1)", "diff(diff(gamma(x + 3), x), x)"];
    for expression in unary.chain(members).chain(others.into_iter().chain(choices).chain(special).map(String::from)) {
        let mut compared = 0;
        for x in [-0.6, -0.2, 0.4, 1.3] {
            let quotient = evaluate(&expression, x + 1e-6).zip(evaluate(&expression, x - 1e-6));
            match (quotient.map(|(after, before)| (after - before) / 2e-6), slope(&expression, x)) {
                (Some(quotient), Some(slope)) if (quotient - slope).abs() < 1e-6 * slope.abs().max(1.0) => {
                    compared += 1
                }
                (quotient, slope) => assert_eq!(quotient, slope, "{expression} at {x}"),
            }
        }
        assert!(compared > 0, "{expression}");
    }
}

#[test]
fn it_is_undefined_outside_the_domain_and_at_kinks_and_jumps() {
    let places = [
        ("ln(x)", -1.0),
        ("atanh(x)", 2.0),
        ("acosh(x)", -2.0),
        ("x + sqrt(-1)", 0.0),
        ("ln(x)^0", -1.0),
        ("sqrt(x)", 0.0),
        ("cbrt(x)", 0.0),
        ("nthroot(x, 5)", 0.0),
        ("gamma(x)", -2.0),
        ("bessely(0, x)", 0.0),
        ("abs(x)", 0.0),
        ("sign(x)", 0.0),
        ("floor(x)", 2.0),
        ("ceil(x)", -1.0),
        ("min(x, 1)", 1.0),
        ("chi(x, 1, 2)", 0.0),
        ("chi(floor(x) - 0.5, 1, 2)", 1.0),
        ("atan2(x, -1)", 0.0),
    ];
    for (expression, x) in places {
        assert_eq!(slope(expression, x), None, "{expression} at {x}");
    }
}

#[test]
fn it_is_defined_at_removable_singularities_and_beside_an_unused_branch() {
    for (expression, x, expected) in
        [("sinc(x)", 0.0, 0.0), ("atanhc(x)", 0.0, 0.0), ("atanhccc(x)", 0.0, 0.0), ("chi(x, 2*x, ln(x))", -1.0, 2.0)]
    {
        assert!((slope(expression, x).unwrap() - expected).abs() < 1e-15, "{expression}");
    }
}

#[test]
fn several_variables_give_a_row_and_a_vector_gives_a_matrix() {
    let model = model(&system("diff((x*y; y^2), x, y) = ((0, 0); (0, 0))"));
    assert_eq!(constraints(&model), "y = 0; x = 0; 0 = 0; 2*y = 0");
}

#[test]
fn in_a_function_it_is_by_the_argument_whatever_is_passed() {
    let model = model("function f(a, b) return diff(a*b, a); end variables x; constraints f(x, x) = f(3, 2*x); end");
    assert_eq!(constraints(&model), "x - 2*x = 0");
}

#[test]
fn a_graph_differentiates_and_substitutes() {
    let mut model = read_expression("x^3*y", &[]).unwrap().model;
    let [x, y] = [0, 1].map(|index| model.graph.insert(Node::Variable(index)));
    let slope = model.graph.derivative(model.objective.unwrap(), x);
    assert_eq!(text(&model, slope), "y*(3*x^2)");
    let two = model.graph.number(2);
    let at_two = model.graph.substitute([slope], [(x, two), (y, x)])[slope];
    assert_eq!(text(&model, at_two), "x*12");
}
