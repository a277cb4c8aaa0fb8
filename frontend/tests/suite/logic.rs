//! `or`, `and`, `!=` and chains of comparisons.

use boxwood_frontend::{Domain, read_inline};
use boxwood_isa::Unary;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::support::{constraints, minibex, model, satisfies, system};

#[test]
fn each_kind_of_choice_has_its_shape() {
    let cases = [
        ("0 < x <= 1; 3 >= x >= y", "0 - x < 0; x - 1 <= 0; x - 3 <= 0; y - x <= 0"),
        ("x = y = 1 and y != 2; x ≠ 0", "x - y = 0; y - 1 = 0; -abs(y - 2) < 0; -abs(x) < 0"),
        ("x = 1 or (y = 2 OR x = 3) or x = 1", "(x - 1)*(y - 2)*(x - 3) = 0"),
        ("x <= 0 or y <= 0 and x <= 1", "min(x, max(y, x - 1)) <= 0"),
        ("(x <= 0 or y <= 0) and x <= 1", "min(x, y) <= 0; x - 1 <= 0"),
        ("x < 0 or y < 0", "min(x, y) < 0"),
        ("x < 0 or y <= 0", "min(chi(-x, 1, x), y) <= 0"),
        ("x = 1 or y <= 0", "chi(y, 0, x - 1) = 0"),
        ("sqrt(x) = 1 or y = 0", "chi(-x, sqrt(x) - 1, 1)*y = 0"),
        ("for i = 1:2; i = 1 or v(i) = 0; end", "-1 <= 0; v(2) = 0"),
        ("1 = 2 or 1 > 2", "1 <= 0"),
    ];
    for (written, rows) in cases {
        assert_eq!(constraints(&model(&system(written))), rows, "{written}");
    }
    let vectors = model(&system("v = (1; 2; 3) or v = (4; 5; 6) or v(1) = 0 and v(2) <= 0"));
    assert_eq!(constraints(&vectors).matches(" = 0").count(), 3);
    assert_eq!(vectors.constraints.len(), 4);
}

#[test]
fn the_middle_of_a_chain_is_evaluated_once() {
    assert_eq!(model(&system("x <= [0, 1] <= y")).parameters.len(), 1);
}

#[test]
fn a_model_may_declare_the_new_words() {
    let model = model("variables or; and; constraints or = and; (or) + 1 = (and); or = 1 or and = 2; end");
    assert_eq!(constraints(&model), "or - and = 0; or + 1 - and = 0; (or - 1)*(and - 2) = 0");
}

#[test]
fn a_new_name_in_an_alternative_is_no_temporary_symbol() {
    assert_eq!(minibex(&system("s = 1 or s = 2")).unwrap_err().message(), "unknown name `s`");
}

fn holds(text: &str, point: [f64; 2]) -> bool {
    satisfies(&read_inline(text, &[("x", Domain::ENTIRE), ("y", Domain::ENTIRE)]).unwrap().model, &point)
}

#[test]
fn an_undefined_alternative_is_false_and_leaves_the_others() {
    let unary = Unary::ALL.iter().map(|op| format!("{}(x)", op.mnemonic()));
    let others = ["1/x", "x^-2", "x^1.5", "x^x", "x^(x + 1)", "atan2(x, 0)", "ln(1/x)", "chi(x, 1/(x + 1), ln(x - 1))"];
    let members = ["besselj(1, x)", "bessely(0, x)", "besselk(1, x)", "digamma(x)", "nthroot(x, 5)"];
    for expression in unary.chain(others.into_iter().chain(members).map(String::from)) {
        for x in [-2.0, -1.0, -0.5, -0.25, 0.0, 0.5, 1.0, 2.0] {
            let is_defined = holds(&format!("{expression} <= 99"), [x, 0.0]);
            let text = format!("{expression} <= 99 or y <= 0");
            assert_eq!([holds(&text, [x, 0.0]), holds(&text, [x, 1.0])], [true, is_defined], "{text} at {x}");
        }
    }
}

/// A formula as text, and whether it holds at each point of the grid.
fn formulas() -> impl Strategy<Value = (String, Vec<bool>)> {
    let sides = select(&["x", "y", "x - y", "x*y", "1/x", "x/(y - 1)", "0"]);
    let atom = (sides, select(&["=", "=", "!=", "<=", "<", ">"]), -1..2).prop_map(|(side, sign, bound)| {
        let text = format!("{side} {sign} {bound}");
        let truth: Vec<_> = grid().map(|point| holds(&text, point)).collect();
        (text, truth)
    });
    atom.prop_recursive(4, 12, 2, |inner| {
        (inner.clone(), any::<bool>(), inner).prop_map(|((a, in_a), is_or, (b, in_b))| {
            let truth = in_a.iter().zip(in_b).map(|(a, b)| if is_or { a | b } else { a & b }).collect();
            (format!("({a}) {} ({b})", if is_or { "or" } else { "and" }), truth)
        })
    })
}

fn grid() -> impl Iterator<Item = [f64; 2]> {
    (-1..=2).flat_map(|x| (-1..=2).map(move |y| [x, y].map(f64::from)))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_rows_hold_exactly_where_the_formula_does((text, truth) in formulas()) {
        prop_assert_eq!(grid().map(|point| holds(&text, point)).collect::<Vec<_>>(), truth, "{}", text);
    }
}
