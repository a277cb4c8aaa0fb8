//! Large models load, and endless ones are refused.

use crate::support::{constraints, minibex, model, system};

fn refusal(constraints: &str) -> String {
    minibex(&system(constraints)).unwrap_err().message().to_owned()
}

#[test]
fn a_long_sum_is_read_differentiated_printed_and_dropped() {
    let model = model(&system(&format!("s = x{}; s = 0; diff(s, x) = 0", " + x".repeat(99_999))));
    assert_eq!(model.graph.reachable([model.constraints[0].expr]).len(), 100_000);
    assert!(constraints(&model).ends_with("... = 0; 100000 = 0"));
}

#[test]
fn a_hundred_thousand_variables_load() {
    let model = model("variables x[100000] in [0, 1]; constraints for i = 1:100000; x(i)^2 = 2; end end");
    assert_eq!((&*model.variables[99_999].name, model.constraints.len()), ("x(100000)", 100_000));
}

#[test]
fn nesting_up_to_the_limit_fits_any_stack() {
    let kinds = [
        ("", "(", "x", " + 1)", " = 0"),
        ("", "sin(1 + 2*-", "x", "^2)", " = 0"),
        ("", "sum(i = 1:1, ", "x", ")", " = 0"),
        ("", "(1; 2)(1 + 0*mid([0, ", "1", "]))", " = 0"),
        ("", "x^-", "x", "", " = 0"),
        ("", "(", "x = 0", ")", ""),
        ("", "for i = 1:1; ", "x = 0", " end", ""),
        ("x", "'", "", "", " = 0"),
    ];
    for (start, open, centre, close, end) in kinds {
        let nested = |depth| format!("{start}{}{centre}{}{end}", open.repeat(depth), close.repeat(depth));
        assert_eq!(model(&system(&nested(900))).constraints.len(), 1, "{open}");
        let message = "brackets, loops and calls nest deeper than the limit of 5000 levels";
        assert_eq!(refusal(&nested(5001)), message, "{open}");
    }
}

#[test]
fn a_chain_of_calls_counts_as_nesting() {
    let calls: String = (0..6000).map(|level| format!("function f{}(a) return f{level}(a); end ", level + 1)).collect();
    let error = minibex(&format!("function f0(a) return a; end {calls} variables x; minimize f6000(x);")).unwrap_err();
    assert!(error.message().contains("nest deeper"), "{error}");
}

#[test]
fn endless_expansions_are_refused() {
    let message = "the model is too large: expanding it passes the limit of 32000000 steps";
    assert_eq!(refusal("for i = 1:1e12; x = i; end"), message);
    assert_eq!(refusal("sum(i = 1:1000000, (1e999 + i)/(3^1200 + i)) = x"), message);
    let error = minibex("variables x[100000][100000]; minimize 0;").unwrap_err();
    assert_eq!(error.message(), "this is a matrix of 100000 by 100000, and the limit is 1000000 entries");
}

#[test]
fn huge_numbers_are_refused() {
    assert_eq!(refusal("x = 1e999999999"), "the exponent of this number is past the limit of ±1000");
    assert_eq!(refusal(&format!("x = {}", "7".repeat(1001))), "this number has 1001 digits, and the limit is 1000");
    assert_eq!(refusal("x^(9^(9^9)) = 0"), "this exponent is past the limit of ±2147483647");
    assert_eq!(refusal("v(1e30) = 0"), "this is too large for an index");
}

#[test]
fn a_long_choice_is_not_deep() {
    let points: Vec<_> = (1..=10_000).map(|k| format!("x = {k} and y = 1/x")).collect();
    assert_eq!(model(&system(&points.join(" or "))).constraints.len(), 2);
}
