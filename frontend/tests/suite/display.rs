//! Printing expressions.

use boxwood_frontend::read_expression;

use crate::support::{model, system, text};

#[test]
fn what_is_written_with_the_fewest_brackets_prints_as_written() {
    let expressions = [
        "a - (b - c) + d",
        "a/(b*c)*(d + 1)",
        "-a*b - (-c)",
        "-(a + b)^2 + (-a)^3",
        "(a^b)^c + a^(b^c) + a^(-2) + a^(1/3)",
        "1/3*a + b*(1/3) + (-2)^a",
        "chi(-a, atan2(a + b, pi), min(sin(a), 2))",
        "0.125*a + 1000*b + 1e20*c + 0.0001*d + 1.5e-7*e + 12.75*f + 1/1048576",
    ];
    for expression in expressions {
        let model = read_expression(expression, &[]).unwrap().model;
        assert_eq!(text(&model, model.objective.unwrap()), expression);
    }
}

#[test]
fn an_exponentially_long_text_is_cut() {
    let doublings: String = (0..200).map(|level| format!("s{} = s{level}*s{level};", level + 1)).collect();
    let model = model(&system(&format!("s0 = x; {doublings} s200 = 0")));
    let shown = model.graph.display(model.constraints[0].expr, |symbol| model.name(symbol));
    assert_eq!(format!("{shown:.9}"), "x*x*(x*x)...");
    assert_eq!(shown.to_string().len(), 1003);
}
